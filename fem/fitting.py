"""Smooth measurements from sampled fields. A window holds a fixed number of samples, so it shrinks with the mesh."""

import math
from collections.abc import Callable, Sequence
from itertools import product

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from meshes.mesh import Floats

_BEYOND_THE_LAST = 1.1  # times the distance of the furthest sample, where the weights reach zero
_ILL_POSED = 1e-6  # a term that the samples determine less well than this is left out


def peak_along(position: Floats, values: Floats, window: int = 6, degree: int = 4) -> tuple[float, float]:
    """Place and height of the maximum of a polynomial through the `window` samples on each side of the largest."""
    order = np.argsort(position)
    position, values = position[order], values[order]
    top = int(np.argmax(values))
    near = slice(max(top - window, 0), top + window + 1)
    curve = Polynomial.fit(position[near], values[near], min(degree, len(position[near]) - 1))
    low, high = position[max(top - 2, 0)], position[min(top + 2, len(position) - 1)]
    places = [low, high, *(root.real for root in curve.deriv().roots() if low < root.real < high)]
    best = max(places, key=curve)
    return float(best), float(curve(best))


def value_at(
    point: ArrayLike,
    positions: Floats,
    values: Floats,
    count: int,
    degree: int = 3,
    even: Sequence[int] = (),
    weights: Floats | None = None,
) -> Floats:
    """A field at a point, from a weighted polynomial fit to the `count` nearest samples.

    The field is even about the point along the axes in `even`. The weights fade to zero at the rim of the window, so
    the result moves smoothly with the point.
    """
    offsets = positions - np.asarray(point)
    distance = np.linalg.norm(offsets, axis=1)
    near = np.argpartition(distance, min(count, len(distance) - 1))[:count]
    reach = 1.001 * distance[near].max()
    steps = [range(0, degree + 1, 2 if axis in even else 1) for axis in range(positions.shape[1])]
    powers = np.array([power for power in product(*steps) if sum(power) <= degree])
    root = (1 - (distance[near] / reach) ** 2) * (
        1 if weights is None else np.sqrt(weights[near] / weights[near].max())
    )
    terms = np.prod((offsets[near, None] / reach) ** powers, axis=2)
    solution = np.linalg.lstsq(terms * root[:, None], values[near].reshape(len(near), -1) * root[:, None])[0]
    return solution[0].reshape(values.shape[1:])


def local_polynomial(offsets: Floats, values: Floats, degree: int, weights: Floats) -> Callable[[Floats], Floats]:
    """A fit to samples at `offsets` (sample, axis), with weights that fade. Few samples get a lower degree."""
    distance = np.linalg.norm(offsets, axis=1)
    reach = _BEYOND_THE_LAST * distance.max() or 1.0
    powers = np.array(sorted(product(range(degree + 1), repeat=offsets.shape[1]), key=sum))
    while math.comb(degree + offsets.shape[1], degree) > max(len(offsets) / 2, min(len(offsets), offsets.shape[1] + 1)):
        degree -= 1
    powers = powers[powers.sum(axis=1) <= degree]

    def terms(places: Floats) -> Floats:
        return np.prod((places[:, None] / reach) ** powers, axis=2)

    root = (1 - (distance / reach) ** 2) * np.sqrt(weights / weights.max())
    coefficients = np.linalg.lstsq(terms(offsets) * root[:, None], values * root, rcond=_ILL_POSED)[0]
    return lambda places: terms(places) @ coefficients
