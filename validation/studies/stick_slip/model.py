"""The FE model of a case, and what to beware of in it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from analytic.contact import creep
from fem.material import State
from fem.parts.traction import TractionSolution, traction_problem
from fem.parts.wheel import RAIL_SIZE, WheelOnRail
from fem.shakedown import RequiredYieldStress
from validation.core.digits import measured
from validation.core.levels import COARSE, Idealisation, Level, Preview, Solver, halving_scales
from validation.core.result_data import FemValue, Finding
from validation.studies._wheel.limit_loads import with_limits, yield_notes
from validation.studies._wheel.patch import CROSSED_CYLINDERS, is_short_line, large_patch_warnings, on_hubs
from validation.studies.stick_slip.parameters import StickSlipParameters
from validation.studies.stick_slip.small_creepage import why_too_small


def idealisations(case: StickSlipParameters) -> list[Idealisation]:
    coarsest = mesh_scales(case)[:1]
    found = [on_hubs(partial(make_solver, case, on_hub=True), coarsest)]
    if case.contact_width is not None and is_short_line(case.contact_width, case.patch[0]):
        found.append(Idealisation("plane stress", "", partial(make_solver, case, state="plane_stress")))
    return found


def _pair(case: StickSlipParameters, on_hub: bool = False, state: State = "plane_strain") -> WheelOnRail:
    force, rail = case.force / (case.contact_width or 1), case.rail_crown_radius or case.rail_radius
    return WheelOnRail(force, case.wheel_radius, rail, case.material, case.material_2, case.patch, on_hub, state)


def make_solver(case: StickSlipParameters, on_hub: bool = False, state: State = "plane_strain") -> Solver:
    pair = _pair(case, on_hub, state)
    stuck = max(creep.stick_zone(case.hertz, case.traction_ratio, rolling=case.rolling).scale, 0.2)

    def solve(times: float, scale: float) -> Level:
        solved = TractionSolution(pair.loaded(times), case.friction, case.rolling, case.traction_ratio, scale, stuck)
        values = {"stick_fraction": solved.stick_fraction, "pressure_offset": solved.pressure_offset / case.patch[0]}
        if case.rolling:
            # Free rolling of like materials has no creepage to speak of, so it must not drive the refinement.
            values["creepage" if case.traction_ratio or case.beta else "residual_creepage"] = solved.slide(
                solved.solution
            )
        else:
            values["support_shift"] = solved.slide(solved.solution)
            if solved.in_space and case.traction_ratio:
                values["shift"] = solved.local_shift(solved.solution)
        return Level(values, solved.solution.bodies, solved, contact=solved.solution)

    def needs(level: Level, body: int) -> RequiredYieldStress:
        return level.solution.needs(body)

    if _why_no_limits(case):
        return partial(solve, 1.0)
    return with_limits(case, lambda times: partial(solve, times), needs, 2, mesh_scales(case)[0])


def _why_no_limits(case: StickSlipParameters) -> str:
    is_solved = case.rolling and case.rail_crown_radius is None and not case.gross_slip
    return "" if is_solved else "with traction they are solved for a line contact that rolls, and does not slide"


def mesh_scales(case: StickSlipParameters) -> list[float]:
    if case.gross_slip:
        return []
    return (
        halving_scales(1.3, 7, 2.5)
        if case.rail_crown_radius is None
        else halving_scales(1.3 if case.rolling else 1.5, 6, 4)
    )


def eased_accuracies(case: StickSlipParameters) -> dict[str, float]:
    """The edge of a stick zone is resolved to a few elements, and in 3-D there are few."""
    if case.rail_crown_radius is None:
        return {"stick_fraction": 0.02, "creepage": 0.02, "first_yield_force": 0.05, "shakedown_force": 0.05}
    return {"stick_fraction": 0.15, "creepage": 0.1, "shift": 0.03}


def preview(case: StickSlipParameters) -> Preview:
    problem = traction_problem(_pair(case), case.friction, case.rolling, COARSE)
    pressing, driving = problem.carriages
    driving = replace(driving, force=case.traction_ratio * case.friction * pressing.force)
    return Preview(replace(problem, carriages=[pressing, driving]))


def describe_model(case: StickSlipParameters) -> str:
    rail = "a second one" if case.rail_radius else f"a block {RAIL_SIZE} wheel radii deep"
    bodies = f"Plane strain: a half cylinder fixed on the plane through its axis, on {rail}."
    path = (
        "Steady rolling toward +x: the slip rate is the creepage less the strain along the rail. A driving wheel "
        "has positive creepage."
        if case.rolling
        else "The wheel is pressed on first and then pushed along the rail, in steps if the materials differ."
    )
    return (
        f"{bodies if case.rail_crown_radius is None else CROSSED_CYLINDERS} Pressure and traction are solved "
        f"together under Coulomb's law, with both forces prescribed. {path}"
    )


def case_warnings(case: StickSlipParameters) -> list[str]:
    too_small = why_too_small(case)
    notes = {
        f"Gross slip: at a traction ratio of {case.traction_ratio:g} the whole patch slides. Nothing sticks, and the "
        "creepage or shift has no definite value, so no FE model is solved.": case.gross_slip,
        "The shift of a line contact grows with the size of the bodies, so only support_shift is given.": (
            not case.rolling and case.rail_crown_radius is None
        ),
        f"Do not rely on the creepage here: {too_small}.": bool(too_small),
    }
    found = [note for note, applies in notes.items() if applies] + large_patch_warnings(case.patch_share)
    return found + yield_notes(case, why_not=_why_no_limits(case))


def make_findings(case: StickSlipParameters, _: Level, fem: Mapping[str, FemValue]) -> list[Finding]:
    offset, noticeable = fem["pressure_offset"], 0.005
    size, doubt = abs(offset.value or 0), offset.uncertainty or 0
    claim = "Traction leaves the pressure where it was, as the classical solutions assume"
    evidence = (
        f"The pressure's resultant moves by {measured(offset)} of the patch's half length; {noticeable} "
        "counts as moved."
    )
    if size - doubt > noticeable:
        return [Finding(id="uncoupled", claim=claim, outcome="refuted", evidence=evidence)]
    return [
        Finding(
            id="uncoupled",
            claim=claim,
            outcome="confirmed" if size + doubt <= noticeable else "undecided",
            evidence=evidence,
        )
    ]
