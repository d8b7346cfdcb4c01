"""Where in a sweep an FE value is least, for a user who sweeps to choose a design."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from meshes.mesh import Floats
from validation.core.digits import measured, plain
from validation.core.figures import Chart, Series
from validation.core.grid import Grid
from validation.core.result_table import capitalised
from validation.core.study import Study
from validation.report.files import slug
from validation.report.page import Picture
from validation.sweep.columns import Sample
from validation.sweep.fitted import SweptCase
from validation.sweep.plan import Plan
from validation.sweep.records import Least
from validation.sweep.spool import Spool

_MOST_NAMED = 3  # of the tied cases


def _values(solved: Spool[SweptCase], quantity: str) -> Floats:
    """The value and its uncertainty in each case; NaN where it has none."""
    found = (case.result.reference(quantity) for case in solved)
    return np.array([(fem.value, fem.uncertainty) if fem else (None, None) for fem in found], float).reshape(-1, 2).T


def find_least(plan: Plan, sample: Sample, solved: Spool[SweptCase]) -> list[Least]:
    found, indices = [], solved.indices()
    for quantity in plan.axes.least:
        values, uncertainties = _values(solved, quantity)
        if np.isnan(values).all():
            continue
        best = int(np.nanargmin(values))
        result = solved[indices[best]].result
        fem = result.reference(quantity)
        assert fem is not None
        tied = np.flatnonzero(values - uncertainties <= values[best] + uncertainties[best])
        least = Least(
            quantity=quantity,
            name=result.name,
            parameters={coordinate.name: result.parameters.get(coordinate.name) for coordinate in sample.swept},
            fem=fem.model_copy(update={"levels": []}),
            tied=[solved[indices[number]].result.name for number in tied if number != best],
        )
        found.append(least)
    return found


def least_tables(study: Study[Any], found: Sequence[Least] | None) -> list[Grid]:
    def row(least: Least) -> list[str]:
        units = {name: study.parameters.unit_of(name) or "" for name in least.parameters}
        settings = ", ".join(
            f"{name} = {plain(value)} {units[name]}".strip() for name, value in least.parameters.items()
        )
        tied = "; ".join(least.tied[:_MOST_NAMED]) + (" and others" if len(least.tied) > _MOST_NAMED else "")
        label = capitalised(study.quantity(least.quantity).label)
        return [label, f"{measured(least.fem)} {least.fem.unit}", settings, tied or "none"]

    columns = ["Quantity", "Least FE value", "At", "Cases within its error bar"]
    note = "Among the solved cases, for their own model. A lower value may lie between them."
    return [Grid(columns, [*map(row, found)], "The least values", note)] if found else []


def draw_least(plan: Plan, sample: Sample, solved: Spool[SweptCase], folder: Path) -> list[Picture]:
    """Each such quantity against the first swept number."""
    from validation.report.charts import draw_chart

    x = next((coordinate for coordinate in sample.swept if not coordinate.words), None)
    pictures = []
    for quantity in map(plan.file.study.quantity, plan.axes.least):
        values = _values(solved, quantity.id)[0]
        if x is None or np.isnan(values).all():
            continue
        order, best = np.argsort(x.values), np.nanargmin(values)
        series = [
            Series("FE", x.values[order], values[order], "marked" if len(sample.swept) == 1 else "points"),
            Series("least", [x.values[best]], [values[best]], "points"),
        ]
        caption, path = f"The FE {quantity.label}, against {x.name}.", folder / f"{slug(quantity.id)}-values.png"
        draw_chart(Chart(quantity.id, caption, x.label, f"{quantity.label} [{quantity.unit or '-'}]", series), path)
        pictures.append(Picture(path, caption))
    return pictures
