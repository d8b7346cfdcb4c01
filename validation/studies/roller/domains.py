"""The domains: populations of parts over the ranges that engineers use. The first is the usual one."""

from typing import Any

from numpy.random import Generator

from analytic.roller.geometry import Roller, splitting_load
from validation.core.random_draws import METALS, one_of, spread
from validation.core.study import Domain


def _roller(rng: Generator) -> dict[str, Any]:
    """From well below the load at which the contact splits to several times that."""
    radius = spread(rng, 10, 100)
    wall = round(radius * spread(rng, 0.03, 0.12), 2)
    sizes: dict[str, Any] = {
        "outer_radius": radius,
        "seat_radius": radius * (1 + spread(rng, 0.003, 0.03)),
        "layers": [wall] * one_of(rng, [1, 1, 2, 3]),
    }
    load = splitting_load(Roller(radius, sizes["seat_radius"], [wall] * len(sizes["layers"]))) * spread(rng, 0.3, 4)
    seat = dict(zip(["youngs_modulus_2", "poisson_ratio_2"], one_of(rng, METALS), strict=True))
    return {**sizes, "line_load": load, **(seat if rng.random() < 0.4 else {})}


_GROUPS = {
    "wall_over_radius": "layers_1 / outer_radius",
    "layer_count": "layers_count",
    "load_number": "line_load / (youngs_modulus * layers_sum * wall_over_radius^2 * (1 - outer_radius / seat_radius))",
}
DOMAINS = [Domain("multilayer roller", _roller, checked=12, groups=_GROUPS)]
