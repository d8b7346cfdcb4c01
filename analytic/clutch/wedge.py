"""The tangent-length method for a friction clutch whose face is a surface of revolution.

The generatrix is y(x): x along the axis and y the radius, in mm. Its slope y' = tan α is `math.inf` on a flat disc.
Source: Malashchenko and Karnaukh, on safety friction clutches with curved faces, whose numbering is kept.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq

from analytic.checks import require_positive

Array = NDArray[np.float64]
Quadratic = tuple[float, float, float]

# The paper's table of Φ against x, and its fit (3), highest power first. Both are for y = exp(0.1 x) only.
PRINTED_TABLE = {3: 7.53, 6: 5.64, 12: 3.2, 18: 1.94, 24: 1.3}
_TABLE_X, _TABLE_VALUES = tuple(PRINTED_TABLE), tuple(PRINTED_TABLE.values())
PRINTED_FIT: Quadratic = (0.01, -0.67, 9.32)
PRINTED_WORKING_ZONE = (9.9, 24.0)
# Reconstructed: the numerator is damaged in our copy. The paper's own checks on a cone and a disc leave the factor out.
JOURNAL_FACTOR = 4 / math.pi
SELF_LOCKING_ANGLE = math.radians(15)


def tangent_length(radius: ArrayLike, slope: ArrayLike) -> Array:
    """(1) l_g = |y / y'| sqrt(1 + y'²), the tangent's length [mm] from the face to the axis. Printed.

    >>> round(float(tangent_length(3, 0.75)), 9)
    5.0
    """
    return np.abs(np.asarray(radius, float)) * wedge_factor(slope)


def wedge_factor(slope: ArrayLike) -> Array:
    """Φ = l_g / y = 1 / sin α: 1 on a disc and infinite on a cylinder. Printed.

    >>> wedge_factor([1, math.inf]).round(4).tolist()
    [1.4142, 1.0]
    """
    with np.errstate(divide="ignore"):
        return np.hypot(1, 1 / np.asarray(slope, float))


def variable_friction(friction: float, slope: ArrayLike, *, journal_factor: float = 1) -> Array:
    """(2) f_var = f' Φ, where f' is f times the journal factor. Printed.

    >>> round(float(variable_friction(0.3, math.tan(math.radians(30)))), 9)
    0.6
    """
    require_positive(friction=friction, journal_factor=journal_factor)
    return journal_factor * friction * wedge_factor(slope)


def fitted_wedge_factor(x: ArrayLike, fit: Quadratic = PRINTED_FIT) -> Array:
    """(3) Φ ≈ 0.01 x² - 0.67 x + 9.32, for y = exp(0.1 x) and x from 3 to 24 mm. Printed.

    It is wrong in the working zone: Φ cannot be below 1, but the fit is from 16.5 mm, and negative from 19.7 mm.

    >>> fitted_wedge_factor([3, 24]).round(2).tolist()
    [7.4, -1.0]
    """
    return np.asarray(np.polyval(fit, np.asarray(x, float)))


def fitted_variable_friction(
    friction: float, x: ArrayLike, fit: Quadratic = PRINTED_FIT, *, journal_factor: float = JOURNAL_FACTOR
) -> Array:
    """(4) f_var = (4/π) f (0.01 x² - 0.67 x + 9.32), with the range and the fault of (3). Reconstructed.

    >>> round(float(fitted_variable_friction(0.3, 12)), 3)
    1.039
    """
    require_positive(friction=friction, journal_factor=journal_factor)
    return journal_factor * friction * fitted_wedge_factor(x, fit)


def refit_wedge_factor(x: ArrayLike = _TABLE_X, values: ArrayLike = _TABLE_VALUES) -> Quadratic:
    """Least-squares quadratic through values of Φ, by default the paper's table: what (3) should have been.

    >>> np.round(refit_wedge_factor(), 4).tolist()[0]
    0.0145
    """
    positions, factors = np.asarray(x, float), np.asarray(values, float)
    if len(np.unique(positions)) < 3 or not np.all(np.isfinite(factors)):
        raise ValueError("a quadratic fit needs finite values at three or more different x")
    square, linear, constant = np.polyfit(positions, factors, 2).tolist()
    return square, linear, constant


def is_self_locking(slope: ArrayLike, locking_angle: float = SELF_LOCKING_ANGLE) -> NDArray[np.bool_]:
    """(5) The face locks where |y'| < tan 15°, which the paper rounds to 0.27. The angle is in radians. Printed.

    >>> is_self_locking([0.26, 0.27]).tolist()
    [True, False]
    """
    return np.abs(np.asarray(slope, float)) < math.tan(locking_angle)


def self_locking_boundary(
    slope: Callable[[float], float], x_start: float, x_end: float, locking_angle: float = SELF_LOCKING_ANGLE
) -> float | None:
    """The first x [mm] at which (5) changes, searched in 1000 steps; None if the face locks everywhere or nowhere.

    >>> round(self_locking_boundary(lambda x: 0.1 * math.exp(0.1 * x), 0, 24), 2)
    9.86
    """

    def margin(x: float) -> float:
        return math.atan(abs(slope(x))) - locking_angle

    positions = np.linspace(x_start, x_end, 1001).tolist()
    changes = np.flatnonzero(np.diff([margin(x) < 0 for x in positions]))
    return brentq(margin, positions[changes[0]], positions[changes[0] + 1]) if len(changes) else None
