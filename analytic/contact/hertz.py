"""Hertz's theory of line and elliptic contact, without tables or curve fits.

x is the rolling direction and y the lateral one. Both bodies are frictionless half-spaces, so every result holds
only while the patch is small beside the radii and the bodies. The stresses inside are in `hertz_stress`.
"""

import math
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

from analytic.checks import require_poisson_ratio, require_positive


@dataclass(frozen=True)
class LineContact:
    """A strip of contact: load [N/mm], half-width [mm] and peak pressure [MPa]."""

    line_load: float
    half_width: float
    peak_pressure: float


@dataclass(frozen=True)
class EllipticContact:
    """An ellipse of contact: force [N], semi-axes along x and y [mm], peak pressure [MPa] and approach [mm]."""

    force: float
    semi_axis_rolling: float
    semi_axis_lateral: float
    peak_pressure: float
    approach: float

    @property
    def area(self) -> float:
        """Area of the patch [mm²]."""
        return math.pi * self.semi_axis_rolling * self.semi_axis_lateral


def contact_modulus(
    youngs_modulus: float,
    poisson_ratio: float,
    youngs_modulus_2: float | None = None,
    poisson_ratio_2: float | None = None,
) -> float:
    """Contact modulus [MPa]: 1/E* = (1 - ν1²)/E1 + (1 - ν2²)/E2.

    The second body defaults to the first one's material; `math.inf` as its modulus makes it rigid.

    >>> round(contact_modulus(210_000, 0.3)), round(contact_modulus(210_000, 0.3, math.inf))
    (115385, 230769)
    """
    modulus_2 = youngs_modulus if youngs_modulus_2 is None else youngs_modulus_2
    ratio_2 = poisson_ratio if poisson_ratio_2 is None else poisson_ratio_2
    require_positive(youngs_modulus=youngs_modulus)
    if modulus_2 != math.inf:
        require_positive(youngs_modulus_2=modulus_2)
    require_poisson_ratio(poisson_ratio=poisson_ratio, poisson_ratio_2=ratio_2)
    return 1 / ((1 - poisson_ratio**2) / youngs_modulus + (1 - ratio_2**2) / modulus_2)


def effective_radius(radius: float, radius_2: float = math.inf) -> float:
    """Radius of relative curvature [mm]: 1/R = 1/R1 + 1/R2. Concave is negative, and flat is `math.inf`.

    >>> round(effective_radius(50, -50.5))
    5050
    """
    if radius == 0 or radius_2 == 0:
        raise ValueError("a radius of curvature cannot be zero")
    curvature = 1 / radius + 1 / radius_2
    if not curvature > 0:
        raise ValueError(f"surfaces of radii {radius} and {radius_2} do not curve away from each other")
    return 1 / curvature


def line_contact(line_load: float, radius: float, contact_modulus: float) -> LineContact:
    """A cylinder on a plane, in plane strain: b = sqrt(4 q R / (π E*)) and p0 = 2 q / (π b).

    Load in N/mm, effective radius in mm, modulus in MPa. There is no approach: in two dimensions it depends on the
    size of the bodies. Source: Hertz's theory of line contact.

    >>> contact = line_contact(1250, 100, 115_385)
    >>> round(contact.peak_pressure), round(contact.half_width, 3)
    (678, 1.174)
    """
    require_positive(line_load=line_load, radius=radius, contact_modulus=contact_modulus)
    half_width = math.sqrt(4 * line_load * radius / (math.pi * contact_modulus))
    return LineContact(line_load, half_width, 2 * line_load / (math.pi * half_width))


def axis_ratio(radius_ratio: float) -> float:
    """Ratio a/b of the semi-axes along x and y, for the ratio Rx/Ry of the effective radii.

    Solves Rx/Ry = R_D(0, a², b²) / R_D(0, b², a²). Carlson's integral R_D stays regular for the circle, where the
    usual form in K and E is 0/0. Source: Hertz's theory of point contact.

    >>> round(axis_ratio(1), 12), round(axis_ratio(0.5), 4)
    (1.0, 0.6306)
    """
    require_positive(radius_ratio=radius_ratio)
    target = math.log(radius_ratio)

    def mismatch(log_ratio: float) -> float:
        square = math.exp(2 * log_ratio)
        return math.log(scipy.special.elliprd(0, square, 1) / scipy.special.elliprd(0, 1, square)) - target

    return math.exp(scipy.optimize.brentq(mismatch, -abs(target) - 1, abs(target) + 1, xtol=1e-14))


def elliptic_contact(
    force: float, radius_rolling: float, radius_lateral: float, contact_modulus: float
) -> EllipticContact:
    """Two bodies whose gap is x²/(2 Rx) + y²/(2 Ry), pressed together by a force P [N].

    1/Rx = P R_D(0, b², a²) / (π E*), likewise for Ry; p0 = 3 P / (2 π a b); δ = 3 P R_F(0, a², b²) / (2 π E*).
    Effective radii in mm, modulus in MPa. Source: Hertz's theory of point contact, in Carlson's integrals.

    >>> contact = elliptic_contact(50_000, 100, 200, 115_385)
    >>> round(contact.peak_pressure), round(contact.semi_axis_rolling, 3), round(contact.approach, 4)
    (1885, 2.826, 0.0901)
    """
    require_positive(
        force=force, radius_rolling=radius_rolling, radius_lateral=radius_lateral, contact_modulus=contact_modulus
    )
    ratio = axis_ratio(radius_rolling / radius_lateral)
    lateral = math.cbrt(force * radius_lateral * scipy.special.elliprd(0, ratio**2, 1) / (math.pi * contact_modulus))
    rolling = ratio * lateral
    approach = 1.5 * force * float(scipy.special.elliprf(0, rolling**2, lateral**2)) / (math.pi * contact_modulus)
    return EllipticContact(force, rolling, lateral, 1.5 * force / (math.pi * rolling * lateral), approach)


def line_pressure(contact: LineContact, x: ArrayLike) -> NDArray[np.float64]:
    """Pressure [MPa] at x [mm] from the middle of the strip: p0 sqrt(1 - x²/b²), and zero outside it.

    >>> line_pressure(LineContact(157.08, 1, 100), [0, 0.6, 2]).round(6).tolist()
    [100.0, 80.0, 0.0]
    """
    return contact.peak_pressure * np.sqrt(np.maximum(1 - (np.asarray(x, float) / contact.half_width) ** 2, 0))


def elliptic_pressure(contact: EllipticContact, x: ArrayLike, y: ArrayLike) -> NDArray[np.float64]:
    """Pressure [MPa] at (x, y) [mm] from the centre: p0 sqrt(1 - x²/a² - y²/b²), and zero outside the ellipse.

    >>> round(float(elliptic_pressure(elliptic_contact(50_000, 100, 200, 115_385), 0, 0)))
    1885
    """
    along = np.asarray(x, float) / contact.semi_axis_rolling
    across = np.asarray(y, float) / contact.semi_axis_lateral
    return contact.peak_pressure * np.sqrt(np.maximum(1 - along**2 - across**2, 0))


def line_rolling_arm(half_width: float) -> float:
    """Moment of the pressure on the leading half of a strip, over the whole load [mm]: 2 b / (3 π).

    Times a hysteresis loss factor, it is the coefficient of rolling friction. Source: Tabor's hysteresis theory.

    >>> round(line_rolling_arm(1), 4)
    0.2122
    """
    require_positive(half_width=half_width)
    return 2 * half_width / (3 * math.pi)


def elliptic_rolling_arm(semi_axis_rolling: float) -> float:
    """Moment of the pressure on the leading half of an ellipse, over the whole force [mm]: 3 a / 16.

    Times a hysteresis loss factor, it is the coefficient of rolling friction. Source: Tabor's hysteresis theory.

    >>> elliptic_rolling_arm(1)
    0.1875
    """
    require_positive(semi_axis_rolling=semi_axis_rolling)
    return 3 * semi_axis_rolling / 16
