"""The definition of a user's part, as numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem.material import Material, State
from fem.parts.custom.loads.base import AppliedLoad
from fem.parts.custom.place import Place
from meshes.custom.assembly import Extent, extent_of
from meshes.custom.shapes import Shape


@dataclass(frozen=True, eq=False)
class Member:
    """One of the user's bodies. The boundaries of all are numbered in one sequence, and these are its own."""

    name: str
    shape: Shape
    material: Material
    numbers: range

    @property
    def extent(self) -> Extent:
        return extent_of(self.shape)


@dataclass(frozen=True)
class BoundaryCondition:
    """A support: zero displacement along some axes. On a shaft, the third axis is the twist."""

    place: Place
    axes: tuple[int, ...]


@dataclass(frozen=True)
class ContactPair:
    """Two surfaces that may touch, with their coefficient of Coulomb friction."""

    first: Place
    second: Place
    friction: float = 0.0


@dataclass(frozen=True)
class Probe:
    """A quantity of interest: which `measure` is read at which `place`, under load or `unloaded` again.

    `sense` is 1 for the largest value over a boundary, -1 for the least, and 0 for the larger of the two in size.
    """

    id: str
    measure: str
    place: Place
    sense: int = 0
    unloaded: bool = False


@dataclass(frozen=True, eq=False)
class Part:
    """A user's part, with its boundary conditions, loads, contact pairs and quantities of interest.

    The members of each of the `groups` are bonded where they touch. Plane bodies are `thickness` thick.
    """

    groups: Sequence[Sequence[Member]]
    state: State
    thickness: float = 1.0
    supports: Sequence[BoundaryCondition] = ()
    loads: Sequence[AppliedLoad] = ()
    contact_pairs: Sequence[ContactPair] = ()
    probes: Sequence[Probe] = ()

    @property
    def members(self) -> list[Member]:
        return [member for group in self.groups for member in group]

    @property
    def dimension(self) -> int:
        return 3 if self.state == "solid" else 2

    @cached_property
    def size(self) -> float:
        corners = [corner for member in self.members for corner in (member.extent.low, member.extent.high)]
        return float(np.ptp(corners, axis=0).max())

    def owner(self, boundary: int) -> Member:
        return next(member for member in self.members if boundary in member.numbers)

    @property
    def is_twisted(self) -> bool:
        return self.state == "axisymmetric" and any(load.shaft_torque for load in self.loads)

    @property
    def is_bent(self) -> bool:
        return self.state == "axisymmetric" and any(load.shaft_moment for load in self.loads)

    @property
    def may_flow(self) -> bool:
        """Whether a body has a yield stress, in a model that is solved beyond it."""
        is_solved = self.state in ("plane_strain", "axisymmetric") and not (self.is_twisted or self.is_bent)
        return is_solved and any(math.isfinite(member.material.yield_stress) for member in self.members)
