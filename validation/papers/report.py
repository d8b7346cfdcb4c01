"""The audit as tables, files and a section of the report."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from validation.core.audit import Audit, AuditRow, Cause, Status
from validation.core.digits import NONE, fixed, measured, percent, plain, rounded
from validation.core.grid import Grid
from validation.core.result import Result
from validation.papers import PAPERS, audit
from validation.report.files import write
from validation.report.formats import as_csv, as_markdown
from validation.report.html import Section

TITLE = "The papers, checked"
INTRODUCTION = (
    "Each number and claim that a paper prints, beside what its own formulas give (computed) and what finite elements "
    "give. A number is reproduced if the computed one rounds to it. The difference is that of the computed value from "
    "the printed one, or else from FE. Only the cause 'paper' is a fault of the paper; 'our reading' is a doubt about "
    "our damaged copy."
)
_COUNTED: dict[str, tuple[Status, Cause | None]] = {
    "Reproduced": ("reproduced", None),
    "Differs: paper": ("differs", "paper"),
    "Differs: our reading": ("differs", "our reading"),
}


def summary(found: Audit) -> Grid:
    rows = []
    for paper in found.papers:
        for table in dict.fromkeys(row.table for row in paper.rows):
            counts = Counter((row.status, row.cause) for row in paper.rows if row.table == table)
            numbers = [counts[key] for key in _COUNTED.values()]
            name = f"{paper.id}: {table}" if table else paper.id
            rows.append([name, *map(str, [*numbers, counts.total() - sum(numbers)])])
    return Grid(["Paper", *_COUNTED, "Not checkable"], rows, "Rows by outcome")


def grids(found: Audit) -> list[Grid]:
    """One for each paper, and one for each of its long tables."""
    columns = ["Number or claim", "Printed", "Computed", "FE", "Unit", "Difference [%]", "Outcome", "Cause", "Note"]
    made = []
    for paper in found.papers:
        for table in dict.fromkeys(row.table for row in paper.rows):
            cells = [_cells(row) for row in paper.rows if row.table == table]
            used = [number for number in range(len(columns)) if any(row[number] for row in cells)]
            title = f"{paper.id}: {table or paper.source}"
            made.append(Grid([columns[i] for i in used], [[row[i] for i in used] for row in cells], title))
    return made


def flat_table(found: Audit) -> Grid:
    """One number in a cell, as CSV needs."""
    rows = []
    for paper in found.papers:
        for row in paper.rows:
            fem = row.fem
            pair = rounded(fem.value, fem.uncertainty or 0) if fem and fem.value is not None else ("", "")
            numbers = [_text(row.printed), _text(row.computed), *pair, row.unit, _difference(row).lstrip("+")]
            rows.append([paper.id, row.id, row.claim, *numbers, row.status, row.cause or "", row.note])
    columns = "paper id claim printed computed fem uncertainty unit difference_percent status cause note"
    return Grid(columns.split(), rows)


def write_audit(results: Sequence[Result], studies: Sequence[str], out: Path) -> list[Section]:
    """Audit the papers of these studies with the results at hand, write the files, and return the report's section."""
    found = audit([paper for paper in PAPERS if paper.studies.intersection(studies)], results)
    if not found.papers:
        return []
    tables = [summary(found), *grids(found)]
    write(out / "papers.md", "\n".join([f"# {TITLE}\n\n{INTRODUCTION}\n", *map(as_markdown, tables)]))
    write(out / "papers.csv", as_csv(flat_table(found)))
    return [Section(TITLE, INTRODUCTION, tables, folded_from=1)]


def _cells(row: AuditRow) -> list[str]:
    values = [_text(row.printed), _text(row.computed), measured(row.fem) if row.fem else "", row.unit]
    return [row.claim, *values, _difference(row), row.status, row.cause or "", row.note]


def _text(value: float | str | None) -> str:
    return "" if value is None else plain(value)


def _difference(row: AuditRow) -> str:
    if row.difference is None:
        return ""
    from_fem = percent(row.difference, row.fem) if row.printed is None else NONE
    return fixed(100 * row.difference, 1, "+") if from_fem == NONE else from_fem
