"""A wheel's rim and a rail's head of any profile, in place on the track.

x runs along the rail, y toward the field side and z up; the origin is the first point of contact.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from meshes.curve import Curve
from meshes.mesh import Floats, Mesh
from meshes.outline import Edge, closed, spline
from meshes.section import mesh_prism
from meshes.sizing import Sizing

RIM_THICKNESS, HEAD_HEIGHT, HALF_LENGTH = 40.0, 45.0, 100.0
_NEAR = 1.5  # mm of gap within which the profiles count as faces of contact


@dataclass(frozen=True, eq=False)
class ProfilesInPlace:
    """Both curves run toward +y. The wheel's axle passes through `axle` along the unit vector `axis`, in (y, z)."""

    wheel: Curve
    rail: Curve
    axle: Floats
    axis: Floats

    @property
    def up(self) -> Floats:
        return self.axis[::-1] * [-1, 1]

    def radius(self, section: Floats) -> Floats:
        """The distance of points (y, z) from the axle."""
        return (self.axle - section) @ self.up

    def in_meridian(self, x: Floats, section: Floats) -> Floats:
        """Where points lie in the wheel's own section, once it has turned them under the axle."""
        radius = self.radius(section)
        return section - np.outer(x**2 / (np.hypot(radius, x) + radius), self.up)

    def gap(self, x: Floats, along: Floats) -> Floats:
        """From the rail, at a distance along its profile, to the revolved wheel."""
        return -self.wheel.project(self.in_meridian(x, self.rail(along)))[1]

    @cached_property
    def section_gap(self) -> Floats:
        """The gap at each point of the rail's profile, under the axle."""
        along, distance = self.wheel.project(self.rail.points)
        return np.where((along == self.wheel.along[0]) | (along == self.wheel.along[-1]), np.inf, -distance)

    @cached_property
    def rail_face(self) -> Floats:
        """The stretch of the rail's profile that may touch."""
        return self.rail.along[np.flatnonzero(self.section_gap < _NEAR)[[0, -1]]]


def _edges(curve: Curve, face: Floats) -> list[Edge]:
    """The profile with its face of contact named. A piece too short to mesh joins the face."""
    first, last = curve.along[[0, -1]]
    start, end = face[0] if face[0] > first + 3 else first, face[1] if face[1] < last - 3 else last
    pieces = ("free", first, start, 1.5), ("contact", start, end, 0.7), ("free", end, last, 1.5)
    return [spline(name, curve(np.linspace(a, b, 4 + int((b - a) / step)))) for name, a, b, step in pieces if b > a]


def mesh_rail_head(pair: ProfilesInPlace, sizing: Sizing, stretch: float) -> Mesh:
    """For x >= 0, with straight sides down to its base, `held`."""
    (left, _), (right, _), heights = pair.rail.points[0], pair.rail.points[-1], pair.rail.points[:, 1]
    base = min(heights.max() - HEAD_HEIGHT, heights.min() - 5)
    section = closed(_edges(pair.rail, pair.rail_face), ("free", (right, base)), ("held", (left, base)), last="free")
    return mesh_prism(section, 0, (0, HALF_LENGTH), sizing, (stretch, 1, 1), "x_plane")


def mesh_wheel_rim(pair: ProfilesInPlace, sizing: Sizing, stretch: float) -> Mesh:
    """A sector of the rim, for x >= 0, with its inner face `held`."""
    radii, rolling = pair.radius(pair.wheel.points), float(pair.radius(np.zeros(2)))
    inner = min(max(rolling - RIM_THICKNESS, 0.5 * rolling), radii.min() - min(10, 0.2 * radii.min()))
    left, right = (pair.wheel.points[end] + (radii[end] - inner) * pair.up for end in (0, -1))
    face = pair.wheel.project(pair.rail(pair.rail_face))[0] + [-2, 2]
    section = closed(_edges(pair.wheel, face), ("free", right), ("held", left), last="free")

    def revolved(points: Floats) -> Floats:
        angle, radius = points[:, 0] / rolling, pair.radius(points[:, 1:])
        return np.column_stack(
            [radius * np.sin(angle), points[:, 1:] + np.outer(2 * radius * np.sin(angle / 2) ** 2, pair.up)]
        )

    return mesh_prism(section, 0, (0, min(HALF_LENGTH, 0.5 * rolling)), sizing, (stretch, 1, 1), "x_plane", revolved)
