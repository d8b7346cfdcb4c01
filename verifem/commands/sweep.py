"""`verifem sweep`: many cases of one study."""

import itertools
import sys
from pathlib import Path

from validation.report.files import slug
from validation.sweep import tables
from validation.sweep.engine import Sweep, run_plan
from validation.sweep.least import least_tables
from validation.sweep.plan import load_plan
from verifem.commands.messages import progress_bar, tell, warn
from verifem.commands.terminal import show, show_answer

INTERRUPTED = 130
MAX_FAILURES_TOLD = 20
MAX_PROGRESS_LINES = 100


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
    if scheduler is not None and jobs is not None:
        warn(["--jobs is ignored with --scheduler; the cluster's workers set the pace."])
    warn(plan.warnings)
    total, done = plan.rows.count, itertools.count(1)
    try:
        with progress_bar() as bar:
            task = bar.add_task(plan.file.study.name, total=total)

            def progress(name: str, outcome: str) -> None:
                bar.advance(task)
                if (number := next(done)) % -(-total // MAX_PROGRESS_LINES) == 0 and bar.disable:
                    tell(f"[{number}/{total}] {name}: {outcome}")

            with run_plan(plan, out, jobs, scheduler, progress, tell) as finished:
                bar.stop()
                return _conclude(finished, as_json, out, pictures)
    except KeyboardInterrupt:
        kept = (
            f"Finished cases are stored in {out}; the same command resumes." if out else "With --out, a rerun resumes."
        )
        tell(f"Interrupted. {kept}")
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
    warn(f"{fit.id}: {warning}" for fit in overview.fits for warning in fit.warnings)
    for failure in itertools.islice(finished.failures, MAX_FAILURES_TOLD):
        tell(failure.error, "failed: ")
    if failed > MAX_FAILURES_TOLD:
        tell(f"and {failed - MAX_FAILURES_TOLD} more cases", "failed: ")
    unfitted = [fit for fit in overview.fits if fit.problem]
    for fit in unfitted:
        tell(f"the fit of {fit.id}: {fit.problem}", "failed: ")
    tell(f"{finished.plan.rows.count} cases: {overview.solved} solved, {overview.reused} reused, {failed} failed.")
    if out is not None:
        from validation.sweep.report import write_report

        write_report(finished, out, pictures)
        tell(f"Report: {out / 'report.html'}")
    return 1 if failed or unfitted else 0
