"""The FE model of a case, and what to beware of in it."""

import math
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from fem.material import Material
from fem.parts.curved.indentation import press, sized
from fem.parts.curved.model import NAMES, Coating, CurvedPair, curved_problem
from meshes.face import Shape
from validation.core.bodies import BodyInfo, MaterialInfo, bodies_named
from validation.core.levels import COARSE, Idealisation, Preview, Solver, halving_scales
from validation.core.solver_workers import SOLVER_WORKERS
from validation.core.two_at_once import TwoAtOnce
from validation.studies._geometry import as_input_errors
from validation.studies._wheel.patch import SHORT_LINE, SMALL_PATCH, is_short_line
from validation.studies.curved_contact.parameters import CurvedParameters
from validation.studies.curved_contact.quantities import measured

_HARDNESS = 2.6  # times the yield stress: about the mean pressure on a yielded patch, for the first trial solve's mesh
_SLENDER = 5.0  # the ratio of the semi-axes from which the meshes start coarser, since they grow with it
_SURELY_ELASTIC, _LIKELY_PLASTIC = 0.5, 0.95  # of the yield stress, by Hertz


def can_yield(case: CurvedParameters) -> bool:
    """Whether the model is one that is solved beyond yield, if it gets there."""
    return case.weakest is not None and case.state != "solid"


def _may_be_plastic(case: CurvedParameters) -> bool:
    return can_yield(case) and (case.layer is not None or max(case.overloads.values()) > _SURELY_ELASTIC)


def _is_likely_plastic(case: CurvedParameters) -> bool:
    return can_yield(case) and not case.layer and max(case.overloads.values()) > _LIKELY_PLASTIC


def scales(case: CurvedParameters) -> list[float]:
    if case.state == "solid":
        sizes = case.expected_patch
        return halving_scales(1.6 if max(sizes) > _SLENDER * min(sizes) or case.layer else 1.25, 7, 3.6)
    if case.layer:
        return halving_scales(1.3, 6, 3) if can_yield(case) else halving_scales(1.0, 7, 2.5)
    return halving_scales(1.1, 6, 3) if _is_likely_plastic(case) else halving_scales(1.0, 8, 2.5)


def eased_accuracies(case: CurvedParameters) -> dict[str, float]:
    lengths, stresses = ["semi_major", "semi_minor"], ["peak_pressure", "centre_pressure", "max_von_mises"]
    at_the_bond = ["interface_pressure", "interface_shear", "interface_von_mises"]
    if case.state == "solid":
        coated = dict.fromkeys([*stresses, *at_the_bond], 0.05) if case.layer else {"max_von_mises": 0.01}
        return dict.fromkeys([*lengths, "approach"], 0.02) | coated
    if _is_likely_plastic(case) or (case.layer and can_yield(case)):
        return dict.fromkeys([*lengths, *stresses], 0.02) | dict.fromkeys(at_the_bond, 0.05)
    return {}


def _elastic_pair(case: CurvedParameters) -> CurvedPair:
    """In 3-D the patch's long axis is laid along y."""
    sizes = case.expected_patch
    axes = sorted((0, 1), key=sizes.__getitem__) if case.state == "solid" else [0]
    first, second = (Shape(tuple(1 / radii[axis] for axis in axes)) for radii in case.radii)
    upper, lower = (material and material.elastic for material in case.materials)
    layer, coating = case.layer, None
    if layer:
        coating = Coating(layer.thickness, Material(layer.modulus, layer.poisson_ratio).solvable)
    return CurvedPair(case.load, case.state, (first, second), (upper, lower), tuple(sizes[a] for a in axes), coating)


@lru_cache(maxsize=2)
def _pair(case: CurvedParameters) -> CurvedPair:
    """With the size of the patch from trial solves, unless the elastic one on half-spaces is sure to be near."""
    pair, scale = _elastic_pair(case), scales(case)[0]
    is_small = case.patch_share < (2 if case.state == "solid" else 1) * SMALL_PATCH
    if is_small and not _may_be_plastic(case):
        return pair
    with as_input_errors():
        pilot = sized(pair, scale)
        if not can_yield(case):
            return pilot.pair
        stresses = measured(case, pilot).von_mises or {}
        limits = {name: material.yield_stress for name, material in zip(NAMES, case.materials, strict=True) if material}
        if all(stresses[name] <= limit for name, limit in limits.items()):
            return pilot.pair
        area = case.load / (_HARDNESS * min(limits.values()))
        size = area / 2 if case.length else math.sqrt(area / math.pi)
        guess = max(pilot.pair.patch[0], 0 if case.tangent_modulus or case.layer else size)
        return sized(replace(pair, materials=case.materials, patch=(guess,)), scale).pair


def make_solver(case: CurvedParameters, **variant: Any) -> Solver:
    if is_slow := _is_likely_plastic(case):
        SOLVER_WORKERS.start()
    solve, measure = partial(press, replace(_pair(case), **variant)), partial(measured, case)
    return TwoAtOnce(solve, measure) if is_slow else lambda scale: measure(solve(scale))


def _is_short(case: CurvedParameters) -> bool:
    return case.length is not None and is_short_line(case.length, case.expected_patch[0])


def idealisations(case: CurvedParameters) -> list[Idealisation]:
    """Each is solved on one mesh if that is slow; near the contact it is about the same as the case's own."""
    is_slow = case.state == "solid" or _is_likely_plastic(case)
    found, coarse = [], scales(case)[:1] if is_slow else ()
    if any(case.materials):
        name = "fixed one radius from the contact"
        found.append(Idealisation(name, "", partial(make_solver, case, held_close=True), scales=coarse))
    if _is_short(case) and not _may_be_plastic(case):
        found.append(Idealisation("plane stress", "", partial(_in_plane_stress, case)))
    return found


def _in_plane_stress(case: CurvedParameters) -> Solver:
    pair = sized(replace(_pair(case), state="plane_stress"), scales(case)[0]).pair
    return make_solver(case, state=pair.state, patch=pair.patch)


def preview(case: CurvedParameters) -> Preview:
    return Preview(curved_problem(_elastic_pair(case), COARSE))


def strength(case: CurvedParameters, body: str) -> tuple[float, float | None, str]:
    if body == "coating" and case.layer:
        return case.layer.modulus, None, ""
    if body == NAMES[1] or (body == "part" and case.materials[0] is None):
        return case.youngs_modulus_2 or 0, case.yield_stress_2, "yield_stress_2"
    return case.youngs_modulus, case.yield_stress, "yield_stress"


def bodies(case: CurvedParameters) -> list[BodyInfo]:
    found = bodies_named(*NAMES)(case)
    if case.layer:
        defaults = ["poisson_ratio"] * (not case.states("coating_poisson_ratio"))
        layer = MaterialInfo(
            youngs_modulus=case.layer.modulus, poisson_ratio=case.layer.poisson_ratio, defaults=defaults
        )
        found.append(BodyInfo(name="coating", material=layer))
    return found


def describe_model(case: CurvedParameters) -> str:
    kinds = {
        "plane_strain": "Plane strain, the symmetric half, in curved six-node triangles.",
        "axisymmetric": "Axisymmetric, in curved six-node triangles.",
        "solid": "A quarter of the bodies, in curved ten-node tetrahedra. Each is a body of revolution about a line "
        "along the patch's long axis.",
    }
    notes = {
        "A convex body is held on the plane through its axis, and any other far from the contact.": True,
        "The contact is frictionless, with the exact gap.": True,
        "The coating is bonded, and elastic.": case.layer,
        "A body that passes its yield stress flows by von Mises, at small strain; the force is then taken off again.": (
            can_yield(case)
        ),
    }
    return " ".join([kinds[case.state], *(note for note, applies in notes.items() if applies)])


def case_warnings(case: CurvedParameters) -> list[str]:
    notes = {
        SHORT_LINE: _is_short(case),
        "An elliptic contact is solved as elastic, whatever its yield stress: plasticity needs a line, or two "
        "spheres.": case.state == "solid" and case.weakest,
    }
    return [note for note, applies in notes.items() if applies]
