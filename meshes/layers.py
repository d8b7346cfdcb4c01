"""Layers of quadratic simplices: a plane mesh swept along z, and a coat on a body's face."""

from collections.abc import Callable
from itertools import combinations, pairwise

import numpy as np

from meshes.mesh import EDGES, RIDGES, Floats, Indices, Mesh

# Corners as (vertex, side of the layer), with the vertices in rising order of their numbers. That order makes
# neighbouring prisms split the face between them alike.
_TETRAHEDRA = [
    [(0, 0), (1, 0), (2, 0), (2, 1)],
    [(0, 0), (1, 0), (1, 1), (2, 1)],
    [(0, 0), (0, 1), (1, 1), (2, 1)],
]
_SIDE_TRIANGLES = [[(0, 0), (1, 0), (1, 1)], [(0, 0), (0, 1), (1, 1)]]
_MIRRORED = {2: [0, 2, 1, 5, 4, 3], 3: [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]}


def layered(section: Mesh, levels: Floats) -> tuple[Mesh, Floats]:
    """The mesh between rising heights, and the heights of its planes of nodes.

    Node `plane * count + node` lies above the section's node. The first and last planes are `middle` and
    `end_face`.
    """
    count, layers = len(section.points), len(levels) - 1
    heights = _planes_of_nodes(levels)
    points = np.column_stack([np.tile(section.points, (len(heights), 1)), np.repeat(heights, count)])
    cells = _upright(_swept(section.cells, _TETRAHEDRA, count, layers), points)
    boundaries = {name: _swept(edges, _SIDE_TRIANGLES, count, layers) for name, edges in section.boundaries.items()}
    boundaries |= {"middle": section.cells, "end_face": section.cells + 2 * layers * count}
    return Mesh(points, cells, boundaries), heights


def coated(base: Mesh, face: str, normal: Callable[[Floats], Floats], levels: Floats, bare: bool = False) -> Mesh:
    """With layers on a face, between heights along its normal that rise from 0. They may be ever so flat.

    The regions are `base` and `coating`, or the coating alone if it is `bare`. The face's name goes to the top of the
    coating, and `interface` is where it was. The boundaries that meet the face go on across the coating's edge.
    """
    dimension, on_face = base.dimension, base.nodes(face)
    count, layers, heights = len(on_face), len(levels) - 1, _planes_of_nodes(levels)
    places = base.points[on_face] + heights[1:, None, None] * normal(base.points[on_face])
    points = np.vstack([base.points, places.reshape(-1, dimension)])
    numbers = np.r_[on_face, len(base.points) + np.arange(2 * layers * count)]

    def swept(elements: Indices) -> Indices:
        own = np.searchsorted(on_face, elements)
        if own.shape[1] == 1:
            return numbers[(own[:, None] + count * (2 * np.arange(layers)[:, None] + [0, 2, 1])).reshape(-1, 3)]
        return numbers[_swept(own, _TETRAHEDRA if own.shape[1] == 6 else _SIDE_TRIANGLES, count, layers)]

    top = numbers[np.searchsorted(on_face, base.boundaries[face]) + 2 * layers * count]
    boundaries = {face: top, "interface": base.boundaries[face]}
    for name, facets in base.boundaries.items():
        ridges = facets[:, RIDGES[dimension]].reshape(len(facets) * dimension, -1)
        ridges = ridges[np.isin(ridges, on_face).all(axis=1)]
        parts = ([] if bare else [facets]) + ([swept(ridges)] if len(ridges) else [])
        if name != face and parts:
            boundaries[name] = np.vstack(parts)
    blocks = {} if bare else {"base": base.cells}
    blocks["coating"] = _upright(swept(base.boundaries[face]), points)
    used, cells = np.unique(np.vstack(list(blocks.values())), return_inverse=True)
    starts = np.cumsum([0, *map(len, blocks.values())])
    return Mesh(
        points[used],
        cells.reshape(-1, base.cells.shape[1]),
        {name: np.searchsorted(used, facets) for name, facets in boundaries.items()},
        {name: np.arange(start, end) for name, (start, end) in zip(blocks, pairwise(starts), strict=True)},
    )


def _planes_of_nodes(levels: Floats) -> Floats:
    return np.interp(np.arange(2 * len(levels) - 1) / 2, np.arange(len(levels)), levels)


def _upright(cells: Indices, points: Floats) -> Indices:
    dimension = points.shape[1]
    is_mirrored = np.linalg.det(points[cells[:, 1 : dimension + 1]] - points[cells[:, :1]]) < 0
    return np.where(is_mirrored[:, None], cells[:, _MIRRORED[dimension]], cells)


def _swept(elements: Indices, pieces: list[list[tuple[int, int]]], count: int, layers: int) -> Indices:
    between = _nodes_between(elements)
    swept = []
    for corners in pieces:
        pairs = [(corner, corner) for corner in corners] + [
            (corners[a], corners[b]) for a, b in EDGES[len(corners) - 1]
        ]
        swept.append(np.column_stack([between[:, a, b] + (low + high) * count for (a, low), (b, high) in pairs]))
    first_layer = np.vstack(swept)
    return np.vstack([first_layer + 2 * layer * count for layer in range(layers)])


def _nodes_between(elements: Indices) -> Indices:
    """(element, vertex, vertex): the node half way between two vertices, taken in rising order of their numbers."""
    vertices = 2 if elements.shape[1] == 3 else 3
    table = np.diag(np.arange(vertices))
    for a, b in combinations(range(vertices), 2):
        table[a, b] = table[b, a] = vertices + EDGES[vertices - 1].index((a, b))
    order = np.argsort(elements[:, :vertices], axis=1)
    local = table[order[:, :, None], order[:, None, :]]
    return np.take_along_axis(elements, local.reshape(len(elements), -1), axis=1).reshape(local.shape)
