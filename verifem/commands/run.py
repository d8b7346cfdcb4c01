"""`verifem run`: one case."""

from dataclasses import replace
from pathlib import Path

from validation.core.body_table import body_table
from validation.core.result import Result
from validation.core.result_table import comparison_table
from validation.loading import load_case
from validation.report.files import make_folder, slug, write
from validation.report.picture_workers import PICTURE_WORKERS
from validation.runner import run_case
from verifem.commands.messages import steps_shown, tell, warn

_LONGEST_TABLE = 30  # rows: a longer one would push the answer off the screen


def run(path: Path, as_json: bool, fem: bool, out: Path | None, pictures: bool) -> int:
    case = load_case(path)
    if out is None and not as_json:
        out = Path("out") / slug(case.name)
    if out is not None:
        make_folder(out)
        if pictures and fem:
            PICTURE_WORKERS.start()
    with steps_shown(case.study.name) as progress:
        outcome = run_case(case, fem, progress)
    result = outcome.result
    if as_json:
        print(result.to_json())
    else:
        show_result(result)
    warn(result.warnings)
    if case.settings.sweep:
        warn(["[sweep] is ignored here; `verifem sweep` runs it."])
    if case.settings.has_domain:
        warn(["The domain is ignored here; `verifem assess` runs it."])
    warn(
        f"{formula.id} keeps its starting coefficients; `verifem sweep` fits them."
        for formula in case.formulas
        if formula.start
    )
    if out is not None:
        from validation.report.page import prepare_page
        from validation.report.writer import write_report

        write(out / "result.json", result.to_json())
        warn(write_report([prepare_page(case, outcome, out, pictures)], out))
        tell(f"Report: {out / 'report.html'}")
    failed = [check for check in result.checks if not check.passed]
    for check in failed:
        tell(f"{check.quantity} is not {check.expected} ({check.source})", "check failed: ")
    return 1 if failed else 0


def show_result(result: Result) -> None:
    from validation.report import tables
    from validation.report.summary import summarise_studies
    from verifem.commands.terminal import show, show_answer

    show_answer(summarise_studies([result])[0])
    short = [table for table in result.tables if len(table.rows) <= _LONGEST_TABLE]
    comparisons = replace(comparison_table(result, with_ids=True), title=result.title)
    show([comparisons, body_table(result.bodies), *map(tables.of_table, short)])
    for table in (table for table in result.tables if table not in short):
        tell(f"The table '{table.title}' has {len(table.rows)} rows; it is in the report and the JSON result.")
