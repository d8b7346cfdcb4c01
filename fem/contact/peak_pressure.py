"""Recovery of the peak of a contact pressure. No method here assumes Hertz's shape.

The nodal pressures oscillate near the edge of a patch, and overshoot a curved pressure by O(h²). Their integrals do
neither. So every method fits a polynomial to the quadrature points. Most fit the pressure's square, which is smooth up
to the edge of a patch. They differ in the window:

- `LocalPressure`: a few elements around the peak. This is the general method, for any number and shape of patches.
- `symmetric_fit`: the whole of one symmetric patch. That averages out noise which a local fit would follow: that of a
  coarse 3-D mesh, or the dents that plastic flow leaves in each element.
- `narrow_patch_peak`: one patch that is only a few elements wide and lies anywhere, as between gear teeth.
- `pressure_across`: long, narrow strips of a line contact in 3-D, whose pressure changes fast only along the line.
"""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from fem.contact.patch import loaded_intervals, mirrored, sampled
from fem.contact.solver import Contact
from fem.elements import hat_functions
from fem.fitting import Peak, SampledField
from meshes.mesh import Floats, Indices

# By the dimension of the contact surface
_SAMPLES_IN_A_FIT = {1: 30, 2: 380}  # 10 elements of a line; 55 facets, which steady the 15 terms of a quartic
_STEPS_ON_A_FACET = {1: 20, 2: 6}  # among which a peak is placed; so near it the height hardly changes
_DEGREE = 4  # a higher one follows the oscillation
_RIVAL, _MOST_RIVALS = 0.85, 5  # of the highest node, which another summit must reach to be fitted; and how many are

_CENTRAL_WINDOW = 0.8  # of a symmetric patch, as its squared relative radius; it ends short of the oscillation

_OFF_THE_EDGE = 0.05  # of a narrow patch's width
_ELEMENTS_EACH_WAY = 6  # so that the window shrinks with the mesh, onto a peak of any shape
_FEWEST_ELEMENTS = 3  # for a parabola
_FADING = 1.5  # the power with which the weights fade, so that nodes enter the window smoothly
_SUMMIT_WITHIN = 0.6  # of the window's half: further out, the fit has little weight
_PLACES = 81


def summits(facets: Indices, pressure: Floats, share: float) -> Indices:
    """The nodes that stand above all their neighbours and reach this share of the highest pressure, highest first."""
    around = np.zeros(len(pressure))
    np.maximum.at(around, facets, pressure[facets].max(axis=1, keepdims=True))
    found = np.flatnonzero((pressure >= around) & (pressure >= share * pressure.max()))
    return found[np.argsort(-pressure[found])]


class LocalPressure:
    """The pressure between the nodes of a contact. Places are in the parametrisation of its surface, the chart.

    `mirrors` are the chart's axes that start on a plane of symmetry. `stretch` is how much longer the facets are along
    each axis. `count` takes the place of the usual number of samples in a fit.
    """

    def __init__(
        self, contact: Contact, mirrors: Sequence[int] = (), stretch: ArrayLike = 1.0, count: int | None = None
    ) -> None:
        self._pressure, self._stretch = contact.pressure, np.asarray(stretch)
        self._chart, dimension = contact.chart / self._stretch, contact.chart.shape[1]
        is_loaded = contact.pressure[contact.facets] > 0
        self._facets = contact.facets[is_loaded.all(axis=1)]
        if not len(self._facets):  # the patch lies within one facet
            self._facets = contact.facets[is_loaded.any(axis=1)]
        points, values, areas = mirrored(*sampled(self._chart, self._facets, self._pressure), mirrors)
        self._squares = SampledField(points, values**2, areas, count or _SAMPLES_IN_A_FIT[dimension], _DEGREE)

    def at(self, place: ArrayLike) -> float:
        """For a place inside a patch."""
        centre = np.asarray(place) / self._stretch
        return _root(self._squares.fit_near(centre)[0](centre[None])[0])

    def peak(self, nodes: Indices | None = None) -> Peak:
        """The highest on the facets between these nodes, or anywhere. It is zero where nothing is pressed."""
        facets = self._facets if nodes is None else self._facets[np.isin(self._facets, nodes).all(axis=1)]
        if not len(facets):
            return Peak(0.0, self._chart[0] * self._stretch, 0.0)
        among = self._pressure * np.isin(np.arange(len(self._pressure)), facets)
        places = (_lattice(self._chart.shape[1]) @ self._chart[facets]).reshape(-1, self._chart.shape[1])
        starts = self._chart[summits(facets, among, _RIVAL)[:_MOST_RIVALS]]
        best = max((self._squares.climb(start, places) for start in starts), key=lambda peak: peak.value)
        return Peak(_root(best.value), best.point * self._stretch, best.reach)


def _root(square: float) -> float:
    return float(np.sqrt(max(square, 0)))


def _lattice(dimension: int) -> Floats:
    """The weights (place, corner) of evenly spaced places on a facet."""
    steps = _STEPS_ON_A_FACET[dimension]
    local = [point for point in product(range(steps + 1), repeat=dimension) if sum(point) <= steps]
    return hat_functions(np.array(local) / steps)


def symmetric_fit(
    contact: Contact, semi_axes: Floats, degree: int = 2, weight: Callable[[Floats], Floats] | None = None
) -> Callable[[Floats], Floats]:
    """The pressure along the first semi-axis of a symmetric patch, against the share of that axis.

    Its square is an even polynomial, of this `degree` in the squared relative radius. `weight` is a function of that
    square too; by default it fades well before the edge.
    """
    points, values, areas = sampled(contact.chart, contact.facets, contact.pressure)
    squares = (points / semi_axes) ** 2
    radii = squares.sum(axis=1)

    def terms(squares: Floats) -> Floats:
        higher = squares.sum(axis=1, keepdims=True) ** np.arange(2, degree + 1)
        return np.column_stack([np.ones(len(squares)), squares, higher])

    root = np.sqrt(areas * (weight(radii) if weight else np.maximum(1 - radii / _CENTRAL_WINDOW, 0) ** 4))
    coefficients = np.linalg.lstsq(terms(squares) * root[:, None], values**2 * root)[0]
    first_axis = np.eye(len(semi_axes))[0]
    return lambda shares: np.sqrt(np.maximum(terms(np.outer(shares**2, first_axis)) @ coefficients, 0))


def narrow_patch_peak(contact: Contact) -> float:
    """Of a plane contact whose patches end smoothly. The weights fade out before the edge."""
    along, top = contact.chart[:, 0], int(contact.pressure.argmax())
    if not contact.pressure[top]:
        return 0.0
    patches = loaded_intervals(along, contact.pressure)
    start, end = min(patches, key=lambda ends: abs(np.clip(along[top], *ends) - along[top]))
    ordered = np.sort(along)
    rank, margin = np.searchsorted(ordered, along[top]), _OFF_THE_EDGE * (end - start)
    low = max(ordered[max(rank - _ELEMENTS_EACH_WAY, 0)], start + min(margin, (along[top] - start) / 4))
    high = min(ordered[: rank + _ELEMENTS_EACH_WAY + 1][-1], end - min(margin, (end - along[top]) / 4))
    elements = np.count_nonzero((low < along) & (along < high))
    if elements < _FEWEST_ELEMENTS:
        return float(contact.pressure[top])
    points, values, lengths = sampled(contact.chart, contact.facets, contact.pressure)
    shares = (2 * points[:, 0] - low - high) / (high - low)
    weights = np.sqrt(lengths) * np.maximum(1 - shares**2, 0) ** _FADING
    degree = int(np.clip(elements // 2, 2, _DEGREE))
    fit = Polynomial.fit(shares, values**2, degree, w=weights, domain=(-1, 1))
    return float(np.sqrt(fit(np.linspace(-_SUMMIT_WITHIN, _SUMMIT_WITHIN, _PLACES)).max()))


def pressure_across(contact: Contact, reach: float) -> tuple[Floats, Floats]:
    """Lateral positions, and the pressure on the plane x = 0, from samples within `reach` of it.

    The pressure changes fast across the rail and slowly along it, so each fit takes a long narrow strip.
    """
    points, values, areas = sampled(contact.chart, contact.facets, contact.pressure)
    near = points[:, 0] < reach
    points, values, areas = points[near], values[near], areas[near]
    on_plane = np.sort(contact.chart[(np.abs(contact.chart[:, 0]) < 1e-6 * reach) & (contact.pressure > 0), 1])
    across = np.interp(np.arange(0, len(on_plane) - 0.9, 0.25), np.arange(len(on_plane)), on_plane)
    widths = 2.5 * np.interp(across, (on_plane[1:] + on_plane[:-1]) / 2, np.diff(on_plane))
    pressures = []
    for y, width in zip(across, widths, strict=True):
        x2, dy = (points[:, 0] / reach) ** 2, (points[:, 1] - y) / width
        root = np.sqrt(areas) * (1 - x2) * np.maximum(1 - dy**2, 0)
        terms = np.column_stack([dy**0, dy, dy**2, x2]) * root[:, None]
        pressures.append(np.linalg.lstsq(terms, values * root)[0][0])
    return across, np.array(pressures)
