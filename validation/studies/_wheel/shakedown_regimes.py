"""The shakedown regime of the wheel that each handbook chooses: elastic, shakedown, or repeated yielding."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from analytic.contact.hertz import LineContact
from analytic.crane_wheel.standards import en13001_limit_pressures
from validation.core.errors import InputError
from validation.core.levels import FollowUp
from validation.core.result_data import FemValue, Table
from validation.studies._wheel.handbook import HandbookParameters, sized_radius
from validation.studies._wheel.hertz_limits import hertz_limits
from validation.studies._wheel.limit_loads import strengths

Ratio = FemValue | float
_DOUBT_PER_PATCH = 2.0  # of a ratio, for each unit of b/R: a wheel's size and its hub move the stress by about 1.2


def regime_tables(
    case: HandbookParameters,
    stresses: Mapping[str, Callable[[float], float]],
    allowable: float,
    follow_up: FollowUp | None,
) -> list[Table]:
    """None without a yield stress. The standard's two pressures are judged on the case's own shape of patch."""
    if not strengths(case):
        return []
    is_line, is_solved = isinstance(case.hertz, LineContact), follow_up is not None and case.solve_sized_wheels
    rows: list[list[Any]] = []
    for name, stress in stresses.items():
        radius = sized_radius(stress, allowable)
        found = None if radius is None else _on_wheel(case, radius, follow_up if is_solved else None)
        if found is None:
            why_not = "no wheel is large enough" if radius is None else "outside the FE model's range"
            rows.append([name, radius, None, None, None, why_not])
        else:
            rows.append([name, radius, *found, _regime(case, *found)])
    limits = hertz_limits(case, case.hertz)
    pressures = en13001_limit_pressures(case.brinell_hardness, min(strengths(case).values()))
    for name, pressure in zip(("static limit", "fatigue reference"), pressures, strict=True):
        ratios = pressure / limits.first_yield, pressure / limits.shakedown
        rows.append([f"EN 13001-3-3, {name}", None, float(pressure), *ratios, _regime(case, float(pressure), *ratios)])
    notes = {
        "The ratios are the yield stress needed over that given, in free rolling with no hardening.": True,
        "One within about 2 b/R of 1 counts as at the limit, since the wheel's size and its hub move it so far.": True,
        "The ratios are those of the middle of a long line of contact.": is_line,
        "In point contact Melan's theorem on one plane gives only a bound: the true ratio may be higher.": not is_line,
        "The handbooks' rows are by Hertz; set solve_sized_wheels = true to solve them.": not is_solved,
        "The standard's static limit is presumably for a single overload, and so claims no shakedown.": True,
        "The standard's rows are by Hertz, and second-hand:": True,
        "7 and 3 times the hardness.": case.brinell_hardness is not None,
        "with no brinell_hardness, its 4.2 and 1.8 times the yield stress, which are meant for hardened surfaces.": (
            case.brinell_hardness is None
        ),
    }
    table = Table(
        id="wheel_fates",
        title=f"What becomes of the wheel that each formula chooses for {allowable:g} MPa",
        columns=["Rule", "Radius [mm]", "Peak pressure [MPa]", "To stay elastic", "To shake down", "The contact"],
        rows=rows,
        note=" ".join(note for note, applies in notes.items() if applies),
    )
    return [table]


def _on_wheel(case: HandbookParameters, radius: float, follow_up: FollowUp | None) -> list[Ratio] | None:
    """The peak pressure, and the two ratios."""
    if follow_up is None:
        contact = case.hertz_on(radius)
        limits = hertz_limits(case, contact)
        return [contact.peak_pressure / limit for limit in (1, limits.first_yield, limits.shakedown)]
    try:
        return [
            follow_up({"wheel_radius": radius}, name) for name in ("peak_pressure", "yield_ratio", "shakedown_ratio")
        ]
    except InputError:
        return None


def _ends(ratio: Ratio, doubt: float = 0.0) -> tuple[float, float]:
    value, uncertainty = (ratio.value, ratio.uncertainty) if isinstance(ratio, FemValue) else (ratio, 0.0)
    if value is None or uncertainty is None or math.isinf(doubt):
        return 0.0, math.inf
    return value * (1 - doubt) - uncertainty, value * (1 + doubt) + uncertainty


def _regime(case: HandbookParameters, pressure: Ratio, to_stay_elastic: Ratio, to_shake_down: Ratio) -> str:
    """Only what holds over the error bars, and however the wheel is held. Its b/R grows with the pressure."""
    doubt = _DOUBT_PER_PATCH * case.patch_share * _ends(pressure)[1] / case.hertz.peak_pressure
    (least_yield, most_yield), (least, most) = _ends(to_stay_elastic, doubt), _ends(to_shake_down, doubt)
    if most_yield <= 1:
        return "stays elastic"
    if least > 1:
        return "keeps yielding"
    if math.isinf(most_yield) or math.isinf(most):
        return "yields, and the rest is unknown" if least_yield > 1 else "is unknown: FE gave no value"
    if least_yield <= 1:
        return "is at first yield"
    if most > 1:
        return "is at the shakedown limit"
    return "shakes down" if isinstance(case.hertz, LineContact) else "yields, and may shake down"
