"""The domains: populations of parts over the ranges that engineers use. The first is the usual one."""

import math
from typing import Any

from numpy.random import Generator

from validation.core.random_draws import between, one_of, spread, two_materials
from validation.core.study import Domain


def _clutch(rng: Generator) -> dict[str, Any]:
    """Cones from 10°, discs, spherical zones and the paper's exponential faces."""
    small = spread(rng, 15, 150)
    length, angle = round(small * between(rng, 0.2, 1), 2), math.radians(between(rng, 10, 60))
    faces: list[dict[str, Any]] = [
        {"generatrix": [[0, small], [length * math.cos(angle), small + length * math.sin(angle)]]},
        {"generatrix": [[0, small], [0, small + length]]},
        {"generatrix": f"sqrt({small}^2 - x^2)", "x_start": 0.3 * small, "x_end": between(rng, 0.6, 0.95) * small},
        {"generatrix": f"{small} * exp({math.tan(angle) / small:.4g} * x)", "x_start": 0, "x_end": 0.6 * length},
    ]
    load = {"axial_force": spread(rng, 200, 2e4), "friction": between(rng, 0.08, 0.45)}
    return {**two_materials(rng), **one_of(rng, faces), **load, "compare_holdings": False}


_GROUPS = {
    "wedge_factor": "uniform_pressure_reduced_friction / friction",
    "modulus_ratio": "youngs_modulus_2 / youngs_modulus",
}
DOMAINS = [Domain("clutch", _clutch, checked=20, groups=_GROUPS)]
