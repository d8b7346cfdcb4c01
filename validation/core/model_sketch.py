"""Sketches the model that was solved: its bodies, and its supports, loads and contacts as the solver had them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from fem.contact import ContactProblem
from meshes.mesh import Floats
from meshes.silhouette import shadow
from meshes.skin import skin_of
from validation.core.digits import plain
from validation.core.levels import Level
from validation.core.sketch import Mark, Measure, Point, Shape, View
from validation.core.sketch_marks import LoadMark, SupportMark, load_marks, rigid_faces, spread_out, support_marks
from validation.core.study import Dimension, Label

_DETAIL = 0.3  # of the model's size: dimensions that span less get a view of their own
_MARGIN = 0.3  # around the dimensions in that view, as a share of their span
_RESOLUTION = 1e-3  # of a view's size: finer than a printed line
_SUPPORTS_APART, _LOADS_APART, _CONTACTS_APART = 0.11, 0.08, 0.01  # of a view's size
_ON_THE_OUTLINE = 0.02  # of a view's size
_IN_VIEW = 0.3  # of a unit vector: with less in the plane of a view, it is left to the other view
_TRUE_LENGTH = 0.999
_OVERALL = 0.01  # a dimension this near the model's extent shows no detail, however thin the model


@dataclass(frozen=True, eq=False)
class _Window:
    axes: list[int]
    low: Floats
    high: Floats

    @property
    def size(self) -> float:
        return float((self.high - self.low).max())

    def holds(self, points: Floats) -> np.ndarray:
        flat, slack = points[:, self.axes], _RESOLUTION * self.size
        return np.all((flat >= self.low - slack) & (flat <= self.high + slack), axis=1)

    def point(self, flat: Floats) -> Point:
        """Rounded, since a result stores it."""
        x, y = np.round(flat, 1 - int(np.floor(np.log10(_RESOLUTION * self.size))))
        return float(x), float(y)

    def chosen(self, points: Floats, apart: float) -> np.ndarray:
        """The numbers of some of the points inside, spread evenly."""
        inside = np.flatnonzero(self.holds(points))
        return inside[spread_out(points[inside][:, self.axes], apart * self.size)]


def sketch_of(solved: Level | ContactProblem, notes: Sequence[Dimension | Label], up: int = 2) -> list[View]:
    """A plane model whole and, if its dimensions are small, in detail. A solid from the front and from the side."""
    model = _Model(solved, [note for note in notes if isinstance(note, Label)])
    planes = [[0, 1]] if model.dimension == 2 else [[axis, up] for axis in range(3) if axis != up]
    views: list[View] = []
    remaining = [note for note in notes if isinstance(note, Dimension)]
    try:
        for axes in planes:
            shown = [dimension for dimension in remaining if _is_true_to_length(dimension, axes)]
            remaining = [dimension for dimension in remaining if dimension not in shown]
            views += model.views(axes, shown)
    except shapely.errors.GEOSException:  # a result is worth more than its sketch
        return []
    return views


class _Model:
    def __init__(self, solved: Level | ContactProblem, labels: Sequence[Label]) -> None:
        contact = solved.contact if isinstance(solved, Level) else None
        if isinstance(solved, Level):
            solved = contact.problem if contact else ContactProblem([field.body for field in solved.bodies], [])
        self.bodies, self.labels = solved.bodies, labels
        self.dimension = self.bodies[0].mesh.dimension
        self.skins = [skin_of(body.mesh) for body in self.bodies]
        turning = {carriage.body for carriage in solved.carriages if carriage.turn and not carriage.floats}
        held = (found for pair in zip(self.bodies, self.skins, strict=True) for found in support_marks(*pair))
        self.held = [found for found in held if found.body not in turning]
        self.loads = load_marks(solved, self.skins)
        self.rigid = rigid_faces(solved)
        contacts = contact.contacts if contact else []
        self.pressed = np.vstack([np.empty((0, self.dimension)), *(c.points[c.pressure > 0] for c in contacts)])

    def views(self, axes: list[int], dimensions: Sequence[Dimension]) -> Iterator[View]:
        regions = {body.name: shadow(body.mesh, skin, axes) for body, skin in zip(self.bodies, self.skins, strict=True)}
        bounds = shapely.total_bounds(list(regions.values()))
        ends = [np.array([dimension.start, dimension.end], dtype=float) for dimension in dimensions]
        spots = np.vstack([*ends, self.pressed])[:, axes]
        corners = np.vstack([bounds.reshape(2, 2), spots])
        whole = _Window(axes, corners.min(axis=0), corners.max(axis=0))
        span = float(np.ptp(spots, axis=0).max()) if dimensions else whole.size
        subject = "The model" if self.dimension == 2 else f"The model, seen along {'xyz'[3 - sum(axes)]}"
        extent = bounds[2:] - bounds[:2]
        is_overall = all(np.isclose(np.linalg.norm(end - start), extent, _OVERALL).any() for start, end in ends)
        if span > _DETAIL * whole.size or (is_overall and not len(self.pressed)):
            yield self._view(f"{subject}.", whole, regions, dimensions)
            return
        yield self._view(f"{subject}.", whole, regions, [])
        middle, reach = (spots.min(axis=0) + spots.max(axis=0)) / 2, (0.5 + _MARGIN) * span
        yield self._view(f"{subject}: a detail.", _Window(axes, middle - reach, middle + reach), regions, dimensions)

    def _view(
        self, caption: str, window: _Window, regions: dict[str, shapely.Geometry], dimensions: Sequence[Dimension]
    ) -> View:
        shapes = [Shape(name=name, rings=_rings(region, window)) for name, region in regions.items()]
        for name, line in self.rigid:
            shapes.append(Shape(name=name, rings=[[window.point(p) for p in line[:, window.axes]]], rigid=True))
        marks = [mark for held in self.held for mark in _support_marks(held, window, regions[held.body])]
        marks += [mark for load in self.loads for mark in _load_marks(load, window)]
        marks += [mark for label in self.labels for mark in _label_marks(label, window)]
        is_round = self.bodies[0].state == "axisymmetric"
        names = ("radius", "along the axis") if is_round else ("xyz"[window.axes[0]], "xyz"[window.axes[1]])
        return View(
            caption=caption,
            axes=names,
            low=window.point(window.low),
            high=window.point(window.high),
            shapes=[shape for shape in shapes if shape.rings],
            marks=marks,
            measures=[_measure(dimension, window) for dimension in dimensions],
            contact=[window.point(p[window.axes]) for p in self.pressed[window.chosen(self.pressed, _CONTACTS_APART)]],
        )


def _is_true_to_length(dimension: Dimension, axes: list[int]) -> bool:
    line = np.subtract(dimension.end, dimension.start)
    return bool(np.linalg.norm(line[axes]) > _TRUE_LENGTH * np.linalg.norm(line))


def _measure(dimension: Dimension, window: _Window) -> Measure:
    start, end = (np.asarray(point, dtype=float)[window.axes] for point in (dimension.start, dimension.end))
    label = f"{dimension.label} {plain(float(np.linalg.norm(end - start)))}".strip()
    return Measure(label=label, start=window.point(start), end=window.point(end))


def _rings(region: shapely.Geometry, window: _Window) -> list[list[Point]]:
    """Cut off well outside the window, so that the cut is never seen."""
    near = shapely.clip_by_rect(region, *(window.low - window.size), *(window.high + window.size))
    polygons = shapely.get_parts(shapely.orient_polygons(shapely.simplify(near, _RESOLUTION * window.size)))
    return [[window.point(point) for point in shapely.get_coordinates(ring)] for ring in shapely.get_rings(polygons)]


def _unit(vector: Floats) -> Point:
    x, y = np.round(vector / np.linalg.norm(vector), 3)
    return float(x), float(y)


def _support_marks(held: SupportMark, window: _Window, region: shapely.Geometry) -> Iterator[Mark]:
    """Of a solid, only those on its outline; the other view shows the rest."""
    axes = [axis for axis in window.axes if axis in held.axes]
    seen = np.linalg.norm(held.normals[:, window.axes], axis=1) > _IN_VIEW
    if held.points.shape[1] == 3:
        places = shapely.points(held.points[:, window.axes])
        seen &= shapely.dwithin(region.boundary, places, _ON_THE_OUTLINE * window.size)
    points, normals = held.points[seen], held.normals[seen][:, window.axes]
    for number in window.chosen(points, _SUPPORTS_APART) if axes else ():
        at, outward = window.point(points[number, window.axes]), normals[number]
        along = np.eye(2)[window.axes.index(axes[0])]
        if len(axes) == 2:
            yield Mark(kind="fixed", at=at, direction=_unit(outward))
        elif abs(outward @ along) > _IN_VIEW * np.linalg.norm(outward):
            yield Mark(kind="sliding", at=at, direction=_unit(along * (outward @ along)))
        else:
            yield Mark(kind="guide", at=at, direction=_unit(outward - along * (outward @ along)))


def _load_marks(load: LoadMark, window: _Window) -> Iterator[Mark]:
    forces = load.forces[:, window.axes]
    in_view = np.linalg.norm(forces, axis=1) > _IN_VIEW * np.linalg.norm(load.forces, axis=1)
    points, forces = load.points[in_view], forces[in_view]
    for count, number in enumerate(window.chosen(points, _LOADS_APART)):
        at = window.point(points[number, window.axes])
        yield Mark(kind="load", at=at, direction=_unit(forces[number]), label="" if count else load.label)


def _label_marks(label: Label, window: _Window) -> Iterator[Mark]:
    point, direction = np.asarray(label.point, dtype=float), np.asarray(label.direction, dtype=float)[window.axes]
    if window.holds(point[None])[0] and np.linalg.norm(direction) > _IN_VIEW:
        yield Mark(kind="name", at=window.point(point[window.axes]), direction=_unit(direction), label=label.text)
