"""A pin in the bore of a round plate, in the plane. The half on one side of the load axis is solved."""

import numpy as np

from fem.body import Body, Support
from fem.contact import ContactProblem, Face, Interface, RigidBodyMotion
from fem.contact.arcs import polar_angle, radial
from fem.material import Material, State
from meshes.outline import on_circle
from meshes.parts.roller import mesh_pin, mesh_plate, seat_gap
from meshes.sizing import Sizing, Zone

PLATE_SIZE = 1000
"""The radius at which the plate is fixed, in pin radii."""


def pin_problem(
    radius: float,
    clearance: float,
    line_load: float,
    materials: tuple[Material, Material],
    angle: float,
    scale: float,
    plate_size: float = PLATE_SIZE,
    state: State = "plane_strain",
) -> ContactProblem:
    """The force acts at the pin's centre. `angle` is the expected half angle of contact, and only sizes the mesh."""
    arc, ends = radius * angle, on_circle(radius, np.linspace(0, 1.05 * angle, 7))
    zones = [Zone(ends[i], arc / 14, growth=0.35, end=ends[i + 1]) for i in range(6)]
    zones += [Zone(on_circle(radius, angle), arc / 60, arc / 20, 0.25), Zone((0, 0), radius / 4, radius, 0.35)]
    sizing = Sizing(0.35 * plate_size * radius, zones).scaled(scale)
    pin, plate = mesh_pin(radius, sizing), mesh_plate(radius + clearance, plate_size * radius, sizing)
    bodies = [
        Body("pin", pin, materials[0], state, [Support("start", [0]), Support(pin.nearest_node((0, 0)))]),
        Body(
            "bushing",
            plate,
            materials[1],
            state,
            [Support("outer"), Support("start", [0]), Support("end", [0])],
        ),
    ]
    faces = Face("pin", "outer"), Face("bushing", "bore")
    interface = Interface(*faces, polar_angle, radial, lambda p: seat_gap(polar_angle(p)[:, 0], radius, clearance))
    return ContactProblem(bodies, [interface], [RigidBodyMotion("pin", (0, 1), line_load / 2)])
