"""Limits on at most three numbers, within which a formula is expected to agree."""

import itertools
import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from meshes.mesh import Floats
from validation.assessment.boxes import largest_box
from validation.assessment.rule_variables import RuleVariable

Limits = Mapping[str, tuple[float, float]]
MOST_VARIABLES = 3
LEAST_SHARE = 0.02  # of the domain; a smaller rule would rest on no drawn case
_MEAN_RISK = 0.003  # of not agreeing, among the cases inside a rule
_WORTH_A_VARIABLE = 1.04  # how many times larger a rule must be for having one more variable
_WORTH_A_UNIT = 1.5  # and for having one with a unit, which carries over to no part of another size
_WORTH_A_CHANGE = 1.15  # and for being in other variables than before
_TRIED = {1: 20, 2: 4, 3: 3}  # sets of variables of each size, the purest first
_COARSE = {1: 16, 2: 8, 3: 5}  # cells on each axis, for judging the purity


class RuleFinder:
    """`weights` are those of the even sample. No case inside a rule is as likely as `too_risky` not to agree."""

    def __init__(self, variables: Sequence[RuleVariable], weights: Floats, too_risky: float) -> None:
        self.variables, self.weights, self._too_risky = variables, weights, too_risky
        self._cells = {variable: variable.cells() for variable in variables}

    def limits(self, risks: Floats, ratios: Floats, earlier: Limits) -> Limits | None:
        """`risks` is NaN where the formula does not apply. One that agrees everywhere gets its driver's whole range.

        The variables of an `earlier` rule are kept if they do nearly as well, since that rule has been tested.
        """
        applies = np.isfinite(risks)
        weights, risks = self.weights * applies, np.nan_to_num(risks)
        least = LEAST_SHARE * self.weights.sum()
        if not self.variables or weights[risks < self._too_risky].sum() < least:
            return None
        plain = [variable for variable in self.variables if variable.is_dimensionless]
        if risks.max() < self._too_risky and weights @ risks <= _MEAN_RISK * weights.sum():
            driver = self.driver(ratios) or self.variables[0]
            driver = plain[0] if plain and not driver.is_dimensionless else driver
            return {driver.name: (float(driver.lows[0]), float(driver.highs[-1]))}
        weight, limits = self._largest(plain, weights, risks)
        if len(plain) < len(self.variables) and _WORTH_A_UNIT * weight < weights[risks < self._too_risky].sum():
            larger, with_units = self._largest(self.variables, weights, risks)
            weight, limits = (larger, with_units) if larger > _WORTH_A_UNIT * weight else (weight, limits)
        if kept := [variable for variable in self.variables if variable.name in earlier]:
            tested, in_the_same = self._box(kept, weights, risks)
            if len(kept) <= len(limits) and _WORTH_A_CHANGE * tested >= weight:
                weight, limits = tested, in_the_same
        return limits if weight >= least else None

    def driver(self, ratios: Floats) -> RuleVariable | None:
        """The variable that explains most of the variance of the error."""
        weights = self.weights * np.isfinite(ratios)
        if not self.variables or not weights.any():
            return None
        centred = np.nan_to_num(ratios - np.average(np.nan_to_num(ratios), weights=weights))
        explained = [self._explained([variable], weights, centred) for variable in self.variables]
        preferred = [1 if variable.is_dimensionless else 1 / _WORTH_A_UNIT for variable in self.variables]
        return self.variables[int(np.round(np.multiply(explained, preferred) / (max(explained) or 1), 2).argmax())]

    def _largest(self, variables: Sequence[RuleVariable], weights: Floats, risks: Floats) -> tuple[float, Limits]:
        best: tuple[float, Limits] = 0.0, {}
        attainable = weights[risks < self._too_risky].sum()
        for size in range(1, MOST_VARIABLES + 1):
            if _WORTH_A_VARIABLE * best[0] >= attainable:
                break
            # A case that was sought out has no weight, but it may be the only one that fails.
            counted = weights + (risks >= self._too_risky)
            sets = sorted(
                itertools.combinations(variables, size), key=lambda one: -self._explained(one, counted, risks)
            )
            found = [self._box(chosen, weights, risks) for chosen in sets[: _TRIED[size]]]
            largest = max(found, key=lambda pair: pair[0], default=best)
            best = largest if largest[0] > _WORTH_A_VARIABLE * best[0] else best
        return best

    def _explained(self, variables: Sequence[RuleVariable], weights: Floats, values: Floats) -> float:
        """The sum of squares of the values' means, on a coarse grid of these variables."""
        count = _COARSE[len(variables)]
        coarse = [self._cells[variable][0] * count // len(variable.lows) for variable in variables]
        cells = np.ravel_multi_index(coarse, [count] * len(variables))
        sizes, sums = np.bincount(cells, weights), np.bincount(cells, weights * values)
        return float((sums[sizes > 0] ** 2 / sizes[sizes > 0]).sum())

    def _box(self, variables: Sequence[RuleVariable], weights: Floats, risks: Floats) -> tuple[float, Limits]:
        shape = tuple(len(variable.lows) for variable in variables)
        cells = [self._cells[variable] for variable in variables]
        sides = [np.ravel_multi_index(chosen, shape) for chosen in itertools.product(*cells)]

        def on_the_grid(values: ArrayLike, side: NDArray[np.intp] = sides[0]) -> Floats:
            return np.bincount(side, values, math.prod(shape)).reshape(shape).astype(float)

        forbidden = np.sum([on_the_grid(risks >= self._too_risky, side) for side in sides], axis=0)
        weight, box = largest_box(on_the_grid(weights), on_the_grid(weights * risks), forbidden, _MEAN_RISK)
        limits = {
            variable.name: (float(variable.lows[first]), float(variable.highs[beyond - 1]))
            for variable, (first, beyond) in zip(variables, box, strict=True)
        }
        return weight, limits
