"""The domains: populations of parts over the ranges that engineers use. The first is the usual one."""

from typing import Any

from numpy.random import Generator

from validation.core.random_draws import softer_modulus, spread, two_materials
from validation.core.study import Domain


def _pin(rng: Generator) -> dict[str, Any]:
    """From a loose running fit to a press fit, at mean pressures of 2 to 200 MPa in steel."""
    materials, radius = two_materials(rng), spread(rng, 3, 100)
    clearance = radius * (spread(rng, 1e-4, 1e-2) if rng.random() < 0.8 else -spread(rng, 1e-4, 1e-3))
    load = 2 * radius * softer_modulus(materials) * spread(rng, 1e-5, 1e-3)
    return {**materials, "pin_radius": radius, "radial_clearance": clearance, "line_load": load}


_GROUPS = {
    "clearance_number": "radial_clearance / line_load / (1 / youngs_modulus + 1 / youngs_modulus_2)",
    "clearance_over_radius": "radial_clearance / pin_radius",
    "modulus_ratio": "youngs_modulus_2 / youngs_modulus",
}
DOMAINS = [Domain("pin in a bushing", _pin, groups=_GROUPS)]
