"""The definition of a contact problem: bodies, contact pairs and rigid-body motions."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from fem.body import Body
from meshes.mesh import Floats

PointFunction = Callable[[Floats], Floats]
"""Of positions (point, axis)."""


@dataclass(frozen=True)
class Face:
    """A named boundary of the body of that name. A name that no body has stands for a rigid one."""

    body: str
    boundary: str = ""


@dataclass(frozen=True)
class Friction:
    """Coulomb friction along fixed `tangents`. In steady `rolling` the first is the way that the contact travels.

    In the plane there may be none: it then acts along the face, however that curves.
    """

    coefficient: float
    tangents: Sequence[Sequence[float]] = ()
    rolling: bool = False


@dataclass(frozen=True, eq=False)
class Interface:
    """A contact pair: two surfaces that may touch.

    Attributes: carrier: The slave surface. The tractions are unknowns at its corner nodes, so it must be elastic.
    opposite: The master surface. chart: The parametrisation of both surfaces, as (point, dimension - 1). Points with
    equal values face each other. normal: Points from the slave to the master surface. gap: The unloaded distance along
    the normal, from the exact geometry. search_gap: The search for contact starts where the gap is below this. It
    widens if the surfaces meet elsewhere. mirrors: The axes of the parametrisation that start on a plane of symmetry.
    friction: None for a frictionless pair.
    """

    carrier: Face
    opposite: Face
    chart: PointFunction
    normal: PointFunction
    gap: PointFunction
    search_gap: float = math.inf
    mirrors: Sequence[int] = ()
    friction: Friction | None = None


@dataclass(frozen=True)
class RigidBodyMotion:
    """A motion of a body's supports, or of a rigid body, as a whole. Its amount, the travel, is an unknown of the
    solve.

    In steady rolling, a motion along a tangent is a rate, and its travel is the creepage.

    Attributes:
        body: The body's name.
        direction: A unit vector.
        force: What drives it.
        as_normal_force: If true, `force` is the integral of the pressure, and not the force along the direction.
        turn: For a plane body, its rotation about the origin for each unit of travel.
        floats: True for a body that only contact supports. Its supports are then auxiliary, and `force` is that of
            its own loads along this motion.
    """

    body: str
    direction: Sequence[float]
    force: float
    as_normal_force: bool = False
    turn: float = 0.0
    floats: bool = False

    def motion(self, points: Floats) -> Floats:
        """Of these points, for a unit of travel."""
        turning = self.turn * points[:, ::-1] * [-1, 1] if self.turn else np.zeros(points.shape)
        return turning + np.asarray(self.direction, dtype=float)


@dataclass(frozen=True, eq=False)
class ContactProblem:
    """Bodies in contact. Every body has supports; `carriages` are the rigid-body motions that those may make."""

    bodies: Sequence[Body]
    interfaces: Sequence[Interface]
    carriages: Sequence[RigidBodyMotion] = ()

    def body(self, name: str) -> Body | None:
        return next((body for body in self.bodies if body.name == name), None)
