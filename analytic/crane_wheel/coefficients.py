"""The coefficients of the crowned-rail handbook formulas, against R/R1 (wheel radius over crown radius).

Zhakovsky and co-authors print them for R/R1 = 0.5 only. Each value therefore says where it comes from.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytic.checks import require_positive
from analytic.contact.hertz import contact_modulus, elliptic_contact

PRINTED_RADIUS_RATIO = 0.5
PRINTED_N_P = 0.975
PRINTED_ALPHA_N = 0.122
# K against R1/D. Recalled and unverified, but for the paper's 0.119 at 1.0.
RECALLED_K = {
    0.3: 0.176,
    0.4: 0.157,
    0.5: 0.143,
    0.6: 0.137,
    0.8: 0.127,
    1.0: 0.119,
    1.2: 0.113,
    1.4: 0.108,
    1.6: 0.105,
}


@dataclass(frozen=True)
class Coefficient:
    """A value and its origin.

    `printed` is the paper's, `hertz` follows from the theory that the formula claims to be, `recalled` is from an
    unverified table, and `assumed` is our own extension: an error found with it is not the handbook's.
    """

    value: float
    origin: Literal["printed", "hertz", "recalled", "assumed"]


def hertz_n_p(radius_ratio: float) -> float:
    """The n_p that makes formula (1a) Hertz's peak pressure for ν = 0.3.

    >>> round(hertz_n_p(0.5), 3)
    0.972
    """
    require_positive(radius_ratio=radius_ratio)
    return _unit_pressure(radius_ratio) / (0.245 * (1 + radius_ratio) ** (2 / 3))


def coefficient_n_p(radius_ratio: float) -> Coefficient:
    """n_p of formula (1a): the paper's 0.975 at R/R1 = 0.5, which is 0.3 % above Hertz, and Hertz's elsewhere.

    >>> coefficient_n_p(0.5), coefficient_n_p(1).origin
    (Coefficient(value=0.975, origin='printed'), 'hertz')
    """
    if _is_printed(radius_ratio):
        return Coefficient(PRINTED_N_P, "printed")
    return Coefficient(hertz_n_p(radius_ratio), "hertz")


def coefficient_k(radius_ratio: float) -> Coefficient:
    """K of formula (3a), interpolated linearly in R1/D from 0.3 to 1.6. Second-hand away from R/R1 = 0.5.

    The table follows Hertz's peak pressure within 4 %, so beyond its ends K is assumed to go on doing so.

    >>> coefficient_k(1)
    Coefficient(value=0.143, origin='recalled')
    """
    require_positive(radius_ratio=radius_ratio)
    crown_over_diameter = 1 / (2 * radius_ratio)
    nearest = min(max(crown_over_diameter, min(RECALLED_K)), max(RECALLED_K))
    value = float(np.interp(nearest, list(RECALLED_K), list(RECALLED_K.values())))
    if math.isclose(nearest, crown_over_diameter):
        return Coefficient(value, "printed" if _is_printed(radius_ratio) else "recalled")
    return Coefficient(value * _unit_pressure(radius_ratio) / _unit_pressure(1 / (2 * nearest)), "assumed")


def coefficient_alpha_n(radius_ratio: float, *, alternative: bool = False) -> Coefficient:
    """α_n of formula (4a): 0.122 at R/R1 = 0.5, and our assumption elsewhere.

    The paper says that α_n varies with R/R1, but not how. Holding it constant would make (4a) ignore the wheel, so it
    is scaled to keep (4a) at the share of Hertz's peak pressure that it has in the example (0.246, or 0.391 in the
    alternative reading). Away from 0.5 a comparison with Hertz then only returns this assumption: pass the handbook's
    own value to the formula if you have it.

    >>> coefficient_alpha_n(0.5), coefficient_alpha_n(1).origin
    (Coefficient(value=0.122, origin='printed'), 'assumed')
    """
    require_positive(radius_ratio=radius_ratio)
    if _is_printed(radius_ratio):
        return Coefficient(PRINTED_ALPHA_N, "printed")
    scale = _unit_pressure(radius_ratio) / _unit_pressure(PRINTED_RADIUS_RATIO)
    if not alternative:
        scale *= (PRINTED_RADIUS_RATIO / radius_ratio) ** (2 / 3)
    return Coefficient(PRINTED_ALPHA_N * scale, "assumed")


def _is_printed(radius_ratio: float) -> bool:
    return math.isclose(radius_ratio, PRINTED_RADIUS_RATIO)


def _unit_pressure(radius_ratio: float) -> float:
    """Hertz's peak pressure over cbrt(P E² / R²), for ν = 0.3."""
    return elliptic_contact(1, 1, 1 / radius_ratio, contact_modulus(1, 0.3)).peak_pressure
