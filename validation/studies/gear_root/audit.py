"""Nevdakha and co-authors' claims for the method of broken sections. The paper prints no numbers."""

import math
from collections.abc import Iterator

from scipy.integrate import quad

from analytic.gear.broken_sections import section_factor
from validation.core.audit import (
    AuditRow,
    Paper,
    ResultsByCase,
    against_fem,
    comparison,
    not_solved,
    statement,
    unchecked,
)
from validation.studies.gear_root.formulas import FORMULAS

_GEARS = {
    "gear-root/z012-undercut": "12 teeth",
    "gear-root/z014-positive-shift": "14 teeth, shifted",
    "gear-root/z025": "25 teeth",
    "gear-root/z100": "100 teeth",
}
_METHOD, _STRESS = "broken_sections", "root_stress"


def _beats_nominal(solved: ResultsByCase, case: str) -> AuditRow:
    name, claim = f"beats_nominal_{case.split('/')[1]}", f"It is closer than the nominal stress: {_GEARS[case]}"
    fem = solved[case].reference(_STRESS) if case in solved else None
    if fem is None or fem.value is None or fem.uncertainty is None:
        return not_solved(name, claim, case)
    local, lewis = (comparison(solved[case], formula, _STRESS) for formula in (_METHOD, "lewis"))
    nominal = [local.details["nominal_stress"] / fem.value - 1, lewis.error or 0]
    margin = min(map(abs, nominal)) - abs(local.error or 0)
    note = f"The beam stress at that point errs by {100 * nominal[0]:+.0f} %, and Lewis's by {100 * nominal[1]:+.0f} %."
    low, high = fem.bounds or (0, 0)
    holds = margin > (high - low) / fem.value
    return statement(name, claim, holds, computed=local.value, fem=fem, difference=local.error, unit="MPa", note=note)


def _rows(solved: ResultsByCase) -> Iterator[AuditRow]:
    yield from (_beats_nominal(solved, case) for case in _GEARS)
    for case, gear in _GEARS.items():
        name, claim = f"near_true_{case.split('/')[1]}", f"It is close to the true stress: {gear}"
        yield against_fem(name, claim, solved, case, _METHOD, _STRESS)
    claim = "It gives the stress below the surface"
    yield against_fem("subsurface", claim, solved, "gear-root/z025", _METHOD, "subsurface_stress")
    half, slope, radius = 1.0, math.radians(30), 0.5
    length = half / math.cos(slope)
    integral = quad(lambda along: along**2 / (radius + length - along), 0, length)[0]
    factor, expected = section_factor(half, slope, 1 / radius), half**2 * length / (2 * radius * integral)
    yield statement(
        "section_factor",
        "H follows from the paper's integral, here at ρ = x / 2 and γ = 30°",
        math.isclose(factor, expected),
        "our reading",
        computed=factor,
        difference=factor / expected - 1,
        note="The printed H is damaged. Ours is compared with quadrature of the integral, which is legible.",
    )
    note = "The line is damaged; we read Y_F K_T / K_σ. K_σ comes from fatigue tests."
    yield unchecked("effective_form_factor", "Y'_F, with the effective concentration", "our reading", note)
    note = "That depends on the allowable stress used with it, which the paper does not give."
    yield unchecked("lighter", "Gears can be made lighter and more reliable", "beyond the model", note)


_SOURCE = next(formula.source for formula in FORMULAS if formula.id == _METHOD)
PAPER = Paper("gear-root", _SOURCE, list(_GEARS), lambda solved: list(_rows(solved)))
