"""The pictures of a solved part."""

from collections.abc import Iterator, Sequence

import numpy as np

from fem.parts.custom.measures.averages import parts_along
from fem.parts.custom.measures.base import Reading
from fem.parts.custom.measures.field import FieldMeasure
from fem.parts.custom.measures.stress import VON_MISES, Stress
from fem.parts.custom.quantity_tracker import QuantityTracker
from fem.parts.custom.solution import PartSolution
from fem.plasticity import Yielded
from meshes.curve import chord_lengths
from meshes.mesh import Floats, Indices, place_in_words
from validation.core.figures import Chart, Scene, Series, Surface, body_surface, in_space
from validation.core.levels import Level
from validation.studies.part.model import MeasuredPart

_ELEMENTS_IN_A_DETAIL = {2: 110, 3: 45}
_OBLIQUE = np.array([0.35, 0.45, 0.6])
_ASPECT = 4 / 3


def make_figures(_: object, level: Level) -> list[Chart | Scene]:
    measured: MeasuredPart = level.solution
    solved, figures = measured.solved, list[Chart | Scene]()
    for number, (name, tracker) in enumerate(measured.trackers.items(), start=1):
        reading = measured.readings[name]
        if tracker.is_local or tracker.measure.of == "crack":
            figures.append(_detail(solved.seen_by(tracker.probe), f"detail-{number}", tracker, reading))
        seen, place = solved.seen_by(tracker.probe), tracker.probe.place
        if isinstance(tracker.measure, FieldMeasure) and place.line:
            figures.append(_along_the_line(seen, f"along-{number}", tracker, tracker.measure))
        elif isinstance(tracker.measure, FieldMeasure) and place.boundaries and solved.setup.part.dimension == 2:
            figures.append(_along(seen, f"along-{number}", tracker, tracker.measure))
    caption = "The whole part. The colours end at its largest stress away from singular points."
    caption += " It is drawn as it deforms, to scale." * solved.setup.part.large_displacement
    stresses = _surfaces(solved, VON_MISES, is_deformed=solved.setup.part.large_displacement)
    figures.append(_whole("whole", caption, "von Mises stress [MPa]", stresses, max(measured.von_mises.values())))
    if measured.plastic_strains:
        yielded = [field for field in solved.fields.values() if isinstance(field, Yielded)]
        zone = [body_surface(field, 100 * field.nodal_plastic_strain()) for field in yielded]
        highest = 100 * max(measured.plastic_strains.values())
        figures.append(_whole("plastic", "The plastic zone.", "equivalent plastic strain [%]", zone, highest))
    return [*figures, *_pressures(solved)]


def _surfaces(solved: PartSolution, measure: Stress, is_deformed: bool = False) -> list[Surface]:
    """One for each body, since stress jumps between them."""
    surfaces = []
    for piece, field in solved.fields.items():
        for name, (nodes, parts) in field.stress_by_region().items():
            cells = piece.mesh.regions[name]
            triangles = (
                piece.mesh.cells[cells]
                if piece.mesh.dimension == 2
                else piece.skin.facets[np.isin(piece.skin.cells, cells)]
            )
            points = in_space(piece.mesh.points[nodes] + is_deformed * field.displacement[nodes])
            surfaces.append(Surface(points, np.searchsorted(nodes, triangles), measure.extreme(parts, 0)))
    return surfaces


def _whole(name: str, caption: str, label: str, surfaces: Sequence[Surface], highest: float) -> Scene:
    points = np.vstack([surface.points for surface in surfaces])
    (wide, tall, deep), centre = np.ptp(points, axis=0), (points.min(axis=0) + points.max(axis=0)) / 2
    view, width = (
        (_OBLIQUE, _ASPECT * np.linalg.norm([wide, tall, deep])) if deep else ((0, 0, 1), max(wide, _ASPECT * tall))
    )
    return Scene(name, caption, label, surfaces, centre, 1.08 * float(width), (0, highest or 1), view, edges=False)


def _detail(solved: PartSolution, name: str, tracker: QuantityTracker, reading: Reading) -> Scene:
    part, piece = solved.setup.part, reading.piece
    point = tracker.unbounded.point if tracker.unbounded else reading.point
    measure = tracker.measure if isinstance(tracker.measure, Stress) else VON_MISES
    surfaces = _surfaces(solved, measure)
    width = min(_ELEMENTS_IN_A_DETAIL[part.dimension] * piece.size_at(point), part.size)
    centre = in_space(point[None])[0]
    near = np.concatenate([s.values[np.linalg.norm(s.points - centre, axis=1) < width / 2] for s in surfaces])
    low, high = float(near.min()), float(near.max())
    limits = (-max(-low, high), max(-low, high)) if low < -0.1 * high < 0 else (max(low, 0) if high > 0 else low, high)
    view, up = ((0, 0, 1), (0, 1, 0)) if part.dimension == 2 else _looking_at(reading, point)
    caption = f"Around {place_in_words(point)}, where {tracker.probe.id} is decided, on the finest mesh."
    return Scene(
        name, caption, f"{measure.label} [MPa]", surfaces, centre, width, limits if high > low else None, view, up
    )


def _looking_at(reading: Reading, point: Floats) -> tuple[Floats, Floats]:
    """From outside the metal, and a little aslant, so that the shape shows."""
    skin, points = reading.piece.skin, reading.piece.mesh.points
    distances = np.linalg.norm(points[skin.facets].mean(axis=1) - point, axis=1)
    view = skin.normals[np.argsort(distances)[:40]].mean(axis=0) + 0.15 * _OBLIQUE
    return view, np.eye(3)[np.abs(view).argmin()]


def _along(solved: PartSolution, name: str, tracker: QuantityTracker, measure: FieldMeasure) -> Chart:
    xs, ys, start = list[float](), list[float](), 0.0
    for one in measure.samples(solved, tracker.probe, tracker.sense):
        facets = one.piece.faces[one.number].facets
        order = np.arange(len(one.values)).reshape(len(facets), -1)[_in_order(facets)].ravel()
        along = start + chord_lengths(one.surface.points[order])
        xs, ys, start = [*xs, *along, np.nan], [*ys, *one.values[order], np.nan], along[-1]
    caption = f"The {tracker.measure.label} along the boundaries of {tracker.probe.id}, one after the other."
    label = f"{tracker.measure.label} [{tracker.measure.unit}]"
    return Chart(name, caption, "distance along them [mm]", label, [Series("FE", xs, ys)])


def _along_the_line(solved: PartSolution, name: str, tracker: QuantityTracker, measure: FieldMeasure) -> Chart:
    line, parts = parts_along(measure, solved, tracker.probe)
    ends = " to ".join(place_in_words(point) for point in line.points[[0, -1]])
    caption = f"The {measure.label} along the line of {tracker.probe.id}, from {ends}."
    series = Series("FE", chord_lengths(line.points), measure.extreme(parts, 0))
    return Chart(name, caption, "distance along it [mm]", f"{measure.label} [{measure.unit}]", [series])


def _in_order(facets: Indices) -> Indices:
    """A facet runs from its first node to its second, and the next starts there."""
    starting = {int(node): number for number, node in enumerate(facets[:, 0])}
    heads = [number for number, node in enumerate(facets[:, 0]) if node not in facets[:, 1]]
    order: list[int] = []
    for number in heads or [0]:
        while starting.pop(int(facets[number, 0]), None) is not None:
            order.append(number)
            number = starting.get(int(facets[number, 1]), number)
    return np.array(order)


def _pressures(solved: PartSolution) -> Iterator[Chart]:
    for number, (interface, contact) in enumerate(solved.contacts, start=1):
        order = np.argsort(contact.chart[:, 0])
        pressed = np.flatnonzero(contact.pressure[order] > 0)
        if len(pressed):
            shown = order[max(pressed[0] - 5, 0) : pressed[-1] + 6]
            along, start = chord_lengths(contact.points[shown]), place_in_words(contact.points[shown[0]])
            series = [Series("pressure", along, contact.pressure[shown], "marked")]
            series += [Series("shear", along, shear[shown], "dashed") for shear in contact.shear]
            caption = f"Between {interface.carrier.body} and {interface.opposite.body}, from {start}."
            yield Chart(f"contact-{number}", caption, "distance along the contact [mm]", "traction [MPa]", series)
