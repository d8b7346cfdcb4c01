"""A paraboloid or a parabolic cylinder on a layer that is bonded to a half-space, without friction.

The solution is exact but for quadrature. The layer's compliance is recalled, and the tests hold it to Navier's
equations. The contact is reduced to a Fredholm equation, as by Lebedev and Ufliand. A rigid body has `math.inf` as its
modulus.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.special import j0

from analytic.checks import require_poisson_ratio, require_positive

Array = NDArray[np.float64]

WIDEST = 150.0  # thicknesses of the layer, for the contact's radius; the quadrature grows with it
_LAST_WAVENUMBER = 14.0  # over the thickness; the base's share of the compliance has fallen to 1e-9 there
_LONGEST_WAVE = 1e-7  # likewise: a stiff film feels its base out to a great distance
_POINTS_IN_A_PANEL = 8


@dataclass(frozen=True)
class Layer:
    """Thickness [mm]; modulus [MPa] and Poisson's ratio of the layer, and of its base."""

    thickness: float
    modulus: float
    poisson_ratio: float
    base_modulus: float = math.inf
    base_poisson_ratio: float = 0.3

    def __post_init__(self) -> None:
        require_positive(thickness=self.thickness, modulus=self.modulus)
        require_poisson_ratio(poisson_ratio=self.poisson_ratio, base_poisson_ratio=self.base_poisson_ratio)

    @property
    def plane_modulus(self) -> float:
        return self.modulus / (1 - self.poisson_ratio**2)

    @property
    def shear_moduli(self) -> tuple[float, float]:
        return self.modulus / (2 + 2 * self.poisson_ratio), self.base_modulus / (2 + 2 * self.base_poisson_ratio)

    def compliance(self, depth: Array) -> Array:
        """C(m t): a pressure of wavenumber m displaces the surface by 2 C / (E* m), with the layer's own E*.

        >>> Layer(1, 100, 0.3, 400, 0.3).compliance(np.array([1e-9, 50])).round(6).tolist()
        [0.25, 1.0]
        """
        ratio = self.shear_moduli[0] / self.shear_moduli[1]
        own, base = 3 - 4 * self.poisson_ratio, 3 - 4 * self.base_poisson_ratio
        first, second = (ratio * base - own) / (1 + ratio * base), (ratio - 1) / (ratio + own)
        decay = np.exp(-2 * depth)
        above = 1 + 4 * second * depth * decay - first * second * decay**2
        return above / (1 - (first + second + 4 * second * depth**2) * decay + first * second * decay**2)


@dataclass(frozen=True)
class LayeredContact:
    """Force [N, or N/mm on a line], radius or half-width [mm], and the pressure [MPa] at the centre.

    Only a round contact has an approach [mm], and a stiffness dP/dδ [N/mm].
    """

    force: float
    radius: float
    centre_pressure: float
    approach: float | None = None
    stiffness: float | None = None


def layered_contact(
    force: float, radius: float, layer: Layer, indenter_modulus: float = math.inf, is_line: bool = False
) -> LayeredContact:
    """Under a force, for the effective radius [mm] and the indenter's E / (1 - ν²) [MPa].

    >>> contact = layered_contact(4 / 3 / 0.91, 1, Layer(1, 2, 0.3, 1, 0.3))  # on the bare base, a = 1
    >>> round(contact.radius, 4), round(contact.approach, 4)
    (0.8185, 0.8269)
    """
    require_positive(force=force, radius=radius)

    def at(log_size: float) -> LayeredContact:
        return contact_of_size(math.exp(log_size), radius, layer, indenter_modulus, is_line)

    low = high = math.log(layer.thickness)
    while at(low).force > force:
        low, high = low - 1, low
    while at(high).force < force:
        if high >= math.log(WIDEST * layer.thickness):
            raise ValueError(f"the contact is more than {WIDEST:g} times as wide as the layer is thick")
        low, high = high, min(high + 1, math.log(WIDEST * layer.thickness))
    return at(brentq(lambda size: math.log(at(size).force / force), low, high, xtol=1e-9) if low < high else low)


def contact_of_size(
    size: float, radius: float, layer: Layer, indenter_modulus: float = math.inf, is_line: bool = False
) -> LayeredContact:
    """With a given radius or half-width [mm] of the contact.

    Round: f(r) + (2/π) ∫ f(u) ∫ D cos(m r) cos(m u) dm du = (E*/π) (δ - r²/R), with f(a) = 0 and P = 2π ∫ f.
    Line: g(r) + ∫ g(u) u ∫ D m J0(m r) J0(m u) dm du = E* / (2R), with P = π ∫ g u and p(0) = ∫ g.
    E* is that of the layer and the indenter, and D is the base's share of their compliance.
    """
    modulus = 1 / (1 / layer.plane_modulus + 1 / indenter_modulus)
    wavenumbers, steps = _wavenumbers(size / layer.thickness)
    excess = steps * (layer.compliance(wavenumbers * layer.thickness / size) - 1) * modulus / layer.plane_modulus
    places, weights = _gauss(np.array([0.0, 1.0]), 24 + math.ceil(3 * size / layer.thickness))
    if is_line:
        waves = j0(np.outer(places, wavenumbers))
        kernel = (waves * excess * wavenumbers) @ waves.T * weights * places
        density = np.linalg.solve(np.eye(len(places)) + kernel, np.full(len(places), modulus / (2 * radius)))
        return LayeredContact(
            float(np.pi * size**2 * weights @ (density * places)), size, float(size * weights @ density)
        )
    waves = np.cos(np.outer(places, wavenumbers))
    spectrum = 2 / np.pi * excess[:, None] * waves.T * weights
    shapes = np.linalg.solve(np.eye(len(places)) + waves @ spectrum, np.column_stack([places**0, places**2]))
    flat_at_edge, round_at_edge = 1 - np.cos(wavenumbers) @ spectrum @ shapes
    sinking = round_at_edge / flat_at_edge
    density = shapes @ [sinking, -1]
    slopes = (np.sin(np.outer(places, wavenumbers)) * wavenumbers) @ (spectrum @ density) - 2 * places
    return LayeredContact(
        force=float(2 * modulus * size**3 / radius * weights @ density),
        radius=size,
        centre_pressure=float(-modulus * size / (np.pi * radius) * weights @ (slopes / places)),
        approach=float(sinking * size**2 / radius),
        stiffness=float(2 * modulus * size * weights @ shapes[:, 0]),
    )


def _wavenumbers(width: float) -> tuple[Array, Array]:
    """Times the contact's radius, which is `width` thicknesses; and their weights. No panel spans more than a wave."""
    even = min(width / 2, 2.0)
    long_waves = np.geomspace(_LONGEST_WAVE * even, even, 24)
    return _gauss(np.r_[0, long_waves, np.arange(2 * even, _LAST_WAVENUMBER * width, even)], _POINTS_IN_A_PANEL)


def _gauss(ends: Array, count: int) -> tuple[Array, Array]:
    points, weights = legendre.leggauss(count)
    halves = np.diff(ends)[:, None] / 2
    return (ends[:-1, None] + halves * (points + 1)).ravel(), (halves * weights).ravel()
