"""The figure of a sheet: the error against what drives it, with a panel for each of the formula's first lines."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from validation.assessment.conclusions import FEW_CASES
from validation.assessment.figures import ERROR_LABEL, OUTSIDE, Points, legend_below, plot_errors
from validation.atlas import wording
from validation.atlas.compilation import Shelf, points_of
from validation.atlas.records import Atlas, AtlasFormula, Line
from validation.core.verdicts import error_range
from validation.report.charts import drawing

CAPTION = "The error against what drives it most. Bars span the model range."
_MOST_PANELS = 2  # each is a picture of its own, so that they stack on a narrow screen
_SIZE = 4.1, 3.5  # inches
_TITLE_WIDTH = 46  # characters


@dataclass(frozen=True, eq=False)
class Panel:
    """All that a picture needs. `limits` are those of the rule on its axis, which may have more."""

    title: str
    points: Points
    band: float
    limits: Sequence[float] | None
    has_more: bool


def panels_of(formula: AtlasFormula, atlas: Atlas, shelves: Mapping[str, Shelf]) -> list[Panel]:
    """Its own domain comes first; then a domain or quantity with a worse verdict, or else the next with some cases."""
    lines = [line for line in formula.lines if line.assessment.driver]
    worst = [line for line in lines if line.grade == wording.grade_of_all(lines)]
    others = sorted(lines, key=lambda line: line.cases < FEW_CASES)
    chosen = {id(line): line for line in [*lines[:1], *worst[:1], *others]}
    return [_panel(line, formula, atlas, shelves[line.domain]) for line in list(chosen.values())[:_MOST_PANELS]]


def _panel(line: Line, formula: AtlasFormula, atlas: Atlas, shelf: Shelf) -> Panel:
    found, driver = line.assessment, line.assessment.driver or ""
    points = list(points_of(shelf.dataset, found.id, found.quantity)) if shelf.dataset else []
    errors = [[one.error, *(error_range(one.value, one.fem.bounds or ()) or [one.error] * 2)] for one in points]
    x = [one.case.numbers.get(driver, math.nan) for one in points]
    series = [OUTSIDE if not one.verdict else "drawn" if one.is_drawn else "searched" for one in points]
    labels, names = (shelf.presentation.label(driver), ERROR_LABEL), [one.case.name for one in points]
    title = wording.subject_of(line, formula, atlas)
    limits = found.rule.limits if found.rule and line.grade != "agrees" else {}
    table = np.column_stack([x, 100 * np.array(errors)])
    return Panel(title, Points(labels, names, series, table), atlas.band, limits.get(driver), len(limits) > 1)


def draw_panel(panel: Panel, path: Path, formats: Sequence[str]) -> None:
    with drawing(path, _SIZE, formats=formats) as figure:
        axes: Any = figure.add_subplot()
        figure.suptitle(textwrap.fill(panel.title, _TITLE_WIDTH, max_lines=2), fontsize="medium")
        plot_errors(axes, panel.points, panel.band, panel.limits, panel.has_more)
        legend_below(figure)
