"""`verifem error-bars` and `verifem robustness`: the suite measures itself. Each exits 1 if it falls short."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from pydantic import TypeAdapter

from _verifem_workers.batch import run_all
from _verifem_workers.host import default_jobs
from validation.core.grid import Grid
from validation.error_bars import random_cases
from validation.error_bars.finer_meshes import finer_keys, run_finer_trials
from validation.error_bars.problems import KINDS
from validation.error_bars.random_cases import Attempt, CaseKey
from validation.error_bars.trials import Trial, coverage_table, run_trial, shortfalls, singular_table
from validation.report.files import slug, write
from validation.report.formats import as_markdown
from validation.studies import get_study, study_names
from verifem.commands.messages import progress_bar, tell

R = TypeVar("R")


def error_bars(
    seed: int, out: Path | None, jobs: int | None, studies: Sequence[str] = (), resume: Path | None = None
) -> int:
    """With `studies`, their own parts against finer meshes; otherwise the problems with exact answers."""
    if not studies:
        keys = [(kind, seed, number) for kind, (_, count) in KINDS.items() for number in range(count)]
        trials, errors = _measured(run_trial, Trial, keys, jobs, resume)
        grids = [coverage_table(trials), singular_table(trials)]
    else:
        groups, errors = _measured(run_finer_trials, list[Trial], finer_keys(seed, _named(studies)), jobs, resume)
        trials = [trial for group in groups for trial in group]
        grids = [coverage_table(trials, "Random parts, against a much finer mesh")]
    failures = [f"{key[0]} number {key[2]} gave no result: {error}" for key, error in errors]
    command = " ".join(["error-bars", *studies, f"--seed {seed}"])
    return _conclude("Do the error bars hold?", command, grids, failures + shortfalls(trials), out)


def robustness(seed: int, out: Path | None, jobs: int | None, studies: Sequence[str], resume: Path | None) -> int:
    keys = random_cases.case_keys(seed, _named(studies or ["all"]))
    attempts, errors = _measured(random_cases.attempt, Attempt, keys, jobs, resume)
    attempts += [Attempt(key, failure=str(error) or type(error).__name__) for key, error in errors]
    grids, problems = [random_cases.robustness_table(attempts)], random_cases.robustness_shortfalls(attempts)
    command = " ".join(["robustness", *studies, f"--seed {seed}"])
    return _conclude("Do ordinary cases solve?", command, grids, problems, out)


def _named(studies: Sequence[str]) -> list[str]:
    return study_names() if "all" in studies else [get_study(name).name for name in studies]


def _measured(
    work: Callable[[CaseKey], R], kind: Any, keys: Sequence[CaseKey], jobs: int | None, resume: Path | None
) -> tuple[list[R], list[tuple[CaseKey, Exception]]]:
    """The outcomes, of type `kind`, and the errors. An outcome that is in the folder `resume` is taken from there."""
    adapter: TypeAdapter[R] = TypeAdapter(kind)
    paths = {key: resume / f"{slug(work.__name__, *map(str, key))}.json" for key in keys} if resume else {}
    found = {key: adapter.validate_json(path.read_bytes()) for key, path in paths.items() if path.exists()}
    missing, errors = [key for key in keys if key not in found], []
    with progress_bar() as bar:
        task = bar.add_task("solving", total=len(missing))
        for key, outcome in run_all(work, missing, jobs or default_jobs()):
            bar.advance(task)
            if isinstance(outcome, Exception):
                errors.append((key, outcome))
                continue
            found[key] = outcome
            if key in paths:
                paths[key].parent.mkdir(parents=True, exist_ok=True)
                paths[key].write_bytes(adapter.dump_json(outcome))
    return [found[key] for key in keys if key in found], errors


def _conclude(title: str, command: str, grids: Sequence[Grid], problems: Sequence[str], out: Path | None) -> int:
    text = "\n".join([f"# {title}\n\nWritten by `verifem {command}`.\n", *map(as_markdown, grids), *problems])
    print(text)
    if out is not None:
        out.parent.mkdir(parents=True, exist_ok=True)
        write(out, text)
    for problem in problems:
        tell(problem, "failed: ")
    return 1 if problems else 0
