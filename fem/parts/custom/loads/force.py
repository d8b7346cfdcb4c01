"""A total force, spread evenly over a boundary or applied at a point."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fem.loads import Traction
from fem.parts.custom.loads.base import LoadEntry, LoadKind
from fem.parts.custom.loads.surface import LoadedSurface
from meshes.mesh import Floats, GeometryError


@dataclass(frozen=True, eq=False)
class Force(LoadKind):
    KEY, UNITS, FORM = "force", ("N", "N/mm"), "vector"
    IS_TOTAL = MAY_ACT_AT_A_POINT = True

    total: Floats

    @classmethod
    def read(cls, entry: LoadEntry) -> Self:
        entry.require_a_vector()
        is_per_length = np.array([unit == "N/mm" for unit in entry.units])
        if is_per_length.any() and not entry.is_plane:
            raise GeometryError("is the total here, in N; only a plane model takes N/mm")
        return cls(entry.constant * np.where(is_per_length, entry.thickness, 1))

    def traction(self, surface: LoadedSurface) -> Traction:
        return lambda points, _: np.zeros(points.shape) + self.total / surface.areas.sum()

    @property
    def point_force(self) -> Floats:
        return self.total
