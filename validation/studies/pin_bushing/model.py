"""The FE model of a case, and what to beware of in it."""

import math
from functools import partial

from fem.contact import ContactProblem, solve_contact
from fem.contact.arcs import PressureArc
from fem.material import State
from fem.parts.pin import pin_problem
from validation.core.elastic_limit import near
from validation.core.levels import COARSE, Idealisation, Level, Preview, Solver
from validation.studies.pin_bushing.parameters import PinParameters

_COMPACT_HOUSING = 4  # pin radii: a lug or a bearing block
_WIDE_ARC = math.radians(15)  # a narrower contact is short beside the pin's length, and so in plane strain
_NEAR_THE_FORCE = 0.3  # pin radii from its centre, within which the point force's stress does not count


def idealisations(pin: PinParameters) -> list[Idealisation]:
    found = []
    if not pin.states("housing_radius"):
        compact = pin.but(housing_radius=_COMPACT_HOUSING * pin.pin_radius)
        name = f"a housing of {_COMPACT_HOUSING} pin radii"
        found.append(Idealisation(name, "housing_radius", partial(make_solver, compact)))
    if not pin.states("plane") and pin.expected_angle > _WIDE_ARC:
        found.append(Idealisation("plane stress", "plane", partial(make_solver, pin.but(plane="stress"))))
    return found


def _problem(pin: PinParameters, angle: float, scale: float) -> ContactProblem:
    sizes, materials = (pin.pin_radius, pin.radial_clearance, pin.line_load), (pin.material, pin.material_2)
    state: State = "plane_stress" if pin.plane == "stress" else "plane_strain"
    return pin_problem(*sizes, materials, angle, scale, pin.housing, state)


def make_solver(pin: PinParameters) -> Solver:
    pilot = solve_contact(_problem(pin, pin.expected_angle, 1.0))
    angle = PressureArc(pilot.contacts[0]).intervals[-1][1]
    singular = partial(near, spots=(0, 0), radius=_NEAR_THE_FORCE * pin.pin_radius)

    def solve(scale: float) -> Level:
        solution = solve_contact(_problem(pin, angle, scale))
        arc = PressureArc(solution.contacts[0])
        values = {"peak_pressure": arc.peak[1], "contact_half_angle": math.degrees(arc.intervals[-1][1])}
        return Level(values, solution.bodies, arc, contact=solution, singular=singular)

    return solve


def preview(pin: PinParameters) -> Preview:
    return Preview(_problem(pin, pin.expected_angle, COARSE))


def describe_model(pin: PinParameters) -> str:
    return (
        f"Plane {pin.plane}, the symmetric half, in curved six-node triangles. The force acts at the pin's centre. The "
        f"bushing is fixed {pin.housing:.4g} pin radii away. Frictionless contact, with the exact gap along the radius."
    )
