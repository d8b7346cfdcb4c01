"""The shadow that a mesh casts on a plane."""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from meshes.mesh import Mesh
from meshes.skin import Skin

_AROUND = {2: [0, 2, 1], 3: [0, 3, 1, 4, 2, 5]}  # the nodes of a facet, in their order along its edges
_GRAZING = 1e-6  # of a unit normal along the line of sight: such a facet casts no shadow
_UNSEEN, _ROUND_OFF = 1e-6, 1e-12  # of the mesh's size


def shadow(mesh: Mesh, skin: Skin, axes: Sequence[int]) -> shapely.Geometry:
    """The region that the mesh covers in the plane of two axes."""
    flat = mesh.points[:, list(axes)]
    if mesh.dimension == 2:
        return shapely.build_area(shapely.multilinestrings(flat[skin.facets[:, _AROUND[2]]]))
    (sight,) = {0, 1, 2} - set(axes)
    # Either side casts the same shadow, and usually one is mostly a plane, whose facets need no costly union.
    sides = [skin.subset(sign * skin.normals[:, sight] > _GRAZING) for sign in (1, -1)]
    side = min(sides, key=lambda side: np.count_nonzero(~_in_front(mesh, side, sight)))
    lit, in_front = shapely.polygons(flat[side.facets[:, _AROUND[3]]]), _in_front(mesh, side, sight)
    plane = shapely.make_valid(shapely.coverage_union_all(lit[in_front]), method="structure", keep_collapsed=False)
    margin = shapely.buffer(plane, _UNSEEN * np.ptp(flat))
    shapely.prepare(margin)
    others = lit[~in_front][~shapely.covers(margin, lit[~in_front])]
    # A curved facet that is seen nearly edge on can cross itself.
    return shapely.union_all([plane, *shapely.make_valid(others, method="structure", keep_collapsed=False)])


def _in_front(mesh: Mesh, side: Skin, sight: int) -> NDArray[np.bool_]:
    """Which facets lie in the plane that is nearest to the eye."""
    nearness = mesh.points[side.facets, sight] * np.sign(side.normals[:, sight, None])
    return nearness.min(axis=1) >= nearness.max(initial=-np.inf) - _ROUND_OFF * np.ptp(mesh.points)
