"""Short ways to Hertz's ellipse that need no elliptic integrals.

Each takes the force [N], the effective radii along x and y [mm] in either order, and the contact modulus [MPa].
"""

import math
from dataclasses import dataclass

from analytic.checks import require_positive


@dataclass(frozen=True)
class Ellipse:
    """Semi-axes [mm], peak pressure [MPa] and approach [mm]."""

    semi_major: float
    semi_minor: float
    peak_pressure: float
    approach: float | None = None


def brewe_hamrock(force: float, radius_x: float, radius_y: float, contact_modulus: float) -> Ellipse:
    """κ = 1.0339 α^0.636, E = 1.0003 + 0.5968/α and K = 1.5277 + 0.6023 ln α, fitted for α from 1 to about 100.

    Source: Brewe and Hamrock's simplified solution for elliptical contact, 1977; second-hand.

    >>> round(brewe_hamrock(1, 1, 10, 1).semi_major, 3)
    2.64
    """
    ratio = _ratio(force, radius_x, radius_y, contact_modulus)
    integrals = 1.5277 + 0.6023 * math.log(ratio), 1.0003 + 0.5968 / ratio
    return _hertz_with(1.0339 * ratio**0.636, *integrals, force, 1 / (1 / radius_x + 1 / radius_y), contact_modulus)


def hamrock_brewe(force: float, radius_x: float, radius_y: float, contact_modulus: float) -> Ellipse:
    """κ = α^(2/π), E = 1 + (π/2 - 1)/α and K = π/2 + (π/2 - 1) ln α, which are exact for a circle.

    Source: Hamrock and Brewe's simplified solution for stresses and deformations, 1983; recalled.

    >>> round(hamrock_brewe(1, 1, 1, 1).approach, 4)
    0.8255
    """
    ratio, slope = _ratio(force, radius_x, radius_y, contact_modulus), math.pi / 2 - 1
    integrals = math.pi / 2 + slope * math.log(ratio), 1 + slope / ratio
    return _hertz_with(ratio ** (2 / math.pi), *integrals, force, 1 / (1 / radius_x + 1 / radius_y), contact_modulus)


def greenwood(force: float, radius_x: float, radius_y: float, contact_modulus: float) -> Ellipse:
    """κ = α^(2/3); the area and the pressure are those of a sphere of radius cbrt(2 Rx² Ry² / (Rx + Ry)).

    Source: Greenwood's formulas for moderately elliptical contacts; recalled. We did not find the one for the approach.

    >>> round(greenwood(1, 1, 10, 1).peak_pressure, 4)
    0.3036
    """
    root = _ratio(force, radius_x, radius_y, contact_modulus) ** (1 / 3)
    radius = math.cbrt(2 * (radius_x * radius_y) ** 2 / (radius_x + radius_y))
    mean = math.cbrt(0.75 * force * radius / contact_modulus)
    return Ellipse(mean * root, mean / root, 1.5 * force / (math.pi * mean**2))


def _ratio(force: float, radius_x: float, radius_y: float, contact_modulus: float) -> float:
    require_positive(force=force, radius_x=radius_x, radius_y=radius_y, contact_modulus=contact_modulus)
    return max(radius_x / radius_y, radius_y / radius_x)


def _hertz_with(
    ellipticity: float, first: float, second: float, force: float, radius: float, modulus: float
) -> Ellipse:
    """Hertz's solution, with estimates of a/b and of the complete elliptic integrals K and E."""
    major = math.cbrt(3 * ellipticity**2 * second * force * radius / (math.pi * modulus))
    minor = major / ellipticity
    approach = first * math.cbrt(4.5 / (second * radius) * (force / (2 * math.pi * ellipticity * modulus)) ** 2)
    return Ellipse(major, minor, 1.5 * force / (math.pi * major * minor), approach)
