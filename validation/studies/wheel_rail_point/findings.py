"""Which stress each handbook estimates, and the wheel that it would choose."""

from collections.abc import Mapping

from analytic.contact import hertz
from analytic.crane_wheel import rolling_friction
from validation.core.levels import FollowUp, Level
from validation.core.result_data import FemValue, Finding, Table
from validation.studies._wheel.handbook import friction_table, sizing_table, what_is_estimated
from validation.studies._wheel.shakedown_regimes import regime_tables
from validation.studies.wheel_rail_point.formulas import handbook_stresses, tabulated_coefficient
from validation.studies.wheel_rail_point.parameters import PointParameters


def make_findings(case: PointParameters, _: Level, fem: Mapping[str, FemValue]) -> list[Finding]:
    stresses = {
        name: stress(case.wheel_radius)
        for name, stress in handbook_stresses(case, factored=False).items()
        if tabulated_coefficient(case, name, case.wheel_radius).get("coefficient_origin")
        != "assumed"  # that would be circular
    }
    return what_is_estimated(stresses, fem, ["peak_pressure", "max_von_mises", "surface_tresca"])


def make_tables(case: PointParameters, follow_up: FollowUp | None) -> list[Table]:
    # First, since it asks the most of each chosen wheel, and the sizing table then finds its pressures known
    fates = regime_tables(case, handbook_stresses(case), case.allowable_stress, follow_up)
    sizing = sizing_table(case, handbook_stresses(case), case.allowable_stress, follow_up)
    doubts = [
        f"At its chosen radius the coefficient of {name} is {origin}, not the paper's."
        for name, _, radius, _ in sizing.rows
        if isinstance(radius, float)
        and (origin := tabulated_coefficient(case, str(name), radius).get("coefficient_origin"))
        in ("recalled", "assumed")
    ]
    along = case.semi_axes[0]
    friction = rolling_friction.point_rolling_friction(along, case.wheel_radius)
    return [
        sizing.model_copy(update={"note": " ".join([*doubts, sizing.note]).strip()}),
        *fates,
        friction_table("(6)", friction, hertz.elliptic_rolling_arm(along)),
    ]
