"""The rigid motions that supports leave to a body."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.linalg import qr
from scipy.sparse.csgraph import connected_components

from fem.body import Support
from fem.material import State
from meshes.mesh import Floats, Indices, Mesh, place_in_words

_UNRESISTED = 1e-4  # of the stiffest motion, or of a unit one: a curved facet misses its circle by less


def rigid_motions(points: Floats, state: State, centre: Floats, size: float) -> Floats:
    """(motion, point, axis): the translations, then the turns about `centre` that move a point `size` away by 1."""
    count, dimension = points.shape
    shifts = np.repeat(np.eye(dimension)[:, None], count, axis=1)
    arms = (points - centre) / size
    if state == "axisymmetric":
        return shifts[1:]
    if dimension == 2:
        return np.vstack([shifts, (arms[:, ::-1] * [-1, 1])[None]])
    return np.vstack([shifts, np.cross(np.eye(3)[:, None], arms)])


def unresisted(resisted: Floats) -> Floats:
    """(free motion, motion): the combinations that move none of the constraints in `resisted` (motion, constraint)."""
    strengths, combinations = np.linalg.eigh(resisted @ resisted.T)
    return combinations.T[strengths <= _UNRESISTED**2 * max(strengths.max(initial=0), 1)]


def separate_parts(mesh: Mesh) -> list[Indices]:
    """The nodes of each part that shares none with another."""
    links = np.ones(mesh.cells.size), (np.repeat(mesh.cells[:, 0], mesh.cells.shape[1]), mesh.cells.ravel())
    count, labels = connected_components(sparse.coo_array(links, shape=(len(mesh.points),) * 2), directed=False)
    return [np.flatnonzero(labels == label) for label in range(count)]


def auxiliary_supports(motions: Floats) -> list[Support]:
    """One held unknown for each of these motions (motion, node, axis), where they stop them best."""
    unknowns = qr(motions.reshape(len(motions), -1), mode="r", pivoting=True)[1][: len(motions)]
    return [
        Support(int(node), [int(axis)], auxiliary=True)
        for node, axis in zip(*divmod(unknowns, motions.shape[2]), strict=True)
    ]


def in_words(free: Floats, state: State, centre: Floats, size: float) -> str:
    """Of the free combinations of `rigid_motions`.

    >>> in_words(np.array([[0.0, 1, 0], [0, 0, 1]]), "plane_stress", np.zeros(2), 1)
    'slide along y, and turn in its plane'
    """
    if state == "axisymmetric":
        return "slide along its axis, y"
    dimension = len(centre)
    slides = unresisted(free[:, dimension:]) @ free[:, :dimension]
    ways = [f"slide along {_directions(slides)}"] if len(slides) else []
    if len(slides) == len(free):
        return ways[0]
    if dimension == 3:
        axes = np.linalg.svd(free[:, 3:])[2][: len(free) - len(slides)]
        return ", and ".join([*ways, f"turn about an axis along {_directions(axes)}"])
    pivot = centre + size * free[0, 1::-1] * [-1, 1] / (free[0, 2] or 1)
    return ", and ".join(
        [
            *ways,
            "turn in its plane" if ways else f"turn about the point {place_in_words(np.round(pivot / size, 4) * size)}",
        ]
    )


def _directions(vectors: Sequence[Floats] | Floats) -> str:
    """By the names of the axes, if those span them."""
    basis = np.linalg.qr(np.transpose(vectors))[0]
    names = [name for name, row in zip("xyz", basis, strict=False) if row @ row > 1 - _UNRESISTED]
    return " and ".join(names if len(names) == len(vectors) else (place_in_words(np.round(v, 3)) for v in basis.T))
