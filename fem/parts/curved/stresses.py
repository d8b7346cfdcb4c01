"""The largest stresses inside two curved bodies and at a coating's bond, wherever they lie."""

from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from fem.elements import sample_facets
from fem.fitting import local_polynomial
from fem.stress import Deformed, von_mises
from meshes.mesh import Floats
from meshes.parts.curved import Shape

# By the dimension of the mesh
_SAMPLES_IN_A_FIT = {2: 160, 3: 700}
_DEGREE = 3
_TRUSTED = 0.3  # of a window's radius: a fit is read no further from its middle
_RECENTRINGS = 3
_ORDER_ON_THE_BOND = 5  # of the rule among whose points a peak is placed


class Region:
    """One material of a body, as samples of its stress. `stretch` is that of the mesh."""

    def __init__(self, deformed: Deformed, name: str, stretch: Floats) -> None:
        mesh, cells = deformed.body.mesh, deformed.body.mesh.regions[name]
        by_cell = (array.reshape(len(mesh.cells), -1, *array.shape[1:]) for array in deformed.stress_samples())
        self.points, self.stress, self._volumes = (array[cells].reshape(-1, *array.shape[2:]) for array in by_cell)
        self._nodes, self._stretch = mesh.points[np.unique(mesh.cells[cells])], stretch

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.points / self._stretch)

    def largest_von_mises(self, places: Floats | None = None) -> float:
        """At these places, or anywhere."""
        return self.largest(von_mises(self.stress), np.vstack([self.points, self._nodes]) if places is None else places)

    def largest(self, values: Floats, places: Floats) -> float:
        """Among some places, of a field with these values at the samples, from a fit around its peak."""
        places = places / self._stretch
        centre = places[values[self._tree.query(places)[1]].argmax()]
        for _ in range(_RECENTRINGS):
            distances, near = self._tree.query(centre, _SAMPLES_IN_A_FIT[len(centre)])
            fit = local_polynomial(self._tree.data[near] - centre, values[near], _DEGREE, self._volumes[near])
            trusted = places[np.linalg.norm(places - centre, axis=1) <= _TRUSTED * distances.max()]
            height, heights = fit(np.zeros((1, len(centre))))[0], fit(trusted - centre)
            centre = trusted[heights.argmax()]
        return float(height)


def bond_stresses(deformed: Deformed, regions: dict[str, Region], face: Shape) -> dict[str, float]:
    """The largest `pressure`, `shear` and `von_mises` stress at the bond of a coating, whose top is `face`.

    The traction is the same on both sides. It is read on the softer one, where no large stress along the bond hides it.
    """
    mesh = deformed.body.mesh
    on_facets = sample_facets(mesh.boundaries["interface"], _ORDER_ON_THE_BOND)[0].of(mesh.points)
    places = np.vstack([mesh.points[mesh.nodes("interface")], on_facets])
    softer = regions[min(regions, key=lambda name: deformed.body.lame[mesh.regions[name][0], 1])]
    normals = np.pad(face.normals(softer.points), ((0, 0), (0, 3 - mesh.dimension)))
    tractions = np.einsum("pij,pj->pi", softer.stress, normals)
    pull = (tractions * normals).sum(axis=1)
    return {
        "pressure": softer.largest(-pull, places),
        "shear": softer.largest(np.linalg.norm(tractions - pull[:, None] * normals, axis=1), places),
        "von_mises": max(region.largest_von_mises(places) for region in regions.values()),
    }
