"""Writes a sweep's files: the numbers first, so that no failure in drawing can lose them."""

import itertools
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from validation.core.grid import Grid
from validation.report.formats import as_csv, as_markdown, markdown_text
from validation.report.html import Section, compact_png, render_html
from validation.report.latex import main_file, table_file
from validation.report.page import Picture
from validation.report.sentences import summary_table
from validation.report.writer import draw_summaries
from validation.sweep import tables
from validation.sweep.engine import Sweep
from validation.sweep.least import draw_least, least_tables
from validation.sweep.picture_cache import Drawn, drawn_once

MAX_FAILURES_SHOWN = 50


def write_report(sweep: Sweep, out: Path, pictures: bool = True) -> None:
    with _replacing(out / "results.json") as file:
        sweep.write_json(file)
    _write_csv(out / "sweep.csv", (tables.tidy_table(case, sweep.plan) for case in sweep.solved))
    _write_csv(out / "failures.csv", (Grid(["case", "error"], [[f.name, f.error]]) for f in sweep.failures))
    summary, fits = tables.summary_table(sweep), tables.fit_tables(sweep.overview.fits)
    setup = [tables.setup_table(sweep), tables.material_table(sweep)]
    summaries, least = sweep.summaries(), least_tables(sweep.plan.file.study, sweep.overview.least)
    with _replacing(out / "summary.tex") as file:
        answers = [summary_table(one, one.claimed_rows) for one in summaries]
        file.write(table_file([*least, *answers, summary, *fits, *setup]))

    def draw() -> Drawn:
        return _draw(sweep, out / "pictures", pictures), draw_summaries(summaries, out) if pictures else []

    drawn, figures = drawn_once(sweep, out, draw) if pictures else draw()
    case, notes = sweep.plan.file, list(sweep.overview.warnings)
    title = case.settings.title or f"{case.study.title}: {case.name}"
    if failed := len(sweep.failures):
        notes.insert(0, f"{failed} of {sweep.plan.rows.count} cases gave no result; failures.csv lists them.")
    with _replacing(out / "summary.md") as file:
        images = [f"![error](pictures/{p.path.name})\n\n{markdown_text(p.caption)}\n" for p in drawn]
        grids = map(as_markdown, (*least, summary, *fits, *setup))
        file.write(
            "\n".join([f"# {markdown_text(title)}\n", *grids, *(f"{markdown_text(n)}\n" for n in notes), *images])
        )
    figures += [(f"pictures/{p.path.stem}.pdf", p.caption) for p in drawn if p.path.name.isascii()]
    with _replacing(out / "main.tex") as file:
        file.write(main_file(title, figures, "summary.tex"))
    sections = [
        Section(title, "", [*least, *setup], drawn),
        *([Section("Fitted formulas", grids=fits)] if fits else []),
    ]
    with _replacing(out / "report.html") as file:
        failures = list(itertools.islice(sweep.failures, MAX_FAILURES_SHOWN))
        file.write(render_html(summary, [], sections, failures, notes, summaries))


@contextmanager
def _replacing(path: Path) -> Iterator[TextIO]:
    """An interrupted run must not leave half a table that looks whole."""
    partial = path.with_name(f".{path.name}.part")
    try:
        with partial.open("w", encoding="utf-8", errors="replace", newline="\n") as file:
            yield file
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _write_csv(path: Path, parts: Iterator[Grid]) -> None:
    """The parts share their columns. With none, the file of an earlier run is removed."""
    first = next(parts, None)
    if first is None:
        path.unlink(missing_ok=True)
        return
    with _replacing(path) as file:
        file.write(as_csv(first))
        file.writelines(as_csv(part).partition("\n")[2] for part in parts)


def _draw(sweep: Sweep, folder: Path, wanted: bool) -> list[Picture]:
    """Pictures of an earlier sweep in the same folder are removed, lest they be taken for this one's."""
    for quantity in sweep.plan.file.study.quantities:
        for kind in ("map", "curves-?", "values"):
            for stale in list(folder.glob(f"{quantity.id}-*{kind}.???")):
                stale.unlink()
    if not wanted:
        return []
    from validation.sweep.pictures import draw_pictures

    pictures = [*draw_least(sweep.plan, sweep.sample, sweep.solved, folder), *draw_pictures(sweep, folder)]
    for picture in pictures:
        picture.path.write_bytes(compact_png(picture.path))
    return pictures
