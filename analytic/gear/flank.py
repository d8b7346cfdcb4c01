"""Flank pressure of a spur pair by Hertz, ISO 6336-2 and AGMA 908.

The standards are second-hand: read from public implementations. Lengths are in modules.
"""

import math
from dataclasses import dataclass

from analytic.gear.load import Pair


def hertz_pressure(pair: Pair, place: float, load: float, contact_modulus: float) -> float:
    """p = √(w E* / (π ρ)) [MPa] at a place on the line of action, with the normal `load` w over the module [MPa].

    >>> from analytic.gear.tooth import Tooth
    >>> pair = Pair(Tooth(20), 20)
    >>> round(hertz_pressure(pair, pair.pitch_point, 50, 115_000))
    1035
    """
    radius = pair.relative_radius(place)
    if radius <= 0:
        raise ValueError("the contact lies below a base circle")
    return math.sqrt(load * contact_modulus / (math.pi * radius))


@dataclass(frozen=True)
class IsoFlankFactors:
    """The factors of ISO 6336-2 for one pair."""

    zone: float
    """Z_H"""
    contact_ratio: float
    """Z_ε"""
    single_pair: float
    """Z_B if this gear is the pinion, and Z_D if it is the wheel."""
    mate_single_pair: float


def iso6336_2(pair: Pair) -> IsoFlankFactors:
    """The factors of σ_H0 = Z_H Z_E Z_ε √(F_t (u + 1) / (d_1 b u)), for a contact ratio up to 2.

    Z_H² = 2 / (cos²α tan α_w) and Z_ε² = (4 - ε) / 3. Z_B and Z_D lead from the pitch point to each gear's lowest point
    of single contact; they are at least 1, and 1 for a ring.

    >>> from analytic.gear.tooth import Tooth
    >>> round(iso6336_2(Pair(Tooth(20), 40)).zone, 3)
    2.495
    """

    def single_pair(teeth: int, place: float) -> float:
        ratio = pair.relative_radius(pair.pitch_point) / pair.relative_radius(place)
        return 1.0 if teeth < 0 else max(1.0, math.sqrt(ratio))

    lowest, highest = pair.single_contact
    return IsoFlankFactors(
        math.sqrt(2 / (math.cos(pair.tooth.pressure_angle) ** 2 * math.tan(pair.working_pressure_angle))),
        math.sqrt((4 - pair.contact_ratio) / 3),
        single_pair(pair.tooth.teeth, lowest),
        single_pair(pair.mate_teeth, highest),
    )


def iso_nominal_pressure(pair: Pair, unit_stress: float, contact_modulus: float) -> float:
    """σ_H0 [MPa], from F_t / (b m) at the reference circle. Z_E is √(E* / π)."""
    factors = iso6336_2(pair)
    curvature = 1 / pair.tooth.teeth + 1 / pair.mate_teeth  # (u + 1) / (d_1 u)
    return factors.zone * factors.contact_ratio * math.sqrt(contact_modulus / math.pi * unit_stress * curvature)


def agma_pitting_factor(pair: Pair) -> float:
    """I = cos α_w / ((1/ρ_1 ± 1/ρ_2) d_w1), at the pinion's lowest point of single contact.

    >>> from analytic.gear.tooth import Tooth
    >>> round(agma_pitting_factor(Pair(Tooth(21), 35)), 3)
    0.091
    """
    is_pinion = abs(pair.tooth.teeth) <= abs(pair.mate_teeth)
    place = pair.single_contact[0 if is_pinion else 1]
    return math.cos(pair.working_pressure_angle) * pair.relative_radius(place) / _pinion_diameter(pair)


def agma_pressure(pair: Pair, load: float, contact_modulus: float) -> float:
    """σ = C_p √(F_tw / (b d_w1 I)) [MPa], with the normal `load` over the module."""
    tangential = load * math.cos(pair.working_pressure_angle)
    return math.sqrt(contact_modulus / math.pi * tangential / (_pinion_diameter(pair) * agma_pitting_factor(pair)))


def _pinion_diameter(pair: Pair) -> float:
    """At the working pitch circle."""
    base = min(abs(pair.tooth.base_radius), abs(pair.mate_base_radius))
    return 2 * base / math.cos(pair.working_pressure_angle)
