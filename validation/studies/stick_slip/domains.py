"""The domains: populations of parts over the ranges that engineers use. The first is the usual one."""

from typing import Any

from numpy.random import Generator

from validation.core.random_draws import between, one_of
from validation.core.study import Domain
from validation.studies._wheel.domains import line_contact, point_contact


def _traction(rng: Generator) -> dict[str, Any]:
    mode = one_of(rng, ["rolling", "rolling", "shift"])
    return {"friction": between(rng, 0.08, 0.6), "traction_ratio": between(rng, 0.05, 0.95), "mode": mode}


_GROUPS = {"modulus_ratio": "youngs_modulus_2 / youngs_modulus"}
DOMAINS = [
    Domain(
        "line contact with friction",
        lambda rng: line_contact(rng) | _traction(rng),
        checked=12,
        finer=2.5,
        groups=_GROUPS,
    ),
    Domain("point contact with friction", lambda rng: point_contact(rng) | _traction(rng), solid=True, groups=_GROUPS),
]
