"""A sphere that a rigid flat presses beyond yield, without friction or hardening.

The laws give the force and the area over those at first yield, against the approach w over that at first yield. Each
has its own C, the peak pressure at first yield over the yield stress.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from scipy.optimize import brentq

from analytic.checks import require_poisson_ratio, require_positive

Law = Callable[[float], tuple[float, float]]


@dataclass(frozen=True)
class Sphere:
    """The effective radius [mm]; the contact modulus [MPa]; the yield stress [MPa] and ν of the body that yields."""

    radius: float
    contact_modulus: float
    yield_stress: float
    poisson_ratio: float

    def __post_init__(self) -> None:
        require_positive(radius=self.radius, contact_modulus=self.contact_modulus, yield_stress=self.yield_stress)
        require_poisson_ratio(poisson_ratio=self.poisson_ratio)

    def yield_approach(self, coefficient: float) -> float:
        """ω_c = R (π C Y / (2 E*))² [mm]."""
        return self.radius * (math.pi * coefficient * self.yield_stress / (2 * self.contact_modulus)) ** 2

    def yield_force(self, coefficient: float) -> float:
        """P_c [N]."""
        return 4 / 3 * self.contact_modulus * math.sqrt(self.radius) * self.yield_approach(coefficient) ** 1.5


@dataclass(frozen=True)
class Flattened:
    """The approach and the contact's radius [mm], and the approach over that at first yield."""

    approach: float
    radius: float
    depth: float


@dataclass(frozen=True)
class Unloaded:
    """The approach [mm] when no force is left, and on the way there at half the force."""

    residual_approach: float
    half_force_approach: float


def green_coefficient(poisson_ratio: float) -> float:
    """C = 1.30075 + 0.87825 ν + 0.54373 ν². Source: Green's fit to Hertz's stresses; recalled.

    >>> round(green_coefficient(0.3), 3)
    1.613
    """
    return 1.30075 + 0.87825 * poisson_ratio + 0.54373 * poisson_ratio**2


def kogut_etsion(force: float, sphere: Sphere) -> Flattened:
    """P = 1.03 w^1.425 and A = 0.93 w^1.136 up to w = 6, then 1.40 w^1.263 and 0.94 w^1.146 up to w = 110.

    C = 2.8 (0.454 + 0.41 ν). Source: Kogut and Etsion's fit to FE results, 2002; second-hand.

    >>> sphere = Sphere(10, 220_000, 400, 0.3)
    >>> round(kogut_etsion(1.4 * 20**1.263 * sphere.yield_force(1.6156), sphere).depth, 6)
    20.0
    """

    def law(depth: float) -> tuple[float, float]:
        if depth <= 1:
            return depth**1.5, depth
        if depth <= 6:
            return 1.03 * depth**1.425, 0.93 * depth**1.136
        return 1.40 * depth**1.263, 0.94 * depth**1.146

    return _under(force, sphere, 2.8 * (0.454 + 0.41 * sphere.poisson_ratio), law)


def jackson_green(force: float, sphere: Sphere) -> Flattened:
    """Hertz up to w = 1.9; then A = w (w/1.9)^B, and a blend of Hertz's force with that at a hardness that falls.

    C = 1.295 exp(0.736 ν). Fitted up to a/R = 0.41. Source: Jackson and Green's fit to FE results, 2005; second-hand.

    >>> sphere = Sphere(10, 220_000, 400, 0.3)
    >>> round(jackson_green(64.2 * sphere.yield_force(1.615), sphere).depth)
    20
    """
    coefficient = 1.295 * math.exp(0.736 * sphere.poisson_ratio)
    exponent = 0.14 * math.exp(23 * sphere.yield_stress / sphere.contact_modulus)

    def law(depth: float) -> tuple[float, float]:
        if depth <= 1.9:
            return depth**1.5, depth
        area = depth * (depth / 1.9) ** exponent
        width = math.sqrt(area * sphere.yield_approach(coefficient) / sphere.radius)
        hardness = 2.84 * (1 - math.exp(-0.82 * width**-0.7))
        elastic = depth**1.5 * math.exp(-(depth ** (5 / 12)) / 4)
        plastic = 4 * hardness / coefficient * depth * (1 - math.exp(-(depth ** (5 / 9)) / 25))
        return elastic + plastic, area

    return _under(force, sphere, coefficient, law)


def thornton(force: float, sphere: Sphere) -> Flattened:
    """Hertz's pressure, cut off at that of first yield: P = (3w - 1)/2, and A = w.

    Source: Thornton's model of the impact of elastic-plastic spheres; second-hand.

    >>> sphere = Sphere(10, 220_000, 400, 0.3)
    >>> round(thornton(4 * sphere.yield_force(green_coefficient(0.3)), sphere).depth, 6)
    3.0
    """

    def law(depth: float) -> tuple[float, float]:
        return (depth**1.5 if depth <= 1 else (3 * depth - 1) / 2), depth

    return _under(force, sphere, green_coefficient(sphere.poisson_ratio), law)


def thornton_unloading(force: float, sphere: Sphere) -> Unloaded:
    """By Hertz's law, with the radius for which the contact's area stays as it is. Second-hand."""
    loaded = thornton(force, sphere)
    recovery = 0.75 * force / (sphere.contact_modulus * loaded.radius)
    return _unloaded(loaded, max(1 - recovery / loaded.approach, 0), 1.5)


def etsion_kligerman_kadin(force: float, sphere: Sphere) -> Unloaded:
    """ω_res/ω_max = (1 - w^-0.28)(1 - w^-0.69), and P ∝ (ω - ω_res)^n with n = 1.5 w^-0.0331.

    It starts from Kogut and Etsion's approach. Source: Etsion, Kligerman and Kadin's fit, 2005; recalled.
    """
    loaded = kogut_etsion(force, sphere)
    depth = max(loaded.depth, 1)
    return _unloaded(loaded, (1 - depth**-0.28) * (1 - depth**-0.69), 1.5 * depth**-0.0331)


def _unloaded(loaded: Flattened, remaining: float, exponent: float) -> Unloaded:
    residual = remaining * loaded.approach
    return Unloaded(residual, residual + (loaded.approach - residual) * 0.5 ** (1 / exponent))


def _under(force: float, sphere: Sphere, coefficient: float, law: Law) -> Flattened:
    """A force that falls into a jump of the law gives the approach at that jump."""
    require_positive(force=force)
    load = force / sphere.yield_force(coefficient)
    depth = brentq(lambda depth: law(depth)[0] / load - 1, 0, 1 + 2 * load, xtol=1e-14 * min(load, 1))
    unit = sphere.yield_approach(coefficient)
    return Flattened(depth * unit, math.sqrt(law(depth)[1] * sphere.radius * unit), depth)
