"""The atlas's verdicts. It keeps the word unsafe for errors that are both common and large."""

from collections.abc import Iterable
from typing import Literal, get_args

from validation.assessment.records import Assessment
from validation.atlas.records import Grade
from validation.core.result_data import FemValue, Verdict
from validation.core.signs import error_in_size

COMMON = 0.05
"""The share of the drawn cases that a characteristic value, the 95 % fractile, is allowed to miss."""
LARGE = 2  # bands
_WORST_FIRST: tuple[Grade, ...] = get_args(Grade)
_PLAIN: dict[Verdict | None, Grade] = {"agrees": "agrees", "conservative": "conservative", "differs": "differs"}


def is_far_off(value: float, fem: FemValue, band: float) -> bool:
    """Even from the nearer end of the model range."""
    return all(end and abs(error_in_size(value / end - 1)) > LARGE * band for end in fem.bounds or [fem.value])


def is_rough(fem: FemValue, band: float) -> bool:
    """Whether its error bar alone is wider than the band."""
    return (fem.uncertainty or 0) > band * abs(fem.value or 0)


def grade_of(found: Assessment, far_off: int, safe: Literal["high", "low"] | None) -> Grade:
    """`far_off` counts the drawn cases that are far off on the unsafe side."""
    if found.verdict != "unconservative":
        return _PLAIN.get(found.verdict, "undecided")
    if far_off > max(COMMON * found.cases, 1):
        return "unsafe"
    return "low in places" if safe == "high" else "high in places"


def worst_grade(grades: Iterable[Grade]) -> Grade:
    return min(grades, key=_WORST_FIRST.index)


def meanings(band: float) -> dict[str, str]:
    """For a reader, by the verdict's words."""
    within, large = f"{100 * band:g} %", f"{100 * LARGE * band:g} %"
    return {
        "agrees": f"Every case is within {within} of FE, for every defensible model of the part.",
        "conservative": f"Some cases are off by more than {within}, all of them on the safe side.",
        "low in places, high in places": f"Some cases are off by more than {within} on the unsafe side, but few or "
        f"none by more than {large}.",
        "unsafe": f"More than {100 * COMMON:g} % of the drawn cases are off by more than {large} on the unsafe side, "
        "for every defensible model of the part. That is before any safety factor of the method.",
        "differs": f"Some cases are off by more than {within}, and the quantity has no safe side.",
        "undecided": f"In some cases the models of the part, or our readings of the formula, disagree on whether it is "
        f"within {within}.",
        "rating": "A nominal value, for use with its own allowables. They absorb its bias, but not its scatter.",
    }
