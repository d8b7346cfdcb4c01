"""The pictures of a solved case."""

from collections.abc import Sequence

import numpy as np

from analytic.contact import hertz
from fem.body import Body
from fem.parts.wheel_measures import CentredContact
from validation.core.figures import Chart, Scene, Series, body_surface, contact_surface
from validation.core.levels import Level
from validation.core.study import Dimension
from validation.studies._wheel.figures import depth_chart, radii
from validation.studies.wheel_rail_point.parameters import PointParameters


def make_figures(case: PointParameters, level: Level) -> list[Chart | Scene]:
    measured: CentredContact = level.solution
    contact, series, size = measured.contact, [], max(case.semi_axes)
    for axis, name in enumerate(("along", "across")):
        reach = 1.2 * case.semi_axes[axis]
        on_axis = (np.abs(contact.chart[:, 1 - axis]) < 1e-6 * size) & (contact.chart[:, axis] < reach)
        line = np.outer(np.eye(2)[axis], np.linspace(0, reach, 300))
        series.append(
            Series(f"{name} the rail, FE", contact.chart[on_axis, axis], contact.pressure[on_axis], "points", axis)
        )
        series.append(
            Series(f"{name} the rail, Hertz", line[axis], hertz.elliptic_pressure(case.hertz, *line), "line", axis)
        )
    cut = [body_surface(level.bodies[1], boundaries=["contact", "x_plane", "y_plane"])]
    limits, centre = (0, level.values["max_von_mises"]), [0, 0, -0.5 * measured.small]
    return [
        Chart(
            "pressure",
            "Pressure on the two axes of the patch.",
            "distance from the middle [mm]",
            "pressure [MPa]",
            series,
        ),
        depth_chart(measured, case.hertz, case.poisson_ratios[1]),
        Scene(
            "patch",
            "The patch from above; the rail runs from left to right.",
            "pressure [MPa]",
            [contact_surface(contact).mirrored(0, 1)],
            [0, 0, 0],
            3.4 * size,
            (0, measured.peak_pressure),
        ),
        Scene(
            "cut",
            "The rail, cut on both planes of symmetry. The stress peaks below the surface.",
            "von Mises stress [MPa]",
            cut,
            centre,
            3.6 * size,
            limits,
            (-1, -1, 0.7),
            (0, 0, 1),
        ),
    ]


def dimensions(case: PointParameters, _: Sequence[Body]) -> list[Dimension]:
    return radii(case.wheel_radius, case.rail_crown_radius, in_space=True)
