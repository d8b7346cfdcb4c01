"""Solve on finer and finer meshes until the asked accuracy is met."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from fem.errors import SizeLimitError, SolveError
from validation.core.convergence import MIN_LEVELS, diverges, extrapolate
from validation.core.result import FemValue, LevelValue
from validation.core.study import Level, MeshThenSolve, Quantity, Solver

Progress = Callable[[str], None]
_CLEAR_GROWTH = (
    1.03  # a steady rise smaller than this may be a narrow peak coming into focus: unconverged, not singular
)


@dataclass(frozen=True, eq=False)
class Refined:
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
    for count, scale in enumerate(scales, start=1):
        if progress:
            progress(f"mesh {count}")
        try:
            finest = solver(scale)
        except SizeLimitError as error:
            if count <= MIN_LEVELS:
                raise
            warnings.append(f"Refinement stopped early: {error}.")
            break
        unknowns = finest.unknowns or sum(deformed.body.unknowns for deformed in finest.bodies)
        for name in history.keys() & finest.values.keys():
            if not math.isfinite(finest.values[name]):
                raise SolveError(f"the FE value of {name} is not finite")
            history[name].append(LevelValue(scale=scale, unknowns=unknowns, value=finest.values[name]))
        if count < MIN_LEVELS:
            continue
        diverged = {name for name, value in values.items() if value.status == "singular"} | {*finest.unbounded}
        measured = [replace(q, floor=finest.floors.get(q.id, q.floor)) for q in quantities if q.id in finest.values]
        values = {q.id: assess(history[q.id], q, accuracy, finest.doubts.get(q.id, 0.0)) for q in measured}
        values |= {name: _singular(values[name].levels, values[name].unit) for name in values.keys() & finest.unbounded}
        statuses = {quantity.id: values[quantity.id].status for quantity in governing if quantity.id in values}
        if all(s == "converged" or (s == "singular" and name in diverged) for name, s in statuses.items()):
            break
    for quantity in governing:
        if quantity.id in values:
            warnings += _shortfall(quantity, values[quantity.id], accuracy, finest.places.get(quantity.id))
    return Refined(values, finest, [*finest.warnings, *warnings])


def _shortfall(quantity: Quantity, found: FemValue, accuracy: float, place: str | None) -> list[str]:
    where = f" It is decided at {place}." if place else ""
    asked = f"{100 * (quantity.accuracy or accuracy):g} %"
    if found.status == "singular":
        return [f"{quantity.id} is singular: it grows without bound as the mesh is refined.{where}"]
    if found.status == "unconverged":
        return [f"{quantity.id} did not reach the accuracy of {asked} on the finest mesh.{where}"]
    if quantity.accuracy is not None:
        return [f"{quantity.id} is refined to {asked}, its own default accuracy; state `accuracy` to ask for another."]
    return []


def _singular(levels: Sequence[LevelValue], unit: str) -> FemValue:
    return FemValue(value=None, uncertainty=None, unit=unit, status="singular", levels=list(levels))


def assess(levels: Sequence[LevelValue], quantity: Quantity, accuracy: float, doubt: float = 0.0) -> FemValue:
    """Divergence is tested first: a singular quantity never gets a number. `doubt` is added to the uncertainty."""
    sizes, values = [level.scale for level in levels], [level.value for level in levels]
    if len(levels) < MIN_LEVELS:  # the coarser meshes did not show this quantity at all
        return FemValue(value=None, uncertainty=None, unit=quantity.unit, status="unconverged", levels=list(levels))
    growing = quantity.unit == "MPa" and diverges(sizes, values)  # lengths, angles and forces are bounded
    if growing and abs(values[-1]) > _CLEAR_GROWTH * abs(values[0]):
        return _singular(levels, quantity.unit)
    limit = extrapolate(sizes, values, quantity.order)
    limit = replace(limit, uncertainty=doubt + max(limit.uncertainty, quantity.noise * min(sizes) * abs(limit.value)))
    accurate = not growing and limit.uncertainty <= (quantity.accuracy or accuracy) * max(
        abs(limit.value), quantity.floor
    )
    return FemValue(
        value=limit.value,
        uncertainty=limit.uncertainty,
        unit=quantity.unit,
        status="converged" if accurate else "unconverged",
        order=limit.order,
        accuracy=quantity.accuracy,
        levels=list(levels),
    )
