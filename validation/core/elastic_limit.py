"""An elastic answer holds only for a part that does not yield, and a plastic one only while its strains are small."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from meshes.mesh import Floats
from validation.core.levels import Level
from validation.core.parameters import Parameters
from validation.core.result_data import BodyStress, Comparison, FemValue
from validation.core.result_table import short_name
from validation.core.study import Study

METAL_STRAIN = 0.005  # the von Mises stress over the modulus beyond which only a hardened metal stays elastic
SOFTEST_METAL = 40_000.0  # MPa; magnesium lies above, and filled plastics below
SMALL_STRAIN = 0.05  # beyond it, the change of shape that we neglect moves a stress by as many per cent
_DIGITS = 3  # a stress from one mesh deserves no more
_NOISE = 1e-6  # of the last digit: 50.000000009 is not rounded up


def near(points: Floats, spots: ArrayLike, radius: float) -> NDArray[np.bool_]:
    """Which points lie within a radius of any spot. For a level's `singular`."""
    offsets = points[:, None] - np.atleast_2d(spots)
    return (np.linalg.norm(offsets, axis=2) < radius).any(axis=1)


def body_stresses(level: Level, refined: Mapping[str, FemValue] | None = None) -> list[BodyStress]:
    """On the finest mesh, but never less than a von Mises stress that was `refined` in the same body."""
    from fem.stress import von_mises

    found = level.von_mises
    if found is None:
        found = {}
        for deformed in level.bodies:
            stress = von_mises(deformed.nodal_stress())
            regular = ~level.singular(deformed.body.mesh.points) if level.singular else slice(None)
            found[deformed.body.name] = float(stress[regular].max(initial=0))
    found = dict(found)
    for quantity, body in level.von_mises_quantities.items():
        if body in found and refined and quantity in refined:
            found[body] = max(found[body], refined[quantity].value or 0)
    return [BodyStress(body=name, von_mises=_rounded_up(stress)) for name, stress in found.items()]


def singular_places(study: Study[Any], level: Level, refined: Mapping[str, FemValue]) -> list[str]:
    """Where the stress has no bound, in words: as the model knows, or else as a singular stress shows."""
    return list(level.singular_places) or [
        level.places.get(name, f"the place of the {short_name(study.info.quantities[name])}")
        for name, found in refined.items()
        if found.status == "singular" and found.unit == "MPa"
    ]


def places_in_words(places: Sequence[str]) -> str:
    more = len(places) - 1
    return places[0] + (f", and at {more} more place{'s' * (more > 1)}" if more else "")


def estimated_stresses(study: Study[Any], comparisons: Sequence[Comparison]) -> list[BodyStress]:
    """Without an FE solve: the median of what the built-in formulas give for the stress that yields."""
    built_in = {formula.id for formula in study.formulas}
    values = [c.value for c in comparisons if c.value and c.id in built_in and study.quantity(c.quantity).yields]
    return [BodyStress(body="part", von_mises=_rounded_up(float(np.median(values))))] if values else []


def of_elastic_bodies(study: Study[Any], case: Parameters, stresses: Sequence[BodyStress]) -> list[BodyStress]:
    return [stress for stress in stresses if _material(study, case, stress)[0] != math.inf]


def yield_warnings(
    study: Study[Any], case: Parameters, stresses: Sequence[BodyStress], singular: Sequence[str] = ()
) -> list[str]:
    """`singular` are the places at which the stress has no bound."""
    warnings = []
    if singular and any(_material(study, case, stress)[1] is not None for stress in stresses):
        warnings.append(
            f"The elastic stress has no bound at {places_in_words(singular)}. A small zone there passes any yield "
            "stress, which this elastic answer neglects."
        )
    for stress in stresses:
        modulus, given, key = _material(study, case, stress)
        reached = stress.von_mises
        start = f"The von Mises stress in the {stress.body} reaches about {reached:g} MPa"
        if given is not None and reached > given:
            warnings.append(f"{start}, above its {key} of {given:g} MPa. It yields, so this elastic answer fails.")
        elif given is None and modulus >= SOFTEST_METAL and reached > METAL_STRAIN * modulus:
            warnings.append(
                f"{start}, which is {100 * reached / modulus:.2g} % of its modulus. Most metals yield before that, "
                "and this elastic answer then fails" + (f"; give {key} to check yours." if key else ".")
            )
    return warnings


def large_strain_warnings(plastic_strains: Mapping[str, float]) -> list[str]:
    """From the largest in each body."""
    return [
        f"The plastic strain in the {name} reaches about {100 * strain:.2g} %, which is not small. The FE model "
        "neglects the change of shape, so its values may be off by more than their error bars."
        for name, strain in plastic_strains.items()
        if strain > SMALL_STRAIN
    ]


def _material(study: Study[Any], case: Parameters, stress: BodyStress) -> tuple[float, float | None, str]:
    """A body's modulus, its yield stress, and the name of that."""
    if study.strength is not None:
        return study.strength(case, stress.body)
    if stress.body == study.second_body or (stress.body == "part" and case.youngs_modulus == math.inf):
        return case.youngs_modulus_2 or 0, case.yield_stress_2, "yield_stress_2"
    return case.youngs_modulus, case.yield_stress, "yield_stress"


def _rounded_up(stress: float) -> float:
    if stress <= 0:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(stress)) + 1 - _DIGITS)
    return float(f"{math.ceil(stress / step - _NOISE) * step:.{_DIGITS}g}")
