"""Makes gmsh's mesh quadratic, with the mid-side nodes on the true curves and surfaces.

For each node on a surface, gmsh asks OpenCASCADE for the nearest point, which takes longer than the meshing. The same
points follow from a few steps of Gauss and Newton's method, for all nodes of a surface at once.
"""

from typing import Any

import numpy as np

from meshes.element_types import LINEAR, QUADRATIC, QUADRATIC_NODES
from meshes.mesh import EDGES, Floats, Indices

_STRAIGHT = "Line", "Plane"
_STEPS = 6  # each one cuts the error by about the edge's bulge over the radius
_ON_THE_SPOT = 1e-7  # of the edge's length: a last step this small has found the point


def add_midside_nodes(gmsh: Any, dimension: int) -> None:
    if dimension == 2:  # curves alone cost little
        gmsh.model.mesh.setOrder(2)
        return
    model = gmsh.model
    entities = [*model.getEntities(1), *model.getEntities(2)]
    curved = {entity: _parameters(model, *entity) for entity in entities if model.getType(*entity) not in _STRAIGHT}
    gmsh.option.setNumber("Mesh.SecondOrderLinear", 1)
    model.mesh.setOrder(2)
    for (of_dimension, tag), parameters in curved.items():
        _curve_edges(model, of_dimension, tag, parameters)


def _parameters(model: Any, dimension: int, tag: int) -> Floats:
    """On the entity, of its cells' corners (cell, corner, parameter)."""
    cells = model.mesh.getElementsByType(LINEAR[dimension], tag)[1].reshape(-1, dimension + 1)
    tags, _, parameters = model.mesh.getNodes(dimension, tag, includeBoundary=True)
    return parameters.reshape(-1, dimension)[rows_of(cells, tags)]


def rows_of(wanted: Any, tags: Any) -> Indices:
    """Where gmsh's `tags` lists each of these."""
    order = np.argsort(tags)
    return order[np.searchsorted(tags[order], wanted)]


def _curve_edges(model: Any, dimension: int, tag: int, parameters: Floats) -> None:
    """Move the mid-side nodes inside an entity from their chords onto it."""
    cells = model.mesh.getElementsByType(QUADRATIC[dimension], tag)[1].reshape(-1, QUADRATIC_NODES[dimension])
    edges = np.column_stack([cells[:, EDGES[dimension]].reshape(-1, 2), cells[:, dimension + 1 :].ravel()])
    guesses = parameters[:, EDGES[dimension]].mean(axis=2).reshape(-1, dimension)
    inner = model.mesh.getNodes(dimension, tag, returnParametricCoord=False)[0]
    chosen = np.intersect1d(edges[:, 2], inner, return_indices=True)[1]
    if not len(chosen):
        return
    tags, places, _ = model.mesh.getNodes(dimension, tag, includeBoundary=True, returnParametricCoord=False)
    start, end, middle = places.reshape(-1, 3)[rows_of(edges[chosen].T, tags)]
    found = _nearest(model, dimension, tag, middle, guesses[chosen], np.linalg.norm(end - start, axis=1))
    for node, place in zip(edges[chosen, 2].tolist(), found.tolist(), strict=True):
        model.mesh.setNode(node, place, [])


def _nearest(model: Any, dimension: int, tag: int, points: Floats, parameters: Floats, lengths: Floats) -> Floats:
    """The entity's nearest points, from a guess of their parameters."""
    low, high = model.getParametrizationBounds(dimension, tag)
    found, moving = np.empty_like(points), np.arange(len(points))
    for _ in range(_STEPS):
        flat = np.clip(parameters, low, high)
        found[moving] = model.getValue(dimension, tag, flat.ravel()).reshape(-1, 3)
        tangents = model.getDerivative(dimension, tag, flat.ravel()).reshape(-1, dimension, 3)
        steps = ((points[moving] - found[moving])[:, None] @ np.linalg.pinv(tangents))[:, 0]
        goes_on = np.linalg.norm(steps[:, None] @ tangents, axis=(1, 2)) > _ON_THE_SPOT * lengths[moving]
        moving, parameters = moving[goes_on], (flat + steps)[goes_on]
        if not len(moving):
            break
    is_lost = np.linalg.norm(found - points, axis=1) > lengths / 2  # across a seam, the guess is on the far side
    is_lost[moving] = True
    if is_lost.any():
        found[is_lost] = model.getClosestPoint(dimension, tag, points[is_lost].ravel())[0].reshape(-1, 3)
    return found
