"""`verifem sweep`: many cases of one study."""

import sys
from contextlib import ExitStack
from pathlib import Path

from validation.report.files import slug
from validation.sweep import tables
from validation.sweep.engine import Sweep, run_plan
from validation.sweep.least import least_tables
from validation.sweep.plan import load_plan
from verifem.commands.many_cases import INTERRUPTED, cases_counted, tell_failures, tell_how_to_resume, warn_of_jobs
from verifem.commands.messages import tell, warn
from verifem.commands.terminal import show, show_answer


def sweep(
    path: Path,
    table: Path | None,
    jobs: int | None,
    scheduler: str | None,
    as_json: bool,
    out: Path | None,
    pictures: bool,
) -> int:
    plan = load_plan(path, table)
    if out is None and not as_json:
        out = Path("out") / slug(plan.file.name)
    warn_of_jobs(jobs, scheduler)
    warn(plan.warnings)
    try:
        with ExitStack() as stack:
            with cases_counted(plan.file.study.name, plan.rows.count) as progress:
                finished = stack.enter_context(run_plan(plan, out, jobs, scheduler, progress, tell))
            return _conclude(finished, as_json, out, pictures)
    except KeyboardInterrupt:
        tell_how_to_resume(out)
        return INTERRUPTED


def _conclude(finished: Sweep, as_json: bool, out: Path | None, pictures: bool) -> int:
    overview, failed = finished.overview, len(finished.failures)
    if as_json:
        finished.write_json(sys.stdout)
    else:
        for summary in finished.summaries():
            show_answer(summary)
        least = least_tables(finished.plan.file.study, overview.least)
        show([tables.summary_table(finished), *tables.fit_tables(overview.fits), *least])
    warn(warning for warning in overview.warnings if warning not in finished.plan.warnings)
    has_failed = tell_failures(finished.failures, overview.fits)
    tell(f"{finished.plan.rows.count} cases: {overview.solved} solved, {overview.reused} reused, {failed} failed.")
    if out is not None:
        from validation.sweep.report import write_report

        write_report(finished, out, pictures)
        tell(f"Report: {out / 'report.html'}")
    return int(has_failed)
