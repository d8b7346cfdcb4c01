"""The formulas that are judged, with their sources and ranges."""

from collections.abc import Callable
from typing import Any

from analytic.contact import hertz, hertz_stress
from analytic.crane_wheel import handbooks, rolling_friction, standards
from analytic.crane_wheel.coefficients import coefficient_alpha_n, coefficient_k, coefficient_n_p
from validation.core.study import Formula, Limit, Prediction
from validation.studies._wheel.handbook import PAPER, has_steels_ratio, is_steel, sized_radius
from validation.studies._wheel.hertz_limits import limit_formulas
from validation.studies._wheel.patch import LARGE_PATCH
from validation.studies.wheel_rail_point.parameters import PointParameters

COEFFICIENTS: dict[str, tuple[str, Callable[[float], Any]]] = {
    "handbook_1a": ("n_p", coefficient_n_p),
    "handbook_3a": ("k", coefficient_k),
    "handbook_4a": ("alpha_n", coefficient_alpha_n),
}


def handbook_stresses(
    case: PointParameters, factored: bool = True, alternative: bool = False
) -> dict[str, Callable[[float], float]]:
    """Each handbook's stress against the wheel's radius."""
    joint, factors = (case.joint_factor, case.load_factors) if factored else (1, {})
    force, crown, modulus = case.force, case.rail_crown_radius, case.mean_modulus
    return {
        "handbook_1a": lambda r: handbooks.handbook_1a(force, r, crown, modulus, n_p=case.n_p),
        "handbook_2a": lambda r: handbooks.handbook_2a(force, r, crown, joint_factor=joint, alternative=alternative),
        "handbook_3a": lambda r: handbooks.handbook_3a(force, r, crown, k=case.k, alternative=alternative, **factors),
        "handbook_4a": lambda r: handbooks.handbook_4a(
            force, r, crown, modulus, alpha_n=case.alpha_n, alternative=alternative
        ),
    }


def tabulated_coefficient(case: PointParameters, name: str, wheel_radius: float) -> dict[str, Any]:
    """A formula's tabulated coefficient for a wheel, and where it comes from."""
    if name not in COEFFICIENTS:
        return {}
    key, look_up = COEFFICIENTS[name]
    found, given = look_up(wheel_radius / case.rail_crown_radius), getattr(case, key)
    return {key: given or found.value, "coefficient_origin": "given" if given else found.origin}


def _handbook(name: str) -> Callable[[PointParameters], Prediction]:
    def predict(case: PointParameters) -> Prediction:
        stress, details = handbook_stresses(case)[name], tabulated_coefficient(case, name, case.wheel_radius)
        details["radius_for_allowable_stress"] = sized_radius(stress, case.allowable_stress)
        if name != "handbook_1a":
            details["alternative_reading"] = handbook_stresses(case, alternative=True)[name](case.wheel_radius)
        return Prediction(dict.fromkeys(("peak_pressure", "surface_tresca"), stress(case.wheel_radius)), details)

    return predict


def _hertz(case: PointParameters) -> Prediction:
    contact, (along, across) = case.hertz, case.semi_axes
    ratios = case.of_elastic_bodies(case.poisson_ratios)
    peak = max((hertz_stress.max_von_mises(contact, ratio) for ratio in ratios), key=lambda p: p.stress)
    values = {
        "peak_pressure": contact.peak_pressure,
        "semi_axis_rolling": along,
        "semi_axis_lateral": across,
        "max_von_mises": peak.stress,
        "surface_tresca": max(hertz_stress.surface_tresca(contact, ratio) for ratio in ratios),
        "rolling_arm": hertz.elliptic_rolling_arm(along),
    }
    friction = rolling_friction.point_rolling_friction(along, case.wheel_radius)
    sizes = case.force, 2 * case.wheel_radius, case.rail_crown_radius, case.mean_modulus, case.poisson_ratio
    details = {
        "contact_modulus": case.contact_modulus,
        "approach": contact.approach,
        "von_mises_depth": peak.depth,
        "shear_depth": hertz_stress.max_tresca(contact, case.poisson_ratio).depth,
        "en13001_shear_depth": standards.en13001_point_shear_depth(*sizes),
        "paper_rolling_friction": friction,
        "implied_loss_factor": rolling_friction.implied_loss_factor(friction, values["rolling_arm"]),
    }
    return Prediction(values, details)


_SMALL = Limit[PointParameters]("semi-axes at most 0.1 of the radii", lambda c, _: c.patch_share <= LARGE_PATCH)
_RATIO = Limit[PointParameters]("Poisson's ratio near 0.3", has_steels_ratio)
_STEEL = Limit[PointParameters]("steel on steel", is_steel)
_KNOWN = Limit[PointParameters](
    "coefficient known for this ratio of radii", lambda _, found: found.details["coefficient_origin"] != "assumed"
)
_PRESSURE, _BOTH = ["peak_pressure"], ["peak_pressure", "surface_tresca"]

FORMULAS = [
    Formula(
        "hertz",
        "Hertz's elliptic contact",
        ["peak_pressure", "semi_axis_rolling", "semi_axis_lateral", "max_von_mises", "surface_tresca", "rolling_arm"],
        _hertz,
        "p0 = 3 P / (2π a b), with a and b from elliptic integrals; arm 3a / 16",
        "Hertz, J. reine angew. Math. 92, 1882, 156; in Johnson, Contact Mechanics, Cambridge, 1985, chapter 4",
        "derived",
        [_SMALL],
        math=[r"p_0 = \frac{3 P}{2 \pi a b}", r"k = \frac{3 a}{16}"],
        remark="The semi-axes come from elliptic integrals.",
    ),
    Formula(
        "handbook_1a",
        "Handbook formula (1a)",
        _PRESSURE,
        _handbook("handbook_1a"),
        "σ = 0.245 n_p cbrt(P E² ((R + R1)/(R R1))²)",
        PAPER,
        "printed",
        [_SMALL, _RATIO],
        math=[r"\sigma = 0.245 n_p \sqrt[3]{P E^2 \left( \frac{R + R_1}{R R_1} \right)^2}"],
    ),
    Formula(
        "handbook_2a",
        "Handbook formula (2a)",
        _PRESSURE,
        _handbook("handbook_2a"),
        "σ = 400 cbrt(K_T P (R + R1)² / (10 (R R1)²)), in N and cm; also readable as 400 cbrt(K_T P / (10 (R + R1)²))",
        PAPER,
        "reconstructed",
        [_SMALL, _STEEL],
        math=[r"\sigma = 400 \sqrt[3]{\frac{K_T P}{10} \left( \frac{R + R_1}{R R_1} \right)^2}"],
        remark="Gives MPa from N and cm. Our copy allows a second reading.",
        caveat="one of two readings of our copy",
    ),
    Formula(
        "handbook_3a",
        "Handbook formula (3a)",
        _BOTH,
        _handbook("handbook_3a"),
        "σ = 7500 K K_K cbrt(K_D K_H P / D²), in kN and cm; K_H under the root is unsure",
        PAPER,
        "printed",
        [_SMALL, _STEEL, _KNOWN],
        math=[r"\sigma = 7500 K K_K \sqrt[3]{\frac{K_D K_H P}{4 R^2}}"],
        remark="Gives MPa from kN and cm; the factor for uneven load is unsure. We cannot say which stress it "
        "estimates, so it gets no verdict in the summary.",
        unclaimed=_BOTH,
    ),
    Formula(
        "handbook_4a",
        "Handbook formula (4a)",
        _BOTH,
        _handbook("handbook_4a"),
        "σ = α_n cbrt(P E² / R1²); also readable with R for R1",
        PAPER,
        "reconstructed",
        [_SMALL, _RATIO, _KNOWN],
        math=[r"\sigma = \alpha_n \sqrt[3]{\frac{P E^2}{R_1^2}}"],
        remark="Our copy also allows the wheel's radius here. We cannot say which stress it estimates, so it gets no"
        " verdict in the summary.",
        unclaimed=_BOTH,
    ),
    *limit_formulas(),
]
