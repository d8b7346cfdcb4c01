"""The pressure along a plane contact, between its nodes. Nothing here assumes its shape."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import Polynomial

from fem.contact.patch import loaded_intervals, sampled
from fem.contact.solver import Contact
from fem.fitting import local_polynomial
from meshes.mesh import Floats, Indices

_NODES_IN_A_FIT, _DEGREE = 9, 3
_AROUND_THE_TOP = 2  # nodes each way, among which the peak is placed
_PLACES = 81

_OFF_THE_EDGE = 0.05  # of a patch's width
_ELEMENTS_EACH_WAY = 6  # so that the window shrinks with the mesh, onto a peak of any shape
_FEWEST_ELEMENTS = 3  # for a parabola
_FADING = 1.5  # the power with which the weights fade, so that nodes enter the window smoothly
_HIGHEST = 4  # degree; a higher one follows the ringing
_SUMMIT_WITHIN = 0.6  # of the window's half: further out, the fit has little weight


def fitted_pressure(contact: Contact, centre: float) -> Callable[[Floats], Floats]:
    """Near a place, from a fit to the pressure's square, which is smooth up to the edge of the patch."""
    pressed = np.flatnonzero(contact.pressure > 0)
    near = pressed[np.argsort(np.abs(contact.chart[pressed, 0] - centre))[:_NODES_IN_A_FIT]]
    fit = local_polynomial(contact.chart[near] - centre, contact.pressure[near] ** 2, _DEGREE, contact.areas[near])
    return lambda places: np.sqrt(np.maximum(fit(places[:, None] - centre), 0))


def highest_pressure(contact: Contact, nodes: Indices) -> tuple[float, Floats]:
    """Among nodes in their order along the contact; and the point of the nearest one."""
    pressed = nodes[contact.pressure[nodes] > 0]
    if not len(pressed):
        return 0.0, contact.points[contact.gap.argmin()]
    rank = int(contact.pressure[pressed].argmax())
    along = contact.chart[pressed, 0]
    places = np.linspace(along[max(rank - _AROUND_THE_TOP, 0)], along[: rank + _AROUND_THE_TOP + 1][-1], _PLACES)
    return float(fitted_pressure(contact, along[rank])(places).max()), contact.points[pressed[rank]]


def patch_peak(contact: Contact) -> float:
    """Of a contact whose patches end smoothly. On a coarse mesh it is steadier than `highest_pressure`.

    Nodal values ring near a patch's edge, while its integrals do not. So the pressure's square is fitted to the
    quadrature points, with weights that fade out before the edge.
    """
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
    degree = int(np.clip(elements // 2, 2, _HIGHEST))
    fit = Polynomial.fit(shares, values**2, degree, w=weights, domain=(-1, 1))
    return float(np.sqrt(fit(np.linspace(-_SUMMIT_WITHIN, _SUMMIT_WITHIN, _PLACES)).max()))
