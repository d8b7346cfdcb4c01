"""A body with two radii. The origin is the first point of contact, and the last axis is up."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from meshes.mesh import Floats, Mesh
from meshes.outline import closed
from meshes.parts.wheel import depth_of, flipped, is_whole, mesh_plane_body, outer_side
from meshes.section import mesh_prism, mesh_revolved
from meshes.sizing import Sizing, Zone

_QUARTER_TURN = math.pi / 2
_BULGE = 0.5  # of a zone's element size: how far the face may leave a straight zone
_OFF_THE_AXIS = (
    0.8  # of the radius of revolution: the profile ends this far down, which leaves a ball 98 % of its width
)


@dataclass(frozen=True)
class Shape:
    """The face of a body below the origin, by its curvatures along x and, in space, along y. Convex is positive.

    In space it is a surface of revolution about a line along y.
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


def mesh_curved_body(shape: Shape, reach: float, above: bool, sizing: Sizing, stretch: float = 1) -> Mesh:
    """A half of its section, or in space a quarter, with elements `stretch` times longer along y.

    The boundaries are `contact`, `x_plane`, `y_plane` and `held`: the plane through the axis of a convex body, or else
    a base `reach` deep.
    """
    if len(shape.curvatures) == 1:
        return mesh_plane_body(shape.radii[0], reach, above, False, sizing, _QUARTER_TURN)
    radius, profile = shape.radii
    depth = depth_of(radius or profile, reach) if (radius or 0) >= 0 else reach
    room = depth if (profile or 0) > 0 else min(reach, -radius) if radius and radius < 0 else reach
    most_rise = math.inf if radius is None else _OFF_THE_AXIS * room
    side = outer_side(profile, reach, depth, 10 * sizing.smallest, _QUARTER_TURN, most_rise)
    section = flipped(closed(side, ("held", (0, -depth)), last="y_plane"), (1, -1 if above else 1))
    if radius is None:
        return mesh_prism(section, 0, (0, reach), sizing, (1, stretch, 1), "x_plane")
    angle = _QUARTER_TURN if is_whole(radius, reach) else reach / abs(radius)
    return mesh_revolved(section, radius if above else -radius, angle, sizing, stretch)
