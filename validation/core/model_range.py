"""Model-form uncertainty, or the model range: how far a value moves between the defensible models of one part.

That is often far more than the mesh's error.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, partial

from fem.errors import SolveError
from meshes.mesh import MeshError
from validation.core.errors import InputError
from validation.core.levels import Idealisation, Level, Solver
from validation.core.refinement import Progress
from validation.core.result_data import FemValue, IdealisedValue
from validation.core.solver_workers import SOLVER_WORKERS
from validation.core.study import Quantity

COARSE_LEVELS = 2
_PER_CHANGE = 2.0  # a ratio's error over its change between two meshes: enough for an order of convergence near 1
_WITHOUT_SECOND_MESH = 0.3  # its error over its distance from 1, when both models share one mesh

Values = Mapping[str, float]
Pairs = list[tuple[Values, Values]]
"""The other model's values and its base's, on each coarse mesh."""
Known = dict[tuple[Callable[[], Solver], float], Values]
"""By the maker of a solver, and a scale."""
_FAULTS = SolveError, MeshError, InputError


@dataclass(frozen=True)
class Spanned:
    """The FE values with their model ranges."""

    values: dict[str, FemValue]
    warnings: list[str]


@contextmanager
def slow_ones_begun(idealisations: Sequence[Idealisation], scales: Sequence[float]) -> Iterator[Callable[[], Known]]:
    """A spare core starts on the slow idealisations. The function that this gives waits for their values."""
    slow = {one.solver: one.scales or scales[:COARSE_LEVELS] for one in idealisations if one.is_slow}
    with SOLVER_WORKERS.begun([partial(_values_on_meshes, *both) for both in slow.items()]) as finish:
        yield lambda: {
            (make, scale): values for make, found in zip(slow, finish(), strict=True) for scale, values in found.items()
        }


def _values_on_meshes(make: Callable[[], Solver], scales: Sequence[float]) -> dict[float, Values]:
    """None if the model cannot be solved. `with_model_ranges` then tries it too, and words the warning."""
    try:
        solver = make()
        return {scale: _values_of(solver(scale)) for scale in scales}
    except _FAULTS:
        return {}


def _values_of(level: Level) -> Values:
    return {**level.values, **dict.fromkeys(level.unbounded, math.nan)}


def with_model_ranges(
    values: Mapping[str, FemValue],
    quantities: Sequence[Quantity],
    idealisations: Sequence[Idealisation],
    own: Callable[[], Solver],
    scales: Sequence[float],
    progress: Progress | None = None,
    known: Known | None = None,
) -> Spanned:
    """`values` are those of the case's `own` model, refined over `scales`. What is `known` is not solved again."""
    coarse, solved, warnings = _CoarseSolves(values, own, known or {}), {}, list[str]()
    for idealisation in idealisations:
        if progress:
            progress(idealisation.name)
        try:
            solved[idealisation] = coarse.pairs(idealisation, idealisation.scales or scales[:COARSE_LEVELS])
            warnings += filter(None, [idealisation.warning])
        except _FAULTS as error:
            solved[idealisation] = []
            warnings.append(f"The idealisation '{idealisation.name}' could not be solved: {error}.")
    spanned = {q.id: _spanned(values[q.id], q, solved) for q in quantities if q.id in values}
    return Spanned(spanned, warnings)


class _CoarseSolves:
    """Solves no model twice on one mesh, and the case's own not at all where refinement has been there."""

    def __init__(self, refined: Mapping[str, FemValue], own: Callable[[], Solver], known: Known) -> None:
        self._own = own
        self._solver = cache(lambda make: make())
        self._known = dict(known)
        for name, found in refined.items():
            for level in found.levels:
                self._known[own, level.scale] = {**self._known.get((own, level.scale), {}), name: level.value}

    def pairs(self, idealisation: Idealisation, scales: Sequence[float]) -> Pairs:
        base = idealisation.base or self._own
        return [(self._values(idealisation.solver, scale), self._values(base, scale)) for scale in scales]

    def _values(self, make: Callable[[], Solver], scale: float) -> Values:
        if (make, scale) not in self._known:
            self._known[make, scale] = _values_of(self._solver(make)(scale))
        return self._known[make, scale]


def _spanned(found: FemValue, quantity: Quantity, solved: Mapping[Idealisation, Pairs]) -> FemValue:
    if found.value is None:
        return found.model_copy(update={"model_range": None, "idealisations": []})
    single = {
        idealisation: other
        for idealisation, pairs in solved.items()
        if (other := _idealised(found.value, quantity, idealisation, pairs)) is not None
    }
    combined = [
        _both(found.value, first, second)
        for one, first in single.items()
        for other, second in single.items()
        if one.always and not other.always
    ]
    others = [*single.values(), *filter(None, combined)]
    ends = [end for other in others for end in interval(other)]
    span = [min([found.value, *ends]), max([found.value, *ends])]
    return found.model_copy(update={"model_range": span, "idealisations": others})


def interval(other: IdealisedValue) -> list[float]:
    """Its two ends; none if the model could not be solved."""
    if other.value is None or other.uncertainty is None:
        return []
    return [other.value - other.uncertainty, other.value + other.uncertainty]


def _idealised(value: float, quantity: Quantity, idealisation: Idealisation, pairs: Pairs) -> IdealisedValue | None:
    """None if the other model does not have this quantity."""
    named = {"name": idealisation.name, "settled_by": idealisation.settled_by}
    if not all(quantity.id in values for pair in pairs for values in pair):
        return None
    estimates = [_carried_over(value, other[quantity.id], base[quantity.id], quantity) for other, base in pairs]
    if not estimates or not all(map(math.isfinite, estimates)):
        return IdealisedValue(value=None, uncertainty=None, **named)
    if len(estimates) > 1:
        error = _PER_CHANGE * abs(estimates[-1] - estimates[-2])
    else:
        error = _WITHOUT_SECOND_MESH * abs(estimates[-1] - value)
    return IdealisedValue(value=estimates[-1], uncertainty=max(error, idealisation.least_error * abs(value)), **named)


def _carried_over(value: float, other: float, base: float, quantity: Quantity) -> float:
    """As a ratio; or as a difference, where the quantity can be zero or the coarse mesh is far off."""
    is_ratio_sound = not quantity.floor and abs(value - base) < abs(base) / 2
    return value * other / base if is_ratio_sound else value + other - base


def _both(value: float, first: IdealisedValue, second: IdealisedValue) -> IdealisedValue | None:
    if not value or first.value is None or second.value is None:
        return None
    uncertainty = (first.uncertainty or 0) * abs(second.value) + (second.uncertainty or 0) * abs(first.value)
    return IdealisedValue(
        name=f"{first.name}, and {second.name}",
        value=first.value * second.value / value,
        uncertainty=uncertainty / abs(value),
        settled_by=" and ".join(filter(None, [first.settled_by, second.settled_by])),
    )
