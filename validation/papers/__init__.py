"""The audit of the studies' papers: what they print, beside their own formulas and FE."""

from collections.abc import Iterable, Sequence

from validation.core.audit import Audit, Paper, PaperAudit
from validation.core.result import Failure, Result
from validation.studies import all_papers

PAPERS: Sequence[Paper] = all_papers()


def audit(papers: Iterable[Paper], results: Iterable[Result], failures: Sequence[Failure] = ()) -> Audit:
    """`results` are those of bundled cases. Nothing is solved here."""
    solved = {f"{result.study}/{result.name}": result for result in results}
    audited = [PaperAudit(id=paper.id, source=paper.source, rows=list(paper.rows(solved))) for paper in papers]
    return Audit(papers=audited, failures=list(failures))
