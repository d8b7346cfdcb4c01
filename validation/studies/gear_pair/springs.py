"""The pair's teeth as springs, by the two methods that take a tooth's shape."""

from collections.abc import Callable

import numpy as np
from scipy.interpolate import CubicSpline

from analytic.contact import hertz
from analytic.gear import stiffness
from analytic.gear.stiffness import ElasticTooth, SpringCycle
from meshes.mesh import Floats
from validation.studies.gear_pair.parameters import PairParameters

Method = Callable[[PairParameters, int, float], float]
"""The compliance of one gear's tooth, at a place on the line of action."""
_PLACES = 15  # between which a spline follows the compliance to 1e-5
_INSIDE = 1e-9  # modules, which keep the path's ends on the flanks


def _tooth(case: PairParameters, side: int, place: float) -> tuple[ElasticTooth, float]:
    gear = case.rated_gears[side]
    roll = case.pair.line_of_action - place if side else place
    return ElasticTooth(gear.tooth, gear.youngs_modulus, gear.poisson_ratio), roll


def by_potential_energy(case: PairParameters, side: int, place: float) -> float:
    return stiffness.potential_energy(*_tooth(case, side, place), case.bore_radius(side))


def by_weber_banaschek(case: PairParameters, side: int, place: float) -> float:
    """With the flattening of a pair that carries the whole load."""
    patch = hertz.line_contact(case.line_load / case.module, case.pair.relative_radius(place), case.contact_modulus)
    return stiffness.weber_banaschek(*_tooth(case, side, place), patch.half_width)


def pair_compliance(case: PairParameters, method: Method) -> CubicSpline:
    places = np.linspace(case.pair.first_contact + _INSIDE, case.pair.last_contact - _INSIDE, _PLACES)
    return CubicSpline(places, [method(case, 0, place) + method(case, 1, place) for place in places])


def spring_cycle(case: PairParameters, compliance: CubicSpline) -> SpringCycle:
    pair = case.pair

    def relief(places: Floats) -> Floats:
        of_first = case.relief(0).before_end(pair.last_contact + case.idle_tip(0) - places)
        return of_first + case.relief(1).before_end(places - pair.first_contact + case.idle_tip(1))

    return stiffness.springs_in_mesh(pair, compliance, relief, case.line_load / case.module)
