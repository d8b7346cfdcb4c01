"""A plane mesh swept along z into layers of ten-node tetrahedra, three to each prism."""

from itertools import combinations

import numpy as np

from meshes.mesh import Floats, Indices, Mesh

# Corners as (vertex, side of the layer), with the vertices in rising order of their numbers. That order makes
# neighbouring prisms split the face between them alike.
_TETRAHEDRA = [
    [(0, 0), (1, 0), (2, 0), (2, 1)],
    [(0, 0), (1, 0), (1, 1), (2, 1)],
    [(0, 0), (0, 1), (1, 1), (2, 1)],
]
_SIDE_TRIANGLES = [[(0, 0), (1, 0), (1, 1)], [(0, 0), (0, 1), (1, 1)]]
_EDGES = {2: [(0, 1)], 3: [(0, 1), (1, 2), (0, 2)], 4: [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)]}  # as VTK's
_MIRRORED = [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]


def layered(section: Mesh, levels: Floats) -> tuple[Mesh, Floats]:
    """The mesh between rising heights, and the heights of its planes of nodes.

    Node `plane * count + node` lies above the section's node. The first and last planes are `middle` and
    `end_face`.
    """
    count, layers = len(section.points), len(levels) - 1
    heights = np.interp(np.arange(2 * layers + 1) / 2, np.arange(layers + 1), levels)
    points = np.column_stack([np.tile(section.points, (len(heights), 1)), np.repeat(heights, count)])
    cells = _swept(section.cells, _TETRAHEDRA, count, layers)
    is_mirrored = np.linalg.det(points[cells[:, 1:4]] - points[cells[:, :1]]) < 0
    cells = np.where(is_mirrored[:, None], cells[:, _MIRRORED], cells)
    boundaries = {name: _swept(edges, _SIDE_TRIANGLES, count, layers) for name, edges in section.boundaries.items()}
    boundaries |= {"middle": section.cells, "end_face": section.cells + 2 * layers * count}
    return Mesh(points, cells, boundaries), heights


def _swept(elements: Indices, pieces: list[list[tuple[int, int]]], count: int, layers: int) -> Indices:
    between = _nodes_between(elements)
    swept = []
    for corners in pieces:
        pairs = [(corner, corner) for corner in corners] + [(corners[a], corners[b]) for a, b in _EDGES[len(corners)]]
        swept.append(np.column_stack([between[:, a, b] + (low + high) * count for (a, low), (b, high) in pairs]))
    first_layer = np.vstack(swept)
    return np.vstack([first_layer + 2 * layer * count for layer in range(layers)])


def _nodes_between(elements: Indices) -> Indices:
    """(element, vertex, vertex): the node half way between two vertices, taken in rising order of their numbers."""
    vertices = 2 if elements.shape[1] == 3 else 3
    table = np.diag(np.arange(vertices))
    for a, b in combinations(range(vertices), 2):
        table[a, b] = table[b, a] = vertices + _EDGES[vertices].index((a, b))
    order = np.argsort(elements[:, :vertices], axis=1)
    local = table[order[:, :, None], order[:, None, :]]
    return np.take_along_axis(elements, local.reshape(len(elements), -1), axis=1).reshape(local.shape)
