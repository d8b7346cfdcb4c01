"""Makes a bundled domain's random draw a function of a point in the unit cube, so that it can be searched."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, cast

import numpy as np
from numpy.random import Generator

DIMENSIONS = 24
"""More than any built-in domain draws for one case."""


class _Steered:
    """Answers each call for one random number with the next coordinate. All else goes to a seeded generator."""

    def __init__(self, point: Sequence[float]) -> None:
        self._coordinates = iter(point[:-1])
        self._seeded = np.random.default_rng(int(point[-1] * 2**52))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._seeded, name)

    def random(self, size: Any = None) -> Any:
        coordinate = None if size is not None else next(self._coordinates, None)
        return self._seeded.random(size) if coordinate is None else coordinate

    def uniform(self, low: Any = 0.0, high: Any = 1.0, size: Any = None) -> Any:
        if size is not None or np.ndim(low) or np.ndim(high):
            return self._seeded.uniform(low, high, size)
        return low + (high - low) * self.random()

    def integers(self, low: Any, high: Any = None, size: Any = None, **options: Any) -> Any:
        if size is not None or options or np.ndim(low) or np.ndim(high):
            return self._seeded.integers(low, high, size, **options)
        first, beyond = (0, low) if high is None else (low, high)
        return min(first + int((beyond - first) * self.random()), beyond - 1)


def draw_at(draw: Callable[[Generator], Mapping[str, Any]], point: Sequence[float]) -> dict[str, Any]:
    """The parameters at a point, as plain Python values."""
    drawn = draw(cast(Generator, _Steered(point)))
    return {
        name: value.tolist() if isinstance(value, np.ndarray | np.generic) else value for name, value in drawn.items()
    }
