"""Stresses on the axis below the centre of a frictionless Hertzian contact. Tension is positive.

The Poisson's ratio is that of the body looked into.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

from analytic.checks import require_poisson_ratio
from analytic.contact.hertz import EllipticContact, LineContact

Array = NDArray[np.float64]


@dataclass(frozen=True)
class AxisStresses:
    """The principal stresses [MPa] on the axis: along x, along y and normal to the surface."""

    rolling: Array
    lateral: Array
    normal: Array

    @property
    def von_mises(self) -> Array:
        """Von Mises equivalent stress [MPa]."""
        return np.sqrt(np.sum(self._differences() ** 2, axis=0) / 2)

    @property
    def tresca(self) -> Array:
        """Tresca equivalent stress [MPa], which is twice the largest shear stress."""
        return np.max(np.abs(self._differences()), axis=0)

    def _differences(self) -> Array:
        return np.array([self.rolling - self.lateral, self.lateral - self.normal, self.normal - self.rolling])


@dataclass(frozen=True)
class StressPeak:
    """The largest equivalent stress on the axis [MPa] and its depth [mm], which is zero at the surface."""

    stress: float
    depth: float


def axis_stresses(contact: LineContact | EllipticContact, poisson_ratio: float, depth: ArrayLike) -> AxisStresses:
    """Stresses [MPa] at the depths z [mm] below the centre of the patch.

    Line, in plane strain, with ζ = z/b: σx = -p0 ((1 + 2ζ²)/sqrt(1 + ζ²) - 2ζ), σz = -p0/sqrt(1 + ζ²) and
    σy = ν (σx + σz). Source: McEwen's solution.

    Ellipse, with A² = a² + z², B² = b² + z², Ix = (2/3) R_D(z², B², A²) and Iy = (2/3) R_D(z², A², B²):
    σx = p0 a b (z Ix + ν z Iy - 2ν/(A B) - (1 - 2ν)/(A (A + B))), σy by exchanging x and y, σz = -p0 a b/(A B).
    This is the solution of Belyaev and of Thomas and Hoersch, derived from Boussinesq's potentials in a form that
    includes the circle.

    >>> round(float(axis_stresses(LineContact(157.08, 1, 100), 0.3, 0.75).normal))
    -80
    """
    require_poisson_ratio(poisson_ratio=poisson_ratio)
    depths = np.asarray(depth, float)
    if not np.all(np.isfinite(depths) & (depths >= 0)):
        raise ValueError("depth is measured into the body, so it must be zero or positive, and finite")
    if isinstance(contact, LineContact):
        return _below_line(contact, poisson_ratio, depths)
    return _below_ellipse(contact, poisson_ratio, depths)


def max_von_mises(contact: LineContact | EllipticContact, poisson_ratio: float) -> StressPeak:
    """Largest von Mises stress on the axis. For a low Poisson's ratio it can lie at the surface.

    Points off the axis are not searched.

    >>> peak = max_von_mises(LineContact(157.08, 1, 100), 0.3)
    >>> round(peak.stress, 1), round(peak.depth, 2)
    (55.8, 0.7)
    """
    return _peak(contact, poisson_ratio, "von_mises")


def max_tresca(contact: LineContact | EllipticContact, poisson_ratio: float) -> StressPeak:
    """Largest Tresca stress (twice the shear) on the axis.

    >>> peak = max_tresca(LineContact(157.08, 1, 100), 0.3)
    >>> round(peak.stress, 1), round(peak.depth, 3)
    (60.1, 0.786)
    """
    return _peak(contact, poisson_ratio, "tresca")


def surface_von_mises(contact: LineContact | EllipticContact, poisson_ratio: float) -> float:
    """Von Mises stress [MPa] at the centre of the patch; (1 - 2ν) p0 for a line.

    >>> round(surface_von_mises(LineContact(157.08, 1, 100), 0.3))
    40
    """
    return float(axis_stresses(contact, poisson_ratio, 0).von_mises)


def surface_tresca(contact: LineContact | EllipticContact, poisson_ratio: float) -> float:
    """Tresca stress [MPa] at the centre of the patch; (1 - 2ν) p0 max(a, b)/(a + b) for an ellipse.

    >>> round(surface_tresca(EllipticContact(628.3, 1, 3, 100, 0.001), 0.3))
    30
    """
    return float(axis_stresses(contact, poisson_ratio, 0).tresca)


def _below_line(contact: LineContact, poisson_ratio: float, depth: Array) -> AxisStresses:
    relative = depth / contact.half_width
    root = np.hypot(1, relative)
    normal = -contact.peak_pressure / root
    rolling = normal / (root + relative) ** 2
    return AxisStresses(rolling, poisson_ratio * (rolling + normal), normal)


def _below_ellipse(contact: EllipticContact, poisson_ratio: float, depth: Array) -> AxisStresses:
    scale = contact.peak_pressure * contact.semi_axis_rolling * contact.semi_axis_lateral
    rolling, lateral = np.hypot(contact.semi_axis_rolling, depth), np.hypot(contact.semi_axis_lateral, depth)

    def along(own: Array, other: Array) -> Array:
        integrals = scipy.special.elliprd(depth**2, other**2, own**2) + poisson_ratio * scipy.special.elliprd(
            depth**2, own**2, other**2
        )
        algebraic = 2 * poisson_ratio / (own * other) + (1 - 2 * poisson_ratio) / (own * (own + other))
        return scale * (2 / 3 * depth * integrals - algebraic)

    return AxisStresses(along(rolling, lateral), along(lateral, rolling), -scale / (rolling * lateral))


def _peak(
    contact: LineContact | EllipticContact, poisson_ratio: float, measure: Literal["von_mises", "tresca"]
) -> StressPeak:
    def stress(depth: ArrayLike) -> Array:
        return getattr(axis_stresses(contact, poisson_ratio, depth), measure)

    if isinstance(contact, LineContact):
        size = contact.half_width
    else:
        size = min(contact.semi_axis_rolling, contact.semi_axis_lateral)
    # The surface and a point below it can both be local maxima, so a scan comes before the local search.
    depths = np.linspace(0, 2 * size, 201)
    best = int(np.argmax(stress(depths)))
    bounds = depths[max(best - 1, 0)], depths[min(best + 1, len(depths) - 1)]
    found = scipy.optimize.minimize_scalar(lambda z: -float(stress(z)), bounds=bounds, options={"xatol": 1e-9 * size})
    depth = float(found.x) if -found.fun > stress(0) else 0.0
    return StressPeak(float(stress(depth)), depth)
