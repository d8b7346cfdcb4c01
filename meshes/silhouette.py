"""The shadow that a mesh casts on a plane."""

from collections.abc import Sequence

import shapely

from meshes.mesh import Mesh
from meshes.skin import Skin

_AROUND = {2: [0, 2, 1], 3: [0, 3, 1, 4, 2, 5]}  # the nodes of a facet, in their order along its edges
_GRAZING = 1e-6  # of a unit normal along the line of sight: such a facet casts no shadow


def shadow(mesh: Mesh, skin: Skin, axes: Sequence[int]) -> shapely.Geometry:
    """The region that the mesh covers in the plane of two axes."""
    flat = mesh.points[:, list(axes)]
    if mesh.dimension == 2:
        return shapely.build_area(shapely.multilinestrings(flat[skin.facets[:, _AROUND[2]]]))
    (sight,) = {0, 1, 2} - set(axes)
    # Either side casts the same shadow, and the one with fewer facets is usually a plane.
    sides = [skin.facets[sign * skin.normals[:, sight] > _GRAZING] for sign in (1, -1)]
    lit = shapely.polygons(flat[min(sides, key=len)[:, _AROUND[3]]])
    # A curved facet that is seen nearly edge on can cross itself.
    return shapely.union_all(shapely.make_valid(lit, method="structure", keep_collapsed=False))
