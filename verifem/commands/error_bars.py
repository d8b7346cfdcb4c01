"""`verifem error-bars`: the full measurement, as Markdown. Exits 1 if the error bars fall short."""

from pathlib import Path

from validation.error_bars.problems import KINDS
from validation.error_bars.trials import coverage_table, run_trial, shortfalls, singular_table
from validation.report.formats import as_markdown
from validation.report.writer import write
from validation.workers import available_cores, run_all
from verifem.commands.terminal import progress_bar, tell


def error_bars(seed: int, out: Path | None, jobs: int | None) -> int:
    work = [(kind, seed, number) for kind, (_, count) in KINDS.items() for number in range(count)]
    trials, failures = [], []
    with progress_bar() as bar:
        for job, trial in bar.track(
            run_all(run_trial, work, jobs or available_cores()), len(work), description="solving"
        ):
            if isinstance(trial, Exception):
                failures.append(f"{job[0]} number {job[2]} gave no result: {trial}")
            else:
                trials.append(trial)
    heading = f"# Do the error bars hold?\n\nWritten by `verifem error-bars --seed {seed}`.\n"
    text = "\n".join([heading, as_markdown(coverage_table(trials)), as_markdown(singular_table(trials)), *failures])
    print(text)
    if out is not None:
        out.parent.mkdir(parents=True, exist_ok=True)
        write(out, text)
    problems = failures + shortfalls(trials)
    for problem in problems:
        tell(problem, "failed: ")
    return 1 if problems else 0
