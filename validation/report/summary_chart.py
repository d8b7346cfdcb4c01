"""The chart of errors as a figure for a paper. The page draws the same rows in HTML, so that they fit a phone."""

import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from validation.core.grid import Grid
from validation.core.result_table import capitalised, short_name
from validation.report.charts import COLOURS, drawing, write_data
from validation.report.error_axis import ErrorAxis
from validation.report.formats import one_line
from validation.report.sentences import row_errors, row_verdict
from validation.report.summary import Row, Summary, by_quantity

_WIDTH, _ROW_HEIGHT, _AXIS_HEIGHT = 6.3, 0.27, 0.9  # inches; the width is that of the text on an A4 page
_NAME_WIDTH, _HEADING_WIDTH = 30, 80  # characters
_MOST_ROWS = 30  # that fit a page
_MARKS = {"unsafe": ("v", COLOURS[1]), "agrees": ("o", COLOURS[0]), "conservative": ("^", COLOURS[2])}
_OTHER_MARK = "D", "0.35"


def draw_summary(summary: Summary, path: Path) -> None:
    axis, rows = ErrorAxis(summary.band), summary.leading_rows[:_MOST_ROWS]
    groups = by_quantity(rows)
    lines = len(rows) + len(groups)
    with drawing(path, (_WIDTH, _AXIS_HEIGHT + _ROW_HEIGHT * lines)) as figure:
        axes, names, line = figure.add_subplot(), {}, 0
        for quantity, group in groups:
            heading = textwrap.shorten(capitalised(short_name(quantity)), _HEADING_WIDTH, placeholder="…")
            axes.text(0.5, line + 0.1, one_line(heading), weight="bold", fontsize=8, ha="center", va="center")
            for number, row in enumerate(group, start=line + 1):
                names[number] = textwrap.fill(one_line(row.name), _NAME_WIDTH, max_lines=2, placeholder="…")
                _shade(axes, axis, row.safe, number - 0.5, number + 0.5)
                _draw_row(axes, axis, row, number)
            line += len(group) + 1
        axes.set(xlim=(-0.015, 1.015), ylim=(lines - 0.5, -0.5))
        caveats = "\n* partly recalled or ours; see the table" * any(row.caveat for row in rows)
        axes.set_xlabel(f"(formula − FE) / FE [%]; grey is the band, hatched is unsafe{caveats}", fontsize=8)
        axes.set_xticks(*zip(*axis.ticks, strict=True), fontsize=8)
        axes.set_yticks(list(names), list(names.values()), fontsize=7.5)
        axes.tick_params(axis="y", length=0)
        axes.spines[["top", "left", "right"]].set_visible(False)
    columns = ["formula", "quantity", "verdict", "error_low_percent", "error_percent", "error_high_percent"]
    write_data(path, Grid(columns, [cells for row in rows for cells in _data(row)]))


def _shade(axes: Any, axis: ErrorAxis, safe: str | None, top: float, bottom: float) -> None:
    axes.fill_betweenx([top, bottom], *axis.band_edges, color="0.88", linewidth=0)
    axes.plot([0.5, 0.5], [top, bottom], color="0.5", linewidth=0.6)
    if side := axis.unsafe_side(safe):
        axes.fill_betweenx([top, bottom], *side, facecolor="#fdf0e8", edgecolor="#f0c4a8", hatch="///", linewidth=0)


def _draw_row(axes: Any, axis: ErrorAxis, row: Row, line: int) -> None:
    for bar in axis.bars(row):
        marker, colour = _MARKS.get(bar.standing, _OTHER_MARK)
        axes.plot([bar.start, bar.end], [line, line], color=colour, linewidth=2.2, alpha=0.55, solid_capstyle="butt")
        axes.plot(bar.at, line, marker=marker, color=colour, markersize=4)
    text = "\n".join(
        filter(None, [row_errors(row).replace("-", "−"), row_verdict(row).partition(";")[0] + "*" * bool(row.caveat)])
    )
    axes.text(1.04, line, text, fontsize=7, va="center", weight="bold" if row.standing == "unsafe" else "normal")


def _data(row: Row) -> Iterator[list[str]]:
    for standing, spans in row.judged.items():
        for errors in zip(spans.lows, spans.errors, spans.highs, strict=True):
            yield [row.formula, row.quantity, standing, *(f"{100 * error:.6g}" for error in errors)]
