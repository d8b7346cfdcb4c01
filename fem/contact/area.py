"""The area of a patch of any shape on a surface, finer than the mesh.

Nodal pressures ring at the edge, but their local moments do not. So around each facet near the edge a quadratic q is
found whose square root, where q is positive, has the same moments. The edge is where q is zero.
"""

from collections.abc import Sequence

import numpy as np
import scipy

from fem.contact.patch import mirrored, sampled
from meshes.mesh import Floats, Indices

_SAMPLES_IN_WINDOW = 700  # about 100 facets: enough to average the ringing out, few enough to follow the edge
_DIVISIONS = 12  # of a facet's side, to count its loaded share; the count's error averages out along the edge

# The search for the edge on an axis
_ON_THE_AXIS = 1e-9  # of the chart's size
_RECENTRINGS = 3  # of the window, on the edge that the last one found
_NEAR_THE_MIDDLE, _STEPS_ON_AN_AXIS = 0.4, 201  # of the window's radius; and the places that are tried there

# Newton's method for q. The field is scaled to a largest value of 1, and the window to a radius of 1.
_FIRST_GUESS = 0.25  # the square of half the largest value
_STEPS = 40  # damped as below, they shrink the error to round-off
_DAMPING = 0.6  # full steps overshoot, because the softened Hessian is too small near the edge
_SOFTENING = 0.1  # keeps 1 / sqrt(q) in the Hessian finite at the edge
_RIDGE = 1e-7  # keeps the Hessian regular in a window that has hardly any load


def loaded_area(chart: Floats, facets: Indices, field: Floats, mirrors: Sequence[int], stretch: Floats) -> float:
    """The area in the chart over which a field that ends like a square root is positive."""
    even_chart = chart / stretch  # in which the facets are about as long as wide
    corners = even_chart[facets]
    loaded = field[facets] > 0
    wholly_loaded = loaded.all(axis=1)
    nodes_near_edge = facets[~wholly_loaded]
    at_edge = loaded.any(axis=1) & np.isin(facets, nodes_near_edge).any(axis=1)
    shares = wholly_loaded.astype(float)
    if at_edge.any():
        samples = mirrored(*sampled(even_chart, facets, field), mirrors)
        shares[at_edge] = _loaded_shares(corners[at_edge], *samples)
    areas = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / 2
    return float(shares @ areas * np.prod(stretch))


def edge_on_axis(chart: Floats, facets: Indices, field: Floats, axis: int, stretch: Floats) -> float:
    """Where a patch that is symmetric about both axes ends on one of them."""
    even_chart = chart / stretch
    samples = mirrored(*sampled(even_chart, facets, field), (0, 1))
    on_axis = np.abs(even_chart[:, 1 - axis]) < _ON_THE_AXIS * np.ptp(even_chart)
    edge, along = even_chart[on_axis & (field > 0), axis].max(), np.eye(2)[axis]
    for _ in range(_RECENTRINGS):
        coefficients, reach = _fitted_squares(edge * along[None], *samples)
        steps = np.linspace(-_NEAR_THE_MIDDLE, _NEAR_THE_MIDDLE, _STEPS_ON_AN_AXIS)
        squares = _quadratic(np.outer(steps, along)) @ coefficients[0]
        edge += reach.item() * np.interp(0, np.maximum.accumulate(-squares), steps)
    return float(edge * stretch[axis])


def _fitted_squares(centres: Floats, points: Floats, values: Floats, areas: Floats) -> tuple[Floats, Floats]:
    """The coefficients (window, term) of q around each centre, and the windows' radii (window, 1)."""
    count = min(_SAMPLES_IN_WINDOW, len(points))
    distance, near = scipy.spatial.KDTree(points).query(centres, list(range(1, count + 1)))
    reach = distance[:, -1:]
    terms = _quadratic((points[near] - centres[:, None]) / reach[..., None])
    fading = (1 - (distance / reach) ** 2) ** 2
    return _match_moments(terms, values[near], areas[near] * fading), reach


def _loaded_shares(corners: Floats, points: Floats, values: Floats, areas: Floats) -> Floats:
    """Of each facet, from the samples in a window around it."""
    centres = corners.mean(axis=1)
    coefficients, reach = _fitted_squares(centres, points, values, areas)
    terms = _quadratic((_lattice() @ corners - centres[:, None]) / reach[..., None])
    squares = np.einsum("fsk,fk->fs", terms, coefficients)
    return (squares > 0).mean(axis=1)


def _quadratic(points: Floats) -> Floats:
    x, y = points[..., 0], points[..., 1]
    return np.stack([np.ones_like(x), x, y, x * x, x * y, y * y], axis=-1)


def _lattice() -> Floats:
    """Barycentric centres of the equal triangles that a triangle divides into."""
    upright = [(i + 1 / 3, j + 1 / 3) for i in range(_DIVISIONS) for j in range(_DIVISIONS - i)]
    inverted = [(i + 2 / 3, j + 2 / 3) for i in range(_DIVISIONS) for j in range(_DIVISIONS - i - 1)]
    local = np.array(upright + inverted) / _DIVISIONS
    return np.column_stack([1 - local.sum(axis=1), local])


def _match_moments(terms: Floats, values: Floats, weights: Floats) -> Floats:
    """Coefficients (window, term) of q. They minimise the convex ∫ (2/3) q^1.5 - p q, by a damped Newton method."""
    windows, _, count = terms.shape
    values = values / np.maximum(values.max(axis=1, keepdims=True), np.finfo(float).tiny)
    weights = weights / weights.sum(axis=1, keepdims=True)
    coefficients = np.zeros((windows, count))
    coefficients[:, 0] = _FIRST_GUESS
    for _ in range(_STEPS):
        square = np.einsum("fsk,fk->fs", terms, coefficients)
        root = np.sqrt(np.maximum(square, 0))
        gradient = np.einsum("fsk,fs->fk", terms, weights * (root - values))
        curvature = weights * (root > 0) / (2 * root + _SOFTENING)
        hessian = (terms * curvature[..., None]).transpose(0, 2, 1) @ terms
        step = np.linalg.solve(hessian + _RIDGE * np.eye(count), gradient[..., None])[..., 0]
        largest = np.abs(step).max(axis=1, keepdims=True)
        coefficients -= _DAMPING * step / np.maximum(largest, 1)
    return coefficients
