"""The shadow that a mesh casts on a plane."""

from collections.abc import Sequence

import numpy as np
import shapely

from meshes.mesh import Mesh
from meshes.skin import Skin, unshared

_EDGES = {2: [[0, 2, 1]], 3: [[0, 3, 1], [1, 4, 2], [2, 5, 0]]}  # of a facet, each as its three nodes in order
_GRAZING = 1e-6  # of a unit normal along the line of sight: such a facet casts no shadow


def shadow(mesh: Mesh, skin: Skin, axes: Sequence[int]) -> shapely.Geometry:
    """The region that the mesh covers in the plane of two axes."""
    flat = mesh.points[:, list(axes)]
    if mesh.dimension == 2:
        return shapely.build_area(shapely.multilinestrings(flat[skin.facets[:, _EDGES[2][0]]]))
    (sight,) = {0, 1, 2} - set(axes)
    # Either side casts the same shadow, and the one with fewer facets is usually a plane.
    sides = [skin.facets[sign * skin.normals[:, sight] > _GRAZING] for sign in (1, -1)]
    edges = min(sides, key=len)[:, _EDGES[3]].reshape(-1, 3)
    rim = shapely.multilinestrings(flat[edges[unshared(edges[:, [0, 2]])]])
    pieces = shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all(rim))))
    lit = shapely.STRtree(shapely.polygons(flat[min(sides, key=len)[:, [0, 3, 1, 4, 2, 5]]]))
    covered = np.unique(lit.query(shapely.point_on_surface(pieces), "intersects")[0])
    return shapely.union_all(pieces[covered])
