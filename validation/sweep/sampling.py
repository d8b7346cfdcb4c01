"""The [sweep] table of a case file: a full grid, or a seeded Sobol sample."""

import itertools
import math
import typing
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, field_validator

from validation.core.errors import InputError, about, suggestion
from validation.core.parameters import Parameters
from validation.core.units import to_number
from validation.inputs.case import CaseFile, validated
from validation.inputs.case_rows import MAX_CASES, CaseRow, CaseRows
from validation.inputs.text import as_declared, keys_as_declared

_SOBOL_BLOCK = 256


class Options(BaseModel):
    """The keys of [sweep] that are not parameters. `samples` alone implies Sobol."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    method: Literal["grid", "sobol"] | None = None
    samples: int | None = Field(None, ge=1)
    seed: int = Field(0, ge=0)

    @field_validator("method", mode="before")
    @classmethod
    def _any_case(cls, word: object) -> object:
        return as_declared(str(word), ["grid", "sobol"])


class SpanSettings(BaseModel):
    """A range in the [sweep] table, as it was written."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    start: Any = Field(alias="from")
    to: Any
    count: int | None = Field(None, ge=1)
    scale: Literal["linear", "log"] = "linear"

    @field_validator("scale", mode="before")
    @classmethod
    def _any_case(cls, word: object) -> object:
        return as_declared(str(word).lower().replace("logarithmic", "log"), ["linear", "log"])


@dataclass(frozen=True)
class Span:
    """The range of one swept parameter."""

    start: float
    end: float
    logarithmic: bool
    whole: bool

    def at(self, fraction: float) -> float:
        """Round-off is trimmed, so that the middle of -0.3 to 0.3 is 0 and a stored result is found again."""
        if self.logarithmic:
            value = self.start * (self.end / self.start) ** fraction
        else:
            value = self.start + (self.end - self.start) * fraction
            value = 0.0 if abs(value) < 1e-12 * abs(self.end - self.start) else value
        value = float(f"{value:.12g}")
        return math.floor(value + 0.5) if self.whole else value


def sampled_rows(file: CaseFile) -> CaseRows:
    model, place = file.study.parameters, f"{file.source}: sweep"
    with about(place):
        table = keys_as_declared(file.settings.sweep, [*Options.model_fields, *model.model_fields])
    for key in table:
        if key not in model.model_fields and key not in Options.model_fields:
            raise InputError(f"{place}: {key}: unknown key; {suggestion(key, [*model.names(), *Options.model_fields])}")
    options = validated(Options, {k: v for k, v in table.items() if k not in model.model_fields}, place, file.folder)
    axes = {name: axis_of(file, name, given) for name, given in table.items() if name in model.model_fields}
    with about(place):
        if not axes:
            raise InputError("names no parameter; add a line such as NAME = [1, 2, 3] below [sweep], or give --table")
        if options.method == "sobol" and options.samples is None:
            raise InputError("samples: is missing; add the number of cases, like samples = 64")
        if options.method == "grid" and options.samples is not None:
            raise InputError('samples: belongs to method = "sobol"; remove one of the two')
        if options.samples is None:
            return _grid(axes)
        _check_size(options.samples)
        points = partial(_sobol, list(axes.values()), options.samples, options.seed)
        return CaseRows(list(axes), options.samples, lambda: _rows(list(axes), points()))


def axis_of(file: CaseFile, name: str, given: Any, table: str = "sweep") -> Sequence[Any] | Span:
    """The values of one parameter; a span if they are left to the Sobol sample."""
    place, model = f"{file.source}: {table}: {name}", file.study.parameters
    if not isinstance(given, Mapping):
        values = given.tolist() if isinstance(given, np.ndarray) else given
        if not isinstance(values, list | tuple | range) or not values:
            raise InputError(f"{place}: must be a list of values, like [1, 2], or {{ from = 1, to = 2, count = 5 }}")
        return values
    keys = ["from", "to", "count", "scale"]
    with about(place):
        given = keys_as_declared(given, keys)
        if unknown := [key for key in given if key not in keys]:
            raise InputError(f'{unknown[0]}: unknown key; write {{ from = 1, to = 9, count = 5, scale = "log" }}')
    settings = validated(SpanSettings, given, place, file.folder)
    with about(place):
        span = _span(settings, model, name)
        if settings.count is None:
            return span
        _check_size(settings.count)
        if settings.count == 1 and span.start != span.end:
            raise InputError("count: must be 2 or more to reach both ends")
        return list(dict.fromkeys(span.at(step / max(settings.count - 1, 1)) for step in range(settings.count)))


def _span(settings: SpanSettings, model: type[Parameters], name: str) -> Span:
    unit, annotation = model.unit_of(name), model.model_fields[name].annotation
    if unit is None:
        raise InputError("is not a number, so it has no range; list its values")
    start, end = to_number(settings.start, unit), to_number(settings.to, unit)
    if max(abs(start), abs(end)) > 1e100:
        raise InputError("from and to are too large; check the unit")
    if settings.scale == "log" and min(start, end) < 1e-100:
        raise InputError('scale: "log" needs from and to above zero; use "linear"')
    return Span(start, end, settings.scale == "log", int in (annotation, *typing.get_args(annotation)))


def _check_size(count: int) -> None:
    if count > MAX_CASES:
        raise InputError(f"has {count:,} cases, and the limit is {MAX_CASES:,}; use fewer values or a Sobol sample")


def _grid(axes: Mapping[str, Sequence[Any] | Span]) -> CaseRows:
    """The last parameter changes fastest."""
    lists = []
    for name, axis in axes.items():
        if isinstance(axis, Span):
            raise InputError(f"{name}: count: is missing; add it for a grid, or add samples = 64 for a Sobol sample")
        lists.append(axis)
    count = math.prod(map(len, lists))
    _check_size(count)
    return CaseRows(list(axes), count, lambda: _rows(list(axes), itertools.product(*lists)))


def sobol_points(dimensions: int, seed: int) -> Iterator[list[float]]:
    """Without end. A larger sample with the same seed begins with the smaller one, so it reuses that one's results."""
    from scipy.stats import qmc

    sampler = qmc.Sobol(dimensions, rng=seed)
    while True:
        yield from sampler.random(_SOBOL_BLOCK).tolist()


def _sobol(axes: Sequence[Sequence[Any] | Span], count: int, seed: int) -> Iterator[Sequence[Any]]:
    for point in itertools.islice(sobol_points(len(axes), seed), count):
        yield [value_on(axis, fraction) for axis, fraction in zip(axes, point, strict=True)]


def value_on(axis: Sequence[Any] | Span, fraction: float) -> Any:
    """Each value of a list has an equal share of the way from 0 to 1."""
    return axis.at(fraction) if isinstance(axis, Span) else axis[min(int(fraction * len(axis)), len(axis) - 1)]


def _rows(names: Sequence[str], points: Iterator[Sequence[Any]]) -> Iterator[CaseRow]:
    for point in points:
        changes = dict(zip(names, point, strict=True))
        yield CaseRow(", ".join(f"{name} = {value!s:.60}" for name, value in changes.items()), changes)
