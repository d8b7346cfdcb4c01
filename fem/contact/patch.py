"""The extent of a contact patch, finer than the mesh.

At the edge of a smooth contact the pressure falls like a square root, so its square crosses zero with a finite slope.
The same holds for the unused friction at the edge of a stick zone.
"""

from collections.abc import Sequence

import numpy as np
import scipy

from fem.elements import hat_functions, quadrature
from meshes.mesh import Floats, Indices

_QUADRATURE_ORDER = 5  # exact for a linear pressure times the quartics that are fitted to it

_ELEMENTS_AT_AN_EDGE = 9  # the nodal values ring over three or four, which this many average out
_FEWEST_AT_AN_EDGE = 3  # one for each moment that is matched
_EDGE_SEARCH = 1.2  # elements on either side of the last loaded one, within which the true edge lies

_MIDDLE_WINDOW = 0.6  # of a patch, as its squared relative radius; it ends short of the ringing at the edge


def loaded_intervals(position: Floats, field: Floats) -> list[tuple[float, float]]:
    """Where a field on a line is positive. An interval that reaches the end of the line ends there."""
    order = np.argsort(position)
    position, field = position[order], field[order]
    changes = np.diff(np.r_[False, field > 0, False])
    intervals = []
    for start, end in np.flatnonzero(changes).reshape(-1, 2):
        lower = -_edge(-position[::-1], field[::-1], len(field) - end, len(field) - start)
        upper = _edge(position, field, start, end)
        intervals.append((lower, upper))
    return intervals


def _edge(position: Floats, field: Floats, start: int, end: int) -> float:
    """The upper edge of the loaded nodes start..end-1.

    Nodal values ring there, but their moments do not. So the edge is where sqrt(s) (c0 + c1 s), with s the distance
    from it, has the same first three moments over the last few elements.
    """
    if end == len(position):
        return float(position[-1])
    between = float(position[end - 1] + position[end]) / 2
    count = min(_ELEMENTS_AT_AN_EDGE, (end - start) // 2)
    if count < _FEWEST_AT_AN_EDGE:
        return between
    near = slice(end - 1 - count, end + 1)
    origin = position[near.start]
    span = between - origin
    local = (position[near] - origin) / span
    segments = np.add.outer(np.arange(count + 1), np.arange(2))
    powers = np.arange(3)
    measured = moments(local[:, None], segments, field[near], powers[:, None])
    of_shapes = scipy.special.beta(powers[:, None] + 1, [1.5, 2.5])  # the moments of s^0.5 and s^1.5, for an edge at 1

    def misfit(edge: float) -> float:
        """Zero where the measured moments are a blend of those of the two shapes."""
        return np.linalg.det(np.column_stack([of_shapes, measured / edge**powers]))

    reach = _EDGE_SEARCH * (local[-1] - local[-2])
    if misfit(1 - reach) * misfit(1 + reach) >= 0:
        return between
    return float(origin + span * scipy.optimize.brentq(misfit, 1 - reach, 1 + reach))


def sampled(chart: Floats, facets: Indices, pressure: Floats) -> tuple[Floats, Floats, Floats]:
    """Quadrature points of the facets, with their pressures and their areas in the chart.

    The nodal values overshoot a curved pressure by O(h²), while integrals against smooth weights do not.
    """
    dimension = chart.shape[1]
    local, weights = quadrature(dimension, _QUADRATURE_ORDER)
    hats = hat_functions(local)
    corners = chart[facets]
    jacobians = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1]))
    points = (hats @ corners).reshape(-1, dimension)
    values = (pressure[facets] @ hats.T).ravel()
    return points, values, np.outer(jacobians, weights).ravel()


def mirrored(points: Floats, values: Floats, areas: Floats, axes: Sequence[int]) -> tuple[Floats, Floats, Floats]:
    """Samples together with their images in planes of symmetry."""
    for axis in axes:
        image = points.copy()
        image[:, axis] *= -1
        points = np.vstack([points, image])
    copies = 2 ** len(axes)
    return points, np.tile(values, copies), np.tile(areas, copies)


def moments(chart: Floats, facets: Indices, pressure: Floats, powers: Indices) -> Floats:
    """∫ p x^i y^j over the chart, for each row (i, j) of `powers`."""
    points, values, areas = sampled(chart, facets, pressure)
    return (values * areas) @ np.prod(points[:, None] ** powers, axis=2)


def semi_axes(chart: Floats, facets: Indices, pressure: Floats) -> Floats:
    """Of a single smooth patch, symmetric about the axes, from a model of its positive side.

    Nodal pressures ring near the edge, but their moments are accurate. So the edge is that of a pressure whose square
    goes to zero on an ellipse, a square root times an even quadratic, with the same second moments over the whole
    patch and over its middle.
    """
    dimension = chart.shape[1]
    powers = np.vstack([np.zeros(dimension, dtype=int), np.eye(dimension, dtype=int)])  # of x², in the terms 1, x², y²
    whole = moments(chart, facets, pressure, 2 * powers)
    guess = np.sqrt((dimension + 3) * whole[1:] / whole[0])  # exact for a half ellipsoid

    # From here on, lengths are in units of the guess.
    whole /= np.prod(guess ** (2 * powers + 1), axis=1)
    points, values, areas = sampled(chart, facets, pressure)
    squares = (points / guess) ** 2
    terms = np.column_stack([np.ones(len(squares)), squares])
    fading = np.maximum(1 - squares.sum(axis=1) / _MIDDLE_WINDOW, 0) ** 3
    over_middle = terms.T * areas * fading
    pairs = powers[:, None] + powers
    on_unit_ball = _dome_moments(pairs)

    def misfit(axes: Floats) -> Floats:
        on_ellipse = on_unit_ball * np.prod(axes ** (2 * pairs + 1) / 2, axis=2)  # of its positive side
        quadratic = terms @ np.linalg.solve(on_ellipse, whole)
        dome = np.sqrt(np.maximum(1 - squares @ axes**-2, 0))
        return over_middle @ (dome * quadratic) / (over_middle @ values) - 1

    return guess * scipy.optimize.least_squares(misfit, np.ones(dimension), gtol=1e-14).x


def _dome_moments(powers: Indices) -> Floats:
    """∫ sqrt(1 - r²) x^2i y^2j over the unit ball, for (i, j) along the last axis: Dirichlet's integral."""
    dimension = powers.shape[-1]
    return (
        scipy.special.gamma(powers + 0.5).prod(axis=-1)
        * scipy.special.gamma(1.5)
        / scipy.special.gamma(powers.sum(axis=-1) + (dimension + 3) / 2)
    )
