"""A slipping clutch. Friction is circumferential, so the frictionless meridian solution gives the pressure."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from fem.body import Body, Support
from fem.contact import ContactProblem, ContactSolution, Face, Interface, RigidBodyMotion
from fem.contact.mortar import build_mortar
from fem.material import Material
from meshes.mesh import Floats, Mesh
from meshes.parts.clutch import clutch_sizing, mesh_cup, mesh_plug
from meshes.parts.generatrix import Generatrix

Holding = Literal["sliding", "clamped", "rim"]
_SUPPORTS: dict[Holding, tuple[Support, Support]] = {  # of the plug, and of the cup
    "sliding": (Support("back", [1]), Support("back", [1])),
    "clamped": (Support("back"), Support("back")),
    "rim": (Support("back"), Support("rim")),
}


@dataclass(frozen=True)
class Clutch:
    """A plug in a cup, with their supports and the axial force.

    `materials` are the plug's and the cup's; `wall` is the thickness of each behind the face.
    """

    face: Generatrix
    wall: float
    holding: Holding
    materials: tuple[Material, Material]
    axial_force: float


def clutch_problem(clutch: Clutch, scale: float) -> ContactProblem:
    face, sizing = clutch.face, clutch_sizing(clutch.face, clutch.wall).scaled(scale)

    def body(name: str, mesh: Mesh, number: int) -> Body:
        on_axis = [Support("axis", [0])] if "axis" in mesh.boundaries else []
        supports = [_SUPPORTS[clutch.holding][number], *on_axis]
        return Body(name, mesh, clutch.materials[number], "axisymmetric", supports)

    interface = Interface(
        Face("plug", "face"),
        Face("cup", "face"),
        chart=lambda points: face.distance_of(points)[:, None],
        normal=face.outward,
        gap=lambda points: np.zeros(len(points)),
    )
    bodies = [
        body("plug", mesh_plug(face, clutch.wall, sizing), 0),
        body("cup", mesh_cup(face, clutch.wall, sizing), 1),
    ]
    return ContactProblem(bodies, [interface], [RigidBodyMotion("plug", (0, -1), clutch.axial_force)])


class FacePressure:
    """The pressure against the distance along the face from its small end, and its integrals."""

    def __init__(self, solution: ContactSolution) -> None:
        self.solution, self.contact = solution, solution.contacts[0]
        order = np.argsort(self.contact.chart[:, 0])
        self.distances, self.pressure = self.contact.chart[order, 0], self.contact.pressure[order]

    @property
    def normal_force(self) -> float:
        """∫ p dA."""
        return float(self.contact.pressure @ self.contact.areas)

    @cached_property
    def moment(self) -> float:
        """∫ p y dA: the torque at a friction coefficient of 1."""
        problem = self.solution.problem
        mortar = build_mortar(problem.interfaces[0], *problem.bodies)
        return float(self.contact.pressure @ mortar.integrate(mortar.positions[:, 0]))

    def mean(self, start: float, end: float) -> float:
        """Along a stretch of the face. It converges even where the pressure at an end does not."""
        places = np.clip(self.distances, start, end)
        return float(np.trapezoid(self.at(places), places) / (end - start))

    def at(self, distances: Floats) -> Floats:
        return np.interp(distances, self.distances, self.pressure)
