"""Classical solutions for stick and slip in a Hertzian contact under Coulomb friction μ. All are second-hand.

The traction ratio is τ = Q / (μ P), with Q along x, the rolling direction; at τ = 1 the contact slides as a whole.
Creepages and shifts are magnitudes. The solutions take the pressure to be unchanged by the traction, which is exact
for like materials; unlike ones enter through `combined_constants`, which leaves that coupling out.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq
from scipy.special import elliprd, elliprf

from analytic.checks import require_non_negative, require_poisson_ratio, require_positive
from analytic.contact.hertz import EllipticContact, LineContact, elliptic_pressure, line_pressure


@dataclass(frozen=True)
class ElasticConstants:
    """Shear modulus [MPa] and Poisson's ratio."""

    shear_modulus: float
    poisson_ratio: float

    def __post_init__(self) -> None:
        require_positive(shear_modulus=self.shear_modulus)
        require_poisson_ratio(poisson_ratio=self.poisson_ratio)


@dataclass(frozen=True)
class StickZone:
    """The stuck part of the patch: its share of the area, its size over the patch's, and its centre's x [mm].

    The leading edge is at positive x.
    """

    fraction: float
    scale: float
    centre: float


def elastic_constants(youngs_modulus: float, poisson_ratio: float) -> ElasticConstants:
    """G = E / (2 (1 + ν)) [MPa], with ν.

    >>> elastic_constants(200_000, 0.25).shear_modulus
    80000.0
    """
    require_positive(youngs_modulus=youngs_modulus)
    require_poisson_ratio(poisson_ratio=poisson_ratio)
    return ElasticConstants(youngs_modulus / (2 * (1 + poisson_ratio)), poisson_ratio)


def combined_constants(first: ElasticConstants, second: ElasticConstants) -> ElasticConstants:
    """Kalker's one material for two: 1/G = (1/G1 + 1/G2)/2 and ν/G = (ν1/G1 + ν2/G2)/2.

    >>> combined_constants(ElasticConstants(3, 0.5), ElasticConstants(1, 0.25))
    ElasticConstants(shear_modulus=1.5, poisson_ratio=0.3125)
    """
    total = first.shear_modulus + second.shear_modulus
    weight = first.shear_modulus / total
    poisson_ratio = first.poisson_ratio + weight * (second.poisson_ratio - first.poisson_ratio)
    return ElasticConstants(2 * first.shear_modulus * second.shear_modulus / total, poisson_ratio)


def dundurs_beta(first: ElasticConstants, second: ElasticConstants) -> float:
    """Dundurs' β, the coupling of pressure and traction: ((1 - 2ν1)/G1 - (1 - 2ν2)/G2) / (2 Σ (1 - ν)/G).

    >>> round(dundurs_beta(ElasticConstants(23_000, 0.31), ElasticConstants(82_000, 0.28)), 4)
    0.1438
    """
    one, two = ((1 - 2 * body.poisson_ratio) / body.shear_modulus for body in (first, second))
    return (one - two) / (2 * sum((1 - body.poisson_ratio) / body.shear_modulus for body in (first, second)))


def stick_zone(contact: LineContact | EllipticContact, traction_ratio: float, *, rolling: bool) -> StickZone:
    """The stick zone: the patch scaled by sqrt(1 - τ) for a line and by (1 - τ)^(1/3) for an ellipse.

    Under a shift it is central (Cattaneo, Mindlin). In rolling it touches the leading edge (Carter for a line;
    Vermeulen and Johnson for an ellipse, where the shape is an approximation).

    >>> stick_zone(LineContact(1, 2, 1), 0.75, rolling=True)
    StickZone(fraction=0.5, scale=0.5, centre=1.0)
    """
    require_non_negative(traction_ratio=traction_ratio)
    if traction_ratio > 1:
        raise ValueError(f"a traction_ratio of {traction_ratio} is gross slip: friction cannot carry more than 1")
    if isinstance(contact, LineContact):
        scale = math.sqrt(1 - traction_ratio)
        return StickZone(scale, scale, contact.half_width * (1 - scale) if rolling else 0.0)
    scale = math.cbrt(1 - traction_ratio)
    return StickZone(scale**2, scale, contact.semi_axis_rolling * (1 - scale) if rolling else 0.0)


def traction(
    contact: LineContact | EllipticContact,
    friction: float,
    traction_ratio: float,
    x: ArrayLike,
    y: ArrayLike = 0,
    *,
    rolling: bool,
) -> NDArray[np.float64]:
    """Traction [MPa] at (x, y) [mm]: μ p, less a like distribution over the stick zone. A line ignores y.

    >>> round(float(traction(LineContact(157.08, 1, 100), 0.3, 0.75, 0, rolling=False)), 9)
    15.0
    """
    require_positive(friction=friction)
    zone = stick_zone(contact, traction_ratio, rolling=rolling)

    def pressure(centre: float, scale: float) -> NDArray[np.float64]:
        along, across = (np.asarray(x, float) - centre) / scale, np.asarray(y, float) / scale
        if isinstance(contact, LineContact):
            return scale * line_pressure(contact, along)
        return scale * elliptic_pressure(contact, along, across)

    return friction * (pressure(0, 1) - (pressure(zone.centre, zone.scale) if zone.scale > 0 else 0))


def carter_creepage(contact: LineContact, radius: float, friction: float, traction_ratio: float) -> float:
    """Carter's creepage of a rolling line contact: (μ b / R)(1 - sqrt(1 - τ)), for the effective radius R [mm].

    >>> round(carter_creepage(LineContact(178.9, 1, 113.9), 500, 0.3, 0.64), 9)
    0.00024
    """
    require_positive(radius=radius, friction=friction)
    return friction * stick_zone(contact, traction_ratio, rolling=True).centre / radius


def cattaneo_mindlin_shift(
    contact: EllipticContact, constants: ElasticConstants, friction: float, traction_ratio: float
) -> float:
    """Shift [mm] of one body against the other, along x, under a rising force. A line contact has no finite shift.

    δ = 3 μ P / (2π G) (R_F(0, a², b²) - ν b² R_D(0, a², b²)/3) (1 - (1 - τ)^(2/3)), Mindlin's and Deresiewicz's result
    in Carlson's integrals. For a circle the factor before the last bracket is 3 μ P (2 - ν) / (8 G a).

    >>> circle = EllipticContact(9.1954, 1, 1, 4.39, 0.02)
    >>> round(cattaneo_mindlin_shift(circle, ElasticConstants(200, 0.42), 0.4, 0.875), 5)
    0.00817
    """
    require_positive(friction=friction)
    a2, b2 = contact.semi_axis_rolling**2, contact.semi_axis_lateral**2
    shape = float(elliprf(0, a2, b2) - constants.poisson_ratio * b2 * elliprd(0, a2, b2) / 3)
    slipping = 1 - stick_zone(contact, traction_ratio, rolling=False).fraction
    return 3 * friction * contact.force * shape * slipping / (2 * math.pi * constants.shear_modulus)


def vermeulen_johnson_creepage(
    contact: EllipticContact, constants: ElasticConstants, friction: float, traction_ratio: float
) -> float:
    """Vermeulen and Johnson's longitudinal creepage: ξ = 3 μ P Φ / (π G a b) (1 - (1 - τ)^(1/3)).

    Φ = a² b ∫ (1 - ν sin² θ) sin² θ (a² sin² θ + b² cos² θ)^(-3/2) dθ over a quarter turn, which is their combination
    of elliptic integrals, and π (4 - 3ν)/16 for a circle. Their own Φ is used, not the later rescaling to Kalker's C11.

    >>> round(vermeulen_johnson_creepage(EllipticContact(16, 1, 1, 1, 1), ElasticConstants(1000, 0), 0.5, 0.875), 9)
    0.003
    """
    slipping = 1 - stick_zone(contact, traction_ratio, rolling=True).scale
    return _saturation_creepage(contact, constants, friction) * slipping


def vermeulen_johnson_traction_ratio(
    contact: EllipticContact, constants: ElasticConstants, friction: float, creepage: float
) -> float:
    """The cubic traction law, τ = 1 - (1 - ξ/ξ_s)³, and 1 beyond the creepage ξ_s at which all of the patch slips.

    >>> circle = EllipticContact(16, 1, 1, 1, 1)
    >>> round(vermeulen_johnson_traction_ratio(circle, ElasticConstants(1000, 0), 0.5, 0.003), 9)
    0.875
    """
    require_non_negative(creepage=creepage)
    return 1 - max(1 - creepage / _saturation_creepage(contact, constants, friction), 0.0) ** 3


def bentall_johnson_creepage(contact: LineContact, radius: float, beta: float, *, full_slip: bool = True) -> float:
    """Creepage of unlike cylinders that roll freely, for the effective radius R [mm] and Dundurs' β.

    As μ goes to zero (Bentall and Johnson) it is 0.915 |β| b / R: slip reverses where the pressure is 0.915 p0, since
    half of the load lies between those points. With no slip at all it is (2/π) |β| b / R, to first order in β.

    >>> round(bentall_johnson_creepage(LineContact(1, 1, 1), 1, 1), 4)
    0.9148
    """
    require_positive(radius=radius)
    factor = 2 / math.pi
    if full_slip:
        factor = math.cos(brentq(lambda angle: 2 * angle + math.sin(2 * angle) - math.pi / 2, 0, 1))
    return factor * abs(beta) * contact.half_width / radius


def _saturation_creepage(contact: EllipticContact, constants: ElasticConstants, friction: float) -> float:
    require_positive(friction=friction)
    a, b = contact.semi_axis_rolling, contact.semi_axis_lateral
    # In ln(tan θ) the integrand is smooth and dies off both ways, so the trapezoid rule is exact to rounding.
    step = 0.2
    tangent = np.exp(np.arange(-40, 40, step))
    sine_squared = tangent**2 / (1 + tangent**2)
    integrand = (1 - constants.poisson_ratio * sine_squared) * np.sqrt(sine_squared) * tangent**2
    shape = a**2 * b * step * float(np.sum(integrand / np.hypot(a * tangent, b) ** 3))
    return 3 * friction * contact.force * shape / (math.pi * constants.shear_modulus * a * b)
