"""`verifem papers`: the papers' printed numbers and claims, checked."""

import textwrap

from _verifem_workers.batch import run_all
from _verifem_workers.host import default_jobs
from validation.core.result import Failure, Result
from validation.loading import load_case
from validation.papers import PAPERS, audit, report
from validation.runner import run_case
from validation.studies import CASES
from verifem.commands.messages import progress_bar, tell
from verifem.commands.terminal import show

_FOLLOW_UPS = ("solve_sized_wheels", "compare_holdings")  # further solves that the audit has no use for


def papers(as_json: bool, jobs: int | None) -> int:
    names = [case for paper in PAPERS for case in paper.cases]
    names.sort(key=lambda name: "point" not in name)  # the one solid model takes longest, so it starts first
    results, failures = [], []
    with progress_bar() as bar:
        task = bar.add_task("solving", total=len(names))
        for name, outcome in run_all(solve_bundled, names, jobs or default_jobs()):
            if isinstance(outcome, Exception):
                failures.append(Failure(name=name, error=str(outcome) or type(outcome).__name__))
            elif faults := [check.quantity for check in outcome.checks if not check.passed]:
                failures.append(Failure(name=name, error=f"the check of {', '.join(faults)} failed"))
            else:
                results.append(outcome)
            bar.update(task, advance=1, description=name)
    found = audit(PAPERS, results, failures)
    if as_json:
        print(found.to_json())
    else:
        print(textwrap.fill(report.INTRODUCTION, 100) + "\n")
        show([*report.grids(found), report.summary(found)])
    for failure in failures:
        tell(f"{failure.name}: {failure.error}", "failed: ")
    return 1 if failures else 0


def solve_bundled(name: str) -> Result:
    case = load_case(CASES / f"{name}.toml")
    return run_case(case.changed({key: False for key in _FOLLOW_UPS if hasattr(case.parameters, key)})).result
