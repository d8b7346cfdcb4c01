"""Torque of a slipping clutch face, T = f ∫ p y dA, under an assumed pressure.

The generatrix is a polyline through the points (x, y): x along the axis and y the radius, in mm. Two points give a
cone, or with equal x a disc, exactly; the error on a sampled curve falls with the square of the step.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytic.checks import require_positive
from analytic.clutch.wedge import (
    PRINTED_FIT,
    SELF_LOCKING_ANGLE,
    Array,
    Quadratic,
    fitted_wedge_factor,
    is_self_locking,
)


@dataclass(frozen=True)
class ClutchTorque:
    """Torque [N·mm], reduced friction f ∫ p dA / Q, and the pressure [MPa] at the middle of each segment."""

    torque: float
    reduced_friction: float
    pressure: Array


@dataclass(frozen=True)
class _Face:
    """Three Gauss points (columns) on each segment (rows): enough for every integral here to be exact."""

    x: Array
    radius: Array
    area: Array
    sine: Array


def uniform_pressure(x: ArrayLike, radius: ArrayLike, axial_force: float, friction: float) -> ClutchTorque:
    """The classical new clutch: p is Q [N] over the projected area. A cone gives (2/3) f Q (R³ - r³)/((R² - r²) sin α).

    >>> round(uniform_pressure([0, 0], [0, 30], 1000, 0.3).torque)
    6000
    """
    face = _face(x, radius)
    return _torque(face, np.ones_like(face.radius), axial_force, friction)


def uniform_wear(x: ArrayLike, radius: ArrayLike, axial_force: float, friction: float) -> ClutchTorque:
    """The classical run-in clutch: wear goes with p y and leaves the shape as it is, so p y / sin α is constant.

    On a cone p y is constant, and T = f Q (R + r) / (2 sin α).

    >>> round(uniform_wear([0, 0], [10, 30], 1000, 0.3).torque)
    6000
    """
    face = _face(x, radius)
    return _torque(face, face.sine / face.radius, axial_force, friction)


def tangent_length_torque(
    x: ArrayLike, radius: ArrayLike, axial_force: float, friction: float, *, journal_factor: float = 1
) -> ClutchTorque:
    """Malashchenko and Karnaukh's f_var = f' / sin α, acting on an axial force spread evenly over the projected area.

    Reconstructed: the paper stops short of the torque. The result is `uniform_pressure` times the journal factor.

    >>> round(tangent_length_torque([0, 10], [2, 12], 1000, 1).reduced_friction, 4)
    1.4142
    """
    require_positive(friction=friction, journal_factor=journal_factor)
    return uniform_pressure(x, radius, axial_force, friction * journal_factor)


def fitted_torque(
    x: ArrayLike,
    radius: ArrayLike,
    axial_force: float,
    friction: float,
    *,
    fit: Quadratic = PRINTED_FIT,
    journal_factor: float = 1,
) -> ClutchTorque:
    """As `tangent_length_torque`, with a quadratic in x for 1 / sin α. The printed fit is for y = exp(0.1 x) only.

    On the paper's working zone the printed fit gives a negative torque, which is returned as it is.

    >>> round(fitted_torque([0, 0], [0, 30], 1000, 0.3, fit=(0, 0, 1)).torque)
    6000
    """
    require_positive(journal_factor=journal_factor)
    face = _face(x, radius)
    weight = journal_factor * fitted_wedge_factor(face.x, fit) * face.sine
    return _torque(face, np.ones_like(face.radius), axial_force, friction, weight)


def working_zones(
    x: ArrayLike, radius: ArrayLike, locking_angle: float = SELF_LOCKING_ANGLE
) -> list[tuple[float, float]]:
    """The first and last x [mm] of each run of segments that do not lock, by Malashchenko and Karnaukh's (5).

    >>> working_zones([0, 10, 20], [5, 6, 16])
    [(10.0, 20.0)]
    """
    along, radii = _points(x, radius)
    with np.errstate(divide="ignore"):
        working = ~is_self_locking(np.diff(radii) / np.diff(along), locking_angle)
    edges = along[np.flatnonzero(np.diff(np.pad(working, 1)))].tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _points(x: ArrayLike, radius: ArrayLike) -> tuple[Array, Array]:
    along, radii = np.asarray(x, float), np.asarray(radius, float)
    if along.ndim != 1 or along.shape != radii.shape or len(along) < 2:
        raise ValueError("the generatrix needs two or more points, and as many x as radii")
    if not np.all(np.isfinite([along, radii])) or radii.min() < 0:
        raise ValueError("the generatrix must be finite, and its radius cannot be negative")
    rise = np.diff(radii)
    if np.any(np.hypot(np.diff(along), rise) == 0):
        raise ValueError("the generatrix repeats a point")
    if not rise.any():
        raise ValueError("the generatrix is a cylinder, which cannot carry an axial force")
    if rise.min() < 0 < rise.max():
        raise ValueError("the radius of the generatrix both rises and falls, so an axial force cannot close all of it")
    if np.any(radii[:-1] + radii[1:] == 0):
        raise ValueError("the generatrix runs along the axis")
    return along, radii


def _face(x: ArrayLike, radius: ArrayLike) -> _Face:
    along, radii = (values[:, None] for values in _points(x, radius))
    nodes, weights = np.polynomial.legendre.leggauss(3)
    run, rise = np.diff(along, axis=0), np.diff(radii, axis=0)
    length, at_radius = np.hypot(run, rise), radii[:-1] + rise * (nodes + 1) / 2
    area = np.pi * at_radius * length * weights
    return _Face(along[:-1] + run * (nodes + 1) / 2, at_radius, area, np.abs(rise) / length)


def _torque(face: _Face, shape: Array, axial_force: float, friction: float, weight: Array | float = 1) -> ClutchTorque:
    require_positive(axial_force=axial_force, friction=friction)
    pressure = shape * axial_force / np.sum(shape * face.sine * face.area)
    drag = friction * weight * pressure * face.area
    return ClutchTorque(float(np.sum(drag * face.radius)), float(drag.sum() / axial_force), pressure[:, 1])
