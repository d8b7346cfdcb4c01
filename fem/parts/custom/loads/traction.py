"""A traction: a vector of force per unit area, in the global axes."""

from dataclasses import dataclass
from typing import Self

from fem.loads import Traction
from fem.parts.custom.loads.base import Field, LoadEntry, LoadKind
from fem.parts.custom.loads.surface import LoadedSurface


@dataclass(frozen=True, eq=False)
class SurfaceTraction(LoadKind):
    KEY, UNITS, FORM = "traction", ("MPa",), "vector"

    vector: Field

    @classmethod
    def read(cls, entry: LoadEntry) -> Self:
        entry.require_a_vector()
        return cls(entry.field)

    def traction(self, surface: LoadedSurface) -> Traction:
        return lambda points, _: self.vector(points)
