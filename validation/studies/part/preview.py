"""What `verifem show` and the sketch say about a user's part."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from fem.body import Body
from fem.parts.custom.loads.base import AppliedLoad
from fem.parts.custom.mesh_density import first_sizing
from fem.parts.custom.model_setup import meshed, set_up, supported_problem
from fem.parts.custom.part import BoundaryCondition, Part
from fem.parts.custom.place import Place
from meshes.mesh import Floats, place_in_words
from meshes.skin import middle_of
from validation.core.digits import plain
from validation.core.errors import InputError
from validation.core.levels import Preview
from validation.core.study import Dimension, Label
from validation.studies._geometry import as_input_errors
from validation.studies.part.assembly import Assembly

_CLEAR = 0.16  # of the part's size, between it and a dimension line
_MOST_LABELS = 12  # in the report's sketch


def preview(assembly: Assembly) -> Preview:
    """If the supports, loads or contacts are at fault, the bodies alone are drawn, so that the user can mend them."""
    try:
        return preview_of(assembly, assembly.part())
    except InputError as error:
        alone = assembly.catalogue.part
        apart = replace(alone, groups=[[member] for member in alone.members])
        return replace(preview_of(assembly, apart), fault=str(error))


def preview_of(assembly: Assembly, part: Part, scale: float = 1.0) -> Preview:
    with as_input_errors():
        setup = set_up(part, meshed(part, first_sizing(part).scaled(scale)))
    keys = {number: (piece.name, str(number)) for piece in setup.pieces for number in piece.faces}
    inner = {number for piece in setup.pieces for number in piece.faces if number not in piece.outer}
    names = {keys[b.number]: str(b) for b in assembly.catalogue.boundaries if b.number in keys}
    notes = {keys[number]: "; ".join(["bonded"] * (number in inner) + _acting_on(part, number)) for number in keys}
    try:
        with as_input_errors():
            supported_problem(setup)
    except InputError as error:
        return Preview(setup.problem, names, notes, str(error) if part.supports or part.loads else "")
    return Preview(setup.problem, names, notes)


def _acting_on(part: Part, number: int) -> list[str]:
    notes = [(support.place, _held_in_words(part, support)) for support in part.supports]
    notes += [(load.place, load.place.label) for load in part.loads]
    notes += [(place, place.label) for pair in part.contact_pairs for place in (pair.first, pair.second)]
    notes += [(probe.place, probe.place.label) for probe in part.probes]
    owner = part.owner(number).name
    return [text for place, text in notes if number in place.boundaries] + [
        f"{load.place.label} on the whole body"
        for load in part.loads
        if not load.place.key and owner in load.place.members
    ]


def _held_in_words(part: Part, support: BoundaryCondition) -> str:
    names = ["x", "y", "twist" if part.state == "axisymmetric" else "z"][: 2 if part.state.startswith("plane") else 3]
    moved = {axis for axis, _ in support.moves}
    ways = {"held in ": set(support.axes) - moved, "moved in ": moved}
    listed = {way: ", ".join(name for axis, name in enumerate(names) if axis in axes) for way, axes in ways.items()}
    return " and ".join(way + axes for way, axes in listed.items() if axes) + " on a line" * bool(support.place.cut)


def dimensions(assembly: Assembly, bodies: Sequence[Body]) -> list[Dimension | Label]:
    """The part's overall size, and words for the loads that have no arrow."""
    points = np.vstack([body.mesh.points for body in bodies])
    low, high = points.min(axis=0), points.max(axis=0)
    clear, axes = _CLEAR * (high - low).max(), np.eye(len(low))
    found: list[Dimension | Label] = []
    for axis in range(len(low)):
        start = low - clear * axes[0 if axis == 1 else 1]
        found.append(Dimension("", start, start + (high - low) * axes[axis]))
    try:
        part = assembly.part()
    except InputError:
        return found
    labels = [_label(text, load.place, bodies) for load in part.loads if (text := _in_words(load))]
    for support in (support for support in part.supports if support.moves):
        if label := _label("", support.place, bodies):
            labels.append(replace(label, text=_moves_in_words(support, np.asarray(label.point), points)))
    for probe in (probe for probe in part.probes if probe.place.line):
        start, end = np.array(probe.place.line)
        labels.append(Label(f"{probe.id}: on the line to {place_in_words(start)}", end, end - start))
    return [*found, *islice(filter(None, labels), _MOST_LABELS)]


def _label(text: str, place: Place, bodies: Sequence[Body]) -> Label | None:
    """On the first of the place's boundaries; or at its point, or in the middle of its first body."""
    for body in bodies:
        mesh, aslant = body.mesh, np.ones(body.mesh.dimension)
        for name in (name for name in map(str, place.boundaries) if name in mesh.boundaries):
            return Label(text, *middle_of(mesh, name))
        if place.point is not None:
            return Label(text, place.point, aslant)
        for name in (name for name in place.members if name in mesh.regions):
            own = mesh.points[np.unique(mesh.cells[mesh.regions[name]])]
            middle = (own.min(axis=0) + own.max(axis=0)) / 2
            return Label(text, own[np.linalg.norm(own - middle, axis=1).argmin()], aslant)
    return None


def _in_words(load: AppliedLoad) -> str:
    couples = [
        f"{name} {plain(size)} N·mm" for name, size in filter(None, (kind.couple for kind in load.kinds)) if size
    ]
    return ", ".join([*couples, *filter(None, (kind.in_words for kind in load.kinds))])


def _moves_in_words(support: BoundaryCondition, point: Floats, others: Floats) -> str:
    """With their sizes, unless those vary with position."""
    probes = np.vstack([point, (point + others.max(axis=0)) / 2])
    words = []
    for axis, field in support.moves:
        try:
            here, there = field(probes)[:, 0]
        except InputError:  # its expression need hold only on the support
            here, there = 0, 1
        words.append("xyz"[axis] + f" by {plain(here)} mm" * bool(here == there))
    return "moved in " + ", ".join(words)
