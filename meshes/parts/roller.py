"""Quarters of nested tubes and of their seat, and halves of a pin and its plate. Angles run from the load axis, y."""

import numpy as np

from meshes.mesh import Floats, Mesh
from meshes.outline import arc, closed, line, on_circle, ring_sector
from meshes.section import mesh_section
from meshes.sizing import Sizing

SEAT_ANGLE = np.radians(80)
"""How far an elastic seat reaches around the roller, unless the contact needs more."""
FLAT_SEAT = 1e6
"""The radius, in roller radii, that stands for a flat seat; it errs by the inverse of that."""


def seat_gap(angle: Floats, radius: float, clearance: float) -> Floats:
    """The distance along the radius from a cylinder to a seat that touches it at the top and is `clearance` larger."""
    sideways, seat = (clearance * np.sin(angle)) ** 2, radius + clearance
    return 2 * clearance * np.sin(angle / 2) ** 2 - sideways / (seat + np.sqrt(seat**2 - sideways))


def mesh_layer(inner: float, outer: float, sizing: Sizing) -> Mesh:
    """Boundaries `outer` and `bore`; `start` on the load axis and `end` across it."""
    return mesh_section(ring_sector(inner, outer, np.pi / 2), sizing)


def mesh_seat(
    radius: float, seat_radius: float, sizing: Sizing, angle: float = SEAT_ANGLE, thickness: float = 1.0
) -> Mesh:
    """A block `thickness` roller radii thick above the face `bore`, which reaches to `angle`; its back is `held`."""
    clearance = seat_radius - radius
    x, y = on_circle(radius + float(seat_gap(np.array(angle), radius, clearance)), angle)
    if seat_radius >= FLAT_SEAT * radius:
        face = [line("bore", (0, radius), (x, y))]
    else:
        face = arc("bore", seat_radius, 0, np.arctan2(x, y + clearance), (0, -clearance))
    side, back = x + thickness * radius, (1 + thickness) * radius
    corners = ("free", (side, y)), ("free", (side, back)), ("held", (0, back))
    return mesh_section(closed(face, *corners, last="start"), sizing)


def mesh_pin(radius: float, sizing: Sizing) -> Mesh:
    """Half a disc with a node at its centre; `start` is the load axis."""
    rim = arc("outer", radius, 0, np.pi)
    return mesh_section(closed([*rim, line("start", (0, -radius), (0, 0))], last="start"), sizing)


def mesh_plate(bore: float, outer: float, sizing: Sizing) -> Mesh:
    return mesh_section(ring_sector(bore, outer, np.pi), sizing)
