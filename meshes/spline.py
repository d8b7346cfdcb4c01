"""The cubic spline through points, with the not-a-knot condition at its ends.

SciPy has it, but importing its `interpolate` takes longer than solving a plane tooth. A test holds this to it.
"""

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from meshes.mesh import Floats


class Spline:
    """Of points (knot, axis) against rising knots. Beyond its ends, the last pieces go on."""

    def __init__(self, knots: Floats, points: Floats) -> None:
        steps = np.diff(knots)[:, None]
        if not (len(steps) and steps.min() > 0 and np.isfinite(points).all()):
            raise ValueError("a curve needs two or more finite points, each apart from the one before")
        chords = np.diff(points, axis=0) / steps
        slopes = _slopes(steps[:, 0], chords) if len(knots) > 3 else _slopes_of_one_polynomial(knots, points)
        excess = (slopes[:-1] + slopes[1:] - 2 * chords) / steps
        self._knots = knots
        terms = np.array([points[:-1], slopes[:-1], (chords - slopes[:-1]) / steps - excess, excess / steps])
        self._terms = terms, terms[1:] * [[[1]], [[2]], [[3]]], terms[2:] * [[[2]], [[6]]]  # and of two derivatives

    def __call__(self, places: ArrayLike, derivative: int = 0) -> Floats:
        places = np.asarray(places, dtype=float)
        pieces = self._knots[1:-1].searchsorted(places, side="right")
        offsets = (places - self._knots[pieces])[..., None]
        *lower, found = self._terms[derivative].take(pieces, axis=1)
        for term in reversed(lower):
            found = found * offsets + term
        return found


def _slopes_of_one_polynomial(knots: Floats, points: Floats) -> Floats:
    terms = polynomial.polyfit(knots - knots[0], points, len(knots) - 1)
    return polynomial.polyval(knots - knots[0], polynomial.polyder(terms)).T


def _slopes(steps: Floats, chords: Floats) -> Floats:
    """At the knots, from the tridiagonal system that makes the curvature continuous."""
    first, last = steps[0] + steps[1], steps[-1] + steps[-2]
    below, above = np.r_[0, steps[1:], last], np.r_[first, steps[:-1], 0]
    diagonal = np.r_[steps[1], 2 * (steps[:-1] + steps[1:]), steps[-2]]
    right = np.vstack(
        [
            ((steps[0] + 2 * first) * steps[1] * chords[0] + steps[0] ** 2 * chords[1]) / first,
            3 * (steps[1:, None] * chords[:-1] + steps[:-1, None] * chords[1:]),
            ((steps[-1] + 2 * last) * steps[-2] * chords[-1] + steps[-1] ** 2 * chords[-2]) / last,
        ]
    )
    bands = below.tolist(), diagonal.tolist(), above.tolist()
    return np.array([_tridiagonal_solution(*bands, column) for column in right.T.tolist()]).T


def _tridiagonal_solution(
    below: list[float], diagonal: list[float], above: list[float], right: list[float]
) -> list[float]:
    """By Thomas's algorithm, on plain numbers, which are quicker one at a time than numpy's."""
    ratios, values = [0.0], [0.0]
    for low, middle, high, given in zip(below, diagonal, above, right, strict=True):
        pivot = middle - low * ratios[-1]
        ratios.append(high / pivot)
        values.append((given - low * values[-1]) / pivot)
    for row in reversed(range(1, len(right))):
        values[row] -= ratios[row] * values[row + 1]
    return values[1:]
