"""The FE model of a case, and what to beware of in it."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from fem.contact import Contact, solve_contact
from fem.parts.profiles import Footprint, WheelOnTrack, measure, needs, patches, profile_problem, with_true_footprints
from fem.shakedown import RequiredYieldStress
from validation.core.levels import COARSE, Idealisation, Level, Preview, Solver, halving_scales
from validation.core.result_data import Table
from validation.studies._wheel.limit_loads import with_limits, yield_notes
from validation.studies.wheel_rail_profiles.formulas import contact_angle
from validation.studies.wheel_rail_profiles.parameters import ProfileParameters

_SHARED_FORCE = (
    "Tread and flange share the force. Their shares change within hundredths of a millimetre of lateral_shift, and "
    "with the flexibility of axle and fastenings. So the verdicts hold only for exactly this shift."
)


def mesh_scales(case: ProfileParameters) -> list[float]:
    return halving_scales(1.35 if len(case.non_elliptic.patches) == 1 else 1.65, 6, 3.7)


def idealisations(case: ProfileParameters) -> list[Idealisation]:
    """The mesh stays the same, so its error cancels, and one mesh will do."""
    return [Idealisation("held only by the webs", "", partial(make_solver, case, True), scales=mesh_scales(case)[:1])]


def _with_guessed_patches(case: ProfileParameters, times: float = 1.0) -> WheelOnTrack:
    force = times * case.force
    guesses = [
        Footprint(patch.lateral[0], patch.lateral[-1], patch.half_length.max(), [patch.peak_position])
        for patch in (case.non_elliptic if times == 1 else case.non_elliptic_under(force)).patches
        if patch.force > 0.01 * force
    ]
    return WheelOnTrack(case.placement.profiles, force, case.material, case.material_2, guesses)


def make_solver(case: ProfileParameters, on_webs: bool = False) -> Solver:
    def needs_of(level: Level, body: int) -> RequiredYieldStress:
        return needs(level.solution[0], level.bodies[body])

    return with_limits(case, partial(_solver_under, case, on_webs), needs_of, 3, mesh_scales(case)[0])


def _solver_under(case: ProfileParameters, on_webs: bool, times: float) -> Solver:
    pair = replace(with_true_footprints(_with_guessed_patches(case, times)), on_webs=on_webs)

    def solve(scale: float) -> Level:
        solution = solve_contact(profile_problem(pair, scale))
        contact = solution.contacts[0]
        values = measure(pair, contact)
        values["contact_position"] = case.position(values["contact_position"])
        table = _patch_table(case, contact)
        angles = [row[3] for row in table.rows if isinstance(row[3], float)]
        shared = [_SHARED_FORCE] if max(angles) - min(angles) > 10 else []
        return Level(values, solution.bodies, (pair, contact), shared, [table], contact=solution)

    return solve


def _patch_table(case: ProfileParameters, contact: Contact) -> Table:
    rows: list[list[Any]] = []
    for field in patches(contact):
        forces = field * contact.areas
        if (share := 2 * forces.sum() / case.force) > 1e-3:
            y, along = (np.average(values, weights=forces) for values in (contact.points[:, 1], contact.chart[:, 1]))
            rows.append(
                [len(rows) + 1, round(100 * share), round(case.position(y), 1), round(contact_angle(case, along), 1)]
            )
    columns = ["Patch", "Share of the force [%]", "Position [mm]", "Contact angle [deg]"]
    return Table(
        id="patches", title="Patches", columns=columns, rows=rows, note="From the finest mesh, without error bars."
    )


def preview(case: ProfileParameters) -> Preview:
    return Preview(profile_problem(_with_guessed_patches(case), COARSE))


def case_warnings(case: ProfileParameters) -> list[str]:
    slope = (
        [f'cant is {case.cant:g} degrees. If you meant a slope, write it like "1:40".'] if 0 < case.cant <= 0.1 else []
    )
    return case.notes + slope + yield_notes(case, is_bound=True)
