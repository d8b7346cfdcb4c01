"""The pieces that the outline of a plane section is made of."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from meshes.mesh import Floats


@dataclass(frozen=True, eq=False)
class Edge:
    """Two points make a line, or with a centre an arc of less than 180°; more points make a spline through them.

    Edges of one name form one boundary of the mesh.
    """

    name: str
    points: Floats
    centre: Floats | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Nurbs(Edge):
    """A rational B-spline that starts and ends at its first and last control `points`. An ellipse's arc is one."""

    weights: Floats
    knots: Floats
    degree: int


Outline = Sequence[Edge]
"""A closed loop of edges, each starting where the last one ends."""


def line(name: str, start: ArrayLike, end: ArrayLike) -> Edge:
    return Edge(name, np.array([start, end], dtype=float))


def spline(name: str, points: ArrayLike) -> Edge:
    return Edge(name, np.asarray(points, dtype=float))


def on_circle(radius: float, angle: ArrayLike, centre: ArrayLike = (0, 0)) -> Floats:
    """Points of a circle, at angles [rad] counted clockwise from the second axis."""
    return np.asarray(centre) + radius * np.stack([np.sin(angle), np.cos(angle)], axis=-1)


def turned(points: Floats, angle: float) -> Floats:
    """Turned about the origin from the first axis toward the second, which is against `on_circle`'s angles."""
    return points @ np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])


def arc(name: str, radius: float, start: float, end: float, centre: ArrayLike = (0, 0)) -> list[Edge]:
    """An arc between two angles as `on_circle` counts them, in pieces of at most 90°."""
    pieces = max(1, int(np.ceil(abs(end - start) / (np.pi / 2) - 1e-9)))
    ends = on_circle(radius, np.linspace(start, end, pieces + 1), centre)
    return [Edge(name, ends[i : i + 2], np.asarray(centre, dtype=float)) for i in range(pieces)]


def closed(edges: Sequence[Edge], *corners: tuple[str, ArrayLike], last: str) -> list[Edge]:
    """Close a chain of edges with named lines to each corner in turn, and the line `last` back to the start."""
    loop = list(edges)
    for name, corner in (*corners, (last, loop[0].points[0])):
        loop.append(line(name, loop[-1].points[-1], corner))
    return loop


def ring_sector(inner: float, outer: float, angle: float) -> list[Edge]:
    """A sector of a ring about the origin, with the boundaries `outer`, `end`, `bore` and `start`."""
    cut = line("end", on_circle(outer, angle), on_circle(inner, angle))
    return closed([*arc("outer", outer, 0, angle), cut, *arc("bore", inner, angle, 0)], last="start")
