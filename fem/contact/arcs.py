"""Contact around a circle about the origin. Angles are in radians, from the load axis y."""

from functools import cached_property

import numpy as np

from fem.contact.patch import loaded_intervals, sampled
from fem.contact.peak_pressure import LocalPressure
from fem.contact.solver import Contact
from fem.fitting import peak_along
from meshes.mesh import Floats


def polar_angle(points: Floats) -> Floats:
    """From the load axis, as a column."""
    return np.arctan2(np.abs(points[:, :1]), points[:, 1:])


def radial(points: Floats) -> Floats:
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def peak_in_quarter(points: Floats, values: Floats) -> float:
    """The largest of values sampled on a quarter circle, of a field that is symmetric about both axes."""
    angles = polar_angle(points)[:, 0]
    return peak_along(np.r_[-angles, angles, np.pi - angles], np.tile(values, 3))[1]


class PressureArc:
    """The pressure on one interface against the angle [rad]."""

    def __init__(self, contact: Contact) -> None:
        self._contact, order = contact, np.argsort(contact.chart[:, 0])
        self.angles, self.pressure, self.gap = contact.chart[order, 0], contact.pressure[order], contact.gap[order]

    @cached_property
    def intervals(self) -> list[tuple[float, float]]:
        """The arcs in contact. Two that are less than an element apart count as one."""
        arcs: list[tuple[float, float]] = []
        for start, end in loaded_intervals(self.angles, self.pressure):
            element = np.interp(start, self.angles[1:], np.diff(self.angles))
            arcs.append((arcs.pop()[0] if arcs and start - arcs[-1][1] < element else start, end))
        return arcs

    def at(self, points: Floats) -> Floats:
        return np.interp(polar_angle(points)[:, 0], self.angles, self.pressure)

    def mean_pressure(self, angle: float) -> float:
        """Between the load axis and an angle, with weights that fade toward it.

        It is an integral, since the nodal pressures under a thin wall oscillate.
        """
        points, values, lengths = sampled(self._contact.chart, self._contact.facets, self._contact.pressure)
        weights = lengths * np.maximum(angle**2 - points[:, 0] ** 2, 0) ** 2
        return float(np.average(values, weights=weights) if weights.any() else self.pressure[0])

    @cached_property
    def peak(self) -> tuple[float, float]:
        """Angle and height; the angle is exactly zero for a peak on the load axis."""
        peak = LocalPressure(self._contact, mirrors=[0]).peak()
        is_off_axis = peak.point[0] > self.angles[1] and self.pressure.argmax() > 0
        return float(peak.point[0]) if is_off_axis else 0.0, peak.value
