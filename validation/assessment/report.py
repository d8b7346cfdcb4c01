"""Writes an assessment's files: the numbers first, so that no failure in drawing can lose them."""

from collections.abc import Sequence
from pathlib import Path

from validation.assessment.case_files import as_toml
from validation.assessment.engine import Campaign
from validation.assessment.figure_workers import FIGURE_WORKERS
from validation.assessment.overview import overview
from validation.assessment.records import Assessment, AssessmentResult
from validation.assessment.sheet import Sheet, data_sheets, population_in_words
from validation.assessment.sheet_formats import sheet_as_latex, sheet_as_markdown
from validation.core.grid import Grid
from validation.report import tables
from validation.report.files import write
from validation.report.formats import as_csv, as_markdown, markdown_text
from validation.report.html import render_template
from validation.report.latex import main_file, table_file
from validation.report.page import Picture
from validation.sweep.tables import fit_tables

_WRITTEN = ".written"
"""Lists the files of the last report, so that the next removes those, and nothing of the user's."""


def write_report(campaign: Campaign, result: AssessmentResult, out: Path, pictures: bool = True) -> None:
    folder = _Folder(out)
    folder.write("results.json", result.to_json())
    folder.write("errors.csv", as_csv(tables.flat_error_table(result.results)))
    if result.failures:
        folder.write(
            "failures.csv", as_csv(Grid(["case", "error"], [[one.name, one.error] for one in result.failures]))
        )
    _write_cases(campaign, result, folder)
    file, assessed = campaign.solves.file, data_sheets(campaign, result)
    sheets = [sheet for sheet, _ in assessed]
    title = file.settings.title or f"{file.study.title}: {file.name}"
    grids = [overview(result), *fit_tables(result.fits)]
    folder.write("summary.tex", table_file(grids))
    folder.write("summary.md", _summary(title, result, grids, sheets))
    drawn = _draw(campaign, assessed, folder) if pictures else {sheet.name: [] for sheet in sheets}
    for sheet in sheets:
        folder.write(f"sheets/{sheet.name}.md", sheet_as_markdown(sheet, drawn[sheet.name]))
        folder.write(f"sheets/{sheet.name}.tex", sheet_as_latex(sheet, drawn[sheet.name]))
        page = render_template("assessment.html.j2", title=sheet.title, sheets=[sheet], pictures=drawn, result=None)
        folder.write(f"sheets/{sheet.name}.html", page)
    folder.write("main.tex", main_file(title, [], "summary.tex", [f"sheets/{sheet.name}.tex" for sheet in sheets]))
    values = {"title": title, "sheets": sheets, "pictures": drawn, "result": result, "grids": grids}
    folder.write(
        "report.html", render_template("assessment.html.j2", population=population_in_words(result.domain), **values)
    )


class _Folder:
    """A sheet or a case of an earlier assessment in the same folder must not be taken for this one's."""

    def __init__(self, path: Path) -> None:
        self.path, self._list = path, path / _WRITTEN
        names = self._list.read_text(encoding="utf-8").splitlines() if self._list.exists() else []
        for stale in (path / name for name in names):
            if stale.resolve().is_relative_to(path.resolve()) and stale.is_file():
                stale.unlink()
        write(self._list, "")

    def claim(self, name: str) -> Path:
        with self._list.open("a", encoding="utf-8") as names:
            names.write(f"{name}\n")
        (self.path / name).parent.mkdir(exist_ok=True)
        return self.path / name

    def write(self, name: str, text: str) -> None:
        write(self.claim(name), text)


def _write_cases(campaign: Campaign, result: AssessmentResult, folder: _Folder) -> None:
    cases = {case.file: case for found in result.assessments for case in (found.lowest, found.highest) if case}
    functions = [formula.id for formula in campaign.solves.file.formulas if formula.expression is None]
    left_out = f" These Python functions must be passed again: {', '.join(functions)}." if functions else ""
    for path, case in cases.items():
        remark = f"The case {case.name} of an assessment; `verifem run` repeats it.{left_out}"
        folder.write(f"cases/{Path(path or '').name}", as_toml(case.case, remark))


def _summary(title: str, result: AssessmentResult, grids: Sequence[Grid], sheets: Sequence[Sheet]) -> str:
    verdicts = [f"- {markdown_text(sheet.verdict)} [Data sheet](sheets/{sheet.name}.md)" for sheet in sheets]
    parts = [
        f"# {markdown_text(title)}",
        "\n".join(verdicts),
        markdown_text(population_in_words(result.domain)),
        *(as_markdown(grid).rstrip() for grid in grids),
        *map(markdown_text, result.warnings),
    ]
    return "\n\n".join(filter(None, parts)) + "\n"


def _draw(
    campaign: Campaign, assessed: Sequence[tuple[Sheet, Assessment]], folder: _Folder
) -> dict[str, list[Picture]]:
    from validation.assessment.figures import figures_of

    figures = {
        sheet.name: list(figures_of(campaign, found, folder.path / "pictures" / sheet.name))
        for sheet, found in assessed
    }
    for picture, _ in (figure for group in figures.values() for figure in group):
        for kind in ("png", "svg", "pdf", "csv"):
            folder.claim(f"pictures/{picture.path.stem}.{kind}")
    FIGURE_WORKERS.share([draw for group in figures.values() for _, draw in group])
    return {name: [picture for picture, _ in group] for name, group in figures.items()}
