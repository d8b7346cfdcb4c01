"""Short formulas for a rigid indenter on a bonded layer. The exact solution is in `layered`."""

import math
from collections.abc import Sequence

from numpy.polynomial import Polynomial
from scipy.optimize import brentq

from analytic.checks import require_positive
from analytic.contact.layered import Layer, LayeredContact

DIMITRIADIS = (1, 1.133, 1.283, 0.769, 0.0975)
"""Dimitriadis and co-authors, on thin layers of soft material under the atomic force microscope; second-hand."""
GARCIA = (1, 1.133, 1.497, 1.469, 0.755)
"""Garcia and Garcia, on the elastic moduli of cells on a rigid support; second-hand."""
INCOMPRESSIBLE = 0.499  # from this Poisson's ratio up, a layer is taken to keep its volume


def gao_weights(thickness_over_radius: float, poisson_ratio: float) -> tuple[float, float]:
    """I0 and I1: the layer's share in the shear modulus and in Poisson's ratio, under a round punch.

    Source: Gao, Chiu and Lee's perturbation of a layered half-space; I0 is second-hand, and I1 recalled.

    >>> [round(weight, 4) for weight in gao_weights(1, 0.3)]
    [0.4494, 0.7206]
    """
    require_positive(thickness_over_radius=thickness_over_radius)
    ratio = thickness_over_radius
    angle, spread = 2 / math.pi * math.atan(ratio), ratio * math.log1p(ratio**-2)
    correction = ((1 - 2 * poisson_ratio) * spread - ratio / (1 + ratio**2)) / (2 * math.pi * (1 - poisson_ratio))
    return angle + correction, angle + spread / math.pi


def gao_modulus(contact_radius: float, layer: Layer) -> float:
    """S / (2a) [MPa], from (1 - ν)/G = [1 - ν2 - (ν1 - ν2) I1] / [G2 + (G1 - G2) I0]. It is first-order in G1 - G2.

    >>> round(gao_modulus(1, Layer(1, 2 * 0.91, 0.3, 0.91, 0.3)), 4)
    1.4494
    """
    if layer.base_modulus == math.inf:
        raise ValueError("a mean of the moduli is infinite on a rigid base")
    of_shear, of_ratio = gao_weights(layer.thickness / contact_radius, layer.base_poisson_ratio)
    own, base = layer.shear_moduli
    ratio = layer.base_poisson_ratio + (layer.poisson_ratio - layer.base_poisson_ratio) * of_ratio
    return 2 * (base + (own - base) * of_shear) / (1 - ratio)


def mixed_compliances(contact_radius: float, layer: Layer) -> float:
    """S / (2a) [MPa], from 1/E* = I0/E1* + (1 - I0)/E2*, with Gao's weight.

    >>> round(mixed_compliances(1, Layer(1, 2 * 0.91, 0.3, 0.91, 0.3)), 4)
    1.2898
    """
    weight = gao_weights(layer.thickness / contact_radius, layer.poisson_ratio)[0]
    return 1 / (weight / layer.plane_modulus + (1 - weight) * (1 - layer.base_poisson_ratio**2) / layer.base_modulus)


def johnson_thin_layer(force: float, radius: float, layer: Layer, is_line: bool = False) -> LayeredContact:
    """A layer far thinner than the contact is wide, on a rigid base. Source: Johnson's Contact Mechanics; recalled.

    With M = E (1 - ν) / ((1 + ν)(1 - 2ν)): P = π M a⁴/(4 R t) for a sphere, and 2 M a³/(3 R t) for a cylinder.
    If it is incompressible: P = π E a⁶/(96 R t³), and 2 E a⁵/(45 R t³).

    >>> round(johnson_thin_layer(math.pi / 96, 1, Layer(1, 1, 0.5)).approach, 6)
    0.25
    """
    require_positive(force=force, radius=radius)
    ratio, thickness = layer.poisson_ratio, layer.thickness
    if ratio >= INCOMPRESSIBLE:
        stiffness = layer.modulus / (radius * thickness**3)
        factor, power, of_pressure, of_approach = (
            (2 / 45, 5, 1 / 24, 1 / 6) if is_line else (math.pi / 96, 6, 1 / 32, 1 / 4)
        )
    else:
        stiffness = layer.modulus * (1 - ratio) / ((1 + ratio) * (1 - 2 * ratio) * radius * thickness)
        factor, power, of_pressure, of_approach = (
            (2 / 3, 3, 1 / 2, 1 / 2) if is_line else (math.pi / 4, 4, 1 / 2, 1 / 2)
        )
    size = (force / (factor * stiffness)) ** (1 / power)
    pressure = of_pressure * stiffness * size ** (power - (1 if is_line else 2))
    return LayeredContact(force, size, pressure, of_approach * size**2 / radius)


def corrected_approach(force: float, radius: float, layer: Layer, coefficients: Sequence[float]) -> float:
    """δ [mm] from P = (16/9) E sqrt(R) δ^1.5 F(χ), for an incompressible layer on a rigid base.

    F is the polynomial of these coefficients in χ = sqrt(R δ) / t.

    >>> round(corrected_approach(16 / 9 * sum(GARCIA), 1, Layer(1, 1, 0.5), GARCIA), 6)
    1.0
    """
    require_positive(force=force, radius=radius)
    load = 9 * force * radius / (16 * layer.modulus * layer.thickness**3)
    correction = Polynomial(coefficients)
    depth = brentq(lambda chi: chi**3 * correction(chi) / load - 1, 0, 2 * math.cbrt(load), xtol=1e-14)
    return (depth * layer.thickness) ** 2 / radius
