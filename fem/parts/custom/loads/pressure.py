"""A pressure, which pushes on a boundary along its normal."""

from dataclasses import dataclass
from typing import Self

from fem.loads import Traction
from fem.parts.custom.loads.base import Field, LoadEntry, LoadKind
from fem.parts.custom.loads.surface import LoadedSurface


@dataclass(frozen=True, eq=False)
class Pressure(LoadKind):
    KEY, UNITS, FORM = "pressure", ("MPa",), "number"

    pressure: Field

    @classmethod
    def read(cls, entry: LoadEntry) -> Self:
        return cls(lambda points: entry.field(points)[:, 0])

    def traction(self, surface: LoadedSurface) -> Traction:
        return lambda points, normals: -self.pressure(points)[:, None] * normals
