"""Wheels and rails of circular section. The origin is the first point of contact; the wheel is above it.

In 3-D x is the rolling direction, y lateral and z up; in the plane the second axis is up.
"""

import math
from collections.abc import Sequence

import numpy as np

from meshes.mesh import Floats, Mesh
from meshes.outline import Edge, arc, closed, line, spline
from meshes.section import mesh_prism, mesh_section
from meshes.sizing import Sizing

CONTACT_ANGLE = math.radians(45)
_LEAST_SEAT = 2.0  # the half width of a body with a groove, in radii of that


def rise(offset: Floats, radius: float) -> Floats:
    """The height of a circle above its tangent, without the cancellation of R - sqrt(R² - x²)."""
    return offset**2 / (radius + np.sqrt(np.maximum(radius**2 - offset**2, 0)))


def flipped(edges: Sequence[Edge], factors: tuple[float, float]) -> list[Edge]:
    return [Edge(edge.name, edge.points * factors) for edge in edges]


def _graded_arc(name: str, radius: float, start: float, end: float, finest: float) -> Edge:
    """An arc from the origin as a spline, which can be stretched; its points crowd toward the origin."""
    unit = finest / abs(radius)
    low, high = np.arcsinh(np.array([start, end]) / unit)
    angles = unit * np.sinh(np.linspace(low, high, max(int(abs(high - low) / 0.08), 8)))
    return spline(name, np.column_stack([abs(radius) * np.sin(angles), -2 * radius * np.sin(angles / 2) ** 2]))


def is_whole(radius: float | None, reach: float) -> bool:
    """Whether a body's round face is drawn over a quarter turn, and not cut off at `reach`."""
    return radius is not None and 0.5 * abs(radius) <= reach


def depth_of(radius: float | None, reach: float) -> float:
    """Of a body's base, which for a whole convex one lies on its axis."""
    return radius if radius is not None and radius > 0 and is_whole(radius, reach) else reach


def outer_side(
    radius: float | None,
    reach: float,
    depth: float,
    finest: float,
    contact_angle: float = CONTACT_ANGLE,
    most_rise: float = math.inf,
) -> list[Edge]:
    """The right side of a body below the origin, from its top down to its base. A negative radius is a groove.

    With no radius it is a block. Nothing extends far beyond `reach`: gmsh fails where the finest element is less than
    about 1e-7 of the part. A round face also ends where it is `most_rise` from its tangent.
    """
    if radius is None:
        top = [line("contact", (0, 0), (reach, 0))]
    else:
        end = np.pi / 2 if is_whole(radius, reach) else math.asin(reach / abs(radius))
        end = min(end, math.acos(max(1 - most_rise / abs(radius), 0)))
        spans = ("contact", 0, min(contact_angle, end)), ("free", contact_angle, end)
        top = [_graded_arc(name, radius, first, last, finest) for name, first, last in spans if first < last]
        if radius < 0 and end == np.pi / 2:
            top.append(line("free", top[-1].points[-1], (max(reach, -_LEAST_SEAT * radius), -radius)))
    corner = top[-1].points[-1]
    return top if math.isclose(-corner[1], depth) else [*top, line("free", corner, (corner[0], -depth))]


def _half_section(
    radius: float | None, reach: float, finest: float, contact_angle: float = CONTACT_ANGLE
) -> tuple[list[Edge], float]:
    depth = depth_of(radius, reach)
    return outer_side(radius, reach, depth, finest, contact_angle), depth


def mesh_plane_body(
    radius: float | None, reach: float, above: bool, whole: bool, sizing: Sizing, contact_angle: float = CONTACT_ANGLE
) -> Mesh:
    """Held at its base; x >= 0, with the boundary `x_plane`, unless `whole`."""
    side, depth = _half_section(radius, reach, 10 * sizing.smallest, contact_angle)
    half = flipped(closed(side, ("held", (0, -depth)), last="x_plane"), (1, -1 if above else 1))
    return mesh_section({"right": half, "left": flipped(half, (-1, 1))} if whole else half, sizing)


def mesh_cylinder(
    radius: float, reach: float, above: bool, whole: bool, sizing: Sizing, stretch: Sequence[float]
) -> Mesh:
    """A half cylinder of half length `reach`, held at its base, for y >= 0.

    Above the origin it is a wheel with its axis along y, below it a rail along x. Only x >= 0, unless `whole`. The
    planes of symmetry are the boundaries `x_plane` and `y_plane`.
    """
    two_sided, (right, depth) = whole and above, _half_section(radius, reach, 10 * sizing.smallest)
    left = [Edge(edge.name, edge.points[::-1] * [-1, 1]) for edge in right[::-1]] if two_sided else []
    corners = [] if two_sided else [("held", (0, -depth))]
    section = closed([*left, *right], *corners, last="held" if two_sided else "x_plane" if above else "y_plane")
    if above:
        return mesh_prism(flipped(section, (1, -1)), 1, (0, reach), sizing, stretch, "y_plane")
    return mesh_prism(section, 0, (-reach if whole else 0, reach), sizing, stretch, "free" if whole else "x_plane")


def mesh_flat_rail(half_width: float, corner_radius: float, depth: float, sizing: Sizing) -> Mesh:
    """A quarter of a rail, twice as long as deep, whose flat top of this half width ends in a round or sharp corner."""
    top, side = [line("contact", (0, 0), (half_width, 0))], half_width + corner_radius
    if corner_radius:
        centre = (half_width, -corner_radius)
        top += arc("contact", corner_radius, 0, np.pi / 6, centre)
        top += arc("free", corner_radius, np.pi / 6, np.pi / 2, centre)
    section = closed(top, ("free", (side, -depth)), ("held", (0, -depth)), last="y_plane")
    return mesh_prism(section, 0, (0, depth), sizing, front_name="x_plane")
