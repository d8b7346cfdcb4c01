"""The numbers in which a rule may be stated, each cut into cells that end at round values."""

import math
import re
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from meshes.mesh import Floats
from validation.assessment.candidates import Candidates
from validation.assessment.population import derived_parameters
from validation.core.study import Study

_CELLS = 64
_OUTER_DIGITS = 3


@dataclass(frozen=True, eq=False)
class RuleVariable:
    """`values` has one for each candidate. Cell k reaches from `lows[k]` to `highs[k]`."""

    name: str
    unit: str
    values: Floats
    lows: Floats
    highs: Floats

    @property
    def is_dimensionless(self) -> bool:
        return self.unit in ("", "deg", "modules")

    def cells(self) -> tuple[NDArray[np.int_], NDArray[np.int_]]:
        """The first and the last cell of each candidate. They differ for one that lies on the edge between two."""
        first, last = self.highs.searchsorted(self.values), self.lows.searchsorted(self.values, "right") - 1
        return first.clip(0, len(self.lows) - 1), last.clip(0, len(self.lows) - 1)


def rule_variables(candidates: Candidates) -> list[RuleVariable]:
    """The groups and the varied parameters that are a number in every case. Groups come first, and so win a tie."""
    population, even = candidates.population, candidates.weights > 0
    study, groups = population.file.study, population.groups.expressions
    varied = [name for changes in candidates.changes for name in changes]
    found = []
    for name in dict.fromkeys([*groups, *_derived_numbers(study, candidates), *varied]):
        values = candidates.numbers(name)
        if np.isfinite(values[even]).all() and np.ptp(values[even]) > 1e-9 * np.abs(values[even]).max():
            unit = "" if name in groups else study.parameters.unit_of(name) or ""
            found.append(RuleVariable(name, unit, values, *_cells(values, candidates.weights)))
    return found


def _derived_numbers(study: Study[Any], candidates: Candidates) -> list[str]:
    """Of a user's part: those that a formula's range names, and those that are a ratio of two like parameters."""
    model, derived = study.parameters, derived_parameters(study.parameters)
    in_ranges = {name for formula in candidates.population.file.formulas for name in formula.settings.range}

    def is_ratio(name: str) -> bool:
        names = derived[name].names
        is_quotient = re.fullmatch(r"\s*([\d.]+\s*\*\s*)?\w+\s*/\s*\w+\s*", derived[name].text)
        return bool(is_quotient) and len(names) == 2 and len({model.unit_of(one) for one in names}) == 1

    return [name for name in derived if name in in_ranges or is_ratio(name)]


def _cells(values: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Of about equal weight. Whole numbers and listed values fall inside a cell, never between two."""
    known = np.isfinite(values)
    distinct = np.unique(values[known])
    cuts = np.quantile(np.repeat(values, weights.astype(int)), np.linspace(0, 1, _CELLS + 1), method="nearest")
    if len(distinct) <= _CELLS or (distinct == distinct.round()).all():
        firsts = np.arange(len(distinct)) if len(distinct) <= _CELLS else np.unique([0, *distinct.searchsorted(cuts)])
        return distinct[firsts], distinct[np.append(firsts[1:], len(distinct)) - 1]
    inner = [_rounded(cut, (after - before) / 2) for before, cut, after in zip(cuts, cuts[1:], cuts[2:], strict=False)]
    low, high = _outward(distinct[0], ROUND_FLOOR), _outward(distinct[-1], ROUND_CEILING)
    edges = np.unique(np.clip([low, *inner, high], low, high))
    return edges[:-1], edges[1:]


def _rounded(value: float, width: float) -> float:
    """To no more digits than the width of its cell needs."""
    return round(float(value), -math.floor(math.log10(2 * width))) + 0.0 if width > 0 else float(value)


def _outward(value: float, rounding: str) -> float:
    exact = Decimal(repr(float(value)))
    return float(exact.quantize(Decimal(1).scaleb(exact.adjusted() + 1 - _OUTER_DIGITS), rounding))
