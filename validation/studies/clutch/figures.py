"""The pictures of a solved case."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from analytic.clutch import torque as clutch_torque
from analytic.clutch import wedge
from fem.body import Body
from fem.parts.clutch import FacePressure
from meshes.mesh import Floats
from validation.core.figures import Chart, Scene, Series, Surface, body_surface
from validation.core.levels import Level
from validation.core.study import Dimension
from validation.studies.clutch.formulas import refit, slopes_at, stations
from validation.studies.clutch.generatrix import (
    LOCKING_ANGLE,
    ClutchFace,
)
from validation.studies.clutch.parameters import ClutchParameters


def make_figures(case: ClutchParameters, level: Level) -> list[Chart | Scene]:
    profile, solved = case.profile, level.solution
    radius, height = profile.face.at(np.linspace(0, profile.face.length, 201)).T
    assumed = {
        name.replace("_", " "): getattr(clutch_torque, name)(height, radius, case.axial_force, case.friction).pressure
        for name in ("uniform_pressure", "uniform_wear")
    }
    return [
        revolved_scene(profile, solved),
        pressure_chart(profile, solved, assumed),
        section_scene(solved),
        *([wedge_chart(profile)] if case.is_papers_curve else []),
    ]


_OPENING = np.radians([0, 230])  # the revolved bodies are drawn over these angles


def pressure_chart(profile: ClutchFace, solved: FacePressure, assumed: Mapping[str, Floats]) -> Chart:
    """`assumed` holds each formula's pressure at the middles of equal stretches of the face."""
    length = profile.face.length
    ceiling = 2.5 * float(np.quantile(solved.at(stations(profile, 200)), 0.95))
    curves = {"FE": (solved.distances, solved.pressure)}
    curves |= {name: (stations(profile, len(pressure)), pressure) for name, pressure in assumed.items()}
    ceiling = max(ceiling, *(1.2 * float(np.median(pressure)) for pressure in assumed.values()))
    series = [
        Series(name, along, np.where(pressure <= ceiling, pressure, np.nan), "marked" if name == "FE" else "dashed")
        for name, (along, pressure) in curves.items()
    ]
    locks = np.pad(profile.face.angles < LOCKING_ANGLE, 1)
    for number, ends in enumerate(profile.face.distances[np.flatnonzero(np.diff(locks))].reshape(-1, 2)):
        series.append(Series("_" * bool(number) + "self-locking", ends, [], "span", 7))
    cut = any(pressure.max() > ceiling for _, pressure in curves.values())
    caption = f"Pressure along the face, which is {length:.4g} mm long."
    caption += f" Values above {ceiling:.3g} MPa are left out." * cut
    return Chart("pressure", caption, "distance from the small end [mm]", "pressure [MPa]", series)


def wedge_chart(profile: ClutchFace) -> Chart:
    """For the paper's own generatrix."""
    distances = stations(profile, 200)
    x = profile.x_at(distances)
    series = [
        Series("1 / sin α, from (1)", x, wedge.wedge_factor(slopes_at(profile, distances))),
        Series("printed fit (3)", x, wedge.fitted_wedge_factor(x), "dashed"),
        Series("refit", x, wedge.fitted_wedge_factor(x, refit(profile)), "dashed"),
        Series("the paper's table", list(wedge.PRINTED_TABLE), list(wedge.PRINTED_TABLE.values()), "points", 6),
    ]
    return Chart("wedge", "The factor Φ, which cannot be below 1, and its fits.", "x [mm]", "Φ", series)


def section_scene(solved: FacePressure) -> Scene:
    surfaces = [body_surface(body) for body in solved.solution.bodies]
    points, values = np.vstack([s.points for s in surfaces]), np.concatenate([s.values for s in surfaces])
    (wide, high, _), centre = np.ptp(points, axis=0), (points.min(axis=0) + points.max(axis=0)) / 2
    caption = "The meridian section: the plug above, the cup below, the axis to the left. The colours are capped."
    limits = 0.0, float(np.quantile(values, 0.9)) * 1.25
    return Scene("section", caption, "von Mises stress [MPa]", surfaces, centre, max(1.1 * wide, 1.45 * high), limits)


def revolved_scene(profile: ClutchFace, solved: FacePressure) -> Scene:
    """Both bodies cut open and drawn apart, grey but for the pressure on their faces."""
    surfaces, lift = [], 0.6 * profile.face.points[-1, 0] + 0.8 * profile.face.points[-1, 1]
    for deformed, shift in zip(solved.solution.bodies, (lift, 0), strict=True):
        mesh = deformed.body.mesh
        points, grey = mesh.points + np.array([0, shift]), np.full(len(mesh.points), np.nan)
        for name, facets in mesh.boundaries.items():
            values = solved.at(profile.face.distance_of(mesh.points)) if name == "face" else grey
            if name != "axis":
                surfaces.append(_swept(points, facets[:, :2], values))
        surfaces += [Surface(_turned(points, angle), mesh.cells, grey) for angle in _OPENING]
    everything = np.vstack([surface.points for surface in surfaces])
    radius, (low, high) = everything[:, 0].max(), np.quantile(everything[:, 2], [0, 1])
    limits = 0.0, 1.25 * float(np.quantile(solved.at(stations(profile, 200)), 0.95))
    caption = "The plug lifted out of the cup, both cut open. The colours are capped."
    width = max(2.2 * radius, 1.4 * (high - low + 0.7 * radius))
    centre, view = [0, 0, (low + high) / 2], (0.42, -0.9, 0.33)
    return Scene("revolved", caption, "pressure [MPa]", surfaces, centre, width, limits, view, (0, 0, 1), edges=False)


def _turned(points: Floats, angle: float) -> Floats:
    return np.column_stack([points[:, 0] * np.cos(angle), points[:, 0] * np.sin(angle), points[:, 1]])


def _swept(points: Floats, segments: Any, values: Floats) -> Surface:
    nodes, numbers = np.unique(segments, return_inverse=True)
    angles = np.linspace(_OPENING[0], _OPENING[1], 48)
    first, second = (
        (numbers.reshape(1, -1, 2) + len(nodes) * np.arange(len(angles) - 1)[:, None, None]).reshape(-1, 2).T
    )
    halves = [first, second, second + len(nodes)], [first, second + len(nodes), first + len(nodes)]
    rings = np.vstack([_turned(points[nodes], angle) for angle in angles])
    return Surface(rings, np.vstack([np.column_stack(half) for half in halves]), np.tile(values[nodes], len(angles)))


def dimensions(case: ClutchParameters, _: Sequence[Body]) -> list[Dimension]:
    (inner, low), (outer, high) = case.profile.face.points[[0, -1]]
    large, small = high + case.wall / 2, low - case.wall / 2
    return [
        Dimension("largest radius", (0, large), (outer, large)),
        Dimension("least radius", (0, small), (inner, small)),
        Dimension("wall", (outer, low), (outer, low - case.wall)),
    ]
