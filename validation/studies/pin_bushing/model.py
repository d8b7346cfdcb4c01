"""The FE model of a case, and what to beware of in it."""

import math

from fem.contact import solve_contact
from fem.contact.arcs import PressureArc
from fem.parts.pin import pin_problem
from validation.core.study import Level, Solver
from validation.studies.pin_bushing.parameters import PinParameters


def make_solver(pin: PinParameters) -> Solver:
    sizes, materials = (pin.pin_radius, pin.radial_clearance, pin.line_load), (pin.material, pin.material_2)
    pilot = solve_contact(pin_problem(*sizes, materials, pin.expected_angle, 1.0))
    angle = PressureArc(pilot.contacts[0]).intervals[-1][1]

    def solve(scale: float) -> Level:
        solution = solve_contact(pin_problem(*sizes, materials, angle, scale))
        arc = PressureArc(solution.contacts[0])
        values = {"peak_pressure": arc.peak[1], "contact_half_angle": math.degrees(arc.intervals[-1][1])}
        return Level(values, solution.bodies, arc)

    return solve
