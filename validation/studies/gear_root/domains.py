"""The domains: populations of parts over the ranges that engineers use. The first is the usual one."""

from collections.abc import Callable
from functools import partial
from typing import Any

from numpy.random import Generator

from validation.core.random_draws import METALS, POLYAMIDE, between, one_of, spread
from validation.core.study import Domain

_ROUNDEST_TOOL = {17.5: 0.38, 20: 0.38, 25: 0.3}
"""By the pressure angle, the largest usual tip radius in modules. A steeper rack has less room at its tip."""


def _loaded_tooth(rng: Generator) -> dict[str, Any]:
    """Of 2 to 30 modules in width, with the standard rack's profile."""
    module, (modulus, ratio) = one_of(rng, [1, 2, 3, 5, 8, 16]), one_of(rng, [*METALS[:4], POLYAMIDE])
    width = module * spread(rng, 2, 30)
    return {
        "teeth": round(spread(rng, 12, 150)),
        "module": module,
        "face_width": width,
        "tangential_force": width * module * modulus * spread(rng, 5e-5, 5e-4),
        "profile_shift": between(rng, -0.3, 0.6),
        "youngs_modulus": modulus,
        "poisson_ratio": ratio,
    }


def random_gear(rng: Generator) -> dict[str, Any]:
    """Cut by one of the usual racks, and loaded at the HPSTC, as ISO 6336-3 and AGMA 908 load it."""
    gear, angle = _loaded_tooth(rng), one_of(rng, [20, 20, 20, 25, 17.5])
    rack = {"pressure_angle": angle, "tool_tip_radius": between(rng, 0.15, _ROUNDEST_TOOL[angle])}
    return gear | rack | {"load_point": "hpstc", "mate_teeth": round(spread(rng, 17, 150))}


def _thin_rim(rng: Generator) -> dict[str, Any]:
    """A sector between two cuts, or half the time the whole ring on spokes."""
    gear = random_gear(rng)
    gear |= {"teeth": round(spread(rng, 30, 90)), "rim_thickness": gear["module"] * between(rng, 1.2, 3)}
    return gear | ({"spokes": one_of(rng, [3, 4, 6, 8])} if rng.random() < 0.5 else {})


def _ring(rng: Generator) -> dict[str, Any]:
    gear, teeth = random_gear(rng), round(spread(rng, 50, 200))
    ring = {"internal": True, "teeth": teeth, "profile_shift": between(rng, -0.5, 0.1)}
    pinion = {"mate_teeth": round(spread(rng, 20, teeth / 2)), "mate_profile_shift": between(rng, 0.1, 0.5)}
    return gear | ring | pinion | {"tool_tip_radius": between(rng, 0.1, 0.18)}


def _other_cutter(rng: Generator) -> dict[str, Any]:
    """A gear that is cut with protuberance, or by a shaper."""
    gear = random_gear(rng)
    cutters: list[dict[str, Any]] = [
        {"protuberance": between(rng, 0.01, 0.06)},
        {"shaper_teeth": round(spread(rng, 20, 60))},
    ]
    return gear | one_of(rng, cutters) | {"tool_tip_radius": between(rng, 0.1, 0.18)}


def _helical_gear(rng: Generator) -> dict[str, Any]:
    gear = random_gear(rng)
    return gear | {"helix_angle": between(rng, 8, 30), "face_width": gear["module"] * spread(rng, 5, 16)}


def _solid(draw: Callable[[Generator], dict[str, Any]]) -> Callable[[Generator], dict[str, Any]]:
    return lambda rng: draw(rng) | {"plane": "solid"}


_GROUPS = {"slenderness": "face_width / module"}
_MESHING = {"the pair does not interfere": lambda gear: not (gear.pair and gear.pair.interferes)}
_gears = partial(Domain, groups=_GROUPS, only=_MESHING)
DOMAINS = [
    _gears("gear in the plane", random_gear, checked=30),
    _gears("solid gear", _solid(random_gear), solid=True, checked=6, finer=1.6),
    Domain("plane tooth loaded at the tip", lambda rng: _loaded_tooth(rng) | {"plane": "strain"}, groups=_GROUPS),
    Domain("solid tooth loaded at the tip", _solid(_loaded_tooth), solid=True, groups=_GROUPS),
    _gears("thin rim", _thin_rim, solid=True, checked=4, finer=1.6),
    _gears("ring gear", _ring, checked=8),
    _gears("other cutter", _other_cutter, checked=8),
    Domain("rack", lambda rng: _loaded_tooth(rng) | {"rack": True, "teeth": None}, checked=4, groups=_GROUPS),
    _gears("helical gear", _helical_gear, solid=True, checked=4, finer=1.4),
]
