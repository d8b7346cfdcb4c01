"""The formulas that are judged, with their sources and ranges."""

import math
from collections.abc import Mapping
from dataclasses import replace

from analytic.gear import broken_sections, helical, standards
from analytic.gear.load import Load
from validation.core.study import Formula, Limit, Prediction
from validation.studies.gear_root import helical_formulas
from validation.studies.gear_root.helical_formulas import CARRIES_ALONE, SPUR, iso_load, with_iso_helix_factors
from validation.studies.gear_root.parameters import STANDARD_TOOL_RADIUS, GearParameters

_SIGN_OF_A_RING = (
    "we have not seen the standard's text, and for a ring the sign of the teeth in its fillet radius is unsure; "
    "the other sign moves the stress by a quarter"
)


def _broken_sections(gear: GearParameters) -> Prediction:
    section = broken_sections.critical_section(gear.spur_load)
    felt = broken_sections.effective_concentration(section.concentration, gear.notch_sensitivity)
    effective = broken_sections.effective_form_factor(section.form_factor, section.concentration, felt)
    sizes = gear.tangential_force, gear.face_width, gear.module
    values = {"root_stress": broken_sections.root_stress(*sizes, section.form_factor)}
    if gear.depth is not None:
        values["subsurface_stress"] = gear.unit_stress * section.stress_below(gear.depth / gear.module)
    details = {
        "Y_F": section.form_factor,
        "H": section.factor,
        "half_thickness": section.half_thickness * gear.module,
        "OD": section.arm * gear.module,
        "fillet_radius": gear.module / section.curvature if section.curvature else None,
        "tangent_angle": math.degrees(section.slope),
        "bending_stress": section.bending * gear.unit_stress,
        "compressive_stress": section.compression * gear.unit_stress,
        "nominal_stress": section.nominal * gear.unit_stress,
        "K_T": section.concentration,
        "K_sigma": felt,
        "Y_F_effective": effective,
        "effective_stress": broken_sections.root_stress(*sizes, effective),
    }
    return _for_spur_gears(gear, values, details)


def _for_spur_gears(gear: GearParameters, values: dict[str, float], details: Mapping[str, float | None]) -> Prediction:
    """Of a source that knows no helix."""
    if not gear.helix_angle:
        return Prediction(values, details)
    return Prediction(values, details, "on a virtual spur gear, which is our choice", unclaimed=list(values))


def _broken_sections_times(factor: float, gear: GearParameters) -> Prediction:
    stress = gear.unit_stress * broken_sections.critical_section(gear.spur_load).stress
    return Prediction({"root_stress": factor * stress}, {"K": factor})


def _corrected(gear: GearParameters) -> Prediction:
    return _broken_sections_times(broken_sections.fitted_correction(gear.count, gear.profile_shift), gear)


def _corrected_for_width(gear: GearParameters) -> Prediction:
    factor = broken_sections.solid_correction(gear.count, gear.profile_shift, gear.face_width / gear.module)
    return _broken_sections_times(factor, gear)


def _within_fitted_widths(gear: GearParameters, _: Prediction) -> bool:
    narrowest, widest = broken_sections.CORRECTION_WIDTHS
    return narrowest <= gear.face_width / gear.module <= widest


def _within_fit(gear: GearParameters, _: Prediction) -> bool:
    (fewest, most), (lowest, highest) = broken_sections.CORRECTION_TEETH, broken_sections.CORRECTION_SHIFTS
    return fewest <= gear.signed_teeth <= most and lowest <= gear.profile_shift <= highest


def _lewis(gear: GearParameters) -> Prediction:
    section = standards.lewis(gear.spur_load)
    details = {
        "Y": 1 / section.stress,
        "thickness": section.thickness * gear.module,
        "height": section.height * gear.module,
        "bending_stress": section.bending * gear.unit_stress,
    }
    return _for_spur_gears(gear, {"root_stress": section.stress * gear.unit_stress}, details)


def _iso_2006(gear: GearParameters) -> Prediction:
    load = iso_load(gear)
    found = with_iso_helix_factors(gear, _iso(gear, load, standards.iso6336_method_b(load, gear.rim)), 2006)
    return replace(found, doubts={"root_stress": _SIGN_OF_A_RING}) if gear.internal else found


def _iso_2019(gear: GearParameters) -> Prediction:
    ratio = gear.pair.contact_ratio if gear.pair and gear.load_point == "hpstc" and not gear.helix_angle else 1.0
    load = iso_load(gear)
    return with_iso_helix_factors(gear, _iso(gear, load, standards.iso6336_2019(load, gear.rim, ratio)), 2019)


def _iso(gear: GearParameters, load: Load, rating: standards.IsoRating) -> Prediction:
    details = {
        "Y_F": rating.form_factor,
        "Y_S": rating.stress_correction,
        "Y_B": rating.rim_factor,
        "q_s": rating.notch_parameter,
        "s_Fn": rating.chord * gear.module,
        "rho_F": rating.fillet_radius * gear.module,
        "h_Fe": rating.arm * gear.module,
        "alpha_Fen": math.degrees(load.angle),
        **({} if gear.rack else {"d_en": gear.diameter(load.radius)}),
        **({"contact_ratio": gear.pair.contact_ratio} if gear.pair else {}),
    }
    names = ["root_stress"] if gear.rim_thickness is None else ["root_stress", "root_stress_range"]
    caveats = {
        "on spokes, for which it has no term": bool(gear.spokes),
        "a rack's section at 30° is our choice": gear.rack,
        "this load point is our choice": gear.load_point != "hpstc",
    }
    caveat = next((text for text, applies in caveats.items() if applies), "")
    return Prediction(dict.fromkeys(names, rating.stress * gear.unit_stress), details, caveat)


def _agma_rim(gear: GearParameters) -> Prediction:
    if gear.rim_thickness is None or gear.internal or gear.helix_angle:
        return Prediction({})
    factor = standards.iso_rim_factor(gear.rim / gear.tooth.height)  # the two standards share this expression
    return Prediction({"root_stress_range": factor * _agma(gear).values["root_stress"]}, {"K_B": factor})


def _agma(gear: GearParameters) -> Prediction:
    if gear.helix_angle:
        return helical_formulas.agma(gear)
    rating = standards.agma908(gear.load, gear.pair.working_pressure_angle if gear.pair else None)
    details = {
        "J": rating.geometry_factor,
        "Y": rating.form_factor,
        "K_f": rating.stress_correction,
        "rho_F": rating.fillet_radius * gear.module,
    }
    return Prediction({"root_stress": rating.stress * gear.unit_stress}, details)


def _gost(gear: GearParameters) -> Prediction:
    teeth = helical.classical_virtual_teeth(gear.tooth) if gear.helix_angle else gear.count
    factor = standards.gost21354(teeth, gear.profile_shift)
    details = {"Y_FS": factor, "Y_FS_with_27.9": standards.gost21354(teeth, gear.profile_shift, 27.9)}
    return Prediction({"root_stress": factor * gear.unit_stress}, details)


def _standard_rack(gear: GearParameters, _: Prediction) -> bool:
    """By the tooth's shape, however it was given."""
    tooth = gear.tooth
    differences = [
        tooth.pressure_angle - math.radians(20),
        tooth.tip_radius - (tooth.pitch_radius + 1 + tooth.profile_shift),
        tooth.dedendum - 1.25,
        tooth.tool_tip_radius - STANDARD_TOOL_RADIUS,
        tooth.thinning,
        tooth.protuberance,
    ]
    return tooth.shaper_teeth is None and max(map(abs, differences)) <= _AS_TYPED


_AS_TYPED = 2e-3  # modules or radians: what rounding a typed dimension leaves, and too little to move a stress
_THICK_RIM = Limit[GearParameters]("rim at least 1.2 tooth heights thick", lambda g, _: g.rim >= 1.2 * g.tooth.height)
_RATED_RIM = Limit[GearParameters](
    "rim thicker than 0.5 tooth heights", lambda g, _: g.internal or g.rim > 0.5 * g.tooth.height
)
EXTERNAL = Limit[GearParameters]("an external gear, not a ring or a rack", lambda g, _: not (g.internal or g.rack))
NO_RING = Limit[GearParameters]("not a ring", lambda gear, _: not gear.internal)
PLAIN_RACK = Limit[GearParameters](
    "cut by a rack without protuberance", lambda gear, _: not (gear.shaper_teeth or gear.protuberance)
)
NO_UNDERCUT = Limit[GearParameters]("no undercut", lambda gear, _: not gear.tooth.undercut)
_ONE_PAIR = Limit[GearParameters]("contact ratio below 2", lambda g, _: g.pair is None or g.pair.contact_ratio < 2)
_TIP_LOAD = Limit[GearParameters]("load at the tip", lambda gear, _: gear.at_tip)
_STANDARD_RACK = Limit[GearParameters]("standard 20° rack, full tip, no thinning", _standard_rack)
NOTCH_RANGE = Limit[GearParameters]("1 ≤ q_s < 8", lambda _, found: 1 <= found.details["q_s"] < 8)
CUT_BY_A_RACK = Limit[GearParameters](
    "an external gear cut by a rack or a hob (recalled)", lambda gear, _: gear.internal or not gear.shaper_teeth
)
_OF_METHOD_B = [
    NOTCH_RANGE,
    _RATED_RIM,
    Limit[GearParameters]("a ring's rim thicker than 1.75 modules", lambda g, _: not g.internal or g.rim > 1.75),
    _ONE_PAIR,
    CARRIES_ALONE,
]
_AS_FITTED = [
    Limit[GearParameters]("12 to 150 teeth, shift -0.3 to +0.6", _within_fit),
    _TIP_LOAD,
    _STANDARD_RACK,
    Limit[GearParameters]("a solid gear, with no rim_thickness", lambda gear, _: gear.rim_thickness is None),
    SPUR,
]
_ISO_STRESS = r"\sigma = \frac{F_t}{b m} \, Y_F Y_S Y_\beta Y_B"

FORMULAS = [
    Formula(
        "broken_sections",
        "Broken sections",
        ["root_stress", "subsurface_stress"],
        _broken_sections,
        "σ = q cos α_x · OD · H / x² - q sin α_x cos²γ / (2x), the largest along the fillet; "
        "σ(a) = σ_bend (l - a)/l · ρ/(ρ + a)",
        "Nevdakha, Lushnikov, Pukalov and Nevdakha, on gear tooth bending by local stresses (after Verkhovsky)",
        "reconstructed",
        [_THICK_RIM, EXTERNAL, PLAIN_RACK],
        math=[
            r"\sigma_{bs} = \max_{\text{fillet}} \left( \sigma_b - \frac{q \sin\alpha_x \cos^2\gamma}{2 s} \right)",
            r"\sigma_b = \frac{q \cos\alpha_x \, h_D H}{s^2}",
            r"\sigma_a = \sigma_b \, \frac{l - a}{l} \, \frac{\rho}{\rho + a}",
        ],
    ),
    Formula(
        "broken_sections_corrected",
        "Broken sections, corrected to plane FE",
        ["root_stress"],
        _corrected,
        "σ = K σ_broken, K = 1.0914 + 0.385/√z - 1.610/z + x (-0.0958 + 0.438/√z - 0.0836 x)",
        "fitted to this project's plane FE values, which lie below a solid tooth's",
        "derived",
        [*_AS_FITTED, Limit("a model in plane strain", lambda gear, _: gear.plane == "strain")],
        math=[
            r"\sigma = K \sigma_{bs}",
            r"K = 1.0914 + \frac{0.385}{\sqrt{z}} - \frac{1.610}{z} + K_x",
            r"K_x = x \left( -0.0958 + \frac{0.438}{\sqrt{z}} - 0.0836 x \right)",
        ],
    ),
    Formula(
        "lewis",
        "Lewis",
        ["root_stress"],
        _lewis,
        "σ = F_t / (b m) · (cos φ_L / cos α)(6h/t² - tan φ_L / t), on the parabola's section",
        "Lewis, Proc. Engineers' Club of Philadelphia 10, 1893; with the section of AGMA 908-B89",
        "second-hand",
        [_THICK_RIM, NO_RING],
        math=[
            r"\sigma = \frac{F_t}{b m} \, \frac{\cos\alpha_x}{\cos\alpha} "
            r"\left( \frac{6 h}{t^2} - \frac{\tan\alpha_x}{t} \right)"
        ],
        remark="On the section where Lewis's parabola touches the fillet.",
        ratings=["root_stress"],
    ),
    Formula(
        "iso6336_b",
        "ISO 6336-3:2006, method B",
        ["root_stress", "root_stress_range"],
        _iso_2006,
        "σ = F_t / (b m) · Y_F Y_S Y_β Y_B, with Y_β = 1 - ε_β β / 120°",
        "ISO 6336-3:2006",
        "second-hand",
        [*_OF_METHOD_B, CUT_BY_A_RACK],
        math=[_ISO_STRESS, r"Y_\beta = 1 - \varepsilon_\beta \frac{\beta}{120^\circ}"],
        remark="It takes every tooth as cut by a rack, a ring's too. The standard loads the tooth at the HPSTC.",
        unclaimed=["root_stress_range"],
    ),
    Formula(
        "agma908",
        "AGMA 908",
        ["root_stress"],
        _agma,
        "σ = F_tw / (b m J), J = Y / K_f, with F_tw at the working pitch circle",
        "AGMA 908-B89",
        "second-hand",
        [NO_UNDERCUT, _THICK_RIM, _ONE_PAIR, CARRIES_ALONE],
        math=[r"\sigma = \frac{F_w}{b m J}", r"J = \frac{Y}{K_f}"],
        ratings=["root_stress"],
    ),
    Formula(
        "gost21354",
        "GOST 21354",
        ["root_stress"],
        _gost,
        "σ = F_t / (b m) · (3.47 + 13.2/z - 29.7 x/z + 0.092 x²)",
        "GOST 21354-87",
        "second-hand",
        [_TIP_LOAD, _STANDARD_RACK, _THICK_RIM, NO_RING, SPUR],
        math=[r"\sigma = \frac{F_t}{b m} \left( 3.47 + \frac{13.2 - 29.7 x}{z} + 0.092 x^2 \right)"],
    ),
    Formula(
        "broken_sections_solid",
        "Broken sections, corrected to solid teeth",
        ["root_stress"],
        _corrected_for_width,
        "σ = K σ_broken, K = (1.1427 + 0.355/√z - 1.725/z + x (-0.1166 + 0.618/√z - 0.092 x)) "
        "(1 + 0.0458 exp(-(ln(b / (4.37 m)) / 0.691)²))",
        "fitted to this project's solid FE values",
        "derived",
        [
            *_AS_FITTED,
            Limit("not a plane model", lambda gear, _: gear.plane == "solid" or not gear.states("plane")),
            Limit("1 to 30 modules wide", _within_fitted_widths),
            Limit("Poisson's ratio near 0.3", lambda gear, _: 0.27 <= gear.poisson_ratio <= 0.33),
        ],
        math=[
            r"\sigma = K K_w \sigma_{bs}",
            r"K = 1.1427 + \frac{0.355}{\sqrt{z}} - \frac{1.725}{z} + K_x",
            r"K_x = x \left( -0.1166 + \frac{0.618}{\sqrt{z}} - 0.092 x \right)",
            r"K_w = 1 + 0.0458 \exp\left( -\left( \frac{1}{0.691} \ln\frac{b}{4.37 m} \right)^2 \right)",
        ],
    ),
    Formula(
        "agma2001_rim",
        "AGMA 908 with the rim factor of AGMA 2001",
        ["root_stress_range"],
        _agma_rim,
        "σ = K_B F_tw / (b m J), with K_B = 1.6 ln(2.242 / m_B) below a backup ratio m_B of 1.2",
        "AGMA 2001, recalled",
        "second-hand",
        [NO_UNDERCUT, _RATED_RIM, _ONE_PAIR],
        math=[r"\sigma = \frac{K_B F_w}{b m J}", r"K_B = 1.6 \ln\frac{2.242}{m_B}"],
        remark="The rim factor is 1 from a backup ratio of 1.2.",
        unclaimed=["root_stress_range"],
        caveat="recalled",
    ),
    Formula(
        "iso6336_2019",
        "ISO 6336-3:2019, method B",
        ["root_stress", "root_stress_range"],
        _iso_2019,
        "σ = F_t / (b m) · Y_F Y_S Y_β Y_B, on the real cutter's fillet, with f_ε in Y_F and 1 / cos³β in Y_β",
        "ISO 6336-3:2019",
        "second-hand",
        _OF_METHOD_B,
        math=[
            _ISO_STRESS,
            r"Y_\beta = \frac{1}{\cos^3\beta} \left( 1 - \varepsilon_\beta \frac{\beta}{120^\circ} \right)",
        ],
        remark="It follows a shaper's real fillet. From a contact ratio of 2 it takes 0.7 of the load. "
        "On a helical pair that factor, f_ε, falls to the inverse root of the virtual contact ratio.",
        unclaimed=["root_stress_range"],
    ),
]
