"""A formula's smooth trend over a domain. What sticks out of it is a kink, a jump or a typing error."""

import math

import numpy as np
from sklearn.preprocessing import PolynomialFeatures

from meshes.mesh import Floats

_MOST_TERMS, _HIGHEST_DEGREE = 260, 7
_CASES_FOR_A_TERM = 4
_OUTLIER = 6.0  # robust standard deviations
_LEAST_DEVIATION = 0.001  # of the logarithm; less than our own error bars
_TRIMMINGS = 3
_DEVIATIONS_IN_A_MEDIAN = 1.4826  # of the size of normal errors


class Terms:
    """A power law, and a polynomial of as high a degree as the number of cases bears."""

    def __init__(self, dimensions: int, cases: int) -> None:
        most = min(_MOST_TERMS, cases // _CASES_FOR_A_TERM)
        degrees = [degree for degree in range(1, _HIGHEST_DEGREE + 1) if math.comb(dimensions + degree, degree) <= most]
        self._polynomial = PolynomialFeatures(max(degrees, default=1)).fit(np.zeros((1, dimensions)))
        self._linear = 1 + dimensions

    def __call__(self, coordinates: Floats, logarithms: Floats) -> Floats:
        return np.hstack([logarithms, self._polynomial.transform(2 * coordinates - 1)])

    def linear_part(self, terms: Floats) -> Floats:
        return terms[:, : terms.shape[1] - self._polynomial.n_output_features_ + self._linear]


class Trend:
    """Least squares without the outliers. `logs` are the logarithms of a formula's values, and may hold NaN."""

    def __init__(self, terms: Floats, logs: Floats) -> None:
        known = kept = np.isfinite(logs)
        for _ in range(_TRIMMINGS):
            normal = terms[kept].T @ terms[kept]
            self._coefficients = np.linalg.lstsq(normal, terms[kept].T @ logs[kept], rcond=1e-13)[0]
            misfits = np.abs(logs - self(terms))
            deviation = _DEVIATIONS_IN_A_MEDIAN * np.median(misfits[known]) if known.any() else math.inf
            self.tolerance = _OUTLIER * max(float(deviation), _LEAST_DEVIATION)
            kept = misfits <= self.tolerance

    def __call__(self, terms: Floats) -> Floats:
        return terms @ self._coefficients

    def excess(self, terms: Floats, logs: Floats) -> Floats:
        """By how much each value lies beyond the tolerance around the trend; zero for nearly all."""
        misfits = logs - self(terms)
        return misfits - misfits.clip(-self.tolerance, self.tolerance)
