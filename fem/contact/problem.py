"""What a contact problem consists of."""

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
    """Two faces that may touch. The tractions live on the corner nodes of `carrier`, which must be elastic.

    `chart` gives surface coordinates (point, dimension - 1), and points with equal ones face each other. `normal`
    points from the carrier to the opposite face, and `gap` is the unloaded distance along it, from the exact geometry.
    The search starts where the gap is below `search_gap`, and widens by itself if the faces meet elsewhere.
    `mirrors` lists the chart's axes that start on a plane of symmetry; it only speeds up a solve in space.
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
    """The supports of a body, or a rigid body, slide along a unit `direction`, driven by `force`.

    With `as_normal_force`, `force` is the integral of the pressure instead of the force along the direction. In steady
    rolling, a carriage along a tangent moves at a rate: its travel is the creepage.

    A plane body may also `turn` about the origin as it travels. If it `floats`, no force drives its supports: they are
    auxiliary, and `force` is that of its own load along this motion.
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
    """Every body is held by its supports; whatever moves as a whole does so on a carriage."""

    bodies: Sequence[Body]
    interfaces: Sequence[Interface]
    carriages: Sequence[RigidBodyMotion] = ()

    def body(self, name: str) -> Body | None:
        return next((body for body in self.bodies if body.name == name), None)
