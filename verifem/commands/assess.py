"""`verifem assess`: every formula of a study over a whole domain."""

from pathlib import Path

from validation.assessment.conclusions import conclude
from validation.assessment.engine import prepare, run_campaign
from validation.assessment.figure_workers import FIGURE_WORKERS
from validation.assessment.overview import overview
from validation.assessment.records import AssessmentResult
from validation.assessment.settings import load_domain
from validation.assessment.wording import limits_in_words
from validation.report.files import slug
from validation.sweep.tables import fit_tables
from verifem.commands.many_cases import INTERRUPTED, cases_counted, tell_failures, tell_how_to_resume, warn_of_jobs
from verifem.commands.messages import tell, warn
from verifem.commands.terminal import show, show_points


def assess(
    case: str,
    domain: str | None,
    budget: int | None,
    jobs: int | None,
    scheduler: str | None,
    as_json: bool,
    out: Path | None,
    pictures: bool,
) -> int:
    prepared = prepare(load_domain(case, budget=budget, like=domain))
    file = prepared.population.file
    if out is None and not as_json:
        out = Path("out") / slug(domain or file.name, "assessment")
    if out is not None and pictures:
        FIGURE_WORKERS.start()
    warn_of_jobs(jobs, scheduler)
    try:
        with cases_counted(file.study.name, prepared.budget) as progress:
            campaign = run_campaign(prepared, out, jobs, scheduler, progress, tell)
    except KeyboardInterrupt:
        tell_how_to_resume(out)
        return INTERRUPTED
    result = conclude(campaign, out)
    if as_json:
        print(result.to_json())
    else:
        _show(result, file.study.title)
    warn(result.warnings)
    has_failed = tell_failures(result.failures, result.fits)
    counts = f"{result.solved} solved, {result.reused} reused, {len(result.failures)} failed"
    tell(f"{len(result.results) + len(result.failures)} cases, of a budget of {prepared.budget}: {counts}.")
    if out is not None:
        from validation.assessment.report import write_report

        write_report(campaign, result, out, pictures)
        tell(f"Report: {out / 'report.html'}")
    return int(has_failed)


def _show(result: AssessmentResult, title: str) -> None:
    units = result.results[0].study_info.units if result.results else {}
    points = [
        found.sentence
        + (f" Rule: {limits_in_words(found.rule, lambda name: units.get(name, ''))}." if found.rule else "")
        for found in result.assessments
        if found.lowest and found.verdict
    ]
    show_points(title, points)
    show([overview(result), *fit_tables(result.fits)])
