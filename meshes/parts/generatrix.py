"""The meridian of a surface of revolution, as a polyline."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from meshes.mesh import Floats
from meshes.outline import Edge, line, spline

_CORNER = np.radians(2)  # a smaller turn between two segments is a sample of a smooth curve
_SHORTEST_PIECE = 2e-3  # of the length
_SPLINE_POINTS = 120  # on the whole length


@dataclass(frozen=True, eq=False)
class Generatrix:
    """Points (radius, height), along which neither falls. So their sum is a coordinate on the curve."""

    points: Floats

    @cached_property
    def distances(self) -> Floats:
        """Of each point from the first, along the curve."""
        return np.r_[0, np.cumsum(np.linalg.norm(np.diff(self.points, axis=0), axis=1))]

    @property
    def length(self) -> float:
        return float(self.distances[-1])

    @cached_property
    def angles(self) -> Floats:
        """Of each segment to the axis [rad]: 0 on a cylinder and π/2 on a disc."""
        return np.arctan2(*np.diff(self.points, axis=0).T)

    def kinks(self, least_turn: float = _CORNER) -> list[float]:
        """Their distances, the sharpest first. Of kinks that nearly coincide, the sharpest stands for all."""
        turns, found = np.abs(np.diff(self.angles)), [0.0, self.length]
        for vertex in np.argsort(-turns, kind="stable")[: np.count_nonzero(turns > least_turn)]:
            distance = float(self.distances[vertex + 1])
            if np.abs(np.subtract(found, distance)).min() > _SHORTEST_PIECE * self.length:
                found.append(distance)
        return found[2:]

    def at(self, distance: Floats | float) -> Floats:
        return np.stack([np.interp(distance, self.distances, axis) for axis in self.points.T], axis=-1)

    def distance_of(self, points: Floats) -> Floats:
        """The inverse of `at`, for points on or near the curve."""
        return np.interp(points.sum(axis=1), self.points.sum(axis=1), self.distances)

    def outward(self, points: Floats) -> Floats:
        """The unit normal at points on or near the curve, toward larger radius and lower height."""
        angle = self.angles[np.searchsorted(self.distances[1:-1], self.distance_of(points))]
        return np.column_stack([np.cos(angle), -np.sin(angle)])

    def edges(self, name: str) -> list[Edge]:
        """One line or spline from each end or kink to the next."""
        edges = []
        for start, end in pairwise([0, *sorted(self.kinks()), self.length]):
            points = self.at(np.linspace(start, end, 4 + int(_SPLINE_POINTS * (end - start) / self.length)))
            straight = np.abs(points - np.linspace(points[0], points[-1], len(points))).max() < 1e-5 * self.length
            edges.append(line(name, points[0], points[-1]) if straight else spline(name, points))
        return edges
