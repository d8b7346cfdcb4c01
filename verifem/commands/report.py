"""`verifem report`: the report of stored results, without solving."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from _verifem_workers.batch import run_all
from _verifem_workers.host import default_jobs
from validation.core.errors import InputError
from validation.core.result import Failure, Result
from validation.core.result_data import Comparison
from validation.inputs.stored import open_stored
from validation.papers.report import write_audit
from validation.report.files import make_folder, slug
from validation.report.page import Page, Picture, drawn_from, pictures_beside
from validation.report.summary import summarise_studies
from validation.report.writer import write_report
from validation.studies import get_study, study_names
from verifem.commands.messages import progress_bar, tell, warn
from verifem.commands.run import show_result
from verifem.commands.terminal import show_answer

_LONGEST_NAME = 60  # characters that leave room for a number in a file's name
_MOST_DRAWN = 60  # cases; each takes up to a second, and a sweep may have thousands


def report(paths: Sequence[Path], out: Path, pictures: bool) -> int:
    found: list[tuple[Result, list[Picture]]] = []
    failures: list[Failure] = []
    for path in paths:
        stored = open_stored(path)
        failures += stored.failures
        for result in stored.results:
            is_drawn = pictures and len(found) < _MOST_DRAWN
            found.append((result, pictures_beside(result, path.parent, stored.results) if is_drawn else []))
    if not found:
        raise InputError(f"{', '.join(map(str, paths))}: no case has a result, so there is nothing to report")
    make_folder(out)
    results = _with_distinct_names([_with_todays_claims(_with_todays_equations(result)) for result, _ in found])
    drawn = _drawn(results[:_MOST_DRAWN] if pictures else [], out)
    pages = [
        Page(result, pictures=[*beside, *drawn.get(slug(result.study, result.name), [])])
        for result, (_, beside) in zip(results, found, strict=True)
    ]
    # The audit knows its cases by name, so it is only renewed for a run that had it.
    is_audited = len(paths) == 1 and (paths[0].parent / "papers.csv").exists()
    sections = write_audit(results, list({result.study for result in results}), out) if is_audited else []
    warn(write_report(pages, out, sections, failures))
    if len(results) == 1:
        show_result(results[0])
        warn(results[0].warnings)
    for summary in summarise_studies(results) if len(results) > 1 else ():
        show_answer(summary)
    tell(f"Report: {out / 'report.html'}")
    return 0


def _drawn(results: Sequence[Result], out: Path) -> dict[str, list[Picture]]:
    """By the stem of their files. A picture that cannot be drawn costs only itself."""
    drawn = {}
    with progress_bar() as bar:
        outcomes = run_all(partial(drawn_from, out=out), results, default_jobs())
        for result, outcome in bar.track(outcomes, len(results), description="drawing"):
            if isinstance(outcome, Exception):
                warn([f"{result.name}: its pictures could not be drawn: {outcome}"])
            else:
                drawn[slug(result.study, result.name)] = outcome
    return drawn


def _with_todays_claims(result: Result) -> Result:
    """Earlier releases stored no claims, and so called ratings and unclaimed comparisons safe or unsafe."""
    if result.study not in study_names():
        return result
    formulas = {formula.id: formula for formula in get_study(result.study).formulas}

    def mended(entry: Comparison) -> Comparison:
        claim = formulas[entry.id].claim_on(entry.quantity) if entry.id in formulas else "estimate"
        if entry.claim is not None or claim == "estimate":
            return entry
        has_a_side = entry.verdict in ("conservative", "unconservative")
        return entry.model_copy(update={"claim": claim, "verdict": "differs" if has_a_side else entry.verdict})

    return result.model_copy(update={"formulas": [*map(mended, result.formulas)]})


def _with_todays_equations(result: Result) -> Result:
    """The first release stored no description of a study. Today's serves, with the ranges that held then."""
    if result.about is not None or result.study not in study_names():
        return result
    then, now = result.study_info, get_study(result.study).info
    formulas = dict(then.formulas)
    for name in then.formulas.keys() & now.formulas.keys():
        formulas[name] = now.formulas[name].model_copy(update={"limits": then.formulas[name].limits})
    return result.model_copy(update={"about": now.model_copy(update={"formulas": formulas})})


def _with_distinct_names(results: Sequence[Result]) -> list[Result]:
    """Two runs may have named their cases alike, and each needs files of its own."""
    taken: set[str] = set()
    renamed = []
    for number, result in enumerate(results, start=1):
        name = result.name
        if slug(result.study, name).casefold() in taken:
            name = f"{name[:_LONGEST_NAME]} (result {number})"
        taken.add(slug(result.study, name).casefold())
        title = name if result.title == result.name else result.title
        renamed.append(result.model_copy(update={"name": name, "title": title}))
    return renamed
