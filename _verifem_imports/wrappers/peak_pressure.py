"""The estimators of a peak pressure that `fem.contact.peak_pressure` has replaced."""

from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np

from fem.contact import Contact
from fem.contact.peak_pressure import LocalPressure, symmetric_fit
from meshes.mesh import Floats, Indices


def _as_contact(chart: Floats, facets: Indices, pressure: Floats) -> Any:
    return SimpleNamespace(chart=chart, facets=facets, pressure=pressure)


def central_pressure(chart: Floats, facets: Indices, pressure: Floats, axes: Floats) -> float:
    return float(symmetric_fit(_as_contact(chart, facets, pressure), axes)(np.zeros(1))[0])


def peak_near(top: int, chart: Floats, facets: Indices, pressure: Floats, mirrors: Sequence[int]) -> float:
    around = np.unique(facets[(facets == top).any(axis=1)])
    return LocalPressure(_as_contact(chart, facets, pressure), mirrors).peak(around).value


def fitted_pressure(contact: Contact, centre: float) -> Callable[[Floats], Floats]:
    pressure = LocalPressure(contact)
    return lambda places: np.array([pressure.at([place]) for place in places])


def highest_pressure(contact: Contact, nodes: Indices) -> tuple[float, Floats]:
    if not contact.pressure[nodes].any():
        return 0.0, contact.points[contact.gap.argmin()]
    return LocalPressure(contact).peak(nodes).value, contact.points[nodes[contact.pressure[nodes].argmax()]]
