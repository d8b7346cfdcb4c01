"""Statistics of the model factor θ = FE / formula, after EN 1990, Annex D7, and the JCSS Probabilistic Model Code."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import stats

COVERAGE = 0.95
FEWEST_CASES = 3  # EN 1990's table gives no k_n below this
_NOT_LOGNORMAL = 0.01  # a p-value of Shapiro and Wilk's test
_LEAST_SCATTER = 0.002  # of ln θ; below it the scatter is that of the meshes, and its shape means nothing
_MOST_TESTED = 5000  # cases; SciPy's p-value holds up to this


@dataclass(frozen=True)
class Fractile:
    """`factor` takes θ to be lognormal. `of_sample` is given only where it is far from that."""

    factor: float
    of_sample: float | None


def k_n(count: int) -> float:
    """How many standard deviations the 5 % fractile lies from the mean of so many values of unknown scatter.

    >>> round(k_n(10), 2)
    1.92
    """
    return float(stats.t.ppf(COVERAGE, count - 1)) * math.sqrt(1 + 1 / count)


def mean_and_cov(factors: Sequence[float]) -> tuple[float | None, float | None]:
    """The sample's mean, and its standard deviation over the size of that mean."""
    if not factors:
        return None, None
    mean = float(np.mean(factors))
    return mean, float(np.std(factors, ddof=1)) / abs(mean) if len(factors) > 1 and mean else None


def fractile(factors: Sequence[float], safe: Literal["high", "low"]) -> Fractile | None:
    """The factor that makes a formula safe in 95 % of cases. None for too few cases, or for an opposite sign."""
    if len(factors) < FEWEST_CASES or min(factors) <= 0:
        return None
    logs, side = np.log(factors), 1 if safe == "high" else -1
    scatter = float(logs.std(ddof=1))
    factor = math.exp(logs.mean() + side * k_n(len(logs)) * scatter)
    if scatter < _LEAST_SCATTER or stats.shapiro(logs[:_MOST_TESTED]).pvalue >= _NOT_LOGNORMAL:
        return Fractile(factor, None)
    return Fractile(factor, side * float(np.quantile(side * np.asarray(factors), COVERAGE, method="inverted_cdf")))
