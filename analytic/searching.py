"""A root and a minimum of a function of one number.

SciPy has both, but importing its `optimize` takes longer than solving a plane tooth. Tests hold these to it.
"""

import math
from collections.abc import Callable

_ROUND_OFF = 2e-16
_GOLDEN = (math.sqrt(5) - 1) / 2


def root_between(function: Callable[[float], float], start: float, end: float, tolerance: float = 1e-15) -> float:
    """By Chandrupatla's method: inverse parabolas where they are safe, and halving elsewhere.

    Raises ValueError unless the function changes its sign between the two ends.

    >>> round(root_between(math.cos, 0, 2), 14)
    1.5707963267949
    """
    a, b = float(start), float(end)
    fa, fb = float(function(a)), float(function(b))
    if not (fa <= 0 <= fb or fb <= 0 <= fa):
        raise ValueError("the equation has no root in its range")
    share = 0.5
    while fa and fb and (least := (2 * _ROUND_OFF * abs(a) + tolerance) / abs(b - a)) < 0.5:
        x = a + min(max(share, least), 1 - least) * (b - a)
        fx = float(function(x))
        if math.isnan(fx):
            raise ValueError("the equation has no value in a part of its range")
        c, fc, b, fb = (a, fa, b, fb) if (fx < 0) == (fa < 0) else (b, fb, a, fa)
        a, fa = x, fx
        place, height = (a - b) / (c - b), (fa - fb) / (fc - fb)
        share = 0.5
        if height * height < place and (1 - height) * (1 - height) < 1 - place:
            share = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
    return a if abs(fa) < abs(fb) else b


def least_between(function: Callable[[float], float], start: float, end: float, tolerance: float) -> float:
    """The place of the one minimum, by golden sections.

    >>> round(least_between(math.cos, 2, 4, 1e-7), 6)
    3.141593
    """
    inner = start + _GOLDEN * (end - start)
    lowest = function(inner)
    while abs(end - start) > tolerance + 4 * _ROUND_OFF * abs(inner):
        other = end - _GOLDEN * (end - start)
        if (value := function(other)) < lowest:
            end, inner, lowest = inner, other, value
        else:
            start, end = end, other
    return float(inner)
