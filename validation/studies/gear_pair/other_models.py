"""The other defensible models of a pair."""

import math
from dataclasses import replace
from functools import partial

from fem.parts.solid_pair.cycle import instant_at
from fem.parts.solid_pair.lines import MeshedSolids
from fem.parts.solid_pair.patch_law import PatchLaw
from validation.core.levels import Idealisation, Level, Solver
from validation.studies.gear_pair.either_model import make_solver
from validation.studies.gear_pair.formulas import hertz_at
from validation.studies.gear_pair.gears import PREFIXES
from validation.studies.gear_pair.parameters import PairParameters
from validation.studies.gear_pair.solid.geometry import solid_pair
from validation.studies.gear_pair.solid.model import WIDEST_FACE
from validation.studies.gear_root import model as single_tooth
from validation.studies.gear_root.other_models import DEEP_BORE, SOLID_RATIO_ERROR, as_solid

_THINNEST_SOLID_RIM = 1.2  # tooth heights, from which the standards call a gear solid
_ACROSS_THE_FACE = 2.2  # the scale of the solids that tell how uneven the load is
_PRESSURES = "pitch_pressure", "peak_pressure", "single_contact_pressure"


def idealisations(case: PairParameters) -> list[Idealisation]:
    found = []
    if not case.is_solid and not case.states("plane"):
        solver = partial(_with_solid_teeth, case)
        found.append(Idealisation("solid teeth", "", solver, None, (), SOLID_RATIO_ERROR, always=True, is_slow=True))
        if not case.internal and case.face_width <= WIDEST_FACE * case.module:
            solid, plane = (partial(_pressures_by_hertz, case, is_solid) for is_solid in (True, False))
            found.append(Idealisation("solid flanks", "", solid, plane, [_ACROSS_THE_FACE], always=True, is_slow=True))
    unstated = [side for side in (0, 1) if not case.states(f"{PREFIXES[side]}bore_diameter")]
    for name, is_thin in (("the thinnest solid bodies", True), ("the deepest bodies", False)) if unstated else ():
        bores = {f"{PREFIXES[side]}bore_diameter": _bore(case, side, is_thin) for side in unstated}
        solver = partial(make_solver, case.but(**bores), brief=True)
        found.append(Idealisation(name, " and ".join(bores), solver, is_slow=True))
    return found


def _bore(case: PairParameters, side: int, is_thin: bool) -> float:
    """The deepest external gear sits on a shaft of 0.3 of its root diameter."""
    gear = case.cut_gears[side]
    deepest = DEEP_BORE if gear.internal else gear.tooth.root_radius
    depth = _THINNEST_SOLID_RIM * gear.tooth.height if is_thin else deepest
    return gear.diameter(single_tooth.bore_below(gear.tooth, depth))


def _with_solid_teeth(case: PairParameters) -> Solver:
    """There is no contact across the face, so each gear is solved alone, as a solid and in the plane.

    The pair then runs with moduli that are lower by the ratio of the two compliances, and its root stresses are raised
    by the ratio of the two peaks. The pressures are left to `_pressures_by_hertz`.
    """

    def solve(scale: float) -> Level:
        stresses, moduli = {}, []
        for prefix, gear in zip(PREFIXES, case.rated_gears, strict=True):
            plane, solid = (
                single_tooth.make_solver(model)(single_tooth.PILOT_SCALE * scale).solution
                for model in (gear, as_solid(gear))
            )
            stresses[f"{prefix}root_stress"] = solid.peak.stress / plane.peak.stress
            moduli.append(gear.youngs_modulus * plane.work() / solid.work())
        level = make_solver(case.but(youngs_modulus=moduli[0], youngs_modulus_2=moduli[1]), brief=True)(scale)
        values = {name: value * stresses.get(name, 1) for name, value in level.values.items() if name not in _PRESSURES}
        return replace(level, values=values, unbounded=())

    return solve


def _pressures_by_hertz(case: PairParameters, is_solid: bool) -> Solver:
    """The free ends of solid teeth shed load toward the middle, and a pressure rises with the root of its load."""

    def solve(scale: float) -> Level:
        pressure = hertz_at(case, case.pair.mid_height)
        if is_solid:
            law = PatchLaw(solid_pair(case.but(plane="solid")))
            position, number = law.pair.section.in_cycle(law.pair.section.reference_place)
            pressure *= math.sqrt(instant_at(MeshedSolids(law, scale), law, position, number).on_slices.max())
        return Level(dict.fromkeys(_PRESSURES, pressure), [])

    return solve
