"""The formulas that are judged, with their sources and ranges."""

from collections.abc import Callable

from analytic.contact import hertz, hertz_stress
from analytic.crane_wheel import handbooks, rolling_friction, standards
from validation.core.study import Formula, Limit, Prediction
from validation.studies._wheel.handbook import PAPER, has_steels_ratio, is_steel, sized_radius
from validation.studies._wheel.hertz_limits import limit_formulas
from validation.studies._wheel.patch import LARGE_PATCH
from validation.studies.wheel_rail_line.parameters import LineParameters


def handbook_stresses(case: LineParameters, factored: bool = True) -> dict[str, Callable[[float], float]]:
    """Each handbook's stress against the wheel's radius."""
    joint, factors = (case.joint_factor, case.load_factors) if factored else (1, {})

    def sizes(radius: float) -> tuple[float, float, float]:
        return case.force, case.effective_radius(radius), case.contact_width

    return {
        "handbook_1": lambda radius: handbooks.handbook_1(*sizes(radius), case.mean_modulus),
        "handbook_2": lambda radius: handbooks.handbook_2(*sizes(radius), joint_factor=joint),
        "handbook_3": lambda radius: handbooks.handbook_3(*sizes(radius), **factors),
        "handbook_4": lambda radius: handbooks.handbook_4(*sizes(radius), case.mean_modulus),
    }


def _handbook(name: str) -> Callable[[LineParameters], Prediction]:
    def predict(case: LineParameters) -> Prediction:
        stress = handbook_stresses(case)[name]
        details = {"radius_for_allowable_stress": sized_radius(stress, case.allowable_stress)}
        return Prediction(dict.fromkeys(("peak_pressure", "surface_von_mises"), stress(case.wheel_radius)), details)

    return predict


def _hertz(case: LineParameters) -> Prediction:
    contact = case.hertz
    ratios = case.of_elastic_bodies(case.poisson_ratios)
    peak = max((hertz_stress.max_von_mises(contact, ratio) for ratio in ratios), key=lambda p: p.stress)
    values = {
        "peak_pressure": contact.peak_pressure,
        "half_width": contact.half_width,
        "max_von_mises": peak.stress,
        "surface_von_mises": max(hertz_stress.surface_von_mises(contact, ratio) for ratio in ratios),
        "rolling_arm": hertz.line_rolling_arm(contact.half_width),
    }
    friction = rolling_friction.line_rolling_friction(contact.half_width, case.wheel_radius)
    details = {
        "contact_modulus": case.contact_modulus,
        "half_width_over_radius": case.patch_share,
        "von_mises_depth": peak.depth,
        "paper_rolling_friction": friction,
        "implied_loss_factor": rolling_friction.implied_loss_factor(friction, values["rolling_arm"]),
    }
    return Prediction(values, details)


def _fem1001(case: LineParameters) -> Prediction:
    sizes = 2 * case.effective_radius(), case.contact_width, case.mean_modulus
    details = {"en13001_shear_depth": standards.en13001_line_shear_depth(case.force, *sizes, case.poisson_ratio)}
    if case.brinell_hardness is not None:
        rated = case.brinell_hardness, *sizes, case.poisson_ratio
        details["en13001_design_force"] = standards.en13001_design_force(*rated)
        details["en13001_fatigue_force"] = standards.en13001_fatigue_reference_force(*rated)
    return Prediction({"peak_pressure": standards.fem1001_pressure(case.force, *sizes)}, details)


_HERTZIAN = [
    Limit[LineParameters]("half-width at most 0.1 of the radius", lambda c, _: c.patch_share <= LARGE_PATCH),
    Limit[LineParameters]("no edge of the rail in contact", lambda case, _: case.rail_corner_radius is None),
]
_RATIO = [*_HERTZIAN, Limit[LineParameters]("Poisson's ratio near 0.3", has_steels_ratio)]
_STEEL = [*_HERTZIAN, Limit[LineParameters]("steel on steel", is_steel)]
_PRESSURE, _BOTH = ["peak_pressure"], ["peak_pressure", "surface_von_mises"]

FORMULAS = [
    Formula(
        "hertz",
        "Hertz's line contact",
        ["peak_pressure", "half_width", "max_von_mises", "surface_von_mises", "rolling_arm"],
        _hertz,
        "p0 = sqrt(P E* / (π B R)); b = 2 R p0 / E*; McEwen's stresses; arm 2b / (3π)",
        "Hertz, J. reine angew. Math. 92, 1882, 156; in Johnson, Contact Mechanics, Cambridge, 1985, chapter 4",
        "derived",
        _HERTZIAN,
        math=[r"p_0 = \sqrt{\frac{P E^*}{\pi B R}}", r"b = \frac{2 R p_0}{E^*}", r"k = \frac{2 b}{3 \pi}"],
        remark="The stresses below the surface are McEwen's.",
    ),
    Formula(
        "handbook_1",
        "Handbook formula (1)",
        _PRESSURE,
        _handbook("handbook_1"),
        "σ = 0.418 sqrt(P E / (B R)); the constant is restored from Hertz",
        PAPER,
        "reconstructed",
        _RATIO,
        math=[r"\sigma = 0.418 \sqrt{\frac{P E}{B R}}"],
        remark="We restored the constant from Hertz.",
        caveat="its constant is restored by us",
    ),
    Formula(
        "handbook_2",
        "Handbook formula (2)",
        _PRESSURE,
        _handbook("handbook_2"),
        "σ = 60 sqrt(K_T P / (10 B R)), in N and cm",
        PAPER,
        "reconstructed",
        _STEEL,
        math=[r"\sigma = 60 \sqrt{\frac{K_T P}{10 B R}}"],
        remark="Gives MPa from N and cm.",
    ),
    Formula(
        "handbook_3",
        "Handbook formula (3)",
        _BOTH,
        _handbook("handbook_3"),
        "σ = 340 K_K sqrt(K_D K_H P / (2 B R)), in kN and cm",
        PAPER,
        "printed",
        _STEEL,
        math=[r"\sigma = 340 K_K \sqrt{\frac{K_D K_H P}{2 B R}}"],
        remark="Gives MPa from kN and cm. It is no estimate of the pressure.",
        unclaimed=_PRESSURE,
        ratings=["surface_von_mises"],
    ),
    Formula(
        "handbook_4",
        "Handbook formula (4)",
        _BOTH,
        _handbook("handbook_4"),
        "σ = 0.167 sqrt(P E / (B R)); the constant is lost in our copy, and recalled",
        PAPER,
        "second-hand",
        _RATIO,
        math=[r"\sigma = 0.167 \sqrt{\frac{P E}{B R}}"],
        remark="The constant is lost in our copy, and recalled. It is no estimate of the pressure.",
        unclaimed=_PRESSURE,
        ratings=["surface_von_mises"],
        caveat="its constant is recalled",
    ),
    Formula(
        "fem1001",
        "FEM 1.001",
        _PRESSURE,
        _fem1001,
        "σ² = 0.35 E P / (B D); the expressions of EN 13001-3-3 are in its details",
        "the crane design rules FEM 1.001 and EN 13001-3-3",
        "second-hand",
        _RATIO,
        math=[r"\sigma = \sqrt{\frac{0.35 E P}{2 B R}}"],
    ),
    *limit_formulas(),
]
