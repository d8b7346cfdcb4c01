"""The size of a symmetric patch, and its pressure. Nothing here assumes Hertz's shape."""

from dataclasses import dataclass

import numpy as np

from fem.contact import Contact
from fem.contact.area import edge_on_axis
from fem.contact.patch import loaded_intervals
from fem.contact.peak_pressure import LocalPressure, symmetric_fit
from meshes.mesh import Floats

_SAMPLES_AT_THE_CENTRE = {1: 42, 2: 1200}  # by the dimension of the patch; a flat top allows a wide window
_CLEAR_OF_THE_EDGE = 3  # elements: nearer to it the nodal values oscillate
_ELEMENTS_TO_A_TERM = 5.0  # of the fit to a yielded patch; with fewer it follows the dents
_FITTED, _READ = 0.95, 0.88  # of the radius of a yielded patch: how far its fit reaches, and how far it is read
_CENTRAL = 0.3  # of the semi-axes: a peak within this is the centre's own, moved by noise


@dataclass(frozen=True, eq=False)
class Patch:
    """The size and the pressures of a symmetric contact patch. `semi_axes` are in the chart."""

    semi_axes: Floats
    centre_pressure: float
    peak_pressure: float


def patch_on_a_line(contact: Contact, is_round: bool) -> Patch:
    """Of the half x >= 0 of a strip, or of a radius of a round patch. A local fit serves both alike."""
    along = contact.chart[:, 0]
    edge = loaded_intervals(along, contact.pressure)[-1][1]
    inside = np.argsort(along)[: max(np.count_nonzero(along < edge) - _CLEAR_OF_THE_EDGE, 2)]
    pressure = LocalPressure(contact, [0], count=_SAMPLES_AT_THE_CENTRE[1])
    centre = pressure.at([0])
    return Patch(np.array([edge]), centre, max(centre, pressure.peak(inside).value))


def yielded_patch(contact: Contact, is_round: bool) -> Patch:
    """The same beyond yield. Each element then leaves a dent as the edge passes, which only a wide fit evens out."""
    along = contact.chart[:, 0]
    edge = np.array([loaded_intervals(along, contact.pressure)[-1][1]])
    degree = max(round(edge[0] / np.diff(np.sort(along[along < edge])).max() / _ELEMENTS_TO_A_TERM), 2)

    def weight(squares: Floats) -> Floats:
        return (np.sqrt(squares) if is_round else 1) * np.maximum(1 - squares / _FITTED**2, 0)

    pressures = symmetric_fit(contact, edge, degree, weight)(np.linspace(0, _READ, 100))
    return Patch(edge, float(pressures[0]), float(pressures.max()))


def patch_on_a_surface(contact: Contact, stretch: Floats) -> Patch:
    """Of the quarter x, y >= 0, on facets that are `stretch` times longer along each axis."""
    axes = np.array([edge_on_axis(contact.chart, contact.facets, contact.pressure, axis, stretch) for axis in (0, 1)])
    centre = LocalPressure(contact, (0, 1), stretch, _SAMPLES_AT_THE_CENTRE[2]).at([0, 0])
    outer = np.flatnonzero(np.linalg.norm(contact.chart / axes, axis=1) >= _CENTRAL)
    return Patch(axes, centre, max(centre, LocalPressure(contact, (0, 1), stretch).peak(outer).value))
