"""The pictures of a solved case."""

from collections.abc import Sequence

import numpy as np

from fem.body import Body
from validation.core.figures import Chart, Scene, Series, body_surface, contact_surface
from validation.core.levels import Level
from validation.core.study import Dimension
from validation.studies.wheel_rail_profiles.parameters import ProfileParameters


def make_figures(case: ProfileParameters, level: Level) -> list[Chart | Scene]:
    (pair, contact), profiles = level.solution, case.placement.profiles
    loaded, top = contact.pressure > 0, profiles.rail.points[:, 1].max()
    curves = {
        "wheel": profiles.wheel.points,
        "rail": profiles.rail.points,
        "contact": contact.points[loaded & (contact.chart[:, 0] < 1e-6), 1:],
    }
    in_place = [
        Series(n, case.position(p[:, 0]), p[:, 1] - top, "points" if n == "contact" else "line")
        for n, p in curves.items()
    ]
    (length, end), (_, start) = contact.chart[loaded].max(axis=0), contact.chart[loaded].min(axis=0)
    line = np.flatnonzero(
        (contact.chart[:, 0] < 1e-6) & (np.abs(contact.chart[:, 1] - (start + end) / 2) < 0.6 * (end - start))
    )
    line = line[np.argsort(contact.chart[line, 1])]
    pressures = [Series("FE", case.position(contact.points[line, 1]), contact.pressure[line], "marked")]
    for i, patch in enumerate(case.non_elliptic.patches):
        y = case.position(profiles.rail(patch.lateral)[:, 0])
        pressures.append(Series("_" * (i > 0) + "Kik and Piotrowski", y, patch.centre_pressure, "dashed", 1))
    cut = [body_surface(body, boundaries=["x_plane"]) for body in level.bodies]
    middle, across = profiles.rail((start + end) / 2), "from the rail's top, toward the right [mm]"
    width = max(1.5 * (end - start), 3.2 * length)
    return [
        Chart("profiles", "The profiles in place.", across, "height [mm]", in_place, "equal"),
        Chart("pressure", "Pressure under the axle.", across, "pressure [MPa]", pressures),
        Scene(
            "patch",
            "The patch, unrolled; the rail runs up the picture and the field side is on the right.",
            "pressure [MPa]",
            [contact_surface(contact).mirrored(0)],
            [0, (start + end) / 2, 0],
            width,
            (0, level.values["peak_pressure"]),
            up=(-1, 0, 0),
        ),
        Scene(
            "cut",
            "The cut under the axle, with the field side on the right.",
            "von Mises stress [MPa]",
            cut,
            [0, *middle],
            max(2 * (end - start), 6 * min(pair.footprints[0].half_width, length)),
            view=(1, 0, 0),
            up=(0, 0, 1),
        ),
    ]


def dimensions(_: ProfileParameters, bodies: Sequence[Body]) -> list[Dimension]:
    rail = bodies[1].mesh.points
    (_x, left, base), (length, right, top) = rail.min(axis=0), rail.max(axis=0)
    middle = (base + top) / 2
    return [
        Dimension("rail head", [0, left, middle], [0, right, middle]),
        Dimension("half length", [0, left, middle], [length, left, middle]),
    ]
