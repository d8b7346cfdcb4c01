"""What is measured on a wheel and rail whose patch is symmetric about the origin."""

from functools import cached_property

import numpy as np

from fem.contact import ContactSolution
from fem.contact.patch import moments, semi_axes
from fem.contact.peak_pressure import symmetric_fit
from fem.elements import sample_facets
from fem.fitting import peak_along, value_at
from fem.shakedown import RequiredYieldStress, below_the_middle
from fem.stress import Deformed, von_mises
from meshes.mesh import Floats


class AxisStress:
    """The stress in one body along the axis of the load."""

    def __init__(self, deformed: Deformed, stretch: Floats) -> None:
        self.deformed, self.dimension, self.stretch = deformed, deformed.body.mesh.dimension, stretch
        positions, stress, volumes = deformed.stress_samples()
        self.positions, self.principal, self.volumes = (
            np.abs(positions) / stretch,
            np.einsum("pii->pi", stress),
            volumes,
        )

    def at(self, depth: float) -> Floats:
        """The tensor, which symmetry makes diagonal."""
        point, count = np.eye(self.dimension)[-1] * depth, 150 if self.dimension == 2 else 1000
        even = range(self.dimension - 1)
        return np.diag(value_at(point, self.positions, self.principal, count, 4, even, self.volumes))

    def at_surface(self, pressure: float, semi_axes: Floats) -> Floats:
        """The tensor under the centre of the patch, from the pressure and the strains along the surface."""
        mesh, (first, shear) = self.deformed.body.mesh, self.deformed.body.lame[0]
        samples, weights = sample_facets(mesh.boundaries["contact"], 5)
        chart, moved = samples.of(mesh.points)[:, :-1] / semi_axes, samples.of(self.deformed.displacement)
        areas = weights * np.abs(samples.area_vectors(mesh.points)[:, -1])
        count, axes = int((np.linalg.norm(chart, axis=1) < 0.85).sum()), range(len(semi_axes))
        # Each displacement is odd along its own axis, so u/x is even, and at the centre it is the strain.
        ratios, place = moved[:, :-1] / (chart * semi_axes), np.zeros(len(axes))
        strain = np.array(
            [value_at(place, chart, ratios[:, i], count, 4, axes, areas * chart[:, i] ** 2) for i in axes]
        )
        hoop = strain if self.deformed.body.state == "axisymmetric" else np.zeros(3 - self.dimension)
        normal = (-pressure - first * (strain.sum() + hoop.sum())) / (first + 2 * shear)
        full = np.r_[strain, normal, hoop]
        stress = first * full.sum() + 2 * shear * full
        if self.deformed.body.state == "plane_stress":
            stress[2] = 0
        return np.diag(stress)


class CentredContact:
    """The measurements on a contact whose patch is symmetric about the origin. `stretch` is that of the mesh."""

    def __init__(self, solution: ContactSolution, stretch: Floats) -> None:
        self.solution, self.contact = solution, solution.contacts[0]
        contact = self.contact
        self.semi_axes = semi_axes(contact.chart, contact.facets, contact.pressure)
        self.peak_pressure = float(symmetric_fit(contact, self.semi_axes)(np.zeros(1))[0])
        self.axes = [AxisStress(body, stretch) for body in solution.bodies]
        self.small = float(self.semi_axes.min())

    @cached_property
    def surface_stresses(self) -> list[Floats]:
        """In the wheel and in the rail."""
        return [axis.at_surface(self.peak_pressure, self.semi_axes) for axis in self.axes]

    @cached_property
    def von_mises_peaks(self) -> list[tuple[float, float]]:
        """Depth and size of the largest von Mises stress on the axis, in the wheel and in the rail."""
        depths, peaks = self.small * np.linspace(0.2, 1.0, 17), []
        for axis, surface in zip(self.axes, self.surface_stresses, strict=True):
            below = peak_along(depths, np.array([von_mises(axis.at(depth)) for depth in depths]), 3, 3)
            peaks.append(max(below, (0.0, float(von_mises(surface))), key=lambda peak: peak[1]))
        return peaks

    def needs(self, body: int, curvature: float) -> RequiredYieldStress:
        """In free rolling. On the surface the path is a straight line, from no stress to that under the middle."""
        mirrors, stretch = range(len(self.semi_axes)), self.axes[body].stretch
        below = below_the_middle(self.solution.bodies[body], curvature, self.semi_axes.tolist(), stretch, mirrors)
        on_top = float(von_mises(self.surface_stresses[body])) / 2
        return RequiredYieldStress(self.von_mises_peaks[body][1], max(below.shakedown, on_top))

    @property
    def rolling_arm(self) -> float:
        """The moment of the pressure on the leading half of the patch, over the whole force."""
        powers = np.outer([0, 1], np.arange(self.contact.chart.shape[1]) == 0)
        force, moment = moments(self.contact.chart, self.contact.facets, self.contact.pressure, powers)
        return float(moment / force / 2)
