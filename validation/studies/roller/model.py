"""The FE model of a case, and what to beware of in it."""

import math
from functools import partial

from analytic.roller import geometry
from fem.contact import ContactSolver
from fem.parts.roller import LayeredRoller, RollerSolution, find_spots, roller_problem, with_room_on_the_seat
from validation.core.bodies import BodyInfo, body_made_of
from validation.core.errors import InputError
from validation.core.levels import COARSE, Idealisation, Level, Preview, Solver
from validation.studies.roller.findings import arc_table
from validation.studies.roller.parameters import RollerParameters

_TOUCH = 1e-9  # of E times the interference: a load that seats an unloaded roller, and adds no stress to speak of
_THICK_SEAT = 3  # roller radii


def idealisations(case: RollerParameters) -> list[Idealisation]:
    """Plane stress is not among them: a thin tube as long as its radius already bends in plane strain."""
    if not case.load:
        return []
    is_slow = len(case.layers) > 1
    if case.seat == "elastic" and not case.states("seat_thickness"):
        thick = case.but(seat_thickness=_THICK_SEAT * case.outer_radius)
        name = f"a seat {_THICK_SEAT} radii thick"
        return [Idealisation(name, "seat_thickness", partial(make_solver, thick), is_slow=is_slow)]
    if case.seat == "rigid" and not case.states("seat") and not case.states("youngs_modulus_2"):
        solver = partial(make_solver, case.but(seat="elastic"))
        return [Idealisation("a seat of the roller's material", "seat", solver, is_slow=is_slow)]
    return []


def _roller(case: RollerParameters) -> LayeredRoller:
    clearance = case.layer_clearance if len(case.layers) > 1 else 0.0
    sizes = case.outer_radius, case.finite_seat_radius, case.layers, clearance
    if not case.load:
        return LayeredRoller(*sizes, _TOUCH * case.youngs_modulus * -clearance, case.material, None)
    seat = case.material_2 if case.seat == "elastic" else None
    thickness = (case.seat_thickness or case.outer_radius) / case.outer_radius
    return LayeredRoller(*sizes, case.load, case.material, seat, seat_thickness=thickness)


def make_solver(case: RollerParameters) -> Solver:
    roller = _roller(case)
    if case.load:
        try:
            roller = with_room_on_the_seat(roller)
        except ValueError as error:
            raise InputError(f"seat_radius: {error}; raise it, lower line_load, or use a rigid seat") from error
        spots = find_spots(roller, geometry.hertz_contact(case.roller, case.load).half_width)
    else:
        spots = [[] for _ in case.layers]

    def solve(scale: float) -> Level:
        solved = RollerSolution(roller, ContactSolver(roller_problem(roller, spots, scale)))
        on_seat, layers = solved.arcs[0], range(len(case.layers))
        values = {
            f"{face}_stress_{i + 1}": solved.largest_hoop_stress(i, face) for i in layers for face in ("bore", "outer")
        }
        values["bore_stress"] = max(values[f"bore_stress_{i + 1}"] for i in layers)
        if not case.load:
            return Level(values, solved.solution.bodies, solved, contact=solved.solution)
        values |= {
            "approach": solved.approach,
            "peak_angle": math.degrees(on_seat.peak[0]),
            "contact_half_angle": math.degrees(on_seat.intervals[-1][1]),
            "peak_pressure": on_seat.peak[1],
            "interior_pressure": on_seat.mean_pressure(0.5 * on_seat.peak[0]),
        }
        return Level(values, solved.solution.bodies, solved, tables=[arc_table(solved)], contact=solved.solution)

    return solve


def preview(case: RollerParameters) -> Preview:
    return Preview(roller_problem(_roller(case), [[] for _ in case.layers], COARSE))


def describe_model(case: RollerParameters) -> str:
    seat = (
        "rigid"
        if case.seat == "rigid"
        else f"an elastic block {case.seat_thickness or case.outer_radius:g} mm thick, driven at its back, so the "
        "approach includes its compression"
    )
    return (
        "Plane strain, one quarter, in curved six-node triangles; each layer is a body of its own. Frictionless "
        "contact at "
        f"the seat and between all layers, with the exact gap along the radius. The seat is {seat}. Trial solves place "
        "the fine mesh at the pressure peaks. Displacements are small."
    )


def case_warnings(case: RollerParameters) -> list[str]:
    """Both measures are the share by which a large-displacement solution may be expected to differ."""
    radius, rigidity = case.roller.mid_radii[0], sum(case.roller.rigidities)
    free_approach = (math.pi / 4 - 2 / math.pi) * case.load * radius**3 / rigidity
    flattening = min(free_approach, 2 * (case.seat_radius - case.outer_radius)) / radius
    buckling = case.load * radius**2 / (6 * rigidity)
    warning = (
        f"The load goes beyond small displacements: the roller flattens by about {100 * flattening:.2g} % of its "
        f"radius, and its hoop force is {100 * buckling:.0f} % of the buckling force. FE and formulas are both linear."
    )
    return [warning] if flattening > 0.03 or buckling > 0.05 else []


def bodies(case: RollerParameters) -> list[BodyInfo]:
    seat = case if case.seat == "elastic" else case.but(youngs_modulus_2=math.inf)
    return [body_made_of("roller", case), body_made_of("seat", seat, "_2")]
