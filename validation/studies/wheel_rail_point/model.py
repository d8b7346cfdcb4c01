"""The FE model of a case, and what to beware of in it."""

from functools import partial

from fem.contact import ContactProblem, solve_contact
from fem.parts.wheel import WheelOnRail, point_problem
from fem.parts.wheel_measures import CentredContact
from fem.stress import tresca
from validation.core.levels import COARSE, Idealisation, Level, MeshThenSolve, Preview, Solver, halving_scales
from validation.studies._wheel.limit_loads import with_limits, yield_notes
from validation.studies._wheel.patch import (
    centred_level,
    centred_needs,
    large_patch_warnings,
    on_hubs,
)
from validation.studies.wheel_rail_point.formulas import COEFFICIENTS, tabulated_coefficient
from validation.studies.wheel_rail_point.parameters import PointParameters

SCALES = halving_scales(1.25, 7, 3.6)
EASED = {"first_yield_force": 0.015, "shakedown_force": 0.03, "shakedown_ratio": 0.01}
"""A force goes with the cube of the stress."""


def idealisations(case: PointParameters) -> list[Idealisation]:
    return [on_hubs(partial(make_solver, case, on_hub=True), SCALES[:1])]


def _pair(case: PointParameters, on_hub: bool = False) -> WheelOnRail:
    radii = case.wheel_radius, case.rail_crown_radius
    return WheelOnRail(case.force, *radii, case.material, case.material_2, case.semi_axes, on_hub)


def make_solver(case: PointParameters, on_hub: bool = False) -> Solver:
    pair = _pair(case, on_hub)

    def solve(problem: ContactProblem, _: float) -> Level:
        measured = CentredContact(solve_contact(problem), pair.stretch)
        values = {
            "peak_pressure": measured.peak_pressure,
            "semi_axis_rolling": measured.semi_axes[0],
            "semi_axis_lateral": measured.semi_axes[1],
            "surface_tresca": float(max(map(tresca, case.of_elastic_bodies(measured.surface_stresses)))),
            "rolling_arm": measured.rolling_arm,
        }
        return centred_level(case, measured, values)

    def under(times: float) -> Solver:
        return MeshThenSolve(partial(point_problem, pair.loaded(times)), lambda: solve, in_vain=1, may_skip=True)

    return with_limits(case, under, partial(centred_needs, pair), 3, SCALES[0])


def preview(case: PointParameters) -> Preview:
    return Preview(point_problem(_pair(case), COARSE))


def case_warnings(case: PointParameters) -> list[str]:
    origins = {"recalled": "comes from a recalled table that we could not verify", "assumed": "is our own assumption"}
    warnings = large_patch_warnings(case.patch_share)
    for name, (key, _) in COEFFICIENTS.items():
        origin = tabulated_coefficient(case, name, case.wheel_radius)["coefficient_origin"]
        if origin in origins:
            warnings.append(f"At this ratio of radii, {key} of {name} {origins[origin]}. Give your own as {key}.")
    return warnings + yield_notes(case, is_bound=True)
