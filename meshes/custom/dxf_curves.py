"""The sides that a DXF entity draws. Arcs, ellipses and splines are built from their own parameters, and stay exact.

The numbers are group codes, as Autodesk's DXF Reference lists them for each kind of entity.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely
from scipy.interpolate import BSpline

from meshes.custom.dxf_file import Code, Record
from meshes.custom.sides import Arc, Side, cross, ellipse, interpolating_spline, spline_sides
from meshes.mesh import Floats, GeometryError, place_in_words

# An arc is whole if it misses or passes a full turn by what rounding explains, in radians: 6.283 to 6.29.
_SHORT_OF_A_TURN, _PAST_A_TURN = 2e-4, 1e-2
_ROUND = 1e-9  # by which the axes of a circle may differ
_NO_BULGE = 1e-7  # the arc's centre would lie beyond the precision of its points
_CLOSED, _PERIODIC = 1, 2  # flags of a spline, and the first of a polyline too
_SPLINE_FIT, _IN_SPACE = 4, 8  # of a polyline
_OF_THE_FRAME = 16  # of a vertex
_ON_THE_CURVE = 1e-4  # of its size
_EVEN = 1e-5  # by which equal steps between knots may differ


def in_space(point: Any) -> Floats:
    return np.array([*point, 0.0][:3], dtype=float)


def own_axes(record: Record) -> Floats:
    """The matrix (4, 4) from an entity's object coordinate system, which may be mirrored."""
    from ezdxf.math import OCS

    normal = in_space(record.get(Code.NORMAL, (0, 0, 1)))
    axes, matrix = OCS(normal if normal.any() else (0, 0, 1)), np.eye(4)
    matrix[:3, :3] = np.transpose([axes.to_wcs(unit).xyz for unit in np.eye(3)])
    return matrix


@dataclass(frozen=True, eq=False)
class Pen:
    """Draws sides of one `name` in the x-y plane, from points that `matrix` takes there. It notes their `heights`."""

    name: str
    matrix: Floats
    heights: list[float] = field(default_factory=list)

    def in_own_axes(self, record: Record) -> "Pen":
        return Pen(self.name, self.matrix @ own_axes(record), self.heights)

    def flat(self, points: Sequence[Floats] | Floats) -> Floats:
        placed = np.asarray(points) @ self.matrix[:3, :3].T + self.matrix[:3, 3]
        if not np.isfinite(placed).all():
            raise GeometryError("the DXF file is damaged: a coordinate is not a number")
        self.heights.extend(placed[:, 2])
        return placed[:, :2]

    def line(self, start: Floats, end: Floats) -> Side:
        return Arc(*self.flat([start, end])).side(self.name)

    def conic(self, centre: Floats, axes: Floats, start: float, sweep: float) -> Side:
        """centre + axes[0] cos t + axes[1] sin t. An unevenly scaled block makes an ellipse of a circle."""
        middle, *ends = self.flat([centre, *(centre + axes)])
        first, second = flat_axes = np.array(ends) - middle
        if math.hypot(first @ first - second @ second, first @ second) > _ROUND * (first @ first):
            return ellipse(self.name, middle, flat_axes, start, sweep)
        angles = np.array([start, start + sweep % math.tau])
        begin, end = middle + np.column_stack([np.cos(angles), np.sin(angles)]) @ flat_axes
        return Arc(begin, end, middle, math.copysign(sweep, cross(first, second))).side(self.name)

    def spline(self, curve: BSpline, weights: Sequence[float] | Floats = ()) -> list[Side]:
        weighted = np.array(weights) if len(weights) else np.ones(len(curve.c))
        return spline_sides(self.name, self.flat(curve.c), weighted, curve.t, curve.k)


def _sweep(angle: float) -> float:
    """Anticlockwise. No angle at all is a full turn."""
    turned = angle % math.tau
    has_gone_round = abs(angle) > math.pi and turned < _PAST_A_TURN and angle > 0
    return math.tau if has_gone_round or turned < _ROUND or turned > math.tau - _SHORT_OF_A_TURN else turned


def _line(record: Record, pen: Pen) -> list[Side]:
    return [pen.line(in_space(record.needed(10)), in_space(record.needed(11)))]


def _arc(record: Record, pen: Pen) -> list[Side]:
    first, last = np.radians([record.get(50, 0.0), record.get(51, 360.0)] if record.kind == "ARC" else [0, 360])
    axes = abs(record.needed(40)) * np.eye(3)[:2]
    return [pen.in_own_axes(record).conic(in_space(record.needed(10)), axes, first, _sweep(last - first))]


def _ellipse(record: Record, pen: Pen) -> list[Side]:
    major = in_space(record.needed(11))
    minor = record.needed(40) * np.cross(own_axes(record)[:3, 2], major)
    first, last = record.get(41, 0.0), record.get(42, math.tau)
    return [pen.conic(in_space(record.needed(10)), np.array([major, minor]), first, _sweep(last - first))]


def _light_polyline(record: Record, pen: Pen) -> list[Side]:
    vertices: list[list[Any]] = []
    for code, value in record.tags:
        if code == 10:
            vertices.append([np.array([value[0], value[1], record.get(38, 0.0)]), 0.0])
        elif code == 42 and vertices:
            vertices[-1][1] = value
    return _segments(vertices, record.has_flag(_CLOSED), pen.in_own_axes(record))


def _polyline(record: Record, pen: Pen) -> list[Side]:
    points = np.reshape([in_space(vertex.needed(10)) for vertex in record.members], (-1, 3))
    if not record.has_flag(_IN_SPACE):
        pen, points[:, 2] = pen.in_own_axes(record), in_space(record.get(10, (0, 0)))[2]
    is_frame = np.array([vertex.has_flag(_OF_THE_FRAME) for vertex in record.members], dtype=bool)
    if record.has_flag(_SPLINE_FIT) and len(points) > 2:
        return _spline_fit(record, points[is_frame], points[~is_frame], pen)
    bulges = np.array([vertex.get(42, 0.0) for vertex in record.members])
    return _segments(list(zip(points[~is_frame], bulges[~is_frame], strict=True)), record.has_flag(_CLOSED), pen)


def _segments(vertices: Sequence[Sequence[Any]], is_closed: bool, pen: Pen) -> list[Side]:
    """Each vertex is a point, and the bulge of the segment from it: the tangent of a quarter of its angle."""
    sides = []
    for (start, bulge), (end, _) in itertools.pairwise([*vertices, *vertices[: int(is_closed)]]):
        if abs(bulge) < _NO_BULGE or np.array_equal(start, end):
            sides.append(pen.line(start, end))
            continue
        start, end = (start, end) if bulge > 0 else (end, start)
        sweep = 4 * math.atan(abs(bulge))
        centre = (start + end + np.cross([0, 0, 1], end - start) / math.tan(sweep / 2)) / 2
        sides.append(pen.conic(centre, np.array([start - centre, np.cross([0, 0, 1], start - centre)]), 0, sweep))
    return sides


def _spline_fit(record: Record, frame: Floats, fitted: Floats, pen: Pen) -> list[Side]:
    """The B-spline of the frame, of which the other vertices are samples; or else the spline through those."""
    degree, is_closed = 2 if record.get(75) == 5 else 3, record.has_flag(_CLOSED)
    if len(frame) > degree or (is_closed and len(frame) > 2):
        curve = _periodic(frame, degree) if is_closed else _clamped(frame, degree)
        track = shapely.LineString(curve(np.linspace(curve.t[degree], curve.t[-degree - 1], 200 * len(frame))))
        if shapely.dwithin(track, shapely.points(fitted), _ON_THE_CURVE * np.ptp(frame, axis=0).max()).all():
            return pen.spline(curve)
    return pen.spline(_through(fitted, is_closed))


def _spline(record: Record, pen: Pen) -> list[Side]:
    control, fitted = (np.reshape([in_space(point) for point in record.all(code)], (-1, 3)) for code in (10, 11))
    is_closed, weights = record.has_flag(_CLOSED | _PERIODIC), record.all(41)
    if len(weights) in (0, len(control)) and (curve := _of_control_points(record, control, is_closed)) is not None:
        return pen.spline(curve, np.resize(weights, len(curve.c)) if weights else ())
    if len(fitted) < 2:
        where = f" at {place_in_words(pen.flat(control[:1])[0])}" if len(control) else ""
        raise GeometryError(
            f"the SPLINE{where} has {len(control)} control points and {len(record.all(40))} knots, which do not settle "
            "its shape; export it with clamped knots, or as arcs"
        )
    if is_closed:
        return pen.spline(_through(fitted, is_closed))
    from ezdxf.math import fit_points_to_cad_cv

    tangents = [tangent for code in (12, 13) if any(tangent := record.get(code, ()))]
    as_in_cad = fit_points_to_cad_cv(_without_repeats(fitted), tangents if len(tangents) == 2 else None)
    points = np.array([point.xyz for point in as_in_cad.control_points])
    return pen.spline(BSpline(as_in_cad.knots(), points, as_in_cad.degree))


def _of_control_points(record: Record, points: Floats, is_closed: bool) -> BSpline | None:
    """By whichever convention the number of knots fits. None if there is no such."""
    knots, degree, count = np.array(record.all(40)), record.get(71, 3), len(points)
    steps = np.diff(knots)
    if count < 2 or degree < 1 or (steps < 0).any():
        return None
    if count > degree and len(knots) == count + degree + 1:
        steps[steps < record.get(42, 1e-10)] = 0  # within the file's own tolerance, two knots are one
        return BSpline(np.r_[0, np.cumsum(steps)], points, degree)
    is_even = not len(steps) or np.ptp(steps) < _EVEN * steps.max()
    if is_closed and is_even and len(knots) in (0, count + 1):  # one period, without the points that wrap round
        return _periodic(points, degree)
    if count > degree and len(knots) == count + degree - 1:  # as in Rhino, without the two that have no effect
        return BSpline(np.r_[knots[0], knots, knots[-1]], points, degree)
    return _clamped(points, degree) if count > degree and not len(knots) else None


def _periodic(points: Floats, degree: int) -> BSpline:
    wrapped = np.resize(points, (len(points) + degree, 3))
    return BSpline(np.arange(len(wrapped) + degree + 1.0), wrapped, degree)


def _clamped(points: Floats, degree: int) -> BSpline:
    return BSpline(np.clip(np.arange(-degree, len(points) + 1.0), 0, len(points) - degree), points, degree)


def _through(points: Floats, is_closed: bool) -> BSpline:
    distinct = _without_repeats(np.vstack([points, points[: int(is_closed)]]))
    if is_closed:
        distinct[-1] = distinct[0]
    return interpolating_spline(distinct)


def _without_repeats(points: Floats) -> Floats:
    steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
    return points[np.r_[True, steps > _ON_THE_CURVE**2 * np.ptp(points, axis=0).max()]]


CURVES: dict[str, Callable[[Record, Pen], list[Side]]] = {
    "LINE": _line,
    "ARC": _arc,
    "CIRCLE": _arc,
    "ELLIPSE": _ellipse,
    "SPLINE": _spline,
    "LWPOLYLINE": _light_polyline,
    "POLYLINE": _polyline,
}
"""What draws each kind of entity."""
