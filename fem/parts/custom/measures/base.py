"""What every measure provides."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from fem.parts.custom.part import Part, Probe
from fem.parts.custom.pieces import Piece
from fem.parts.custom.solution import PartSolution
from meshes.mesh import Floats, GeometryError


@dataclass(frozen=True, eq=False)
class Reading:
    """The value of a quantity on one mesh, and where it is found."""

    value: float
    point: Floats
    piece: Piece


@dataclass(frozen=True)
class Measure(ABC):
    """A kind of quantity that a user may ask for."""

    label: str

    of: ClassVar[str]
    """Its family: "stress", "displacement" or "contact"."""
    unit: ClassVar[str]
    is_local: ClassVar[bool] = True
    """Whether it is decided in a small region, where the mesh must then be refined."""
    may_be_singular: ClassVar[bool] = False
    """Whether it can be unbounded at a possible singularity. It must then have a `profile`."""

    def check(self, probe: Probe, part: Part) -> None:
        """Raises GeometryError if it cannot be read in the way that the probe asks."""
        if probe.sense:
            raise GeometryError("extreme: belongs to a stress or a displacement over a boundary")

    @abstractmethod
    def read(self, solved: PartSolution, probe: Probe) -> list[Reading]:
        """At a point there is a reading for each body that holds the point. Otherwise there is one."""

    def profile(self, solved: PartSolution, probe: Probe, sense: int) -> tuple[Floats, Floats]:
        """Points on the probe's boundaries and the values there, with the wanted extreme as the largest."""
        raise TypeError(f"the {self.label} has no profile")

    def singular_point(self, solved: PartSolution, probe: Probe) -> tuple[str, Floats] | None:
        """The cause in words and its place, if theory alone shows that the quantity is unbounded."""
        return None
