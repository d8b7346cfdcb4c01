"""The forces at which a wheel first yields, and at which it no longer shakes down."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache, partial

from fem.errors import SolveError
from fem.shakedown import RequiredYieldStress
from validation.core.levels import Level, Solver
from validation.core.study import Quantity
from validation.studies._wheel.parameters import WheelParameters

RequiredYieldStressOf = Callable[[Level, int], RequiredYieldStress]
"""Of the wheel (0) or the rail (1) on one mesh."""

_KINDS = {"elastic": ("yield_ratio", "first_yield_force"), "shakedown": ("shakedown_ratio", "shakedown_force")}
_NEAR_THE_LIMIT = 0.02  # of the stress; from so near, a power law finds the force
_PILOTS = 6
_STRAINS = 1e-6, 0.05  # the yield stress over the contact modulus; a patch then reaches a quarter of the radius


def limit_quantities(is_bound: bool = False, noise: float = 0.0) -> list[Quantity]:
    limit = "upper bound on the force of shakedown" if is_bound else "force at the limit of shakedown"
    return [
        Quantity("first_yield_force", "force at first yield", "N", "low", noise=noise),
        Quantity("shakedown_force", limit, "N", "low", noise=noise),
        Quantity("yield_ratio", "largest von Mises stress over the yield stress", "", "high", secondary=True),
        Quantity("shakedown_ratio", "yield stress that shakedown needs over that given", "", "high", secondary=True),
    ]


def strengths(case: WheelParameters) -> dict[int, float]:
    """The yield stresses that are given, of the wheel (0) and the rail (1), unless that is rigid."""
    given = case.of_elastic_bodies([(0, case.yield_stress), (1, case.yield_stress_2)])
    return {body: stress for body, stress in given if stress is not None}


class _OnDemand(Mapping[str, float]):
    """Values, of which some cost a solve of their own, and so are found only if they are asked for."""

    def __init__(self, known: Mapping[str, float], costly: Mapping[str, Callable[[], float]]) -> None:
        self._known, self._costly = known, costly

    def __getitem__(self, name: str) -> float:
        return self._known[name] if name in self._known else self._costly[name]()

    def __iter__(self) -> Iterator[str]:
        return iter([*self._known, *self._costly])

    def __len__(self) -> int:
        return len(self._known) + len(self._costly)


def with_limits(
    case: WheelParameters, under: Callable[[float], Solver], needs: RequiredYieldStressOf, power: int, coarse: float
) -> Solver:
    """The case's solver, whose levels gain the limits. `under` gives the solver for some times the case's force.

    The force goes only about with this `power` of the stress. So each limit is solved near its own force, which trial
    solves at the `coarse` scale find.
    """
    under = cache(under)
    if not strengths(case):
        return under(1.0)
    own = cache(under(1.0))

    def ratios_of(level: Level) -> dict[str, float]:
        by_body = [(needs(level, body), stress) for body, stress in strengths(case).items()]
        return {kind: max(getattr(found, kind) / stress for found, stress in by_body) for kind in _KINDS}

    @cache
    def ratios(times: float, scale: float) -> dict[str, float]:
        return ratios_of(own(scale) if times == 1 else under(times)(scale))

    @cache
    def near_limit(kind: str) -> float:
        times = 1.0
        for _ in range(_PILOTS):
            if abs(math.log(ratio := ratios(times, coarse)[kind])) < _NEAR_THE_LIMIT:
                return times
            times /= ratio**power
        raise SolveError(f"the trial solves did not settle on {_KINDS[kind][1]}")

    def limit(kind: str, scale: float) -> float:
        return case.force * near_limit(kind) / ratios(near_limit(kind), scale)[kind] ** power

    def ratio(kind: str, scale: float) -> float:
        return ratios(1.0, scale)[kind]

    def solve(scale: float) -> Level:
        costly = {name: partial(ratio, kind, scale) for kind, (name, _) in _KINDS.items()}
        if _has_small_patches(case):
            costly |= {name: partial(limit, kind, scale) for kind, (_, name) in _KINDS.items()}
        return replace(own(scale), values=_OnDemand(own(scale).values, costly))

    return solve


def _has_small_patches(case: WheelParameters) -> bool:
    return _STRAINS[0] <= min(strengths(case).values()) / case.contact_modulus <= _STRAINS[1]


def yield_notes(case: WheelParameters, is_bound: bool = False, why_not: str = "") -> list[str]:
    """`why_not` says that this case gets no limit forces."""
    if not strengths(case):
        return []
    if why_not or not _has_small_patches(case):
        cause = why_not or "at this yield stress the patch is too large or too small for the FE model"
        return [f"There are no limit forces: {cause}."]
    bodies = case.of_elastic_bodies([(0, "wheel"), (1, "rail")])
    unknown = [name for body, name in bodies if body not in strengths(case)]
    notes = [f"The {name} has no yield stress, so the limits are those of the other body alone." for name in unknown]
    bound = "shakedown_force is an upper bound: in point contact, the true limit may be lower."
    return notes + [bound] * is_bound
