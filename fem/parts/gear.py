"""A gear sector under one force on the flank of its middle tooth."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem.body import Body, Support, solve
from fem.fitting import peak_along, value_at
from fem.loads import point_load
from fem.material import Material, State
from fem.stress import Deformed
from meshes.curve import Curve, chord_lengths
from meshes.mesh import Floats
from meshes.parts.gear import GearSector, mesh_gear


def gear_body(
    sector: GearSector, material: Material, state: State, force: Floats, bore_held: bool, scale: float
) -> Body:
    """The sector fixed on its cut faces, and on its bore if `bore_held`; `force` is per unit face width."""
    mesh = mesh_gear(sector, scale)
    supports = [Support("cut"), Support("bore")] if bore_held else [Support("cut")]
    return Body("gear", mesh, material, state, supports, point_load(mesh, sector.flanks[0][-1] - sector.origin, force))


@dataclass(frozen=True, eq=False)
class RootPeak:
    """The largest tension in the tooth space, its place in the mesh, and the unit normal into the metal there."""

    stress: float
    point: Floats
    inward: Floats


class GearSolution:
    """The solved sector. Distances along the root count from the middle of the tooth space toward the loaded flank."""

    def __init__(self, sector: GearSector, body: Body) -> None:
        self.sector = sector
        self.deformed = Deformed(body, solve(body))

    @cached_property
    def root_path(self) -> Curve:
        """The surface of the tooth space beside the loaded flank, against distance along it."""
        fillet, middle = self.sector.fillet, np.pi / self.sector.teeth
        angles = np.linspace(middle, np.arctan2(*fillet[0]), 12)[:-1]
        land = self.sector.root_radius * np.column_stack([np.sin(angles), np.cos(angles)])
        half = np.vstack([land, fillet]) if angles[0] - angles[-1] > 1e-3 * middle else np.vstack([land[0], fillet[1:]])
        axis = np.array([np.sin(middle), np.cos(middle)])
        mirrored = 2 * np.outer(half @ axis, axis) - half
        return Curve(np.vstack([mirrored[:0:-1], half]) - self.sector.origin, -chord_lengths(half)[-1])

    def distance_along_root(self, points: Floats) -> Floats:
        return self.root_path.project(points)[0]

    @cached_property
    def root_stress(self) -> tuple[Floats, Floats]:
        """Distance along the root, and the stress along the surface there."""
        points, stress = self.deformed.surface_stress("root")
        along = self.distance_along_root(points)
        return np.sort(along), stress[np.argsort(along)]

    @cached_property
    def peak(self) -> RootPeak:
        along, stress = peak_along(*self.root_stress)
        return RootPeak(stress, self.root_path(along), self.root_path.normal(along))

    def back_compression(self) -> float:
        """The largest compression, as a positive number, in the tooth space behind the loaded tooth."""
        points, stress = self.deformed.surface_stress("back_root")
        return peak_along(self.distance_along_root(points * [-1, 1]), -stress)[1]

    def stress_below_peak(self, depths: Floats) -> Floats:
        """The stress parallel to the surface, at depths along the normal from the peak."""
        positions, stress, volumes = self.deformed.stress_samples()
        tangent = self.peak.inward[::-1] * [1, -1]
        parallel = stress[:, :2, :2] @ tangent @ tangent
        places = self.peak.point + np.outer(depths, self.peak.inward)
        return np.array([value_at(place, positions, parallel, 150, 4, weights=volumes) for place in places])
