"""What `verifem show` and the sketch say about a user's part."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fem.body import Body
from fem.parts.custom.loads.base import AppliedLoad
from fem.parts.custom.mesh_density import first_sizing
from fem.parts.custom.model_setup import meshed, set_up, supported_problem
from fem.parts.custom.part import Part
from meshes.skin import middle_of
from validation.core.digits import plain
from validation.core.errors import InputError
from validation.core.study import Dimension, Label, Preview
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
    axes = ["x", "y", "twist" if part.state == "axisymmetric" else "z"][: 2 if part.state.startswith("plane") else 3]
    notes = [
        (
            support.place,
            "held in "
            + ", ".join(name for axis, name in enumerate(axes) if axis in support.axes)
            + " on a line" * bool(support.place.cut),
        )
        for support in part.supports
    ]
    notes += [(load.place, load.place.label) for load in part.loads]
    notes += [(place, place.label) for pair in part.contact_pairs for place in (pair.first, pair.second)]
    notes += [(probe.place, probe.place.label) for probe in part.probes]
    return [text for place, text in notes if number in place.boundaries]


def dimensions(assembly: Assembly, bodies: Sequence[Body]) -> list[Dimension | Label]:
    """The part's overall size, and the moments, which have no arrow."""
    points = np.vstack([body.mesh.points for body in bodies])
    low, high = points.min(axis=0), points.max(axis=0)
    clear, axes = _CLEAR * (high - low).max(), np.eye(len(low))
    found: list[Dimension | Label] = []
    for axis in range(len(low)):
        start = low - clear * axes[0 if axis == 1 else 1]
        found.append(Dimension("", start, start + (high - low) * axes[axis]))
    try:
        loads = assembly.part().loads
    except InputError:
        return found
    for load in loads[:_MOST_LABELS]:
        for body in (
            body
            for body in bodies
            if (text := _moments(load)) and str(load.place.boundaries[0]) in body.mesh.boundaries
        ):
            found.append(Label(text, *middle_of(body.mesh, str(load.place.boundaries[0]))))
    return found


def _moments(load: AppliedLoad) -> str:
    couples = filter(None, (kind.couple for kind in load.kinds))
    return ", ".join(f"{name} {plain(size)} N·mm" for name, size in couples if size)
