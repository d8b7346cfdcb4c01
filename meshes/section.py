"""Meshes of a plane section, and of the prism that it sweeps."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from meshes.mesh import Floats, Mesh
from meshes.outline import Edge, Nurbs, Outline
from meshes.session import Bend, Named, generate
from meshes.sizing import Sizing


def mesh_section(outline: Outline | Mapping[str, Outline], sizing: Sizing, holes: Sequence[Outline] = ()) -> Mesh:
    """Triangles inside one outline less its `holes`, or inside several named ones, bonded along their shared edges."""
    outlines = outline if isinstance(outline, Mapping) else {"body": outline}

    def draw(occ: Any, factors: Floats) -> tuple[Named, Named]:
        sketch = Sketch(occ, factors, (0, 1), np.zeros(3))
        return sketch.boundaries, {name: [sketch.surface(loop, *holes)] for name, loop in outlines.items()}

    return generate(draw, sizing, (1, 1))


def mesh_prism(
    outline: Outline,
    axis: int,
    span: tuple[float, float],
    sizing: Sizing,
    stretch: Sequence[float] = (1, 1, 1),
    front_name: str = "front",
    bend: Bend | None = None,
) -> Mesh:
    """Tetrahedra in a section swept along `axis`; the section lies in the other two axes, in their order.

    Each edge names the face it sweeps; the end faces are `front_name` and `back`. With `stretch`, elements are that
    many times longer along each axis, and the zones' radii are stretched alike.
    """
    first, second = (other for other in range(3) if other != axis)

    def draw(occ: Any, factors: Floats) -> tuple[Named, Named]:
        along = np.eye(3)[axis] / factors[axis]
        sketch = Sketch(occ, factors, (first, second), span[0] * along)
        front = sketch.surface(outline)
        back, volume, *sides = (tag for _, tag in occ.extrude([(2, front)], *((span[1] - span[0]) * along)))
        faces = {front_name: [front], "back": [back]}
        for name, tags in sketch.by_name(sides).items():
            faces.setdefault(name, []).extend(tags)
        return faces, {"body": [volume]}

    return generate(draw, sizing, stretch, bend)


def mesh_revolved(outline: Outline, height: float, angle: float, sizing: Sizing, stretch: float = 1) -> Mesh:
    """Tetrahedra in a section in (y, z), turned toward x about the line along y at this height.

    The section itself is `x_plane`. The far end is `back`, or is named by an edge on that line. Elements are `stretch`
    times longer along y.
    """

    def draw(occ: Any, factors: Floats) -> tuple[Named, Named]:
        sketch = Sketch(occ, factors, (1, 2), np.zeros(3))
        front = sketch.surface(outline)
        swept = occ.revolve([(2, front)], 0, 0, height / factors[2], 0, 1, 0, -math.copysign(angle, height))
        (volume,) = (tag for dimension, tag in swept if dimension == 3)
        sides = sorted(set(occ.getSurfaceLoops(volume)[1][0]) - {front})
        return {"x_plane": [front], **sketch.by_name(sides)}, {"body": [volume]}

    return generate(draw, sizing, (1, stretch, 1))


class Sketch:
    """Draws outlines in one plane, sharing corners that coincide; with `shares_edges`, the edges between them too."""

    def __init__(
        self, occ: Any, factors: Floats, axes: tuple[int, int], origin: Floats, shares_edges: bool = True
    ) -> None:
        self.shares_edges = shares_edges
        self.occ, self.factors, self.axes, self.origin = occ, factors[list(axes)], list(axes), origin
        self.boundaries: dict[str, list[int]] = defaultdict(list)
        self.corners: list[tuple[Floats, int]] = []
        self.curves: dict[frozenset[int], int] = {}

    def surface(self, *loops: Outline) -> int:
        """Inside the first loop and outside the others."""
        return self.occ.addPlaneSurface([self.occ.addCurveLoop([self._curve(edge) for edge in loop]) for loop in loops])

    def by_name(self, faces: Sequence[int]) -> dict[str, list[int]]:
        """Faces that a sweep has made, by the name of the edge that each starts from; with none, it is `back`."""
        named = defaultdict(list)
        for face in faces:
            curves = set(np.abs(self.occ.getCurveLoops(face)[1][0]))
            named[next((name for name, tags in self.boundaries.items() if curves.intersection(tags)), "back")].append(
                face
            )
        return dict(named)

    def _point(self, point: Floats) -> int:
        place = self.origin.copy()
        place[self.axes] = point / self.factors
        return self.occ.addPoint(*place)

    def _corner(self, point: Floats) -> int:
        for known, tag in self.corners:
            if abs(known[0] - point[0]) + abs(known[1] - point[1]) < 1e-6 * self.factors[0]:
                return tag
        self.corners.append((point, self._point(point)))
        return self.corners[-1][1]

    def _curve(self, edge: Edge) -> int:
        start, end = self._corner(edge.points[0]), self._corner(edge.points[-1])
        key = frozenset((start, end))
        if key not in self.curves or not self.shares_edges:
            if isinstance(edge, Nurbs):
                tag = self._nurbs(edge, start, end)
            elif edge.centre is not None and self.factors[0] == self.factors[1]:
                tag = self.occ.addCircleArc(start, self._point(edge.centre), end)
            elif edge.centre is not None:
                raise ValueError("an arc cannot be stretched; give it as a spline")
            elif len(edge.points) == 2:
                tag = self.occ.addLine(start, end)
            else:
                inner = [self._point(point) for point in edge.points[1:-1]]
                tag = self.occ.addSpline([start, *inner, end])
                self.occ.remove([(0, point) for point in inner])
            self.curves[key] = tag
            self.boundaries[edge.name].append(tag)
        return self.curves[key]

    def _nurbs(self, edge: Nurbs, start: int, end: int) -> int:
        inner = [self._point(point) for point in edge.points[1:-1]]
        knots, repeats = np.unique(edge.knots, return_counts=True)
        tag = self.occ.addBSpline([start, *inner, end], -1, edge.degree, edge.weights, knots, repeats)
        self.occ.remove([(0, point) for point in inner])
        return tag
