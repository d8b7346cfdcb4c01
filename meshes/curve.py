"""A smooth plane curve through points, measured by its length."""

from functools import cached_property
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from meshes.mesh import Floats, Indices
from meshes.spline import Spline

_FEW_POINTS = 150  # a gear's root has fewer; through more, SciPy's spline is worth its import
_FEW_PAIRS = 50_000  # of points: their distances cost less than importing a tree


def chord_lengths(points: Floats) -> Floats:
    """The distance along a polyline to each of its points."""
    return np.cumsum(np.linalg.norm(np.diff(points, axis=0, prepend=points[:1]), axis=1))


class Curve:
    """Its normal points to the left of the way it runs, and its curvature is positive where it turns right."""

    def __init__(self, points: Floats, start: float = 0.0) -> None:
        self.points, self.along = points, start + chord_lengths(points)
        self._spline = (Spline if len(points) <= _FEW_POINTS else scipy.interpolate.CubicSpline)(self.along, points)

    def __call__(self, along: ArrayLike) -> Floats:
        return self._spline(along)

    def normal(self, along: ArrayLike) -> Floats:
        tangent = self._spline(along, 1)
        return tangent[..., ::-1] * [-1, 1] / np.linalg.norm(tangent, axis=-1, keepdims=True)

    def curvature(self, along: ArrayLike) -> Floats:
        return -(self._spline(along, 2) * self.normal(along)).sum(axis=-1) / (self._spline(along, 1) ** 2).sum(axis=-1)

    def project(self, points: Floats) -> tuple[Floats, Floats]:
        """Where along the curve each point is nearest, and its distance, positive on the side of the normal."""
        nearest = self._nearest(points)
        along, last = self.along[nearest], len(self.along) - 1
        low, high = self.along[np.maximum(nearest - 1, 0)], self.along[np.minimum(nearest + 1, last)]
        for _ in range(4):
            offset, tangent = points - self(along), self._spline(along, 1)
            bend = np.maximum((tangent**2 - offset * self._spline(along, 2)).sum(axis=1), 0.2)
            along = np.clip(along + (offset * tangent).sum(axis=1) / bend, low, high)
        offset = points - self(along)
        side = (offset * self.normal(along)).sum(axis=1)
        beyond_the_ends = (along == self.along[0]) | (along == self.along[-1])
        return along, np.where(beyond_the_ends, np.linalg.norm(offset, axis=1), side)

    def _nearest(self, points: Floats) -> Indices:
        """The number of the curve's own point that is nearest to each."""
        if len(self.points) * len(points) > _FEW_PAIRS:
            return self._tree.query(points)[1]
        x, y = points.T[:, :, None] - self.points.T[:, None]
        return (x * x + y * y).argmin(axis=1)

    @cached_property
    def _tree(self) -> Any:
        return scipy.spatial.KDTree(self.points)
