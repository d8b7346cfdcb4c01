"""The domains: populations of parts over the ranges that engineers use. The first is the usual one."""

from typing import Any

from numpy.random import Generator

from validation.core.random_draws import METALS, between, one_of, spread, two_materials
from validation.core.study import Domain


def _wheel_on_track(rng: Generator) -> dict[str, Any]:
    """From a tram's load to a heavy freight wagon's, anywhere within the play of the flanges."""
    return {
        **two_materials(rng, METALS[:2]),
        "wheel_profile": "conical",
        "rail_profile": "arcs",
        "force": spread(rng, 2e4, 1.6e5),
        "wheel_radius": spread(rng, 300, 625),
        "conicity": one_of(rng, [0.05, 0.025]),
        "cant": one_of(rng, ["1:20", "1:40"]),
        "lateral_shift": between(rng, -6, 6),
    }


_GROUPS = {"shift_over_radius": "lateral_shift / wheel_radius"}
DOMAINS = [Domain("wheel on real profiles", _wheel_on_track, solid=True, checked=7, finer=2, groups=_GROUPS)]
