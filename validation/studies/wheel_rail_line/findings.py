"""Which stress each handbook estimates, and the wheel that it would choose."""

from collections.abc import Mapping

from analytic.contact import hertz
from analytic.crane_wheel import rolling_friction
from validation.core.levels import FollowUp, Level
from validation.core.result_data import FemValue, Finding, Table
from validation.studies._wheel.handbook import friction_table, sizing_table, what_is_estimated
from validation.studies._wheel.shakedown_regimes import regime_tables
from validation.studies.wheel_rail_line.formulas import handbook_stresses
from validation.studies.wheel_rail_line.parameters import LineParameters


def make_findings(case: LineParameters, _: Level, fem: Mapping[str, FemValue]) -> list[Finding]:
    stresses = {name: stress(case.wheel_radius) for name, stress in handbook_stresses(case, factored=False).items()}
    return what_is_estimated(stresses, fem, ["peak_pressure", "max_von_mises", "surface_von_mises"])


def make_tables(case: LineParameters, follow_up: FollowUp | None) -> list[Table]:
    if case.rail_corner_radius is not None:
        return []
    # First, since it asks the most of each chosen wheel, and the sizing table then finds its pressures known
    fates = regime_tables(case, handbook_stresses(case), case.allowable_stress, follow_up)
    friction = rolling_friction.line_rolling_friction(case.hertz.half_width, case.wheel_radius)
    arm = hertz.line_rolling_arm(case.hertz.half_width)
    return [
        sizing_table(case, handbook_stresses(case), case.allowable_stress, follow_up),
        *fates,
        friction_table("(5)", friction, arm),
    ]
