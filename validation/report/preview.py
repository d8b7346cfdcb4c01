"""What `verifem show` writes: pictures of a model with its boundaries labelled, and a table of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fem.body import Body
from fem.elements import sample_facets
from fem.point_location import nearest_on
from meshes.mesh import place_in_words
from meshes.skin import middle_of
from validation.core.digits import plain
from validation.core.grid import Grid
from validation.core.levels import Preview
from validation.core.model_sketch import sketch_of
from validation.core.study import Dimension, Label
from validation.report.faces import CORNERS, draw_faces
from validation.report.files import write
from validation.report.html import render_sheet
from validation.report.page import Picture
from validation.report.sketches import draw_view

_MOST_LABELS = 60  # in a picture; the table has them all
_WIDTH = 8.0  # inches
_SMALL = 0.06  # of the model: shorter boundaries get a picture of their own too
_MOST_DETAILS = 3


@dataclass(frozen=True, eq=False)
class _Boundary:
    body: Body
    key: str
    name: str

    @property
    def size(self) -> float:
        """Its length in the plane, or its area."""
        samples, weights = sample_facets(self.body.mesh.boundaries[self.key], 4)
        return float(weights @ np.linalg.norm(samples.area_vectors(self.body.mesh.points), axis=1))

    @property
    def label(self) -> Label:
        mesh = self.body.mesh
        near, normal = middle_of(mesh, self.key)
        return Label(self.name, nearest_on(mesh.points, mesh.boundaries[self.key], near).point, normal)


def _boundaries(preview: Preview) -> Iterator[_Boundary]:
    bodies = {body.name: body for body in preview.problem.bodies}
    own = {(name, key): key for name, body in bodies.items() for key in body.mesh.boundaries}
    return (_Boundary(bodies[body], key, name) for (body, key), name in (preview.names or own).items())


def boundary_table(preview: Preview) -> Grid:
    rows = [
        [one.name, one.body.name, plain(one.size), place_in_words(one.label.point), _acting_on(preview, one)]
        for one in _boundaries(preview)
    ]
    size = "Area [mm²]" if preview.problem.bodies[0].mesh.dimension == 3 else "Length [mm]"
    return Grid(["Boundary", "Body", size, "A point on it [mm]", "On it"], rows, "Boundaries")


def _acting_on(preview: Preview, boundary: _Boundary) -> str:
    body, key = boundary.body, boundary.key
    if (body.name, key) in preview.notes:
        return preview.notes[body.name, key]
    notes = [f"held in {', '.join('xyz'[a] for a in body.held_by(s)[1])}" for s in body.supports if s.where == key]
    faces = [face for interface in preview.problem.interfaces for face in (interface.carrier, interface.opposite)]
    return "; ".join(notes + ["contact"] * any((face.body, face.boundary) == (body.name, key) for face in faces))


def write_preview(
    title: str, preview: Preview, notes: Sequence[Dimension | Label], up: int, out: Path, grids: Sequence[Grid] = ()
) -> list[Path]:
    """Returns the files, the page last. It shows the `grids` before the table of boundaries."""
    boundaries, pictures = list(_boundaries(preview))[:_MOST_LABELS], list[Picture]()
    is_solid = preview.problem.bodies[0].mesh.dimension == 3
    for corner in CORNERS if is_solid else ():
        pictures.append(
            Picture(out / f"show-{len(pictures) + 1}.png", f"Its faces, seen from {place_in_words(corner)}.")
        )
        faces = [(one.body, one.key, one.name) for one in boundaries]
        draw_faces(preview.problem.bodies, faces, np.array(corner), up, pictures[-1].path)
    labels = [] if is_solid else [one.label for one in boundaries]
    views = sketch_of(preview.problem, [*notes, *labels], up)
    for detail in [] if is_solid else _details(preview, boundaries):
        views += [
            view.model_copy(update={"measures": []}) for view in sketch_of(preview.problem, [detail, *labels])[1:]
        ]
    for view in views:
        pictures.append(Picture(out / f"show-{len(pictures) + 1}.png", view.caption))
        draw_view(view, pictures[-1].path, _WIDTH)
    write(out / "show.html", render_sheet(title, pictures, boundary_table(preview), preview.fault, grids))
    return [*(picture.path for picture in pictures), out / "show.html"]


def _details(preview: Preview, boundaries: Sequence[_Boundary]) -> list[Dimension]:
    """Each spans the surroundings of a boundary that is too short to be seen in the whole."""
    size = np.ptp(np.vstack([body.mesh.points for body in preview.problem.bodies]), axis=0).max()
    details: list[Dimension] = []
    for one in sorted(boundaries, key=lambda one: one.size):
        point, reach = np.asarray(one.label.point), min(3 * one.size, 0.1 * size)
        is_shown = any(np.all((np.asarray(d.start) < point) & (point < np.asarray(d.end))) for d in details)
        if one.size < _SMALL * size and not is_shown and len(details) < _MOST_DETAILS:
            details.append(Dimension("", point - reach, point + reach))
    return details
