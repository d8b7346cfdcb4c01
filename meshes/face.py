"""The exact shape of a face with one or two radii. It touches the origin, and the last axis is up."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from meshes.mesh import Floats
from meshes.sizing import Zone

_BULGE = 0.5  # of a zone's element size: how far the face may leave a straight zone


@dataclass(frozen=True)
class Shape:
    """The face of a body below the origin, by its curvatures along x and, in 3-D, along y. Convex is positive.

    In 3-D it is a surface of revolution about a line along y.
    """

    curvatures: tuple[float, ...]

    @property
    def radii(self) -> list[float | None]:
        return [1 / curvature if curvature else None for curvature in self.curvatures]

    @property
    def upside_down(self) -> "Shape":
        """The same face, as that of the space above it; or a body's face, with that body above the origin."""
        return Shape(tuple(-curvature for curvature in self.curvatures))

    def sunk(self, depth: float) -> "Shape":
        """The parallel surface inside the body."""
        return Shape(tuple(curvature / (1 - curvature * depth) for curvature in self.curvatures))

    def unwrapped(self, points: Floats) -> Floats:
        """The arcs from the origin to the foot of each point's normal, and the point's height above the face."""
        arcs, height = [], points[:, -1]
        for along, curvature in zip(points.T, self.curvatures, strict=False):
            sine, cosine = curvature * along, 1 + curvature * height
            arcs.append(np.arctan2(sine, cosine) / curvature if curvature else along)
            height = (curvature * (along**2 + height**2) + 2 * height) / (1 + np.hypot(sine, cosine))
        return np.column_stack([*arcs, height])

    def normals(self, points: Floats) -> Floats:
        """Outward, through each point."""
        angles = self.unwrapped(points)[:, :-1] * self.curvatures
        normals = np.ones((len(points), 1))
        for angle in angles.T[::-1]:
            upward = normals[:, -1]
            normals = np.column_stack([upward * np.sin(angle), normals[:, :-1], upward * np.cos(angle)])
        return normals

    def along_the_face(self, zone: Zone, above: bool) -> list[Zone]:
        """A zone on the tangent plane, bent onto the face along the last of its axes."""
        start = np.maximum(np.asarray(zone.centre, dtype=float), 0)
        end, radius = start if zone.end is None else np.asarray(zone.end, dtype=float), self.radii[-1]
        is_flat = zone.flat and abs(self.curvatures[0]) * zone.radius**2 / 2 < _BULGE * zone.size
        if radius is None:
            return [replace(zone, flat=is_flat)]
        angles = np.arcsin(np.minimum(np.array([start[-2], end[-2]]) / abs(radius), 1))
        pieces = math.ceil(np.ptp(angles) * math.sqrt(abs(radius) / (8 * _BULGE * zone.size))) or 1
        angles = np.linspace(angles[0], angles[1], pieces + 1)
        points = np.tile(start, (pieces + 1, 1))
        points[:, -2] = abs(radius) * np.sin(angles)
        points[:, -1] = (2 if above else -2) * radius * np.sin(angles / 2) ** 2
        return [replace(zone, centre=first, end=last, flat=is_flat) for first, last in pairwise(points)]
