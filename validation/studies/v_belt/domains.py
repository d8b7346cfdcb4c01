"""The domains: populations of parts over the ranges that engineers use. The first is the usual one."""

from typing import Any

from numpy.random import Generator

from validation.core.random_draws import between, one_of, spread
from validation.core.study import Domain


def _drive(rng: Generator) -> dict[str, Any]:
    return {
        "power": spread(rng, 0.4, 60),
        "speed": one_of(rng, [720, 960, 1450, 1750, 2900]),
        "ratio": between(rng, 1, 4),
        "duty": one_of(rng, ["light", "medium", "heavy"]),
        "shifts": one_of(rng, [1, 2, 3]),
        "groove_angle": one_of(rng, [34, 36, 38]),
        "youngs_modulus": spread(rng, 8, 60),
        "youngs_modulus_2": spread(rng, 500, 8000),
    }


_GROUPS = {"modulus_ratio": "youngs_modulus_2 / youngs_modulus"}
DOMAINS = [Domain("V-belt", _drive, groups=_GROUPS)]
