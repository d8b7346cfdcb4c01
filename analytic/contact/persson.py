"""Persson's pin in a bushing: conforming contact, from Hertz's limit down to zero clearance.

Like materials, no friction, plane strain, an infinite plate, and a pin loaded at its centre. Angles are in radians from
the load axis. Second-hand: recalled, and checked by equilibrium and by Hertz's limit.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq

from analytic.checks import require_non_negative, require_poisson_ratio, require_positive


@dataclass(frozen=True)
class PinContact:
    """Half angle of the contact arc [rad] and the pressure at its middle [MPa]."""

    half_angle: float
    peak_pressure: float


def clearance_parameter(half_angle: float) -> float:
    """E' ΔR / Q = (2 - 2b⁴ - ln(1 + b²)) / (π b² (1 + b²)), with b = tan(α/2) and E' = E/(1 - ν²).

    It is zero at α = 84.83°, the arc of a pin without clearance.

    >>> round(clearance_parameter(math.radians(40)), 4)
    3.905
    """
    square = _half_tangent(half_angle) ** 2
    return (2 - 2 * square**2 - math.log1p(square)) / (math.pi * square * (1 + square))


def pin_pressure(angle: ArrayLike, half_angle: float, line_load: float, pin_radius: float) -> NDArray[np.float64]:
    """Pressure [MPa] at θ, for a load Q [N/mm] on a radius R [mm]; zero outside the arc.

    p R / Q = 2s / (π c (1 + y²)) + ln((c + s)/(c - s)) / (2π b² c²), with y = tan(θ/2), s² = b² - y², c² = 1 + b².

    >>> round(float(pin_pressure(0, math.radians(40), 1, 1)), 5)
    0.97388
    """
    require_positive(line_load=line_load, pin_radius=pin_radius)
    b, y = _half_tangent(half_angle), np.tan(np.asarray(angle, float) / 2)
    c, s = math.hypot(1, b), np.sqrt(np.maximum(b**2 - y**2, 0))
    return line_load / (math.pi * pin_radius) * (2 * s / (c * (1 + y**2)) + np.arctanh(s / c) / (b * c) ** 2)


def pin_contact(
    line_load: float, pin_radius: float, radial_clearance: float, youngs_modulus: float, poisson_ratio: float
) -> PinContact:
    """The arc and peak pressure for a load [N/mm], a radius and a clearance [mm], and a modulus [MPa].

    >>> contact = pin_contact(1000, 10, 0, 210_000, 0.3)
    >>> round(math.degrees(contact.half_angle), 2), round(contact.peak_pressure, 2)
    (84.83, 59.96)
    """
    require_positive(line_load=line_load, pin_radius=pin_radius, youngs_modulus=youngs_modulus)
    require_non_negative(radial_clearance=radial_clearance)
    require_poisson_ratio(poisson_ratio=poisson_ratio)
    target = youngs_modulus / (1 - poisson_ratio**2) * radial_clearance / line_load
    lowest = 0.5 / math.sqrt(1 + target)
    half_angle = brentq(lambda angle: clearance_parameter(angle) - target, lowest, math.pi / 2, xtol=1e-13 * lowest)
    return PinContact(half_angle, float(pin_pressure(0, half_angle, line_load, pin_radius)))


def _half_tangent(half_angle: float) -> float:
    if not 0 < half_angle < math.pi:
        raise ValueError(f"half_angle must lie between 0 and π radians, not {half_angle}")
    return math.tan(half_angle / 2)
