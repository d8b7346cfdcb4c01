"""The pressure along the roller, and the tilt that a factor for an uneven load implies."""

from typing import Any

import numpy as np

from fem.parts.finite_line.patch import Patch
from validation.core.levels import FollowUp
from validation.core.result_data import Table
from validation.studies.finite_line.parameters import FiniteLineParameters

_STATIONS = 21


def along_the_roller(patch: Patch) -> Table:
    first, last = patch.ends
    places = first + (last - first) * (np.arange(_STATIONS) + 0.5) / _STATIONS
    columns = [places, *(np.interp(places, *patch.whole(values)) for values in (patch.ridge, patch.line_load))]
    rows: list[list[Any]] = [[float(f"{value:.4g}") for value in row] for row in np.round(columns, 9).T + 0.0]
    note = (
        f"On the finest mesh, without error bars. The patch reaches from y = {first:.4g} to {last:.4g} mm, and is at "
        f"most {2 * patch.half_width:.2g} mm wide."
    )
    titles = ["y [mm]", "Highest pressure [MPa]", "Line load [N/mm]"]
    return Table(id="along", title="Along the roller", columns=titles, rows=rows, note=note)


def arm_of_an_uneven_load(factor: float) -> float:
    """Of a straight distribution whose peak is `factor` times its mean: the force's arm, over the length.

    Up to a factor of 2 it is a trapezoid, and beyond that a triangle on part of the length.

    >>> [round(arm_of_an_uneven_load(factor), 4) for factor in (1, 2, 4)]
    [0.0, 0.1667, 0.3333]
    """
    return (factor - 1) / 6 if factor <= 2 else 1 / 2 - 2 / (3 * factor)


def make_tables(case: FiniteLineParameters, follow_up: FollowUp | None) -> list[Table]:
    if follow_up is None or (factor := case.uneven_pressure_factor) == 1:
        return []
    moment = arm_of_an_uneven_load(1 / factor) * case.force * case.effective_length
    tilt = follow_up({"tilt": 0, "tilting_moment": moment}, "tilt_angle")
    note = (
        "The standard names no angle. At this one the contact carries the moment of a straight distribution of load "
        "whose peak is 1 / f2 times its mean. Peaks at the edges come on top of that."
    )
    columns = ["f2", "Moment [N·mm]", "Tilt [deg]"]
    title = "The tilt that f2 of EN 13001-3-3 implies"
    return [Table(id="implied_tilt", title=title, columns=columns, rows=[[factor, moment, tilt]], note=note)]
