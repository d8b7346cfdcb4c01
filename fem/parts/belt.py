"""A V-belt on its pulley as an axisymmetric ring: bent, spinning, and seated in a rigid groove."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fem.assembly import integration_points
from fem.body import Body, Support, solve
from fem.contact import ContactProblem, Face, Interface, RigidBodyMotion
from fem.elements import sample_facets
from fem.loads import prestrain_load, volume_load
from fem.material import Material
from fem.stress import Deformed
from meshes.mesh import Floats
from meshes.parts.belt import BeltSection, mesh_belt


@dataclass(frozen=True)
class Belt:
    """A V-belt's section and materials. `density` is in t/mm³, so that forces come out in N."""

    section: BeltSection
    rubber: Material
    cord: Material
    density: float


class BeltRing:
    """One mesh of half the section, under each load and under all of them."""

    def __init__(self, belt: Belt, scale: float) -> None:
        self.belt, self.mesh = belt, mesh_belt(belt.section, scale)
        materials = {"base": belt.rubber, "cord": belt.cord, "cover": belt.rubber}
        self._unloaded = Body("belt", self.mesh, materials, "axisymmetric", [Support("middle", [1])])
        samples, volumes = integration_points(self.mesh, "axisymmetric")
        self._radii = samples.positions[..., 0]
        self._areas = 2 * volumes / (2 * np.pi * self._radii)  # (cell, point), of the whole section

    @property
    def area(self) -> float:
        return float(self._areas.sum())

    @property
    def gyration_radius(self) -> float:
        """About the pulley's axis: the radius that moves at the ring's root-mean-square speed."""
        return math.sqrt(np.average(self._radii**2, weights=self._areas))

    @cached_property
    def bent(self) -> Deformed:
        """A straight belt closed into a ring, with no tension."""
        body = self._loaded(bent=True, angular_speed=0)
        return Deformed(body, solve(body))

    def spinning(self, angular_speed: float) -> Deformed:
        """A free ring that is not bent."""
        body = self._loaded(bent=False, angular_speed=angular_speed)
        return Deformed(body, solve(body))

    def seating(self, angular_speed: float, net_tension: float, groove_angle: float) -> ContactProblem:
        """Bent and spinning. The groove's flank moves outward until it adds `net_tension` to the hoop force."""
        section = self.belt.section
        normal = np.array([-math.sin(groove_angle / 2), math.cos(groove_angle / 2)])
        pitch_point = np.array([section.pitch_radius, section.half_width(section.pitch_radius)])
        interface = Interface(
            Face("belt", "flank"),
            Face("groove"),
            chart=lambda points: points[:, :1],
            normal=lambda _: normal,
            gap=lambda points: (pitch_point - points) @ normal,
        )
        body = self._loaded(bent=True, angular_speed=angular_speed)
        return ContactProblem([body], [interface], [RigidBodyMotion("groove", (1, 0), np.pi * net_tension)])

    def mean_hoop_stress(self, deformed: Deformed, region: str | None = None) -> float:
        cells = slice(None) if region is None else self.mesh.regions[region]
        return float(np.average(self._hoop_stress(deformed)[cells], weights=self._areas[cells]))

    def top_stress(self, deformed: Deformed) -> float:
        """The mean hoop stress across the free top, from the strains along it."""
        rubber, prestrain = self.belt.rubber, deformed.body.hoop_prestrain
        samples, weights = sample_facets(self.mesh.boundaries["top"], 3)
        radii, tangent = samples.of(self.mesh.points)[:, 0], samples.derivatives(self.mesh.points)[:, 0, 1]
        hoop = samples.of(deformed.displacement)[:, 0] / radii + (prestrain(radii) if prestrain else 0)
        across = samples.derivatives(deformed.displacement)[:, 0, 1] / tangent
        strain = np.average(hoop + rubber.poisson_ratio * across, weights=weights * np.abs(tangent))
        return float(rubber.plane_modulus * strain)

    @property
    def bending_modulus(self) -> float:
        """M R / I: the modulus of a uniform section that is as stiff in bending."""
        heights = self._radii - np.average(self._radii, weights=self._areas)
        moment = (self._hoop_stress(self.bent) * heights * self._areas).sum()
        return float(moment * self.belt.section.pitch_radius / (heights**2 * self._areas).sum())

    @property
    def bent_wedge_angle(self) -> float:
        """Between the chords of the two flanks [rad]. Bending narrows the top and widens the bottom."""
        flank = self.mesh.nodes("flank")
        ends = flank[np.argsort(self.mesh.points[flank, 0])[[0, -1]]]
        (rise, spread), *_ = np.diff((self.mesh.points + self.bent.displacement)[ends], axis=0)
        return 2 * math.atan2(spread, rise)

    def _hoop_stress(self, deformed: Deformed) -> Floats:
        return deformed.stress_samples()[1][:, 2, 2].reshape(self._areas.shape)

    def _loaded(self, bent: bool, angular_speed: float) -> Body:
        def bending_strain(radii: Floats) -> Floats:
            return radii / self.belt.section.pitch_radius - 1

        spin = np.array([self.belt.density * angular_speed**2, 0])
        load = volume_load(self.mesh, "axisymmetric", lambda points: spin * points)
        if bent:
            load += prestrain_load(self.mesh, self._unloaded.lame, bending_strain)
        return replace(self._unloaded, load=load, hoop_prestrain=bending_strain if bent else None)
