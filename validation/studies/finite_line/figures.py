"""The pictures of a solved case."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from analytic.contact import hertz
from fem.body import Body
from fem.parts.finite_line.patch import Patch, mirrored
from meshes.graded import middles
from meshes.mesh import Floats
from validation.core.figures import Chart, Scene, Series, body_surface
from validation.core.levels import Level
from validation.core.study import Dimension
from validation.studies._wheel.finite_line import SolvedLine, patch_scene
from validation.studies.finite_line.formulas import hertzian, sliced
from validation.studies.finite_line.half_space import half_space
from validation.studies.finite_line.parameters import FiniteLineParameters

_ALONG, _STRESS = "distance from the middle of the roller [mm]", "von Mises stress [MPa]"
_SINGULAR_SHOWN = 2.0  # times the median pressure
_FAR_FIELD = 0.1  # of the largest stress, which is too local to be seen on the whole solid
_EDITIONS = {"iso16281": "ISO 16281:2025", "iso16281_2008": "ISO/TS 16281:2008"}


def make_figures(case: FiniteLineParameters, level: Level) -> list[Chart | Scene]:
    solved: SolvedLine = level.solution
    patch, highest = solved.patch, solved.patch.peak[0]
    if solved.singularities:
        typical = np.average(patch.ridge, weights=patch.forces.sum(axis=0))
        highest = min(highest, _SINGULAR_SHOWN * float(typical))
    return [*_charts(case, solved, highest), patch_scene(patch, highest), *_solids(case, solved, level)]


def _charts(case: FiniteLineParameters, solved: SolvedLine, highest: float) -> Iterator[Chart]:
    patch = solved.patch
    pressures, loads = [Series("FE", *patch.whole(patch.ridge))], [Series("FE", *patch.whole(patch.line_load))]
    with suppress(ValueError):  # the table of errors says why it has no value
        rival = half_space(case.line(), case.contact_modulus)
        pressures.append(Series("two half-spaces", *rival.whole(rival.ridge), "dashed"))
        loads.append(Series("two half-spaces", *rival.whole(rival.line_load), "dashed"))
    with suppress(ValueError):
        for edition, name in _EDITIONS.items():
            slices, on_slices = sliced(case, edition)
            pressures.append(Series(name, slices.places, on_slices, "points"))
        loads.append(Series("ISO 16281's slices", slices.places, slices.line_loads, "points"))
    pressures.append(Series("Hertz", *_by_hertz(case), "dashed"))
    caption = "The highest pressure at each place along the roller."
    if solved.singularities:
        caption += f" It has no bound at {next(iter(solved.singularities.values()))}."
    limit = 1.25 * max(highest, case.hertz.peak_pressure)
    yield Chart("pressure", caption, _ALONG, "pressure [MPa]", pressures, y_limit=limit)
    limit = 1.25 * float(patch.line_load[patch.ridge <= 1.01 * highest].max())
    yield Chart("line-load", "The load along the roller.", _ALONG, "line load [N/mm]", loads, y_limit=limit)
    yield _across(patch)


def _by_hertz(case: FiniteLineParameters) -> tuple[Floats, Floats]:
    (contact, middle), places = hertzian(case), case.effective_length * np.linspace(-0.5, 0.5, 201)
    if isinstance(contact, hertz.LineContact):
        return places[[0, -1]], np.full(2, contact.peak_pressure)
    return places, hertz.elliptic_pressure(contact, 0, places - middle)


def _across(patch: Patch) -> Chart:
    along = middles(patch.along)
    rows = dict.fromkeys([int(np.abs(along).argmin()), int(patch.ridge.argmax())])
    series = [
        Series(f"y = {along[row]:.3g} mm", *mirrored(middles(patch.across), patch.pressure[:, row]), "marked")
        for row in rows
    ]
    caption = "The FE pressure across the patch, near the middle of the roller and where it is highest."
    return Chart("across", caption, "distance in the rolling direction [mm]", "pressure [MPa]", series)


def _solids(case: FiniteLineParameters, solved: SolvedLine, level: Level) -> Iterator[Scene]:
    images, limits = [1] * solved.patch.is_mirrored, (0, max((level.von_mises or {}).values()))
    bodies = solved.sampled_bodies

    def surfaces(only: str = "") -> list:
        faces = [[only] if only else list(field.body.mesh.boundaries) for field in bodies]
        return [
            body_surface(field, boundaries=names).mirrored(*images) for field, names in zip(bodies, faces, strict=True)
        ]

    span = min(case.length, case.width)
    caption = "The bodies, cut in the plane of the force."
    caption += " The roller is shown up to its axis." * (case.holding == "between")
    far_field = limits
    if not solved.plan.line.roller.is_ring:
        far_field = 0, _FAR_FIELD * limits[1]
        caption += " The colours stop at a tenth of the largest stress."
    height = case.radius * (2 if case.holding == "bore" else 1)
    below = min(case.depth, height) if "mate" in solved.fields else 0
    centre, width = [case.radius / 3, 0, (height - below) / 2], 1.7 * max(case.length, 1.9 * height)
    yield Scene("solid", caption, _STRESS, surfaces(), centre, width, far_field, (-1, 0.6, 0.45), (0, 0, 1))
    peak = max(solved.peaks.values(), key=lambda found: found.value)
    width = min(1.2 * span, 14 * solved.patch.half_width)
    caption = "The cut in the plane of the force, around the largest stress. The roller is above."
    yield Scene(
        "section", caption, _STRESS, surfaces("x_plane"), [0, peak.along, 0], width, limits, (1, 0, 0), (0, 0, 1), False
    )


def dimensions(case: FiniteLineParameters, bodies: Sequence[Body]) -> list[Dimension]:
    first = float(bodies[0].mesh.points[:, 1].min())
    slant, height = np.sqrt(0.5) * case.radius, 0.6 * case.radius
    return [
        Dimension("radius", [0, 0, case.radius], [slant, 0, case.radius - slant]),
        Dimension(
            "length" if first < -case.length / 4 else "half the length",
            [0, first, height],
            [0, case.length / 2, height],
        ),
    ]
