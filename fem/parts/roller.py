"""Nested tubes squeezed between two concave seats, in plane strain. One quarter is solved."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from fem.body import Body, Support
from fem.contact import ContactProblem, ContactSolver, Face, Interface, RigidBodyMotion
from fem.contact.arcs import PressureArc, peak_in_quarter, polar_angle, radial
from fem.contact.problem import PointFunction
from fem.material import Material
from meshes.mesh import Floats
from meshes.outline import on_circle
from meshes.parts.roller import SEAT_ANGLE, mesh_layer, mesh_seat, seat_gap
from meshes.sizing import Sizing, Zone

_ROOM = np.radians(2)  # between the contact and the seat's end: what a coarse trial mesh may misplace the edge by

_ACROSS = np.radians(89.5)  # an arc that reaches this far goes on in the next quarter, and has no edge
_SHORTEST_SPOT = 1e-4  # of a layer's thickness; gmsh fails on much finer grading

Spot = tuple[float, float]
"""An angle at which the pressure changes quickly, and the length of arc over which it does."""


@dataclass(frozen=True)
class LayeredRoller:
    """A roller of nested tubes between two seats.

    `layers` are thicknesses, outermost first; `clearance` is radial, between layers. `seat` is None if rigid.
    """

    outer_radius: float
    seat_radius: float
    layers: Sequence[float]
    clearance: float
    line_load: float
    material: Material
    seat: Material | None
    seat_angle: float = SEAT_ANGLE
    seat_thickness: float = 1.0

    @property
    def outer_radii(self) -> Floats:
        return self.outer_radius - np.cumsum([0, *(thickness + self.clearance for thickness in self.layers[:-1])])


def roller_problem(roller: LayeredRoller, spots: Sequence[Sequence[Spot]], scale: float) -> ContactProblem:
    """`spots` has a list for each interface, the seat first."""
    radii = roller.outer_radii
    zones = [
        [Zone(on_circle(radius, angle), length / 10, length / 3, 0.3) for angle, length in its_spots]
        for radius, its_spots in zip(radii, spots, strict=True)
    ]
    symmetry = [Support("start", [0]), Support("end", [1])]
    bodies, interfaces = [], []
    for number, (radius, thickness) in enumerate(zip(radii, roller.layers, strict=True)):
        name = f"layer {number + 1}"
        sizing = Sizing(min(0.5 * thickness, 0.08 * radius), [*chain(*zones[number : number + 2])], per_turn=40)
        mesh = mesh_layer(radius - thickness, radius, sizing.scaled(scale))
        bodies.append(Body(name, mesh, roller.material, "plane_strain", symmetry))
        around = Face(f"layer {number}" if number else "seat", "bore")
        gap = _seat_gap(roller) if number == 0 else lambda points: np.full(len(points), roller.clearance)
        interfaces.append(Interface(Face(name, "outer"), around, polar_angle, radial, gap))
    if roller.seat is not None:
        along = [
            Zone(on_circle(radii[0], a), min(roller.layers[0], 0.1 * radii[0]), 0.1 * radii[0])
            for a in np.arange(0, 1.3, 0.2)
        ]
        mesh = mesh_seat(
            roller.outer_radius,
            roller.seat_radius,
            Sizing(0.4 * radii[0], zones[0] + along).scaled(scale),
            roller.seat_angle,
            roller.seat_thickness,
        )
        bodies.append(Body("seat", mesh, roller.seat, "plane_strain", [Support("held"), Support("start", [0])]))
    return ContactProblem(bodies, interfaces, [RigidBodyMotion("seat", (0, -1), roller.line_load / 2)])


def _seat_gap(roller: LayeredRoller) -> PointFunction:
    clearance = roller.seat_radius - roller.outer_radius
    return lambda points: seat_gap(polar_angle(points)[:, 0], roller.outer_radius, clearance)


def with_room_on_the_seat(roller: LayeredRoller) -> LayeredRoller:
    """With an elastic seat that reaches beyond the contact, whose pressure would be singular at the seat's end.

    Raises ValueError if not even a seat that wraps the whole half does.
    """
    if roller.seat is None:
        return roller
    for angle in (SEAT_ANGLE, np.pi / 2):
        wider = replace(roller, seat_angle=angle)
        pilot = ContactSolver(roller_problem(wider, [[]] * len(roller.layers), 1.0))
        on_seat = RollerSolution(wider, pilot).arcs[0]
        if on_seat.intervals[-1][1] < angle - _ROOM:
            return wider
    raise ValueError("the contact reaches the very ends of the two elastic seats, where its pressure is singular")


def find_spots(roller: LayeredRoller, first_length: float) -> list[list[Spot]]:
    """Trial solves that show where the mesh must be fine: at each interface's highest peak, and where its arc ends."""
    spots: list[list[Spot]] = [[(0.0, min(first_length, thickness))] for thickness in roller.layers]
    for _ in range(5):
        solution, last = RollerSolution(roller, ContactSolver(roller_problem(roller, spots, 1.0))), spots
        spots = [
            _spots(arc, radius, h)
            for arc, radius, h in zip(solution.arcs, roller.outer_radii, roller.layers, strict=True)
        ]
        if all(_alike(old, new, radius) for old, new, radius in zip(last, spots, roller.outer_radii, strict=True)):
            break
    return spots


def _spots(arc: PressureArc, radius: float, thickness: float) -> list[Spot]:
    if not arc.intervals:
        return []
    angle, _ = arc.peak
    start, end = min(arc.intervals, key=lambda interval: abs(np.clip(angle, *interval) - angle))
    width = radius * (end - start) / (2 if start > 0 else 1)
    has_edge = end < _ACROSS
    to_edge = radius * (end - angle) if has_edge else np.inf
    length = float(np.clip(min(width, 2 * to_edge), _SHORTEST_SPOT * thickness, thickness))
    return [(angle, length), (end, 0.5 * length)] if has_edge else [(angle, length)]


def _alike(old: Sequence[Spot], new: Sequence[Spot], radius: float) -> bool:
    return all(any(radius * abs(a - b) < 0.5 * size and 0.6 < size / was < 1.7 for b, was in old) for a, size in new)


class RollerSolution:
    """A roller solved on one mesh."""

    def __init__(self, roller: LayeredRoller, solver: ContactSolver) -> None:
        self.roller, self.solver = roller, solver
        # An interference swells the roller before any load acts; the approach counts from first touch.
        swollen = self.solver.solve([1e-6 * roller.line_load]).travel[0] if roller.clearance < 0 else 0.0
        self.solution = self.solver.solve([roller.line_load / 2])
        self.approach = 2 * float(self.solution.travel[0] - swollen)
        self.arcs = [PressureArc(contact) for contact in self.solution.contacts]

    def under(self, line_load: float) -> "RollerSolution":
        """The same mesh under another load, which costs little."""
        return RollerSolution(replace(self.roller, line_load=line_load), self.solver)

    def largest_hoop_stress(self, layer: int, face: str) -> float:
        """In magnitude, on the `bore` or `outer` face of a layer, counted from 0."""
        interface = layer + (face == "bore")
        pressure = self.arcs[interface].at if interface < len(self.arcs) else lambda _: 0.0
        points, stress = self.solution.bodies[layer].surface_stress(face, pressure)
        return peak_in_quarter(points, np.abs(stress))
