"""What a user's part consists of, as numbers."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem.material import Material, State
from meshes.custom.assembly import Extent, Plane, extent_of
from meshes.custom.shapes import Shape
from meshes.mesh import Floats

Field = Callable[[Floats], Floats]
"""Of positions (point, axis)."""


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
class Place:
    """Some boundaries, or the line in which the plane `cut` meets them; or a `point`, in one of the `members`.

    With `outer_only`, a boundary that is bonded to another body does not count. `label` names it in messages.
    """

    label: str
    boundaries: tuple[int, ...] = ()
    cut: Plane | None = None
    point: tuple[float, ...] | None = None
    members: tuple[str, ...] = ()
    outer_only: bool = False


@dataclass(frozen=True)
class Hold:
    """On a shaft, the third axis is the twist."""

    place: Place
    axes: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Load:
    """`force`, `torque` and `moment` are totals. A `moment` that is one number is about the default axis."""

    place: Place
    pressure: Field | None = None
    traction: Field | None = None
    force: Floats | None = None
    torque: float = 0.0
    moment: Floats | float | None = None


@dataclass(frozen=True)
class Touch:
    first: Place
    second: Place
    friction: float = 0.0


@dataclass(frozen=True)
class Gauge:
    """`sense` is 1 for the largest value over a boundary, -1 for the least, and 0 for the larger of the two in size."""

    id: str
    measure: str
    place: Place
    sense: int = 0
    unloaded: bool = False


@dataclass(frozen=True, eq=False)
class Part:
    """The members of each of the `groups` are bonded where they touch. Plane bodies are `thickness` thick."""

    groups: Sequence[Sequence[Member]]
    state: State
    thickness: float = 1.0
    holds: Sequence[Hold] = ()
    loads: Sequence[Load] = ()
    touches: Sequence[Touch] = ()
    gauges: Sequence[Gauge] = ()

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
        return self.state == "axisymmetric" and any(load.torque for load in self.loads)

    @property
    def is_bent(self) -> bool:
        return self.state == "axisymmetric" and any(load.moment for load in self.loads)

    @property
    def may_flow(self) -> bool:
        """Whether a body has a yield stress, in a model that is solved beyond it."""
        is_solved = self.state in ("plane_strain", "axisymmetric") and not (self.is_twisted or self.is_bent)
        return is_solved and any(math.isfinite(member.material.yield_stress) for member in self.members)
