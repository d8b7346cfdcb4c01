"""The parameters of a case as coordinates of about unit size, for a regression."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from meshes.mesh import Floats
from validation.assessment.candidates import as_number

Inputs = Sequence[Mapping[str, Any]]
Column = Callable[[Inputs], Floats]
_MOST_CHOICES = 12  # more distinct words than this are free text, such as a generatrix
_ALIKE = 0.9999  # the correlation at which one coordinate only repeats another


class Features:
    """Their scales come from an even sample of the domain."""

    def __init__(self, names: Sequence[str], sample: Inputs) -> None:
        readers = [reader for name in names for reader in _readers(name, sample)]
        self._columns = _distinct([_scaled(reader, sample) for reader in readers], sample)
        positive = [reader for reader in readers if (reader(sample) > 0).all()]
        self._logs = _distinct([partial(_logarithm, reader) for reader in positive], sample)

    def coordinates(self, inputs: Inputs) -> Floats:
        return _table(self._columns or [lambda rows: np.zeros(len(rows))], inputs)

    def logarithms(self, inputs: Inputs) -> Floats:
        """Of the numbers that are always positive. A power law is linear in them."""
        return _table(self._logs, inputs)


def _table(columns: Sequence[Column], inputs: Inputs) -> Floats:
    return np.reshape([column(inputs) for column in columns], (len(columns), len(inputs))).T


def _readers(name: str, sample: Inputs) -> Iterator[Column]:
    """A number gives its value, a list of numbers its sum and length, and anything else a 0 or 1 for each choice."""

    def read(convert: Callable[[Any], float], inputs: Inputs) -> Floats:
        return np.array([convert(row.get(name)) for row in inputs], float)

    yield partial(read, as_number)
    yield partial(read, lambda value: sum(map(as_number, value)) if isinstance(value, list) else np.nan)
    yield partial(read, lambda value: len(value) if isinstance(value, list) else np.nan)
    choices = sorted({_choice(row.get(name)) for row in sample})
    for choice in choices[1:] if len(choices) <= _MOST_CHOICES else ():
        yield partial(read, partial(lambda chosen, value: _choice(value) == chosen, choice))


def _choice(value: object) -> str:
    return "number" if isinstance(value, list) or not np.isnan(as_number(value)) else repr(value)


def _logarithm(reader: Column, inputs: Inputs) -> Floats:
    return np.log(np.fmax(reader(inputs), np.finfo(float).tiny))


def _scaled(reader: Column, sample: Inputs) -> Column:
    """From 0 to 1, on the scale that spreads the sample most evenly. A missing number counts as the median."""
    values = reader(sample)
    values = values[np.isfinite(values)]
    if not len(values) or not np.ptp(values):
        return lambda inputs: np.zeros(len(inputs))
    least = np.abs(values[values != 0]).min()
    scales: list[Callable[[Floats], Floats]] = [_unchanged, partial(_signed_log, least / 10)]
    scale = min(scales, key=lambda one: _unevenness(one(values)))
    low, high, median = scale(values).min(), scale(values).max(), np.median(values)
    return lambda inputs: (scale(np.nan_to_num(reader(inputs), nan=median)) - low) / (high - low)


def _unchanged(values: Floats) -> Floats:
    return values


def _signed_log(linear_below: float, values: Floats) -> Floats:
    return np.arcsinh(values / linear_below)


def _unevenness(values: Floats) -> float:
    spread = (np.sort(values) - values.min()) / np.ptp(values)
    return float(np.abs(spread - np.linspace(0, 1, len(values))).mean())


def _distinct(columns: Sequence[Column], sample: Inputs) -> list[Column]:
    """Without those that are constant, or that repeat an earlier one."""
    kept: list[tuple[Column, Floats]] = []
    for column in columns:
        values = column(sample)
        if np.ptp(values) > 1e-9 and all(abs(np.corrcoef(values, other)[0, 1]) < _ALIKE for _, other in kept):
            kept.append((column, values))
    return [column for column, _ in kept]
