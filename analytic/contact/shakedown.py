"""The shakedown limit of a Hertzian contact that rolls without friction."""

import math

import scipy

from analytic.checks import require_non_negative


def alternating_shear_limit(rolling_over_lateral: float) -> float:
    """p0/k at which the shear stress τxz below the patch swings between ±k: 2T (T + 1)/sqrt(2T - 1).

    (T² - 1)(2T - 1) is the square of the ratio of the semi-axes, which is 0 for a line. For a line this is the limit
    of shakedown, and otherwise an upper bound on it. Source: Lundberg and Palmgren's shear stress, and Johnson's
    theory of shakedown; recalled.

    >>> round(alternating_shear_limit(0), 3), round(alternating_shear_limit(1), 3)
    (4.0, 4.675)
    """
    require_non_negative(rolling_over_lateral=rolling_over_lateral)
    root = scipy.optimize.brentq(
        lambda t: (t**2 - 1) * (2 * t - 1) - rolling_over_lateral**2, 1, 2 + rolling_over_lateral
    )
    return 2 * root * (root + 1) / math.sqrt(2 * root - 1)
