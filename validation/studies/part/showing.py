"""What `verifem show` and the sketch say about a user's part."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fem.body import Body
from fem.parts.custom.grading import first_sizing
from fem.parts.custom.model import Load, Part
from fem.parts.custom.setting_up import held_in_place, meshed, set_up
from meshes.skin import middle_of
from validation.core.digits import plain
from validation.core.errors import InputError
from validation.core.study import Dimension, Label, Preview
from validation.studies._geometry import as_input_errors
from validation.studies.part.assembling import Assembly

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
            held_in_place(setup)
    except InputError as error:
        return Preview(setup.problem, names, notes, str(error) if part.holds or part.loads else "")
    return Preview(setup.problem, names, notes)


def _acting_on(part: Part, number: int) -> list[str]:
    axes = ["x", "y", "twist" if part.state == "axisymmetric" else "z"][: 2 if part.state.startswith("plane") else 3]
    notes = [
        (
            hold.place,
            "held in "
            + ", ".join(name for axis, name in enumerate(axes) if axis in hold.axes)
            + " on a line" * bool(hold.place.cut),
        )
        for hold in part.holds
    ]
    notes += [(load.place, load.place.label) for load in part.loads]
    notes += [(place, place.label) for touch in part.touches for place in (touch.first, touch.second)]
    notes += [(gauge.place, gauge.place.label) for gauge in part.gauges]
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


def _moments(load: Load) -> str:
    moment = 0.0 if load.moment is None else float(np.linalg.norm(load.moment))
    return ", ".join(
        f"{name} {plain(size)} N·mm" for name, size in (("torque", load.torque), ("moment", moment)) if size
    )
