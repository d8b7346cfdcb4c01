"""The size of a symmetric patch, and its pressure. Nothing here assumes Hertz's shape."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import Polynomial

from fem.contact import Contact
from fem.contact.area import edge_on_axis
from fem.contact.patch import loaded_intervals, mirrored, peak_near, sampled, summits
from fem.fitting import value_at
from meshes.mesh import Floats

# By the dimension of the chart
_SAMPLES_IN_A_FIT = {1: 42, 2: 1200}  # seven elements each way on a line
_DEGREE = 4
_CLEAR_OF_THE_EDGE = 3.5  # elements: nearer to it the nodal values ring
_ELEMENTS_TO_A_TERM = 5.0  # of the fit to a yielded patch; with fewer it follows the dents
_FITTED, _READ = 0.95, 0.88  # of the radius of a yielded patch: how far its fit reaches, and how far it is read
_RIVAL, _MOST_RIVALS = 0.9, 5  # of the highest node, which another summit must reach to be tried; and how many are
_CENTRAL = 0.3  # of the semi-axes: a summit within this is the centre's own, moved by noise


@dataclass(frozen=True, eq=False)
class Patch:
    """`semi_axes` are in the chart."""

    semi_axes: Floats
    centre_pressure: float
    peak_pressure: float


def patch_on_a_line(contact: Contact, is_round: bool) -> Patch:
    """Of the half x >= 0 of a strip, or of a radius of a round patch."""
    along = contact.chart[:, 0]
    edge = loaded_intervals(along, contact.pressure)[-1][1]
    inside = np.sort(along[along < edge])
    points, values, lengths = mirrored(*sampled(contact.chart, contact.facets, contact.pressure), [0])
    weights = lengths * (np.abs(points[:, 0]) if is_round else 1)
    is_clear = np.abs(points[:, 0]) < inside[-2]
    places = np.interp(np.arange(0, max(len(inside) - _CLEAR_OF_THE_EDGE, 0.1), 0.5), np.arange(len(inside)), inside)
    fitted = [
        value_at([place], points[is_clear], values[is_clear] ** 2, _SAMPLES_IN_A_FIT[1], _DEGREE, (), weights[is_clear])
        for place in places
    ]
    pressures = np.sqrt(np.maximum(fitted, 0))
    return Patch(np.array([edge]), float(pressures[0]), float(pressures.max()))


def yielded_patch(contact: Contact, is_round: bool) -> Patch:
    """The same beyond yield. Each element then leaves its own dent as the edge passes, which only a wide fit evens out.

    So the pressure's square is one even polynomial, whose degree rises with the elements.
    """
    along = contact.chart[:, 0]
    edge = loaded_intervals(along, contact.pressure)[-1][1]
    degree = max(round(edge / np.diff(np.sort(along[along < edge])).max() / _ELEMENTS_TO_A_TERM), 2)
    points, values, lengths = sampled(contact.chart, contact.facets, contact.pressure)
    shares = np.abs(points[:, 0]) / edge
    weights = lengths * (shares if is_round else 1) * np.maximum(1 - (shares / _FITTED) ** 2, 0)
    fit = Polynomial.fit(shares**2, values**2, degree, w=np.sqrt(weights), domain=(0, 1))
    pressures = np.sqrt(np.maximum(fit(np.linspace(0, _READ, 100) ** 2), 0))
    return Patch(np.array([edge]), float(pressures[0]), float(pressures.max()))


def patch_on_a_surface(contact: Contact, stretch: Floats) -> Patch:
    """Of the quarter x, y >= 0, on facets that are `stretch` times longer along each axis."""
    axes = np.array([edge_on_axis(contact.chart, contact.facets, contact.pressure, axis, stretch) for axis in (0, 1)])
    even = replace(contact, chart=contact.chart / stretch)
    points, values, areas = mirrored(*sampled(even.chart, even.facets, even.pressure), (0, 1))
    centre = float(np.sqrt(value_at([0, 0], points, values**2, _SAMPLES_IN_A_FIT[2], _DEGREE, (0, 1), areas)))
    tops = summits(even.facets, even.pressure, _RIVAL)
    is_central = np.linalg.norm(contact.chart[tops] / axes, axis=1) < _CENTRAL
    peaks = [peak_near(top, even.chart, even.facets, even.pressure, (0, 1)) for top in tops[~is_central][:_MOST_RIVALS]]
    return Patch(axes, centre, max([centre, *peaks]))
