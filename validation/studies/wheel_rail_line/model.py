"""The FE model of a case, and what to beware of in it."""

from fem.contact import solve_contact
from fem.parts.wheel import RAIL_SIZE, WheelOnRail, edge_problem, line_problem
from fem.parts.wheel_measures import CentredContact, pressure_across
from fem.stress import von_mises
from validation.core.study import Level, Solver
from validation.studies._wheel.patch import large_patch_warnings, von_mises_values
from validation.studies.wheel_rail_line.parameters import LineParameters


def _pair(case: LineParameters) -> WheelOnRail:
    force = case.force if case.rail_corner_radius is not None else case.force / case.contact_width
    return WheelOnRail(
        force, case.wheel_radius, case.rail_radius, case.material, case.material_2, [case.hertz.half_width]
    )


def make_solver(case: LineParameters) -> Solver:
    pair = _pair(case)

    def in_the_plane(scale: float) -> Level:
        measured = CentredContact(solve_contact(line_problem(pair, scale)), pair.stretch)
        values = {
            "peak_pressure": measured.peak_pressure,
            "half_width": measured.semi_axes[0],
            "surface_von_mises": float(max(map(von_mises, case.of_elastic_bodies(measured.surface_stresses)))),
            "rolling_arm": measured.rolling_arm,
            **von_mises_values(case, measured),
        }
        return Level(values, measured.solution.bodies, measured, contact=measured.solution)

    def with_edges(scale: float) -> Level:
        solution = solve_contact(edge_problem(pair, case.contact_width, case.rail_corner_radius or 0, scale))
        contact = solution.contacts[0]
        # A fit would flatten the peak at a sharp edge, so there the highest node stands for it.
        pressures = pressure_across(contact, 0.6 * pair.patch[0])[1] if case.rail_corner_radius else contact.pressure
        return Level({"peak_pressure": pressures.max()}, solution.bodies, solution, contact=solution)

    return in_the_plane if case.rail_corner_radius is None else with_edges


def describe_model(case: LineParameters) -> str:
    contact = "Frictionless contact under the prescribed force, with the exact circular gap measured along the force."
    if case.rail_corner_radius is not None:
        corner = f"corners of radius {case.rail_corner_radius:g} mm" if case.rail_corner_radius else "sharp corners"
        closer = "" if case.rail_corner_radius else " The mesh closes in on the corner faster than elsewhere."
        return (
            f"A quarter of the solid bodies, in ten-node tetrahedra. The rail has a flat top {case.contact_width:g} mm "
            f"wide with {corner}, and is fixed at its base. The wheel overhangs it, and is fixed well above the "
            f"contact. {contact}{closer}"
        )
    rail = (
        "a second such half cylinder"
        if case.rail_radius
        else f"a block {RAIL_SIZE} wheel radii deep, fixed at its base"
    )
    return (
        "Plane strain, the symmetric half, in curved six-node triangles. The wheel is a half cylinder fixed on "
        "the plane "
        f"through its axis; the rail is {rail}. {contact} The stresses inside a cylinder depend on how it is held, "
        "by about as much as the half-width over the radius."
    )


def case_warnings(case: LineParameters) -> list[str]:
    short = ["The line of contact is less than five times as long as the patch is wide: plane strain is doubtful."]
    is_short = case.rail_corner_radius is None and case.contact_width < 10 * case.hertz.half_width
    return large_patch_warnings(case.patch_share) + (short if is_short else [])
