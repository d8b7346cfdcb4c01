"""Gaussian process regression on a few dozen solved cases, with an honest standard deviation."""

import warnings
from collections.abc import Callable

import numpy as np
from scipy.linalg import cho_solve
from scipy.optimize import minimize
from sklearn.exceptions import ConvergenceWarning
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import ConstantKernel, Matern, WhiteKernel

from meshes.mesh import Floats

_FEWEST_CASES = 4
_MOST_CASES = 300  # the latest ones; the cost grows with the cube
_FLAT = 4e-4  # a scatter that is below the meshes' own, so that there is nothing to learn
_UNKNOWN = 0.2  # the standard deviation where there are too few cases to tell
_LENGTH = 2.0  # the likeliest correlation length, in sides of the domain: errors of formulas vary slowly
_PRIOR_WIDTH = 1.5  # of the logarithms of the lengths and of the amplitude; without it few cases overfit them
_NOISE = 2e-4  # the least noise of an FE value, as a fraction
_STEPS = 25
_CAUTION = 1.2  # hyperparameters from the same few cases understate the deviation


class Regression:
    """`misfit` is the root mean square error of each case, predicted from the others."""

    def __init__(self, coordinates: Floats, values: Floats) -> None:
        coordinates, values = coordinates[-_MOST_CASES:], values[-_MOST_CASES:]
        self._mean, self._scatter = float(values.mean()), float(values.std())
        self.misfit = self._scatter if len(values) >= _FEWEST_CASES else _UNKNOWN
        self._process = None
        if len(values) < _FEWEST_CASES or self._scatter < _FLAT:
            return
        least_noise = min((_NOISE / self._scatter) ** 2, 0.5)
        smooth = ConstantKernel(4.0, (0.01, 1e4)) * Matern(np.full(coordinates.shape[1], _LENGTH), (0.05, 300), nu=2.5)
        kernel = smooth + WhiteKernel(max(least_noise, 0.01), (least_noise, 1.0))
        self._process = GaussianProcessRegressor(kernel, alpha=1e-8, optimizer=_most_probable)
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):  # a length at its bound is fine
            self._process.fit(coordinates, (values - self._mean) / self._scatter)
        precisions = cho_solve((self._process.L_, True), np.eye(len(values))).diagonal()
        left_out = self._process.alpha_ / precisions
        self.misfit = self._scatter * float(np.sqrt(np.mean(left_out**2)))
        self._widening = _CAUTION * max(1.0, float(np.sqrt(np.mean(left_out**2 * precisions))))

    def __call__(self, coordinates: Floats) -> tuple[Floats, Floats]:
        """The expected values, and their standard deviations."""
        if self._process is None or not len(coordinates):
            return np.full(len(coordinates), self._mean), np.full(len(coordinates), max(self.misfit, _NOISE))
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # a variance of zero, less round-off
            mean, deviation = self._process.predict(coordinates, return_std=True)
        return self._mean + self._scatter * mean, self._scatter * self._widening * deviation


def _most_probable(
    objective: Callable[[Floats], tuple[float, Floats]], start: Floats, bounds: Floats
) -> tuple[Floats, float]:
    """The likelihood times a normal prior on all hyperparameters but the last, which is the noise."""
    stiffness = np.append(np.full(len(start) - 1, _PRIOR_WIDTH**-2), 0)

    def with_prior(logs: Floats) -> tuple[float, Floats]:
        value, gradient = objective(logs)
        pull = stiffness * (logs - start)
        return value + pull @ (logs - start) / 2, gradient + pull

    found = minimize(with_prior, start, jac=True, bounds=bounds, method="L-BFGS-B", options={"maxfun": _STEPS})
    return found.x, found.fun
