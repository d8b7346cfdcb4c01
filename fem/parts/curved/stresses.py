"""The largest stresses inside two curved bodies and at a coating's bond, wherever they lie."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve
from scipy.spatial import KDTree

from fem.assembly import integration_points, thickness
from fem.elements import FacetSamples, sample_facets
from fem.fitting import SampledField
from fem.stress import Deformed, von_mises
from meshes.face import Shape
from meshes.mesh import Floats

# By the dimension of the mesh
_SAMPLES_IN_A_REGION = {2: 160, 3: 700}
_SAMPLES_ON_THE_BOND = {2: 30, 3: 400}
_LAYERS_IN_A_FIT = 1.2
_DEGREE = 3
_RIVAL = 0.9  # of the highest sample: a second peak that reaches this is fitted too
_ORDER_ON_THE_BOND = 5


def _largest(field: SampledField, places: Floats) -> float:
    """Among some places. Where a second peak rivals the highest sample's, both are fitted."""
    rough = field.values[KDTree(field.points).query(places)[1]]
    first = field.climb(places[rough.argmax()], places)
    elsewhere = np.where(np.linalg.norm(places - first.point, axis=1) > first.reach, rough, -np.inf)
    if elsewhere.max() < _RIVAL * first.value:
        return first.value
    return max(first.value, field.climb(places[elsewhere.argmax()], places).value)


class Stresses:
    """The largest stresses in one body. Its mesh has this `stretch`."""

    def __init__(self, deformed: Deformed, stretch: Floats) -> None:
        self._deformed, self._mesh, self._stretch = deformed, deformed.body.mesh, stretch
        self._samples, self._volumes = integration_points(self._mesh, deformed.body.state)
        self._stress = deformed.stress_parts(self._samples)[:, :, 0]

    def largest_von_mises(self, region: str, places: Floats | None = None, reach: float = 0.0) -> float:
        """In one material: at these places, or anywhere."""
        mesh, cells = self._mesh, self._mesh.regions[region]
        points = self._samples.positions[cells].reshape(-1, mesh.dimension)
        if places is None:
            places = np.vstack([points, mesh.points[np.unique(mesh.cells[cells])]])
        values, volumes = von_mises(self._stress[cells]).ravel(), self._volumes[cells].ravel()
        count = _SAMPLES_IN_A_REGION[mesh.dimension]
        field = SampledField(points / self._stretch, values, volumes, count, _DEGREE, least_reach=reach)
        return _largest(field, places / self._stretch)

    def at_the_bond(self, face: Shape) -> dict[str, float]:
        """The largest `pressure`, `shear` and `von_mises` stress under a coating whose top is `face`."""
        mesh, (on_facets, areas) = self._mesh, self._on_the_bond
        points = on_facets.of(mesh.points)
        places = np.vstack([points, mesh.points[mesh.nodes("interface")]])
        tractions, normals = on_facets.of(self._bond_tractions()), face.normals(points)
        pressure = (tractions * normals).sum(axis=1)
        shear = np.linalg.norm(tractions - pressure[:, None] * normals, axis=1)
        chart = face.unwrapped(places)[:, :-1] / self._stretch[: mesh.dimension - 1]
        # Under a thick coating the cells are needles, and only what spans their length is accurate.
        cells = mesh.cells[mesh.regions["coating"]]
        lowest = cells[np.isin(cells, mesh.nodes("interface")).any(axis=1)]
        reach = _LAYERS_IN_A_FIT * float(np.ptp(face.unwrapped(mesh.points[lowest.ravel()])[:, -1]))
        count = _SAMPLES_ON_THE_BOND[mesh.dimension]
        field = SampledField(chart[: len(points)], pressure, areas, count, _DEGREE, least_reach=reach)
        return {
            "pressure": _largest(field, chart),
            "shear": _largest(replace(field, values=shear), chart),
            "von_mises": max(self.largest_von_mises(region, places, reach) for region in mesh.regions),
        }

    @cached_property
    def _on_the_bond(self) -> tuple[FacetSamples, Floats]:
        """Quadrature points, and their areas."""
        points = self._mesh.points
        samples, weights = sample_facets(self._mesh.boundaries["interface"], _ORDER_ON_THE_BOND)
        areas = weights * np.linalg.norm(samples.area_vectors(points), axis=1)
        return samples, areas * thickness(samples.of(points), self._deformed.body.state)

    def _bond_tractions(self) -> Floats:
        """(node, axis) on the coating. Its nodal forces give them far better than the stress in a flat cell does."""
        mesh, cells, (samples, areas) = self._mesh, self._mesh.regions["coating"], self._on_the_bond
        stress = self._stress[cells] * self._volumes[cells, :, None, None]
        in_the_mesh = stress[..., : mesh.dimension, : mesh.dimension]
        by_cell = np.einsum("cpnj,cpij->cni", self._samples.gradients[cells], in_the_mesh)
        if self._deformed.body.state == "axisymmetric":
            by_cell[..., 0] += (stress[..., 2, 2] / self._samples.positions[cells, :, 0]) @ self._samples.values
        forces, tractions = np.zeros(mesh.points.shape), np.zeros(mesh.points.shape)
        np.add.at(forces, mesh.cells[cells], by_cell)
        rows = np.repeat(np.arange(len(areas)), samples.nodes.shape[1])
        shapes = sparse.csc_array((samples.values.ravel(), (rows, samples.nodes.ravel())))
        for axis, mirror in enumerate([*("x_plane", "y_plane")[: mesh.dimension - 1], None]):
            nodes = np.setdiff1d(mesh.nodes("interface"), mesh.nodes(mirror) if mirror else [])
            mass = shapes[:, nodes].T @ sparse.diags_array(areas) @ shapes[:, nodes]
            tractions[nodes, axis] = spsolve(mass.tocsc(), forces[nodes, axis])
        return tractions
