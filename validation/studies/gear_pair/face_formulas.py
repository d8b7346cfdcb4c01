"""ISO's factors for an uneven load across the face. Only a pair of solids has one."""

from dataclasses import replace
from functools import partial

import numpy as np

from analytic.gear import face_load, stiffness
from meshes.mesh import Floats
from validation.core.study import Formula, Limit, Prediction
from validation.studies.gear_pair.parameters import PairParameters
from validation.studies.gear_pair.units import PER_MICROMETRE

_SLICES = 10  # the fewest that Annex E allows, and those on which FE is read
_FACTORS = ["face_load_factor", "root_face_load_factor"]
_ROOT_FACTOR = r"K_{F\beta} = K_{H\beta}^{N}, \quad N = \frac{j^2}{1 + j + j^2}"
TRUE_LEAD = Limit[PairParameters]("no misalignment, crowning or end relief", lambda case, _: case.lead.is_true)
"""The other formulas leave those to the face load factors."""
UP_TO_30_DEGREES = Limit[PairParameters]("helix angle up to 30°", lambda case, _: abs(case.helix_angle) <= 30)


def iso_stiffness(case: PairParameters) -> stiffness.IsoStiffness:
    moduli = case.material.youngs_modulus, case.material_2.youngs_modulus
    return stiffness.iso6336_1(case.pair, case.teeth_as_cut[1], moduli)


def iso_calibration(case: PairParameters, elastic: bool) -> tuple[float, float]:
    """C_M and the factor for a light load, which lower ISO's stiffness to measured gears. An `elastic` one has none."""
    if elastic:
        return 1.0, 1.0
    return stiffness.ISO_MEASURED_SHARE, stiffness.iso_light_load_factor(case.tangential_force / case.common_width)


def _face_stiffness(case: PairParameters, elastic: bool = False) -> float:
    """c_γβ [N/(mm µm)]."""
    rating = iso_stiffness(case)
    measured, light = iso_calibration(case, elastic)
    return stiffness.ISO_FACE_SHARE * rating.mesh_factor * (measured * light) * rating.elastic


def slice_middles(case: PairParameters) -> Floats:
    return case.common_width * ((np.arange(_SLICES) + 0.5) / _SLICES - 0.5)


def annex_e_loads(case: PairParameters, elastic: bool = False) -> Floats:
    gaps = case.lead.gap(slice_middles(case)) / PER_MICROMETRE
    return face_load.slice_loads(gaps, _face_stiffness(case, elastic), case.line_load)


def _with_root_factor(case: PairParameters, flank_factor: float, elastic: bool = False) -> Prediction:
    teeth = zip(case.faces, case.teeth_as_cut, strict=True)
    slenderness = min((high - low) / (case.module * tooth.height) for (low, high), tooth in teeth)
    values = {"face_load_factor": flank_factor}
    if not case.lead.is_true:
        values["root_face_load_factor"] = face_load.root_factor(flank_factor, slenderness)
    caveat = "" if elastic or case.lead.is_true else "its stiffness is lowered to measured gears on purpose"
    return Prediction(values, {"c_gamma_beta": _face_stiffness(case, elastic), "b_over_h": slenderness}, caveat)


def _method_c(case: PairParameters) -> Prediction:
    if not case.is_solid:
        return Prediction({})
    load = case.tangential_force / case.common_width
    return _with_root_factor(case, face_load.method_c(case.misalignment / PER_MICROMETRE, _face_stiffness(case), load))


def _annex_e(case: PairParameters, elastic: bool = False) -> Prediction:
    if not case.is_solid:
        return Prediction({})
    return _with_root_factor(case, float(annex_e_loads(case, elastic).max()), elastic)


_ANNEX_E = Formula(
    "iso6336_1_annex_e",
    "ISO 6336-1, Annex E",
    _FACTORS,
    _annex_e,
    "w_i = c_γβ max(0, δ - gap_i) on ten slices; K_Hβ = max w_i / mean w; K_Fβ = K_Hβ^N",
    "ISO 6336-1:2019, Annex E",
    "second-hand",
    [UP_TO_30_DEGREES],
    math=[r"w_i = c_{\gamma\beta} \max(0, \delta - f_i)", r"K_{H\beta} = \max w_i / w", _ROOT_FACTOR],
    remark="Each of ten slices is a spring of its own. The shafts' bending and twist are left to the misalignment.",
)
FORMULAS = [
    Formula(
        "iso6336_1_c",
        "ISO 6336-1, method C",
        _FACTORS,
        _method_c,
        "K_Hβ = 1 + g up to g = 1, and 2 √g beyond, with g = F_βy c_γβ b / (2 F_t); K_Fβ = K_Hβ^N",
        "ISO 6336-1:2019, clauses 7.5 and 7.6",
        "second-hand",
        [
            Limit("a straight gap: no crowning or end relief", lambda c, _: not (c.lead_crowning or c.end_relief)),
            UP_TO_30_DEGREES,
        ],
        math=[
            r"g = \frac{F_{\beta y} \, c_{\gamma\beta} \, b}{2 F_t}",
            r"K_{H\beta} = 1 + g \; (g < 1), \quad K_{H\beta} = 2 \sqrt{g} \; (g \geq 1)",
            _ROOT_FACTOR,
        ],
        remark="The misalignment is taken as the effective one, after running in. K_Hβ is the load at the very end of "
        "the face, while FE gives a mean over the end tenth, which favours the formula where it is too low.",
    ),
    _ANNEX_E,
    replace(
        _ANNEX_E,
        id="iso6336_1_annex_e_elastic",
        name="ISO 6336-1, Annex E without C_M",
        function=partial(_annex_e, elastic=True),
        equation="as Annex E, with C_M = 1 and no factor for a light load",
        math=[r"C_M = 1"],
        remark="Otherwise as Annex E, with no factor for a light load.",
        caveat="our variant",
    ),
]
