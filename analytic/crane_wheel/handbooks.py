"""Eight handbook formulas for the contact stress [MPa] between a crane wheel and its rail.

Source: Zhakovsky and co-authors, on the contact stress and rolling friction of crane wheels, whose numbering is kept.
(1) to (4) are for a flat rail and (1a) to (4a) for a crowned one. Arguments are in N, mm and MPa; a formula that is
printed in other units converts them itself. All assume ν = 0.3, and those without a modulus assume steel.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from analytic.checks import require_non_negative, require_positive
from analytic.crane_wheel.coefficients import coefficient_alpha_n, coefficient_k, coefficient_n_p

MM_PER_CM = 10
N_PER_KN = 1000


@dataclass(frozen=True)
class Means:
    """The two means that the paper takes of each set of four results."""

    arithmetic: float
    geometric: float


def dynamic_factor(speed: float, track_factor: float = 0.15) -> float:
    """K_D = 1 + K_V V, for a travel speed V in m/s. K_V is 0.15 s/m for rails on steel girders. Printed.

    >>> dynamic_factor(2)
    1.3
    """
    require_non_negative(speed=speed, track_factor=track_factor)
    return 1 + track_factor * speed


def equivalent_youngs_modulus(youngs_modulus: float, youngs_modulus_2: float) -> float:
    """The one modulus [MPa] that stands for two materials of equal Poisson's ratio: 2 E1 E2 / (E1 + E2).

    >>> equivalent_youngs_modulus(210_000, 70_000)
    105000.0
    """
    require_positive(youngs_modulus=youngs_modulus, youngs_modulus_2=youngs_modulus_2)
    return 2 * youngs_modulus * youngs_modulus_2 / (youngs_modulus + youngs_modulus_2)


def handbook_1(force: float, wheel_radius: float, contact_width: float, youngs_modulus: float) -> float:
    """(1) σ = 0.418 sqrt(P E / (B R)), in N and mm: Hertz's peak pressure.

    Reconstructed: the constant is lost in our copy and restored from Hertz.

    >>> round(handbook_1(50_000, 100, 40, 210_000), 1)
    677.2
    """
    return 0.418 * _line_group(force, wheel_radius, contact_width, youngs_modulus)


def handbook_2(force: float, wheel_radius: float, contact_width: float, *, joint_factor: float = 1) -> float:
    """(2) σ = 60 sqrt(K_T P / (10 B R)), in N and cm. K_T, for the rail joints, is 1, 1.1 or 1.2. Reconstructed.

    >>> round(handbook_2(50_000, 100, 40), 1)
    670.8
    """
    require_positive(force=force, wheel_radius=wheel_radius, contact_width=contact_width, joint_factor=joint_factor)
    return 60 * math.sqrt(joint_factor * force / (10 * contact_width * wheel_radius / MM_PER_CM**2))


def handbook_3(
    force: float,
    wheel_radius: float,
    contact_width: float,
    *,
    tangential_factor: float = 1,
    dynamic_factor: float = 1,
    uneven_load_factor: float = 1,
) -> float:
    """(3) σ = 340 K_K sqrt(K_D K_H P / (2 B R)), in kN and cm. Printed.

    The paper takes K_K = 1.05 (tangential load; indoors, up to 2 m/s), K_D = 1.3 and K_H = 2 (uneven load across the
    rail). With all three at 1 it is 0.40 of the peak pressure, like the von Mises stress at the centre of the strip.

    >>> round(handbook_3(50_000, 100, 40, tangential_factor=1.05, dynamic_factor=1.3, uneven_load_factor=2), 1)
    455.1
    """
    require_positive(wheel_radius=wheel_radius, contact_width=contact_width, tangential_factor=tangential_factor)
    load = _factored_kilonewtons(force, dynamic_factor, uneven_load_factor)
    return 340 * tangential_factor * math.sqrt(load / (2 * contact_width * wheel_radius / MM_PER_CM**2))


def handbook_4(
    force: float, wheel_radius: float, contact_width: float, youngs_modulus: float, *, constant: float = 0.167
) -> float:
    """(4) σ = 0.167 sqrt(P E / (B R)), in N and mm: 0.40 of the peak pressure.

    Second-hand: the constant is lost in our copy, and 0.167 is the textbook value as recalled.

    >>> round(handbook_4(50_000, 100, 40, 210_000), 1)
    270.6
    """
    require_positive(constant=constant)
    return constant * _line_group(force, wheel_radius, contact_width, youngs_modulus)


def handbook_1a(
    force: float, wheel_radius: float, crown_radius: float, youngs_modulus: float, *, n_p: float | None = None
) -> float:
    """(1a) σ = 0.245 n_p cbrt(P E² ((R + R1)/(R R1))²), in N and mm: Hertz's peak pressure. Printed.

    n_p defaults to `coefficient_n_p`.

    >>> round(handbook_1a(50_000, 100, 200, 210_000))
    1891
    """
    require_positive(force=force, wheel_radius=wheel_radius, crown_radius=crown_radius, youngs_modulus=youngs_modulus)
    n_p = coefficient_n_p(wheel_radius / crown_radius).value if n_p is None else n_p
    require_positive(n_p=n_p)
    return 0.245 * n_p * math.cbrt(force * (youngs_modulus * (1 / wheel_radius + 1 / crown_radius)) ** 2)


def handbook_2a(
    force: float, wheel_radius: float, crown_radius: float, *, joint_factor: float = 1, alternative: bool = False
) -> float:
    """(2a) σ = 400 cbrt(K_T P (R + R1)² / (10 (R R1)²)), in N and cm. Reconstructed.

    The alternative reading of our copy is 400 cbrt(K_T P / (10 (R + R1)²)).

    >>> round(handbook_2a(50_000, 100, 200)), round(handbook_2a(50_000, 100, 200, alternative=True))
    (1931, 708)
    """
    require_positive(force=force, wheel_radius=wheel_radius, crown_radius=crown_radius, joint_factor=joint_factor)
    total = wheel_radius + crown_radius
    length = (total if alternative else wheel_radius * crown_radius / total) / MM_PER_CM
    return 400 * math.cbrt(joint_factor * force / (10 * length**2))


def handbook_3a(
    force: float,
    wheel_radius: float,
    crown_radius: float,
    *,
    tangential_factor: float = 1,
    dynamic_factor: float = 1,
    uneven_load_factor: float = 1,
    k: float | None = None,
    alternative: bool = False,
) -> float:
    """(3a) σ = 7500 K K_K cbrt(K_D K_H P / D²) with D = 2R, in kN and cm. K defaults to `coefficient_k`.

    Printed, but K_H under the root is unsure: the alternative reading leaves it out. With the load factors at 1 the
    paper's example gives 0.237 of the peak pressure, near the Tresca stress at the centre of the patch.

    >>> round(handbook_3a(50_000, 100, 200, tangential_factor=1.05, dynamic_factor=1.3, uneven_load_factor=2))
    644
    """
    require_positive(wheel_radius=wheel_radius, crown_radius=crown_radius, tangential_factor=tangential_factor)
    k = coefficient_k(wheel_radius / crown_radius).value if k is None else k
    require_positive(k=k)
    load = _factored_kilonewtons(force, dynamic_factor, 1 if alternative else uneven_load_factor)
    return 7500 * k * tangential_factor * math.cbrt(load / (2 * wheel_radius / MM_PER_CM) ** 2)


def handbook_4a(
    force: float,
    wheel_radius: float,
    crown_radius: float,
    youngs_modulus: float,
    *,
    alpha_n: float | None = None,
    alternative: bool = False,
) -> float:
    """(4a) σ = α_n cbrt(P E² / R1²), in N and mm. α_n defaults to `coefficient_alpha_n`, known for R/R1 = 0.5 only.

    Reconstructed: the alternative reading has R in place of R1.

    >>> [round(handbook_4a(50_000, 100, 200, 210_000, alternative=reading)) for reading in (False, True)]
    [464, 737]
    """
    require_positive(force=force, wheel_radius=wheel_radius, crown_radius=crown_radius, youngs_modulus=youngs_modulus)
    if alpha_n is None:
        alpha_n = coefficient_alpha_n(wheel_radius / crown_radius, alternative=alternative).value
    require_positive(alpha_n=alpha_n)
    return alpha_n * math.cbrt(force * (youngs_modulus / (wheel_radius if alternative else crown_radius)) ** 2)


def means(values: Sequence[float]) -> Means:
    """Arithmetic and geometric mean of stresses or of radii, in their unit.

    >>> result = means([1, 4])
    >>> result.arithmetic, result.geometric
    (2.5, 2.0)
    """
    if len(values) == 0 or not all(0 < value < math.inf for value in values):
        raise ValueError("the means need one or more values, all positive and finite")
    return Means(sum(values) / len(values), math.prod(value ** (1 / len(values)) for value in values))


def _line_group(force: float, wheel_radius: float, contact_width: float, youngs_modulus: float) -> float:
    require_positive(force=force, wheel_radius=wheel_radius, contact_width=contact_width, youngs_modulus=youngs_modulus)
    return math.sqrt(force * youngs_modulus / (contact_width * wheel_radius))


def _factored_kilonewtons(force: float, dynamic_factor: float, uneven_load_factor: float) -> float:
    require_positive(force=force, dynamic_factor=dynamic_factor, uneven_load_factor=uneven_load_factor)
    return dynamic_factor * uneven_load_factor * force / N_PER_KN
