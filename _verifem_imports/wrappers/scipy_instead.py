"""Our own root finder, minimiser and spline, which SciPy's have replaced."""

from collections.abc import Callable

from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq, minimize_scalar

from meshes.mesh import Floats


def root_between(function: Callable[[float], float], start: float, end: float, tolerance: float = 1e-15) -> float:
    try:
        return brentq(function, start, end, xtol=tolerance, maxiter=500)
    except ValueError as error:
        raise ValueError(f"the equation has no root in its range ({error})") from error


def least_between(function: Callable[[float], float], start: float, end: float, tolerance: float) -> float:
    return float(minimize_scalar(function, bounds=sorted([start, end]), options={"xatol": tolerance}).x)


class Spline:
    def __init__(self, knots: Floats, points: Floats) -> None:
        self._spline = CubicSpline(knots, points)

    def __call__(self, places: ArrayLike, derivative: int = 0) -> Floats:
        return self._spline(places, derivative)
