"""The pictures of a solved case."""

from collections.abc import Sequence

import numpy as np

from analytic.contact import hertz
from fem.body import Body
from fem.contact.peak_pressure import pressure_across
from fem.parts.wheel_measures import CentredContact
from meshes.graded import middles
from validation.core.figures import Chart, Scene, Series, body_surface, contact_surface
from validation.core.levels import Level
from validation.core.study import Dimension
from validation.studies._wheel.figures import depth_chart, radii
from validation.studies._wheel.finite_line import SolvedLine, patch_scene
from validation.studies.wheel_rail_line.parameters import LineParameters


def make_figures(case: LineParameters, level: Level) -> list[Chart | Scene]:
    if case.rail_corner_radius is not None:
        return _edge_figures(case, level)
    measured: CentredContact = level.solution
    half_width, contact = case.hertz.half_width, measured.contact
    near, x = contact.chart[:, 0] < 1.25 * half_width, half_width * np.linspace(0, 1.25, 400)
    series = [
        Series("FE", contact.chart[near, 0], contact.pressure[near], "points"),
        Series("Hertz", x, hertz.line_pressure(case.hertz, x)),
    ]
    surfaces = [body_surface(body, deformed_by=1).mirrored(0) for body in level.bodies]
    centre = [0, level.bodies[1].displacement[:, 1].min(), 0]
    caption = "The wheel above and the rail below, deformed to scale. The stress peaks below the surface."
    return [
        Chart("pressure", "Pressure on half of the patch.", "distance along the rail [mm]", "pressure [MPa]", series),
        depth_chart(measured, case.hertz, case.poisson_ratios[1]),
        Scene(
            "section",
            caption,
            "von Mises stress [MPa]",
            surfaces,
            centre,
            6 * half_width,
            (0, level.values["max_von_mises"]),
            edges=False,
        ),
    ]


def _edge_figures(case: LineParameters, level: Level) -> list[Chart | Scene]:
    half_width, edge = case.hertz.half_width, case.contact_width / 2
    if isinstance(level.solution, SolvedLine):
        patch = level.solution.patch
        across, pressure, scene = middles(patch.along), patch.ridge, patch_scene(patch, patch.peak[0])
    else:
        contact = level.solution.contacts[0]
        across, pressure = pressure_across(contact, 0.8 * half_width)
        view = [contact_surface(contact).mirrored(0)], [0, edge - 1.5 * half_width, 0], 6 * half_width
        limits = 0, float(pressure.max())
        scene = Scene("patch", "The end of the patch, from above.", "pressure [MPa]", *view, limits, up=(-1, 0, 0))
    series = [Series("FE", across, pressure), Series("Hertz", [0, edge], [case.hertz.peak_pressure] * 2, "dashed")]
    caption = "Pressure along the line of contact, from the middle of the rail to its edge."
    return [Chart("pressure", caption, "distance across the rail [mm]", "pressure [MPa]", series), scene]


def dimensions(case: LineParameters, _: Sequence[Body]) -> list[Dimension]:
    if case.rail_corner_radius is None:
        return radii(case.wheel_radius, case.rail_radius, in_space=False)
    below = -case.contact_width / 4
    top = Dimension("half the top", [0, 0, below], [0, case.contact_width / 2, below])
    return [*radii(case.wheel_radius, None, in_space=True), top]
