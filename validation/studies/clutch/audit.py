"""Malashchenko and Karnaukh's table, fit, checks and self-locking boundary."""

import math
from collections.abc import Iterator

import numpy as np

from analytic.clutch import torque as clutch_torque
from analytic.clutch import wedge
from validation.core.audit import AuditRow, Paper, ResultsByCase, printed_number, reference, statement, unchecked
from validation.core.result_data import FemValue
from validation.studies.clutch.formulas import PAPER as SOURCE

_CURVE, _CONE, _DISC = "clutch/paper", "clutch/cone", "clutch/disc"
_FORCE, _FRICTION = 1000, 0.3  # of the bundled cases; the paper gives neither


def _slope(x: float) -> float:
    return 0.1 * math.exp(0.1 * x)


def _table() -> Iterator[AuditRow]:
    for x, printed in wedge.PRINTED_TABLE.items():
        exact, note = float(wedge.wedge_factor(_slope(x))), "The paper seems to take its values from a drawing."
        yield printed_number(f"table_{x}", f"Its table: Φ at x = {x} mm, by (1)", f"{printed:g}", exact, note=note)


def _fit() -> Iterator[AuditRow]:
    for x, printed in wedge.PRINTED_TABLE.items():
        fitted = float(wedge.fitted_wedge_factor(x))
        claim, error = f"The fit (3) follows the table within 5 % at x = {x} mm", fitted / printed - 1
        yield statement(f"fit_{x}", claim, abs(error) <= 0.05, printed=printed, computed=fitted, difference=error)
    refit = wedge.refit_wedge_factor()
    note = f"Least squares through the table give {refit[0]:.4f} x² - {-refit[1]:.3f} x + {refit[2]:.3f}."
    below_one, below_zero = (min(np.roots(np.subtract(wedge.PRINTED_FIT, (0, 0, level)))) for level in (1, 0))
    least = float(wedge.fitted_wedge_factor(np.linspace(*wedge.PRINTED_WORKING_ZONE)).min())
    printed, claim = wedge.PRINTED_FIT[0], "The coefficient of x² in (3), within 5 %"
    error, note = refit[0] / printed - 1, f"{note} It is rounded too far."
    yield statement(
        "fit_coefficient", claim, abs(error) <= 0.05, printed=printed, computed=refit[0], difference=error, note=note
    )
    yield statement(
        "fit_negative",
        "The fit (3) gives Φ on the working zone, where Φ is at least 1",
        least >= 1,
        computed=least,
        note=f"The fit falls below 1 at x = {below_one:.1f} mm and turns negative at {below_zero:.1f} mm.",
    )


def _torques(solved: ResultsByCase) -> Iterator[AuditRow]:
    x = np.linspace(*wedge.PRINTED_WORKING_ZONE, 2000)
    face, fem = (x, np.exp(0.1 * x), _FORCE, _FRICTION), reference(solved, _CURVE, "torque")
    fitted, exact = clutch_torque.fitted_torque(*face).torque, clutch_torque.tangent_length_torque(*face).torque
    errors = [value / fem.value - 1 if fem and fem.value else None for value in (fitted, exact)]
    yield statement(
        "fit_torque",
        "The fit (3) can be used for the torque on the working zone",
        fitted > 0,
        computed=fitted,
        fem=fem,
        difference=errors[0],
        unit="N·mm",
        note=f"At {_FORCE} N, f' = {_FRICTION} and an even pressure, which is our completion of the method.",
    )
    yield unchecked(
        "torque",
        "The method makes the torque markedly more accurate",
        "beyond the model",
        "The paper gives no torque. With an even pressure, (2) is the classical uniform-pressure result. The FE torque "
        "depends on how the bodies are held.",
        computed=exact,
        fem=fem,
        difference=errors[1],
        unit="N·mm",
    )


def _checks(solved: ResultsByCase) -> Iterator[AuditRow]:
    checks = (
        ("cone", "The cone y = x + 2 gives Φ = √2", _CONE, 1, math.sqrt(2)),
        ("disc", "A disc gives Φ = 1", _DISC, math.inf, 1),
    )
    for name, claim, case, slope, printed in checks:
        computed, fem = float(wedge.wedge_factor(slope)), reference(solved, case, "reduced_friction")
        if fem and fem.value and fem.uncertainty:
            friction = solved[case].parameters["friction"]
            fem = FemValue(
                value=fem.value / friction, uncertainty=fem.uncertainty / friction, unit="", status=fem.status
            )
        holds = math.isclose(computed, printed)
        yield statement(
            name, claim, holds, printed=printed, computed=computed, fem=fem, difference=computed / printed - 1
        )
    yield unchecked(
        "journal_factor",
        "The factor before f in (4)",
        "our reading",
        "Its numerator is damaged; we read 4/π. The paper's own checks on a cone and a disc leave it out.",
        computed=wedge.JOURNAL_FACTOR,
    )


def _rows(solved: ResultsByCase) -> list[AuditRow]:
    boundary = wedge.self_locking_boundary(_slope, 0, 24) or math.nan
    return [
        *_table(),
        *_fit(),
        *_torques(solved),
        *_checks(solved),
        printed_number("locking_slope", "(5): tan 15°", "0.27", math.tan(wedge.SELF_LOCKING_ANGLE)),
        printed_number("locking_boundary", "(5): the self-locking boundary", "9.9", boundary, unit="mm"),
    ]


PAPER = Paper("clutch", SOURCE, [_CURVE, _CONE, _DISC], _rows)
