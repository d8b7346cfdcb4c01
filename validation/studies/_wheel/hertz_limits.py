"""First yield and shakedown of a Hertzian contact, as formulas."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

from analytic.contact import hertz_stress
from analytic.contact.hertz import EllipticContact, LineContact
from analytic.contact.shakedown import alternating_shear_limit
from validation.core.study import Formula, Limit, Prediction
from validation.studies._wheel.handbook import HandbookParameters
from validation.studies._wheel.limit_loads import strengths
from validation.studies._wheel.patch import LARGE_PATCH


@dataclass(frozen=True)
class Limits:
    """The limits of yield and shakedown.

    By Hertz: the peak pressures at first yield and at the limit of `alternating_shear`, in the weaker body.
    """

    contact: LineContact | EllipticContact
    first_yield: float
    alternating_shear: float

    @property
    def shakedown(self) -> float:
        """A path starts from no stress, so no ball around it is less than half as large as its furthest point."""
        return min(self.alternating_shear, 2 * self.first_yield)

    def force_ratio(self, pressure: float) -> float:
        """The force that gives this peak pressure, over the case's."""
        return (pressure / self.contact.peak_pressure) ** (2 if isinstance(self.contact, LineContact) else 3)


def hertz_limits(case: HandbookParameters, contact: LineContact | EllipticContact) -> Limits:
    def at_first_yield(body: int) -> float:
        return contact.peak_pressure / hertz_stress.max_von_mises(contact, case.poisson_ratios[body]).stress

    shape = 0 if isinstance(contact, LineContact) else contact.semi_axis_rolling / contact.semi_axis_lateral
    first_yield = min(stress * at_first_yield(body) for body, stress in strengths(case).items())
    return Limits(contact, first_yield, alternating_shear_limit(shape) * min(strengths(case).values()) / math.sqrt(3))


def limit_formulas() -> list[Formula[Any]]:

    def force_at(quantity: str, limit: str, case: HandbookParameters) -> Prediction:
        if not strengths(case):
            return Prediction({})
        limits = hertz_limits(case, case.hertz)
        pressure = getattr(limits, limit)
        details = {
            "peak_pressure": pressure,
            "patch_over_radius": case.patch_share * pressure / limits.contact.peak_pressure,
        }
        return Prediction({quantity: case.force * limits.force_ratio(pressure)}, details)

    small = Limit[HandbookParameters](
        "a patch at most 0.1 of the radius under that force", lambda _, p: p.details["patch_over_radius"] <= LARGE_PATCH
    )
    return [
        Formula(
            "hertz_yield",
            "First yield by Hertz",
            ["first_yield_force"],
            partial(force_at, "first_yield_force", "first_yield"),
            "the largest von Mises stress below Hertz's patch equals the yield stress",
            "Hertz, J. reine angew. Math. 92, 1882, 156; in Johnson, Contact Mechanics, Cambridge, 1985, chapter 4",
            "derived",
            [small],
            math=[r"p_0 = C Y"],
        ),
        Formula(
            "alternating_shear",
            "Shakedown by the alternating shear",
            ["shakedown_force"],
            partial(force_at, "shakedown_force", "alternating_shear"),
            "the shear below Hertz's patch swings between ±Y/sqrt(3): p0 = 4 Y/sqrt(3) on a line; recalled",
            "Johnson, Contact Mechanics, Cambridge, 1985, section 9.2",
            "second-hand",
            [small],
            math=[r"p_0 = S Y / \sqrt{3}"],
            remark="Recalled.",
            caveat="recalled",
        ),
    ]
