"""The domains: populations of parts over the ranges that engineers use. The first is the usual one."""

from typing import Any

from numpy.random import Generator

from validation.core.random_draws import METALS, between, one_of, spread
from validation.core.study import Domain

_ROOT_BELOW_PITCH = 2.5  # modules in the diameter, without a profile shift
_OF_THE_TIPS = "tip_rounding", "tip_relief"
_DEFLECTION = 12.0  # of steel teeth in mesh, over F / (b E): that of a mesh stiffness of 17 N/(mm um)


def _random_pair(rng: Generator) -> dict[str, Any]:
    """External or internal; with sharp, rounded or relieved tips."""
    module, (modulus, ratio) = one_of(rng, [1, 2, 3, 5, 8, 16]), one_of(rng, METALS[:4])
    teeth, width = round(spread(rng, 14, 60)), module * spread(rng, 4, 20)
    strain = spread(rng, 5e-5, 4e-4)
    pair = {
        "teeth": teeth,
        "mate_teeth": round(teeth * spread(rng, 1, 4)),
        "module": module,
        "face_width": width,
        "tangential_force": width * module * modulus * strain,
        "profile_shift": between(rng, 0, 0.5),
        "mate_profile_shift": between(rng, -0.3, 0.2),
        "pressure_angle": one_of(rng, [20, 20, 20, 25]),
        "youngs_modulus": modulus,
        "poisson_ratio": ratio,
    }
    tips: list[dict[str, Any]] = [
        {},
        {"tip_rounding": module * between(rng, 0.05, 0.15)},
        {"tip_relief": module * strain * between(rng, 15, 30)},
    ]
    ring = {"internal": True, "mate_teeth": pair["mate_teeth"] + 30} if rng.random() < 0.3 else {}
    return pair | one_of(rng, tips) | ring


def _pair_on_bores(rng: Generator) -> dict[str, Any]:
    """Two in three external pairs sit on shafts of 0.3 to 0.6 of their root diameters, roughly."""
    pair, share, has_bores = _random_pair(rng), between(rng, 0.3, 0.6), rng.random() < 2 / 3
    bores = {
        f"{gear}bore_diameter": round(share * pair["module"] * (pair[f"{gear}teeth"] - _ROOT_BELOW_PITCH), 2)
        for gear in ("", "mate_")
    }
    return pair | bores if has_bores and "internal" not in pair else pair


def _plain_solid_pair(rng: Generator, widths: tuple[float, float]) -> tuple[dict[str, Any], float]:
    """External, with true flanks and a face of so many modules. Also gives how far its teeth deflect."""
    pair = {name: value for name, value in _random_pair(rng).items() if name not in ("internal", *_OF_THE_TIPS)}
    module, width = pair["module"], pair["module"] * spread(rng, *widths)
    strain = spread(rng, 1.5e-4, 5e-4)
    force = width * module * pair["youngs_modulus"] * strain
    return pair | {"face_width": width, "tangential_force": force, "plane": "solid"}, _DEFLECTION * module * strain


def _solid_pair(rng: Generator) -> dict[str, Any]:
    """External and relieved. Half are true; the others are misaligned by up to the teeth's deflection."""
    pair, deflection = _plain_solid_pair(rng, (5, 12))
    module = pair["module"]
    pair |= {"tip_relief": deflection * between(rng, 2, 3), "tip_relief_length": 1.6 * module, "tip_relief_blend": 1}
    misaligned = {"misalignment": deflection * between(rng, 0.1, 1)}
    crowned = misaligned | {"lead_crowning": deflection * between(rng, 0.1, 0.5)}
    return pair | one_of(rng, [{}, {}, misaligned, crowned])


def _helical_pair(rng: Generator) -> dict[str, Any]:
    return _solid_pair(rng) | {"helix_angle": between(rng, 8, 30)}


def _unrelieved_helical_pair(rng: Generator) -> dict[str, Any]:
    """With the true flanks that the stress formulas take. About half have an overlap ratio above 1."""
    pair, _ = _plain_solid_pair(rng, (6, 14))
    return pair | {"helix_angle": between(rng, 10, 30)}


_GROUPS = {"gear_ratio": "mate_teeth / teeth", "strain": "tangential_force / (face_width * module * youngs_modulus)"}
DOMAINS = [
    Domain("gear pair", _pair_on_bores, solid=True, checked=6, finer=1.6, groups=_GROUPS),
    Domain("helical pair", _helical_pair, solid=True, checked=2, finer=1.2, groups=_GROUPS),
    Domain("unrelieved helical pair", _unrelieved_helical_pair, solid=True, groups=_GROUPS),
]
