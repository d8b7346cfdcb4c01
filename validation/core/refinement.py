"""Solve on finer and finer meshes until the asked accuracy is met."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from fem.errors import SizeLimitError, SolveError
from validation.core.convergence import MIN_LEVELS, Extrapolation, diverges, extrapolate, foreseen
from validation.core.levels import Level, MeshThenSolve, Solver
from validation.core.result_data import FemValue, LevelValue
from validation.core.study import Quantity

Progress = Callable[[str], None]
_CLEAR_GROWTH = (
    1.03  # a steady rise smaller than this may be a narrow peak coming into focus: unconverged, not singular
)


@dataclass(frozen=True, eq=False)
class Refined:
    """The outcome of mesh refinement: the extrapolated values, and the finest level."""

    values: dict[str, FemValue]
    finest: Level
    warnings: list[str]


def refine(
    solver: Solver,
    scales: Sequence[float],
    quantities: Sequence[Quantity],
    accuracy: float,
    progress: Progress | None = None,
) -> Refined:
    """Stops once each quantity that is not secondary has converged, or has diverged at two levels running."""
    history: dict[str, list[LevelValue]] = {quantity.id: [] for quantity in quantities}
    values: dict[str, FemValue] = {}
    warnings: list[str] = []
    governing = [quantity for quantity in quantities if not quantity.secondary]
    if isinstance(solver, MeshThenSolve):
        solver.expect(scales, MIN_LEVELS)
    may_skip = isinstance(solver, MeshThenSolve) and solver.may_skip
    waiting, solved = list(scales), list[float]()
    while waiting:
        scale = waiting.pop(0)
        if progress:
            progress(f"mesh {len(solved) + 1}")
        try:
            level = solver(scale)
        except SizeLimitError as error:
            waiting = [skipped for skipped in waiting if skipped > scale]
            if len(solved) + len(waiting) < MIN_LEVELS:
                raise
            warnings.append(f"Refinement stopped early: {error}.")
            continue
        solved.append(scale)
        if scale == min(solved):
            finest = level
        _record(history, level, scale)
        if len(solved) < MIN_LEVELS:
            is_last_chance = may_skip and len(solved) == MIN_LEVELS - 1 and len(waiting) > 1
            if is_last_chance and any(_will_miss(history[q.id], q, accuracy, waiting[0]) for q in governing):
                waiting[:2] = waiting[1], waiting[0]
            continue
        diverged = {name for name, value in values.items() if value.status == "singular"} | {*finest.unbounded}
        measured = [replace(q, floor=finest.floors.get(q.id, q.floor)) for q in quantities if q.id in finest.values]
        values = {q.id: _assess_at(finest, history[q.id], q, accuracy) for q in measured}
        values |= {name: _singular(values[name].levels, values[name].unit) for name in values.keys() & finest.unbounded}
        statuses = {quantity.id: values[quantity.id].status for quantity in governing if quantity.id in values}
        if all(s == "converged" or (s == "singular" and name in diverged) for name, s in statuses.items()):
            break
    for quantity in governing:
        if quantity.id in values:
            warnings += _shortfall(quantity, values[quantity.id], accuracy, finest.places.get(quantity.id))
    eased = [q for q in governing if q.accuracy is not None and q.id in values and values[q.id].status == "converged"]
    return Refined(values, finest, [*finest.warnings, *warnings, *_own_accuracies(eased)])


def _record(history: dict[str, list[LevelValue]], level: Level, scale: float) -> None:
    """Each quantity's values stay in the order of their scales, coarsest first."""
    unknowns = level.unknowns or sum(deformed.body.unknowns for deformed in level.bodies)
    for name in history.keys() & level.values.keys():
        if not math.isfinite(level.values[name]):
            raise SolveError(f"the FE value of {name} is not finite")
        history[name].append(LevelValue(scale=scale, unknowns=unknowns, value=level.values[name]))
        history[name].sort(key=lambda found: -found.scale)


def _will_miss(levels: Sequence[LevelValue], quantity: Quantity, accuracy: float, scale: float) -> bool:
    """Whether even a smooth next value would leave the error bar too wide."""
    if len(levels) < MIN_LEVELS - 1:
        return False
    sizes, values = [level.scale for level in levels], [level.value for level in levels]
    return not _is_accurate(foreseen(sizes, values, scale, quantity.order), quantity, accuracy)


def _is_accurate(limit: Extrapolation, quantity: Quantity, accuracy: float) -> bool:
    return limit.uncertainty <= (quantity.accuracy or accuracy) * max(abs(limit.value), quantity.floor)


def _shortfall(quantity: Quantity, found: FemValue, accuracy: float, place: str | None) -> list[str]:
    where = f" It lies at {place}." if place else ""
    asked = f"{100 * (quantity.accuracy or accuracy):g} %"
    if found.status == "singular":
        return [f"{quantity.id} is singular: it grows without bound as the mesh is refined.{where}"]
    if found.status == "unconverged":
        return [f"{quantity.id} did not reach the accuracy of {asked} on the finest mesh.{where}"]
    return []


def _own_accuracies(eased: Sequence[Quantity]) -> Iterator[str]:
    for accuracy in dict.fromkeys(quantity.accuracy or 0 for quantity in eased):
        names = [quantity.id for quantity in eased if quantity.accuracy == accuracy]
        subject, own = (f"{names[0]} is", "its") if len(names) == 1 else (f"{', '.join(names)} are", "their")
        default = f"{100 * accuracy:g} %, {own} own default accuracy"
        yield f"{subject} refined to {default}; state `accuracy` to ask for another."


def _singular(levels: Sequence[LevelValue], unit: str) -> FemValue:
    return FemValue(value=None, uncertainty=None, unit=unit, status="singular", levels=list(levels))


def _assess_at(finest: Level, levels: Sequence[LevelValue], quantity: Quantity, accuracy: float) -> FemValue:
    doubt, cross_check = finest.doubts.get(quantity.id, 0.0), finest.cross_checks.get(quantity.id, 0.0)
    return assess(levels, quantity, accuracy, doubt, cross_check, quantity.id in finest.bounded)


def assess(
    levels: Sequence[LevelValue],
    quantity: Quantity,
    accuracy: float,
    doubt: float = 0.0,
    cross_check: float = 0.0,
    is_bounded: bool = False,
) -> FemValue:
    """Divergence is tested first: a singular quantity never gets a number. The last three are those of a `Level`."""
    sizes, values = [level.scale for level in levels], [level.value for level in levels]
    if len(levels) < MIN_LEVELS:  # the coarser meshes did not show this quantity at all
        return FemValue(value=None, uncertainty=None, unit=quantity.unit, status="unconverged", levels=list(levels))
    may_diverge = quantity.unit == "MPa" and not is_bounded  # lengths, angles and forces are bounded
    growing = may_diverge and diverges(sizes, values)
    if growing and abs(values[-1]) > _CLEAR_GROWTH * abs(values[0]):
        return _singular(levels, quantity.unit)
    limit = extrapolate(sizes, values, quantity.order)
    of_the_mesh = max(limit.uncertainty, quantity.noise * min(sizes) * abs(limit.value))
    limit = replace(limit, uncertainty=doubt + math.hypot(of_the_mesh, cross_check))
    accurate = not growing and _is_accurate(limit, quantity, accuracy)
    return FemValue(
        value=limit.value,
        uncertainty=limit.uncertainty,
        unit=quantity.unit,
        status="converged" if accurate else "unconverged",
        order=limit.order,
        accuracy=quantity.accuracy,
        levels=list(levels),
    )
