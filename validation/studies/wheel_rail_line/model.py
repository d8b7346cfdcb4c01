"""The FE model of a case, and what to beware of in it."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analytic.contact.roller_profiles import Profile, Rounded
from fem.contact import solve_contact
from fem.contact.peak_pressure import pressure_across
from fem.parts.finite_line.grid import sharpest_corner
from fem.parts.finite_line.problem import FiniteLine, LineBody
from fem.parts.wheel import RAIL_SIZE, WheelOnRail, edge_problem, line_problem, overhanging_sizes
from fem.parts.wheel_measures import CentredContact
from fem.stress import von_mises
from meshes.mesh import Floats
from validation.core.levels import COARSE, Idealisation, Level, Preview, Solver, halving_scales
from validation.core.two_at_once import TwoAtOnce
from validation.studies._wheel.finite_line import SCALES, SolvedLine, plan_of
from validation.studies._wheel.limit_loads import with_limits, yield_notes
from validation.studies._wheel.patch import (
    SHORT_LINE,
    centred_level,
    centred_needs,
    is_short_line,
    large_patch_warnings,
    on_hubs,
)
from validation.studies.wheel_rail_line.parameters import LineParameters


def _pair(case: LineParameters) -> WheelOnRail:
    force = case.force if case.rail_corner_radius is not None else case.force / case.contact_width
    return WheelOnRail(
        force, case.wheel_radius, case.rail_radius, case.material, case.material_2, [case.hertz.half_width]
    )


def scales(case: LineParameters) -> list[float]:
    if is_finite_line(case):
        return SCALES
    return halving_scales(1.0, 8, 2.5) if case.rail_corner_radius is None else halving_scales(1.35, 6, 4)


def eased_accuracies(case: LineParameters) -> dict[str, float]:
    return {} if case.rail_corner_radius is None or is_finite_line(case) else {"peak_pressure": 0.05}


def idealisations(case: LineParameters) -> list[Idealisation]:
    """A rail with its edges is solid already, and its peak there is local."""
    if case.rail_corner_radius is not None:
        return []
    found = [on_hubs(partial(make_solver, case, on_hub=True), ())]
    if _is_short(case):
        found.append(
            Idealisation("plane stress", "rail_corner_radius", partial(make_solver, case, state="plane_stress"))
        )
    return found


def _is_short(case: LineParameters) -> bool:
    return case.rail_corner_radius is None and is_short_line(case.contact_width, case.hertz.half_width)


def is_finite_line(case: LineParameters) -> bool:
    """Whether the rail has a round corner that the patch stays on."""
    return (case.rail_corner_radius or 0) >= sharpest_corner(case.hertz.half_width, case.wheel_radius)


def make_quickest_solver(case: LineParameters) -> Solver:
    """A round corner is solved as a finite line, by harmonics. A deck still needs the tetrahedra of `make_solver`."""
    if not is_finite_line(case):
        return make_solver(case)
    plan = plan_of(_finite_line(case, case.rail_corner_radius or 0))
    return TwoAtOnce(partial(SolvedLine.at, plan), lambda solved: solved.level({"peak_pressure": solved.patch.peak[0]}))


def _finite_line(case: LineParameters, corner_radius: float) -> FiniteLine:
    half_width, width = case.hertz.half_width, case.contact_width + 2 * corner_radius
    half_length, depth = overhanging_sizes(case.contact_width, corner_radius, half_width)
    corners, radius = Rounded(Profile(), width, corner_radius), case.wheel_radius
    wheel = LineBody("wheel", case.material, radius, radius, 2 * half_length, is_held=False)
    rail = LineBody("rail", case.material_2, math.inf, depth, width, True, corners.outline, corner_radius)
    return FiniteLine(wheel, rail, case.force, corners.drop, half_width, joints=corners.joints)


def make_solver(case: LineParameters, **variant: Any) -> Solver:
    pair = replace(_pair(case), **variant)

    def in_the_plane(times: float, scale: float) -> Level:
        measured = CentredContact(solve_contact(line_problem(pair.loaded(times), scale)), pair.stretch)
        values = {
            "peak_pressure": measured.peak_pressure,
            "half_width": measured.semi_axes[0],
            "surface_von_mises": float(max(map(von_mises, case.of_elastic_bodies(measured.surface_stresses)))),
            "rolling_arm": measured.rolling_arm,
        }
        return centred_level(case, measured, values)

    def with_edges(scale: float) -> Level:
        solution = solve_contact(edge_problem(pair, case.contact_width, case.rail_corner_radius or 0, scale))
        contact = solution.contacts[0]
        # A fit would flatten the peak at a sharp edge, so there the highest node stands for it.
        pressures = pressure_across(contact, 0.6 * pair.patch[0])[1] if case.rail_corner_radius else contact.pressure
        values = {"peak_pressure": pressures.max()}
        places = [] if case.rail_corner_radius else ["the rail's sharp corner"]
        return Level(
            values, solution.bodies, solution, contact=solution, singular=at_sharp_edge, singular_places=places
        )

    def at_sharp_edge(points: Floats) -> NDArray[np.bool_]:
        to_edge = np.hypot(points[:, 1] - case.contact_width / 2, points[:, 2])
        return (to_edge < pair.patch[0]) & (case.rail_corner_radius == 0)

    if case.rail_corner_radius is not None:
        return with_edges
    return with_limits(
        case, lambda times: partial(in_the_plane, times), partial(centred_needs, pair), 2, scales(case)[0]
    )


def preview(case: LineParameters) -> Preview:
    if case.rail_corner_radius is None:
        return Preview(line_problem(_pair(case), COARSE))
    return Preview(edge_problem(_pair(case), case.contact_width, case.rail_corner_radius, COARSE))


def describe_model(case: LineParameters) -> str:
    contact = "Frictionless contact under the prescribed force, with the exact circular gap measured along the force."
    if is_finite_line(case):
        return (
            "The solid bodies, by harmonics along the rail on their sections, as in the study finite-line. The rail "
            f"has a flat top {case.contact_width:g} mm wide with corners of radius {case.rail_corner_radius:g} mm, "
            f"and is fixed at its base. The wheel overhangs it, and is held on the plane through its axis. {contact}"
        )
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
        f"through its axis; the rail is {rail}. {contact} The values are those of the middle of a "
        "long line of contact; the study finite-line gives those at its ends."
    )


def case_warnings(case: LineParameters) -> list[str]:
    at_edges = "" if case.rail_corner_radius is None else "leave out rail_corner_radius; the edges lower them"
    return large_patch_warnings(case.patch_share) + [SHORT_LINE] * _is_short(case) + yield_notes(case, why_not=at_edges)
