"""Studies, case files, convergence, verdicts, sweeps and reports. Users come in through `verifem`.

Importing this package loads no numerical library, so that the command line starts at once.
"""

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from _verifem_imports.released import keep_released_paths
from validation.core.errors import InputError

if TYPE_CHECKING:
    from validation.assessment.records import AssessmentResult
    from validation.core.result import Result
    from validation.sweep.records import SweepResult

__all__ = ["InputError", "assess", "run", "run_sweep"]

keep_released_paths(__name__)


def run(
    case: str | os.PathLike[str] | Mapping[str, Any], *, fem: bool = True, formulas: Sequence[Mapping[str, Any]] = ()
) -> "Result":
    """Run one case: evaluate its formulas, solve its FE model, and judge the one by the other.

    Args:
        case: the path of a case file, or a dictionary of the same shape.
        fem: whether to solve the FE model. Without it the formulas get values but no verdicts.
        formulas: more [[formula]] tables, whose `function` may be any callable.

    Returns:
        What `verifem run --json` prints. No file is written.

    Raises:
        InputError: the case is at fault; the message names the cause.
        SolveError, MeshError: no trustworthy FE solution was found.
    """
    from validation.loading import load_case
    from validation.runner import run_case

    return run_case(load_case(case, formulas), fem=fem).result


def run_sweep(
    case: str | os.PathLike[str] | Mapping[str, Any],
    *,
    table: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    pictures: bool = True,
    formulas: Sequence[Mapping[str, Any]] = (),
) -> "SweepResult":
    """Run many cases of one study, sum up where each formula holds, and fit coefficients.

    Args:
        case: the path of a case file with a [sweep], or a dictionary of the same shape.
        table: a CSV or xlsx file with one case a row, in place of [sweep].
        jobs: the number of local processes; by default one for each core.
        scheduler: the address of a Dask scheduler to solve on, in place of local processes.
        out: the folder for the report and the stored FE values, from which a rerun resumes.
            Without it no file is written.
        pictures: whether to draw the report's pictures.
        formulas: more [[formula]] tables, whose `function` may be any callable.

    Returns:
        What `verifem sweep --json` prints. A case that gives no result is listed under `failures`.

    Raises:
        InputError: the case file or the table is at fault; the message names the cause.
    """
    from pathlib import Path

    from validation.sweep.engine import run_plan
    from validation.sweep.plan import load_plan

    folder = None if out is None else Path(out)
    plan = load_plan(case, None if table is None else Path(table), formulas)
    with run_plan(plan, folder, jobs, scheduler) as sweep:
        if folder is not None:
            from validation.sweep.report import write_report

            write_report(sweep, folder, pictures)
        return sweep.in_memory()


def assess(
    case: str | os.PathLike[str] | Mapping[str, Any],
    *,
    budget: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    pictures: bool = True,
    formulas: Sequence[Mapping[str, Any]] = (),
) -> "AssessmentResult":
    """Judge every formula over a domain of parts: its statistics, its worst cases, and a rule for where it agrees.

    Args:
        case: the path of a case file with a domain, a dictionary of the same shape, or the name of a study.
        budget: the most cases to solve, in place of the domain's own budget.
        jobs: the number of local processes; by default one for each core.
        scheduler: the address of a Dask scheduler to solve on, in place of local processes.
        out: the folder for the data sheets, the worst cases' files and the stored FE values, from which a rerun
            resumes. Without it no file is written.
        pictures: whether to draw the data sheets' figures.
        formulas: more [[formula]] tables, whose `function` may be any callable.

    Returns:
        What `verifem assess --json` prints. A case that gives no result is listed under `failures`.

    Raises:
        InputError: the case file is at fault, or its domain is empty or mostly refused.
    """
    from pathlib import Path

    from validation.assessment.conclusions import conclude
    from validation.assessment.engine import prepare, run_campaign
    from validation.assessment.settings import load_domain

    folder = None if out is None else Path(out)
    campaign = run_campaign(prepare(load_domain(case, formulas, budget)), folder, jobs, scheduler)
    result = conclude(campaign, folder)
    if folder is not None:
        from validation.assessment.report import write_report

        write_report(campaign, result, folder, pictures)
    return result
