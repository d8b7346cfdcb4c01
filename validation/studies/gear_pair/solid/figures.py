"""The pictures of a solved pair of solids."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fem.parts.solid_pair.cycle import SolidCycle, SolidInstant
from meshes.mesh import Floats
from validation.core.figures import Chart, Scene, Series, Surface, body_surface, larger_principal
from validation.core.levels import Level
from validation.studies.gear_pair.face_formulas import annex_e_loads, slice_middles
from validation.studies.gear_pair.parameters import PairParameters
from validation.studies.gear_pair.solid.model import SolidSolution
from validation.studies.gear_pair.units import PER_MICROMETRE

_POSITION = "place of one pair at mid-face, from the pitch point [mm]"
_HEIGHT = "distance from mid-face [mm]"
_APART = 6.0  # modules by which the mate is lifted in the picture
_UP_THE_FLANK = 120  # rows of the contact pattern


def make_figures(case: PairParameters, level: Level) -> list[Chart | Scene]:
    solution: SolidSolution = level.solution
    cycle = solution.cycle

    def through_the_cycle(label: str, curve: Callable[[SolidInstant], float]) -> Series:
        return Series(label, cycle.positions, [*map(curve, cycle.instants)], "marked")

    roots = [
        through_the_cycle("first gear", lambda instant: instant.roots[0].value),
        through_the_cycle("mate", lambda instant: instant.roots[1].value),
    ]
    lag = [through_the_cycle("FE", lambda instant: instant.approach / PER_MICROMETRE)]
    return [
        _pair(case, level),
        _pattern(case, cycle),
        _across_the_face(case, cycle),
        _along_the_lines(solution.shown),
        Chart("roots", "The largest tension in any root of each gear.", _POSITION, "root stress [MPa]", roots),
        Chart("error", "How far the mate lags along the line of action.", _POSITION, "transmission error [µm]", lag),
    ]


def _pair(case: PairParameters, level: Level) -> Scene:
    assert level.sampled_bodies is not None
    gear, mate = (
        body_surface(each, larger_principal(each.nodal_stress()), list(each.body.mesh.boundaries))
        for each in level.sampled_bodies()
    )
    lift, highest = _APART * case.module, max(level.values["root_stress"], level.values["mate_root_stress"])
    return Scene(
        "mesh",
        "The pair at the shown position, on a coarse mesh, with the mate lifted off. The lower gear drives to the "
        "right. The contact lines are off the scale.",
        "larger principal stress [MPa]",
        [gear, replace(mate, points=mate.points + np.array([0, lift, 0]))],
        [0, case.module * case.pair.tooth.radius_at(case.pair.pitch_point) + lift / 2, 0],
        0.8 * case.common_width + 16 * case.module,
        (-highest, highest),
        (0.62, 0.3, 0.72),
        edges=False,
    )


def _pattern(case: PairParameters, cycle: SolidCycle) -> Scene:
    """The first gear's flank, unrolled along the line of action, which draws the contact lines straight."""
    cells = cycle.instants[0].solved.cells
    places = np.linspace(*cells.pair.section.path, _UP_THE_FLANK)
    heights = (cells.cuts[1:] + cells.cuts[:-1]) / 2
    pressures = np.column_stack([_up_the_flank(cycle, slot, places) for slot in range(len(heights))])
    heights, pressures = np.r_[cells.cuts[0], heights, cells.cuts[-1]], np.pad(pressures, ((0, 0), (1, 1)), "edge")
    x, y = np.meshgrid(heights, places)
    numbers = np.arange(x.size).reshape(x.shape)
    corners = numbers[:-1, :-1], numbers[:-1, 1:], numbers[1:, 1:], numbers[1:, :-1]
    quadrilaterals = np.stack(corners, axis=-1).reshape(-1, 4)
    triangles = np.vstack([quadrilaterals[:, :3], quadrilaterals[:, [0, 2, 3]]])
    flank = Surface(np.column_stack([x.ravel(), y.ravel(), np.zeros(x.size)]), triangles, pressures.ravel())
    corner = " Where a sharp tip touches it has no bound, and the nearest smooth value is drawn." * cycle.is_on_a_corner
    return Scene(
        "pattern",
        "The contact pattern: the peak pressure at each point of the first gear's flank as the lines pass. "
        f"The face runs to the right, and the path of contact upward to the tip.{corner}",
        "pressure [MPa]",
        [flank],
        [0, cells.pair.section.middle, 0],
        1.1 * max(case.common_width, 1.6 * float(np.ptp(places))),
        (0, float(pressures.max())),
        edges=False,
    )


def _up_the_flank(cycle: SolidCycle, slot: int, places: Floats) -> Floats:
    """The pressures at one height, from every line that passes it."""
    samples = []
    for instant in cycle.instants:
        cells, own = instant.solved.cells, instant.solved.cells.slots == slot
        at, loads = cells.places[own].mean(axis=1), (instant.solved.forces / cells.lengths)[own]
        patch = instant.law.patch(at, loads)
        samples.append(np.column_stack([at, patch.pressure])[~patch.corner | (loads == 0)])
    known = np.vstack(samples)
    return np.interp(places, *known[known[:, 0].argsort()].T)


def _across_the_face(case: PairParameters, cycle: SolidCycle) -> Chart:
    cuts = cycle.instants[0].solved.cells.cuts
    series = [
        Series("FE", (cuts[1:] + cuts[:-1]) / 2, cycle.across_the_face, "line", 0),
        Series("FE, on tenths", slice_middles(case), cycle.on_slices, "points", 0),
        Series("ISO 6336-1, Annex E", slice_middles(case), annex_e_loads(case), "dashed", 1),
    ]
    caption = "The load across the face, summed over the contact lines and averaged over the cycle."
    return Chart("face", caption, _HEIGHT, "load over its mean", series)


def _along_the_lines(shown: SolidInstant) -> Chart:
    lines = shown.lines.values()
    series = [Series(f"pair {number}", line.heights, line.loads, "marked") for number, line in enumerate(lines, 1)]
    caption = "The normal load along each contact line at the shown position. Pair 1 came into mesh last."
    return Chart("lines", caption, _HEIGHT, "load [N/mm]", series)
