"""Kalker's linear theory of rolling contact: the forces while creepage is so small that the whole ellipse sticks.

x is the rolling direction. For unlike materials use `analytic.contact.creep.combined_constants`.
"""

import math
from dataclasses import dataclass

import numpy as np

from analytic.checks import require_positive
from analytic.contact.hertz import EllipticContact

# Kalker's table, second-hand, as the program CONTACT holds it. By a/b: C11, C22 and C23, each at ν = 0, 0.25 and 0.5.
_TABLE = {
    0.1: (2.51, 3.31, 4.85, 2.51, 2.52, 2.53, 0.334, 0.473, 0.731),
    0.2: (2.59, 3.37, 4.81, 2.59, 2.63, 2.66, 0.483, 0.603, 0.809),
    0.3: (2.68, 3.44, 4.8, 2.68, 2.75, 2.81, 0.607, 0.715, 0.889),
    0.4: (2.78, 3.53, 4.82, 2.78, 2.88, 2.98, 0.72, 0.823, 0.977),
    0.5: (2.88, 3.62, 4.83, 2.88, 3.01, 3.14, 0.827, 0.929, 1.07),
    0.6: (2.98, 3.72, 4.91, 2.98, 3.14, 3.31, 0.93, 1.03, 1.18),
    0.7: (3.09, 3.81, 4.97, 3.09, 3.28, 3.48, 1.03, 1.14, 1.29),
    0.8: (3.19, 3.91, 5.05, 3.19, 3.41, 3.65, 1.13, 1.25, 1.4),
    0.9: (3.29, 4.01, 5.12, 3.29, 3.54, 3.82, 1.23, 1.36, 1.51),
    1.0: (3.4, 4.12, 5.2, 3.4, 3.67, 3.98, 1.33, 1.47, 1.63),
    1 / 0.9: (3.51, 4.22, 5.3, 3.51, 3.81, 4.16, 1.44, 1.59, 1.77),
    1 / 0.8: (3.65, 4.36, 5.42, 3.65, 3.99, 4.39, 1.58, 1.75, 1.94),
    1 / 0.7: (3.82, 4.54, 5.58, 3.82, 4.21, 4.67, 1.76, 1.95, 2.18),
    1 / 0.6: (4.06, 4.78, 5.8, 4.06, 4.5, 5.04, 2.01, 2.23, 2.5),
    1 / 0.5: (4.37, 5.1, 6.11, 4.37, 4.9, 5.56, 2.35, 2.62, 2.96),
    1 / 0.4: (4.84, 5.57, 6.57, 4.84, 5.48, 6.31, 2.88, 3.24, 3.7),
    1 / 0.3: (5.57, 6.34, 7.34, 5.57, 6.4, 7.51, 3.79, 4.32, 5.01),
    1 / 0.2: (6.96, 7.78, 8.82, 6.96, 8.14, 9.79, 5.72, 6.63, 7.89),
    1 / 0.1: (10.7, 11.7, 12.9, 10.7, 12.8, 16.0, 12.2, 14.6, 18.0),
}


@dataclass(frozen=True)
class CreepCoefficients:
    """Kalker's C11 (longitudinal), C22 (lateral) and C23 (lateral force from spin)."""

    c11: float
    c22: float
    c23: float


@dataclass(frozen=True)
class CreepForces:
    """Forces [N] along x and y. They oppose the creepages."""

    longitudinal: float
    lateral: float


def creep_coefficients(axis_ratio: float, poisson_ratio: float) -> CreepCoefficients:
    """The coefficients for a/b from 0.1 to 10 and ν from 0 to 0.5. The table has three digits.

    Interpolated linearly on logarithmic scales in a/b. In ν the reciprocal is taken as quadratic, since for a slender
    patch C11 goes with 1/(1 - ν).

    >>> round(creep_coefficients(1, 0.25).c11, 2)
    4.12
    """
    if not min(_TABLE) <= axis_ratio <= max(_TABLE):
        raise ValueError(f"Kalker's table covers ratios of the semi-axes from 0.1 to 10, not {axis_ratio:.4g}")
    if not 0 <= poisson_ratio <= 0.5:
        raise ValueError(f"Kalker's table covers a poisson_ratio from 0 to 0.5, not {poisson_ratio}")
    columns = np.log(list(_TABLE.values())).T
    at_ratio = np.exp([np.interp(math.log(axis_ratio), np.log(list(_TABLE)), column) for column in columns])
    fits = [np.polyfit([0, 0.25, 0.5], 1 / values, 2) for values in at_ratio.reshape(3, 3)]
    return CreepCoefficients(*(1 / float(np.polyval(fit, poisson_ratio)) for fit in fits))


def linear_creep_forces(
    contact: EllipticContact,
    shear_modulus: float,
    poisson_ratio: float,
    longitudinal_creepage: float,
    lateral_creepage: float = 0,
    spin: float = 0,
) -> CreepForces:
    """Fx = -G a b C11 ξx and Fy = -G a b (C22 ξy + sqrt(a b) C23 φ), with G in MPa and the spin φ in 1/mm.

    >>> round(linear_creep_forces(EllipticContact(1, 1, 1, 1, 1), 80_000, 0.25, 1e-4).longitudinal, 2)
    -32.96
    """
    require_positive(shear_modulus=shear_modulus)
    a, b = contact.semi_axis_rolling, contact.semi_axis_lateral
    coefficients, stiffness = creep_coefficients(a / b, poisson_ratio), shear_modulus * a * b
    lateral = coefficients.c22 * lateral_creepage + math.sqrt(a * b) * coefficients.c23 * spin
    return CreepForces(-stiffness * coefficients.c11 * longitudinal_creepage, -stiffness * lateral)


def linear_creepage(contact: EllipticContact, shear_modulus: float, poisson_ratio: float, traction: float) -> float:
    """Size of the longitudinal creepage under a force Q [N]: Q / (G a b C11). It holds as Q / (μ P) goes to zero.

    >>> round(linear_creepage(EllipticContact(1, 1, 1, 1, 1), 80_000, 0.25, 32.96), 9)
    0.0001
    """
    return abs(traction / linear_creep_forces(contact, shear_modulus, poisson_ratio, 1).longitudinal)
