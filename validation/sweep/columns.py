"""The few numbers of each case that summaries and pictures need, as arrays."""

import math
import typing
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from meshes.mesh import Floats
from validation.core.digits import plain
from validation.core.result_data import Claim, Verdict
from validation.core.study import Quantity
from validation.sweep.fitted import SweptCase
from validation.sweep.plan import Plan
from validation.sweep.spool import Spool

VERDICTS: tuple[str, ...] = typing.get_args(Verdict)
ABSENT = -1


@dataclass(frozen=True, eq=False)
class Coordinate:
    """What the cases differ in. If it is not a number, `values` are indices into `words`."""

    name: str
    unit: str
    values: Floats
    words: Sequence[str] = ()

    @property
    def label(self) -> str:
        return f"{self.name} [{self.unit}]" if self.unit else self.name


@dataclass(frozen=True, eq=False)
class Errors:
    """One formula and quantity, by case: NaN with no error, and a verdict of `ABSENT` where it does not apply.

    `ranges` (case, 2) are the least and largest errors, over the model range and the mesh's uncertainty.
    """

    id: str
    quantity: Quantity
    errors: Floats
    uncertainties: Floats
    verdicts: NDArray[np.int8]
    in_range: NDArray[np.bool_]
    ranges: Floats | None = None
    name: str = ""
    claim: Claim = "estimate"

    @property
    def ends(self) -> tuple[Floats, Floats]:
        """The least and the largest error of each case."""
        return (self.errors, self.errors) if self.ranges is None else (self.ranges[:, 0], self.ranges[:, 1])

    @property
    def worst(self) -> Floats:
        """The end that lies further from zero, which decides whether a case agrees."""
        lowest, highest = self.ends
        return np.where(-lowest > highest, lowest, highest)

    @property
    def unsafety(self) -> Floats:
        """The largest error towards the unsafe side; its size, if neither side is safe."""
        if self.quantity.safe is None:
            return np.abs(self.worst)
        ends = np.asarray(self.ends)
        in_size = np.maximum(ends, -2 - ends)  # a formula of the opposite sign has errors below -1
        return -in_size.min(axis=0) if self.quantity.safe == "high" else in_size.max(axis=0)


@dataclass(frozen=True, eq=False)
class Sample:
    """The solved cases of a sweep, as arrays.

    `swept` are the parameters that vary, and `coordinates` the same or else the axes of [map].
    """

    swept: Sequence[Coordinate]
    coordinates: Sequence[Coordinate]
    formulas: Sequence[Errors]


def gather(plan: Plan, solved: Spool[SweptCase]) -> Sample:
    study, count = plan.file.study, len(solved)
    parameters: dict[str, list[Any]] = {name: [] for name in plan.rows.names}
    axes: dict[str, list[Any]] = {label: [] for label in plan.axes.expressions}
    formulas: dict[tuple[str, str], Errors] = {}
    for number, case in enumerate(solved):
        for columns, source in ((parameters, case.result.parameters), (axes, case.position)):
            for name, values in columns.items():
                values.append(source.get(name))
        for entry in case.result.formulas:
            if (entry.id, entry.quantity) not in formulas:
                arrays = (
                    np.full(count, np.nan),
                    np.full(count, np.nan),
                    np.full(count, ABSENT, np.int8),
                    np.ones(count, bool),
                    np.full((count, 2), np.nan),
                )
                quantity, claim = study.quantity(entry.quantity), entry.claim or "estimate"
                judged = quantity if claim == "estimate" else replace(quantity, safe=None)
                formulas[entry.id, entry.quantity] = Errors(entry.id, judged, *arrays, claim=claim)
            found, fem = formulas[entry.id, entry.quantity], case.result.reference(entry.quantity)
            found.verdicts[number], found.in_range[number] = VERDICTS.index(entry.verdict), entry.in_range
            if entry.error is not None and fem is not None and fem.value and found.ranges is not None:
                found.errors[number] = entry.error
                found.ranges[number] = entry.error_range or entry.error
                found.uncertainties[number] = abs((1 + entry.error) * (fem.uncertainty or 0) / fem.value)
    every = [_coordinate(name, study.parameters.unit_of(name) or "", values) for name, values in parameters.items()]
    swept = [coordinate for coordinate in every if len(np.unique(coordinate.values)) > 1] or every
    mapped = [Coordinate(label, "", np.array(values, dtype=float)) for label, values in axes.items()]
    return Sample(swept, mapped or swept, list(formulas.values()))


def worded_value(value: Any, digits: int) -> str:
    """A list gets brackets, lest "2, 5" be read as one number."""
    return f"[{plain(value, digits)}]" if isinstance(value, list) and len(value) > 1 else plain(value, digits)


def _coordinate(name: str, unit: str, values: Sequence[Any]) -> Coordinate:
    """A list of one number counts as that number."""
    single = [value[0] if isinstance(value, list) and len(value) == 1 else value for value in values]
    if all(type(value) in (int, float) and math.isfinite(value) for value in single):
        return Coordinate(name, unit, np.array(single, dtype=float))
    texts = ["default" if value is None else worded_value(value, 12) for value in values]
    indices = {text: index for index, text in enumerate(dict.fromkeys(texts))}
    return Coordinate(name, unit, np.array([indices[text] for text in texts], dtype=float), list(indices))
