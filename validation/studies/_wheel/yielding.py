"""The forces at which a wheel first yields, and at which it no longer shakes down."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from analytic.contact import hertz_stress
from analytic.contact.hertz import EllipticContact, LineContact
from analytic.contact.shakedown import alternating_shear_limit
from fem.parts.wheel_measures import CentredContact
from fem.shakedown import shakedown_stress
from fem.stress import von_mises
from validation.core.study import Formula, Limit, Prediction, Quantity
from validation.studies._wheel.handbook import HandbookParameters
from validation.studies._wheel.patch import LARGE_PATCH, LARGEST_PATCH, SMALLEST_PATCH

RATIOS = [
    Quantity("yield_ratio", "largest von Mises stress over the yield stress", "", "high", secondary=True),
    Quantity("shakedown_ratio", "yield stress that shakedown needs over that given", "", "high", secondary=True),
]
FIRST_YIELD_FORCE = Quantity("first_yield_force", "force at first yield", "N", "low")


@dataclass(frozen=True)
class Limits:
    """By Hertz: the peak pressures at first yield and at the limit of `alternating_shear`, in the weaker body."""

    contact: LineContact | EllipticContact
    first_yield: float
    alternating_shear: float

    @property
    def shakedown(self) -> float:
        """A path starts from no stress, so no ball around it is less than half as large as its furthest point."""
        return min(self.alternating_shear, 2 * self.first_yield)

    @property
    def power(self) -> int:
        """With which the force goes with the stress."""
        return 2 if isinstance(self.contact, LineContact) else 3

    def force_ratio(self, pressure: float) -> float:
        """The force that gives this peak pressure, over the case's."""
        return (pressure / self.contact.peak_pressure) ** self.power


def strengths(case: HandbookParameters) -> dict[int, float]:
    """The yield stresses that are given, of the wheel (0) and the rail (1), unless that is rigid."""
    given = case.of_elastic_bodies([(0, case.yield_stress), (1, case.yield_stress_2)])
    return {body: stress for body, stress in given if stress is not None}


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
        details = {"peak_pressure": pressure, "patch_over_radius": _share_at(case, limits, pressure)}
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
            "Hertz's theory of contact",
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
            "Johnson, on the shakedown of rolling contact",
            "second-hand",
            [small],
            math=[r"p_0 = S Y / \sqrt{3}"],
            remark="Recalled.",
        ),
    ]


def _share_at(case: HandbookParameters, limits: Limits, pressure: float) -> float:
    return case.patch_share * pressure / limits.contact.peak_pressure


class _OnDemand(Mapping[str, float]):
    """Values, of which some cost a solve of their own, and so are found only if they are asked for."""

    def __init__(self, known: Mapping[str, float], costly: Mapping[str, Callable[[], float]]) -> None:
        self._known, self._costly = known, {name: cache(find) for name, find in costly.items()}

    def __getitem__(self, name: str) -> float:
        return self._known[name] if name in self._known else self._costly[name]()

    def __iter__(self) -> Iterator[str]:
        return iter([*self._known, *self._costly])

    def __len__(self) -> int:
        return len(self._known) + len(self._costly)


def with_limits(
    values: Mapping[str, float],
    case: HandbookParameters,
    measured: CentredContact,
    solve_at: Callable[[float, float], CentredContact],
    curvatures: Sequence[float],
) -> Mapping[str, float]:
    """`solve_at` gets factors on the force and on the patch. `curvatures` are the bodies', along the rail.

    Each limit is solved near its own force, since the stress does not go quite with a root of the force.
    """
    if not strengths(case):
        return values
    limits = hertz_limits(case, case.hertz)

    def yield_ratio(found: CentredContact) -> float:
        return max(found.von_mises_peaks[body][1] / stress for body, stress in strengths(case).items())

    def shakedown_ratio(found: CentredContact) -> float:
        return max(_needed(found, body, curvatures[body]) / stress for body, stress in strengths(case).items())

    def force_at(pressure: float, ratio: Callable[[CentredContact], float]) -> float:
        times = limits.force_ratio(pressure)
        return case.force * times / ratio(solve_at(times, times ** (1 / limits.power))) ** limits.power

    costly = {"yield_ratio": partial(yield_ratio, measured), "shakedown_ratio": partial(shakedown_ratio, measured)}
    if _can_be_solved(case, limits):
        costly["first_yield_force"] = partial(force_at, limits.first_yield, yield_ratio)
        costly["shakedown_force"] = partial(force_at, limits.shakedown, shakedown_ratio)
    return _OnDemand(values, costly)


def _can_be_solved(case: HandbookParameters, limits: Limits) -> bool:
    least, most = (_share_at(case, limits, pressure) for pressure in (limits.first_yield, limits.shakedown))
    return least >= SMALLEST_PATCH and most <= LARGEST_PATCH


def _needed(found: CentredContact, body: int, curvature: float) -> float:
    """On the surface the path is a straight line, from no stress to that under the middle."""
    below = shakedown_stress(found.solution.bodies[body], curvature, found.semi_axes, found.axes[body].stretch)
    return max(below, float(von_mises(found.surface_stresses[body])) / 2)


def yield_notes(case: HandbookParameters) -> list[str]:
    if not strengths(case):
        return []
    unknown = [
        name for body, name in case.of_elastic_bodies([(0, "wheel"), (1, "rail")]) if body not in strengths(case)
    ]
    notes = [f"The {name} has no yield stress, so the limits are those of the other body alone." for name in unknown]
    if not _can_be_solved(case, hertz_limits(case, case.hertz)):
        notes.append("At these yield stresses the patch would be beyond the FE model, so it gives no limit forces.")
    return notes
