"""The outer skin of a mesh, and the shadow that it casts on a plane."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from meshes.mesh import Floats, Indices, Mesh

# For each facet of a cell: its corners, its middle nodes, and the corner that lies opposite
_FACETS = {
    2: [([0, 1, 3], 2), ([1, 2, 4], 0), ([2, 0, 5], 1)],
    3: [([0, 1, 2, 4, 5, 6], 3), ([0, 1, 3, 4, 8, 7], 2), ([1, 2, 3, 5, 9, 8], 0), ([0, 2, 3, 6, 9, 7], 1)],
}
_EDGES = {2: [[0, 2, 1]], 3: [[0, 3, 1], [1, 4, 2], [2, 5, 0]]}  # of a facet, each as its three nodes in order
_GRAZING = 1e-6  # of a unit normal along the line of sight: such a facet casts no shadow


@dataclass(frozen=True, eq=False)
class Skin:
    """The facets that belong to one cell only, each with the outward unit normal of its corners' plane."""

    facets: Indices
    normals: Floats


def skin_of(mesh: Mesh) -> Skin:
    dimension = mesh.dimension
    facets = np.vstack([mesh.cells[:, nodes] for nodes, _ in _FACETS[dimension]])
    inner = np.concatenate([mesh.cells[:, opposite] for _, opposite in _FACETS[dimension]])
    single = _unshared(facets[:, :dimension])
    facets, corners = facets[single], mesh.points[facets[single, :dimension]]
    sides = corners[:, 1:] - corners[:, :1]
    normals = sides[:, 0, ::-1] * [1, -1] if dimension == 2 else np.cross(sides[:, 0], sides[:, 1])
    inward = ((mesh.points[inner[single]] - corners[:, 0]) * normals).sum(axis=1)
    return Skin(facets, -np.sign(inward)[:, None] * normals / np.linalg.norm(normals, axis=1, keepdims=True))


def _unshared(corners: Indices) -> Indices:
    """The numbers of the rows whose set of nodes no other row has."""
    ordered = np.sort(corners, axis=1)
    order = np.lexsort(ordered.T)
    same_as_next = np.r_[(np.diff(ordered[order], axis=0) == 0).all(axis=1), False]
    return order[~(same_as_next | np.roll(same_as_next, 1))]


def shadow(mesh: Mesh, skin: Skin, axes: Sequence[int]) -> shapely.Geometry:
    """The region that the mesh covers in the plane of two axes."""
    flat = mesh.points[:, list(axes)]
    if mesh.dimension == 2:
        return shapely.build_area(shapely.multilinestrings(flat[skin.facets[:, _EDGES[2][0]]]))
    (sight,) = {0, 1, 2} - set(axes)
    # Either side casts the same shadow, and the one with fewer facets is usually a plane.
    sides = [skin.facets[sign * skin.normals[:, sight] > _GRAZING] for sign in (1, -1)]
    edges = min(sides, key=len)[:, _EDGES[3]].reshape(-1, 3)
    rim = shapely.multilinestrings(flat[edges[_unshared(edges[:, [0, 2]])]])
    pieces = shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all(rim))))
    lit = shapely.STRtree(shapely.polygons(flat[min(sides, key=len)[:, [0, 3, 1, 4, 2, 5]]]))
    covered = np.unique(lit.query(shapely.point_on_surface(pieces), "intersects")[0])
    return shapely.union_all(pieces[covered])
