"""The FE model of a case, its other models, and what to beware of in it."""

import math
from dataclasses import replace
from functools import lru_cache, partial

from fem.parts.finite_line.grid import GridPlan, first_plan
from fem.parts.finite_line.problem import FiniteLine
from fem.parts.finite_line.tetrahedra import in_tetrahedra
from validation.core.levels import Idealisation, Level, Preview, Solver
from validation.core.two_at_once import TwoAtOnce
from validation.studies._wheel.finite_line import SCALES, SolvedLine, plan_of
from validation.studies._wheel.patch import large_patch_warnings
from validation.studies.finite_line.parameters import FiniteLineParameters
from validation.studies.finite_line.profile_file import Tabulated
from validation.studies.finite_line.tables import along_the_roller

_DEPTHS = 0.5, 4.0  # diameters: the range that Teutsch and Sauer fit
_OVERHANG = 1.02  # of a mate that is nominally flush
_LEAST_ARM = 0.1  # of the length: the patch's tips are noisy, so a smaller moment is held to that of this arm
_LOW_CENTRE = 0.7  # of the peak: a lower centre pressure is accurate relative to this
_CLINGING = 0.5  # of the relative curvature: a free ring that bends by so much under the force may cling
_FINER_IF_SPLIT = 0.6
_AT_A_CORNER = 0.97  # of the way to it: real bodies are softer, and their patch is a little longer
_COARSER = 1.35  # than the first mesh: the other mesh on which other models are solved
_SKETCHED = 2.5  # the scale of the tetrahedra that are only drawn


def make_solver(case: FiniteLineParameters, other: FiniteLine | None = None) -> Solver:
    """An `other` model is solved on the case's own grid, so that the errors of the two cancel."""
    plan = replace(_plan(case), line=other) if other else _plan(case)
    return TwoAtOnce(partial(SolvedLine.at, plan), partial(_level, case))


@lru_cache(maxsize=2)
def _plan(case: FiniteLineParameters) -> GridPlan:
    return plan_of(case.line())


def _is_split(case: FiniteLineParameters) -> bool:
    """Whether a ring may cling to its mate. Its pressure then gathers in narrow ridges along the patch's rim."""
    roller = case.line().roller
    if not roller.is_ring or roller.material is None:
        return False
    moment, rigidity = (
        case.hertz.line_load * case.radius / math.pi,
        roller.material.plane_modulus * roller.depth**3 / 12,
    )
    return moment / rigidity > _CLINGING / case.effective_radius


def scales(case: FiniteLineParameters) -> list[float]:
    return [_FINER_IF_SPLIT * scale for scale in SCALES] if _is_split(case) else SCALES


def eased_accuracies(case: FiniteLineParameters) -> dict[str, float]:
    """Under a corner the stress peaks within a few cells of the patch's end, where the mesh is noisy."""
    if _is_split(case):
        return {"peak_pressure": 0.1, "max_von_mises": 0.01}
    return {"peak_pressure": 0.01, "max_von_mises": 0.02} if _loads_a_corner(case) else {}


def _loads_a_corner(case: FiniteLineParameters) -> bool:
    """As far as two half-spaces tell."""
    if case.effective_length == min(case.length, case.width):
        return False
    try:
        return max(map(abs, case.rough_patch.ends)) >= _AT_A_CORNER * case.effective_length / 2
    except ValueError:  # the FE model will say what is wrong
        return True


def _level(case: FiniteLineParameters, solved: SolvedLine) -> Level:
    patch, peaks = solved.patch, solved.peaks
    (peak, _, position), highest = patch.peak, max(peaks.values(), key=lambda found: found.value)
    values = {
        "peak_pressure": peak,
        "centre_pressure": patch.centre_pressure,
        "approach": patch.approach,
        "moment": patch.moment,
        "max_von_mises": highest.value,
        "centre_line_load": patch.at_the_centre(patch.line_load),
        **{f"{name}_von_mises": found.value for name, found in peaks.items()},
    }
    if not solved.singularities:
        values |= {"peak_position": position, "implied_factor": (case.hertz.peak_pressure / peak) ** 2}
        values |= {"von_mises_position": highest.along, "von_mises_depth": highest.depth}
    if case.tilting_moment is not None:
        values["tilt_angle"] = math.degrees(patch.tilt)
    if solved.plan.line.roller.is_ring and "roller" in solved.fields:
        values["bore_stress"] = solved.fields["roller"].largest_in_the_bore()
    length = case.effective_length
    floors = {
        "centre_pressure": _LOW_CENTRE * (case.hertz.peak_pressure if solved.singularities else peak),
        "moment": _LEAST_ARM * case.force * length,
        "tilt_angle": math.degrees(abs(patch.approach) / length) / 5,
        **dict.fromkeys(["peak_position", "von_mises_position"], length),
        "von_mises_depth": patch.half_width,
    }
    return replace(solved.level(values), floors=floors, tables=[along_the_roller(patch)])


def idealisations(case: FiniteLineParameters) -> list[Idealisation]:
    others = [(name, key, case.but(**{key: value}).line()) for name, key, value in _other_mates(case)]
    others += [
        (
            f"the profile through its {which} points alone",
            "a profile with more points",
            case.line(case.with_ends(rival)),
        )
        for which, rival in zip(("odd", "even"), case.rivals, strict=False)
    ]
    coarse = _COARSER * scales(case)[0], scales(case)[0]
    return [Idealisation(name, key, partial(make_solver, case, line), scales=coarse) for name, key, line in others]


def _other_mates(case: FiniteLineParameters) -> list[tuple[str, str, float]]:
    if case.youngs_modulus_2 == math.inf:
        return []
    found = []
    if not case.states("mate_depth") and case.depth == case.mate_radius:
        found.append(("a mate that is fixed at half its radius", "mate_depth", case.depth / 2))
    elif not case.states("mate_depth"):
        found += [(f"a mate {times:g} diameters deep", "mate_depth", 2 * times * case.radius) for times in _DEPTHS]
    if not case.states("mate_width"):
        found.append(("a flush mate", "mate_width", case.length))
    elif case.width == case.length and not case.mate_corner_radius:
        found.append(("a mate that overhangs by 1 % on each side", "mate_width", _OVERHANG * case.length))
    return found


def preview(case: FiniteLineParameters) -> Preview:
    return Preview(in_tetrahedra(first_plan(case.line()), _SKETCHED))


def describe_model(case: FiniteLineParameters) -> str:
    if case.holding == "bore":
        roller = "The wheel is fixed on its bore, and the tilt is that of the bore against the mate's base."
    else:
        roller = (
            "The roller is squeezed between two like mates, which close on the same end. The tilt is that of the plane "
            "through its axis against one mate's base."
        )
    if case.depth == case.mate_radius:
        mate = "The mate is a solid cylinder that is squeezed likewise, so its base is the plane through its axis."
    else:
        mate = f"The mate is fixed at its base, {case.depth:g} mm below its face."
    return (
        "Both bodies are solids with free end faces. Their sections are meshed in nine-node quadrilaterals, and "
        f"harmonics carry them along the rolling direction. {roller} {mate} It is {case.width:g} mm wide. The approach "
        "is that of one contact, from the roller's axis to that base, at the middle of the length. The contact is "
        "frictionless, and its pressure is even on each cell of a grid."
    )


def case_warnings(case: FiniteLineParameters) -> list[str]:
    notes = [f"profile: {case.shape.note}"] if isinstance(case.shape, Tabulated) else []
    return [*notes, *large_patch_warnings(case.hertz.half_width / case.effective_radius)]
