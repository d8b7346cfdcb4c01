"""The formulas that are judged, with their sources and ranges."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from analytic.gear import flank, stiffness
from validation.core.study import Formula, Limit, Prediction
from validation.studies.gear_pair import face_formulas, root_formulas, springs
from validation.studies.gear_pair.face_formulas import TRUE_LEAD, UP_TO_30_DEGREES
from validation.studies.gear_pair.parameters import PairParameters
from validation.studies.gear_pair.relief_limits import SHALLOW_IN_SINGLE_CONTACT, shallow_if_helical
from validation.studies.gear_pair.root_formulas import ONE_PAIR
from validation.studies.gear_pair.units import PER_MICROMETRE

_HIGHEST = ["single_contact_pressure", "peak_pressure"]
_AT_A_TIP = ["peak_pressure"]  # the standards rate the pitch point and single contact, and never the tips
_STIFFNESSES = ["single_stiffness", "mesh_stiffness"]
_WITH_RELIEF, _WITHOUT_RELIEF = 1.07, 1.2  # f_ZCa; the standard's 1 needs a relief that was designed by simulation


def hertz_at(case: PairParameters, place: float) -> float:
    """Under the whole load."""
    return flank.hertz_pressure(case.pair, place, case.line_load / case.module, case.contact_modulus)


def _pressures(case: PairParameters, at_pitch: float | None, highest: float) -> dict[str, float]:
    """Those of them that this pair has."""
    values = {"pitch_pressure": at_pitch} if at_pitch and case.passes_pitch_point else {}
    return values | dict.fromkeys(_HIGHEST if case.pair.contact_ratio < 2 else ["peak_pressure"], highest)


def _hertz(case: PairParameters) -> Prediction:
    if case.helix_angle:
        return Prediction({})
    pair = case.pair
    highest = max(hertz_at(case, place) for place in pair.single_contact)
    details = {"relative_radius": case.module * pair.relative_radius(pair.pitch_point), "line_load": case.line_load}
    return Prediction(_pressures(case, hertz_at(case, pair.pitch_point), highest), details)


def _iso_pressure(case: PairParameters, elastic: bool) -> Prediction:
    if elastic and case.helix_angle:
        return Prediction({})
    relief_factor = _WITH_RELIEF if case.tip_relief or case.mate_tip_relief else _WITHOUT_RELIEF
    return _rated_pressure(case, flank.iso6336_2(case.pair, case.overlap, relief_factor), elastic)


def _with_other_helix_factor(case: PairParameters, power: float) -> Prediction:
    """Z_β = cos β to this power, and no f_ZCa."""
    if not case.helix_angle:
        return Prediction({})
    helix = math.cos(math.radians(case.helix_angle)) ** power
    return _rated_pressure(case, replace(flank.iso6336_2(case.pair, case.overlap), helix=helix), elastic=False)


def _rated_pressure(case: PairParameters, factors: flank.IsoFlankFactors, elastic: bool) -> Prediction:
    pair = case.pair
    nominal = flank.iso_nominal_pressure(pair, case.unit_stress, case.contact_modulus, case.overlap)
    nominal *= factors.helix / flank.iso6336_2(pair).helix
    nominal /= factors.contact_ratio if elastic else 1
    of_pinion, of_wheel = [factors.single_pair, factors.mate_single_pair][:: 1 if case.teeth <= case.mate_teeth else -1]
    details = {
        "sigma_H0": nominal,
        "Z_H": factors.zone,
        "Z_E": math.sqrt(case.contact_modulus / math.pi),
        "Z_eps": 1.0 if elastic else factors.contact_ratio,
        "Z_B": of_pinion,
        "Z_D": of_wheel,
        "contact_ratio": pair.contact_ratio,
        "working_pressure_angle": math.degrees(pair.working_pressure_angle),
        **({"Z_beta": factors.helix, "eps_beta": case.overlap} if case.helix_angle else {}),
    }
    return Prediction(_pressures(case, nominal, max(of_pinion, of_wheel) * nominal), details)


def _agma(case: PairParameters) -> Prediction:
    roots = root_formulas.AGMA.function(case)
    pressure = flank.agma_pressure(case.pair, case.line_load / case.module, case.contact_modulus, case.overlap)
    at_mid_height = {"mid_height_pressure": pressure, "peak_pressure": pressure}
    values = (at_mid_height if case.overlap > 1 else _pressures(case, None, pressure)) | dict(roots.values)
    details = {"I": flank.agma_pitting_factor(case.pair, case.overlap), **roots.details}
    caveat = "its I and J for an overlap up to 1 are recalled" if 0 < case.overlap <= 1 else roots.caveat
    return replace(roots, values=values, details=details, caveat=caveat)


def _iso_stiffness(case: PairParameters, elastic: bool) -> Prediction:
    """No helical pair of teeth carries alone across the whole face, so FE has no value for its c'."""
    rating = face_formulas.iso_stiffness(case)
    measured, light = face_formulas.iso_calibration(case, elastic)
    single = rating.elastic * measured * light
    details = {"c_th": rating.theoretical, "C_B": rating.rack_factor, "C_M": measured, "light_load_factor": light}
    if case.helix_angle:
        return Prediction({"mesh_stiffness": rating.mesh_factor * single}, details | {"c_single": single})
    return Prediction({"single_stiffness": single, "mesh_stiffness": rating.mesh_factor * single}, details)


def _by_springs(case: PairParameters, method: springs.Method) -> Prediction:
    if case.helix_angle:
        return Prediction({})
    pair, compliance = case.pair, springs.pair_compliance(case, method)
    cycle = springs.spring_cycle(case, compliance)
    place = pair.pitch_point if case.passes_pitch_point else (pair.first_contact + pair.last_contact) / 2
    values = {
        "single_stiffness": PER_MICROMETRE / float(compliance(place)),
        "mesh_stiffness": PER_MICROMETRE * cycle.mean_stiffness,
        "transmission_error": case.module * float(np.ptp(cycle.approach)),
    }
    return Prediction(values)


def _within_sainsots_fit(case: PairParameters, _: Prediction) -> bool:
    lowest, highest = np.transpose(stiffness.SAINSOT_RANGES)
    found = [stiffness.sainsot_coefficients(tooth, case.bore_radius(i)) for i, tooth in enumerate(case.teeth_as_cut)]
    return bool(np.all((lowest <= found) & (found <= highest)))


def _pitch_in_single_contact(case: PairParameters, _: Prediction) -> bool:
    lowest, highest = case.pair.single_contact
    return lowest <= case.pair.pitch_point <= highest


_ALONE_AT_PITCH = Limit("the pitch point in single contact", _pitch_in_single_contact, ["pitch_pressure"])
_OF_A_PRESSURE = [ONE_PAIR, TRUE_LEAD, SHALLOW_IN_SINGLE_CONTACT]
_OF_ISO_PRESSURE = [*_OF_A_PRESSURE, shallow_if_helical(["pitch_pressure"])]
_OF_ISO_STIFFNESS = [
    Limit[PairParameters](
        "x_1 + x_2 from -0.5 to 2 (recalled)", lambda c, _: -0.5 <= c.profile_shift + c.mate_profile_shift <= 2
    ),
    Limit[PairParameters]("no tip relief", lambda c, _: not (c.tip_relief or c.mate_tip_relief), ["mesh_stiffness"]),
    UP_TO_30_DEGREES,
    TRUE_LEAD,
]
_ISO_2 = Formula(
    "iso6336_2",
    "ISO 6336-2",
    ["pitch_pressure", *_HIGHEST],
    partial(_iso_pressure, elastic=False),
    "σ_H0 = Z_H Z_E Z_ε Z_β √(F_t (u + 1) / (d_1 b u)) at the pitch point, with Z_β = 1 / √cos β; "
    "the larger of Z_B and Z_D times that elsewhere",
    "ISO 6336-2:2019; for spur gears, that of 2006 too",
    "second-hand",
    _OF_ISO_PRESSURE,
    math=[
        r"\sigma_{H0} = Z_H Z_E Z_\varepsilon Z_\beta \sqrt{\frac{F_t}{d_1 b} \, \frac{u + 1}{u}}",
        r"\sigma_H = \max(Z_B, Z_D) \, \sigma_{H0}",
        r"Z_\beta = 1 / \sqrt{\cos\beta}",
    ],
    remark="On a spur pair Z_ε is below 1 although one pair carries the load: a deliberate departure from elasticity. "
    "On a helical pair FE sees only the product of Z_ε and Z_β, and of Z_B with them. "
    "Z_B takes f_ZCa = 1.2 for unrelieved tips, and 1.07 for relieved ones.",
    ratings=["pitch_pressure", "single_contact_pressure"],
    unclaimed=_AT_A_TIP,
)
_ISO_1 = Formula(
    "iso6336_1",
    "ISO 6336-1",
    _STIFFNESSES,
    partial(_iso_stiffness, elastic=False),
    "c' = c'_th C_M C_B with C_M = 0.8, times (w / 100)^¼ below 100 N/mm; c_γ = c' (0.75 ε + 0.25)",
    "ISO 6336-1, method B, for solid discs",
    "second-hand",
    _OF_ISO_STIFFNESS,
    math=[r"c_1 = c_{th} C_M C_B", r"c_\gamma = c_1 (0.75 \varepsilon + 0.25)"],
    remark="C_M = 0.8, and a further factor below 100 N/mm, bring it down to measurements on purpose.",
    ratings=_STIFFNESSES,
)
_AS_SPRINGS = r"\frac{1}{c_1} = \sum_{\text{gears}} (q_{\text{beam}} + q_{\text{body}} + q_{\text{flank}})"

FORMULAS = [
    Formula(
        "hertz",
        "Hertz, with the whole load",
        ["pitch_pressure", *_HIGHEST],
        _hertz,
        "p = √(w E* / (π ρ)), at the pitch point and at the worse end of single contact",
        "Hertz, J. reine angew. Math. 92, 1882, 156; in Johnson, Contact Mechanics, Cambridge, 1985, chapter 4",
        "derived",
        [_ALONE_AT_PITCH, *_OF_A_PRESSURE],
        math=[r"p = \sqrt{\frac{w E^*}{\pi \rho_r}}"],
        remark="At the pitch point, and at the worse end of single contact.",
        unclaimed=_AT_A_TIP,
    ),
    _ISO_2,
    replace(
        _ISO_2,
        id="iso6336_2_elastic",
        name="ISO 6336-2 without Z_ε",
        function=partial(_iso_pressure, elastic=True),
        equation="as ISO 6336-2, with Z_ε = 1",
        limits=[_ALONE_AT_PITCH, *_OF_A_PRESSURE],
        math=[r"Z_\varepsilon = 1"],
        remark="Otherwise as ISO 6336-2.",
        ratings=(),
        caveat="our variant",
    ),
    replace(
        root_formulas.AGMA,
        quantities=[*_HIGHEST, "mid_height_pressure", *root_formulas.ROOT_STRESSES],
        function=_agma,
        limits=[*root_formulas.AGMA.limits, SHALLOW_IN_SINGLE_CONTACT],
        unclaimed=_AT_A_TIP,
        equation="p = Z_E √(F_tw / (b d_w1 I)); σ = F_tw / (b m J), with F_tw at the working pitch circle",
        math=[r"p = Z_E \sqrt{\frac{F_w}{b \, d_w I}}", *root_formulas.AGMA.math],
    ),
    _ISO_1,
    replace(
        _ISO_1,
        id="iso6336_1_elastic",
        name="ISO 6336-1 without C_M",
        function=partial(_iso_stiffness, elastic=True),
        equation="as ISO 6336-1, with C_M = 1 and no factor for a light load",
        math=[r"C_M = 1"],
        remark="Otherwise as ISO 6336-1, with no factor for a light load.",
        ratings=(),
        caveat="our variant",
    ),
    Formula(
        "potential_energy",
        "Potential energy",
        [*_STIFFNESSES, "transmission_error"],
        partial(_by_springs, method=springs.by_potential_energy),
        "1/c = 4 (1 - ν²) / (π E) + Σ (beam + body); the pairs on the path are springs side by side",
        "Yang and Lin, J. Mech. Transm. Autom. Des. 109, 1987, 189; Sainsot and others, J. Mech. Des. 126, 2004, 748",
        "second-hand",
        [Limit("bores and teeth within Sainsot's fit", _within_sainsots_fit), TRUE_LEAD],
        math=[_AS_SPRINGS, r"q_{\text{flank}} = \frac{2 (1 - \nu^2)}{\pi E}"],
        remark="The body is an annulus on its bore. The pairs on the path are springs side by side.",
    ),
    Formula(
        "weber_banaschek",
        "Weber and Banaschek",
        [*_STIFFNESSES, "transmission_error"],
        partial(_by_springs, method=springs.by_weber_banaschek),
        "1/c = Σ (beam + half plane + 2 (ln(2d / a) - ν / (2 - 2ν)) / (π E')); the pairs are springs side by side",
        "Weber and Banaschek, Schriftenreihe Antriebstechnik 11, 1953; two of the body's constants are recalled",
        "second-hand",
        [TRUE_LEAD],
        math=[
            _AS_SPRINGS,
            r"q_{\text{flank}} = \frac{2 (1 - \nu^2)}{\pi E} \left( \ln\frac{2 d}{a_H} - \frac{\nu}{2 - 2\nu} \right)",
        ],
        remark="The body is a half plane, so the bore does not enter. The pairs on the path are springs side by side.",
        caveat="two constants recalled",
    ),
    root_formulas.ISO_2006,
    root_formulas.ISO_2019,
    root_formulas.BROKEN_SECTIONS,
    root_formulas.LEWIS,
    replace(
        _ISO_2,
        id="iso6336_2_2006",
        name="ISO 6336-2:2006, before its correction",
        function=partial(_with_other_helix_factor, power=0.5),
        equation="as ISO 6336-2, with Z_β = √cos β and no f_ZCa",
        source="ISO 6336-2:2006 before its corrigendum of 2008, and DIN 3990-2",
        math=[r"Z_\beta = \sqrt{\cos\beta}"],
        remark="Otherwise as ISO 6336-2, without f_ZCa. For helical pairs only.",
    ),
    replace(
        _ISO_2,
        id="iso6336_2_even",
        name="ISO 6336-2 without Z_β",
        function=partial(_with_other_helix_factor, power=0),
        equation="as ISO 6336-2, with Z_β = 1 and no f_ZCa",
        limits=[Limit("overlap ratio of 1 or more", lambda case, _: case.overlap >= 1), *_OF_ISO_PRESSURE],
        math=[r"Z_\beta = 1"],
        remark="That is Hertz's pressure under an even load on all contact lines. For helical pairs only.",
        ratings=(),
        caveat="our variant",
    ),
    *face_formulas.FORMULAS,
]
