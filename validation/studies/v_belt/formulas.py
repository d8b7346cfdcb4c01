"""The formulas that are judged, with their sources and ranges."""

import math

from analytic.v_belt import equations
from analytic.v_belt.drive import CENTRE_DISTANCE_RANGE, LEAST_TABULATED_WRAP, Drive
from validation.core.study import Formula, Limit, Prediction
from validation.studies.v_belt.parameters import BeltParameters
from validation.studies.v_belt.tables import candidates, summary

PAPER = "a paper on the design of V-belt drives by safety factor (our copy lacks its authors)"


def _method(case: BeltParameters) -> Prediction:
    drive = case.design.drive
    if drive is None:
        raise ValueError("no drive is workable")
    details = {
        **summary(drive),
        "torque": 1000 * case.service.torque,
        "traction_coefficient": case.service.traction,
        "implied_bending_modulus": implied_modulus(drive),
        "candidates": candidates(case.service, case.design),
    }
    return Prediction({name: getattr(drive, name) for name in _PREDICTED}, details)


def implied_modulus(drive: Drive) -> float:
    return equations.implied_bending_modulus(drive.section.pitch_width, drive.section.cord_depth)


def _is_spaced(_: BeltParameters, found: Prediction) -> bool:
    sizes = found.details
    spacing = sizes["centre_distance"] / (sizes["pulley_diameter"] + sizes["large_pulley_diameter"])
    return CENTRE_DISTANCE_RANGE[0] <= spacing <= CENTRE_DISTANCE_RANGE[1]


def _is_wrapped(case: BeltParameters, found: Prediction) -> bool:
    given = "traction_coefficient" in case.model_fields_set
    return given or math.radians(found.details["wrap_angle"]) >= LEAST_TABULATED_WRAP


_PREDICTED = ["safety_factor", "min_pulley_diameter", "bending_stress", "centrifugal_stress"]
METHOD = Formula[BeltParameters](
    "safety_factor_method",
    "Design by safety factor",
    _PREDICTED,
    _method,
    "s = σ_lim / σ_max; σ_lim = 6.81 (l / V)^(1/11); σ_max = (1 + φ)/(2φ) σ_t + σ_b + σ_V; σ_t = P / (V A z C_z); "
    "σ_b = 7.5 b0^1.57 / d1, whose 7.5 is reconstructed; σ_V = 1.27e-3 V²; "
    "d1 ≥ ((1 + φ)/(2φ) · 238 P / (z ω A C_z) + 0.89 b0^1.57) / ((1 + u)/ω)^(1/11)",
    PAPER,
    "reconstructed",
    [
        Limit("a wrap of 150° or more, for the tabulated φ", _is_wrapped, _PREDICTED[:2]),
        Limit(
            "at most 15 m/s, for the least diameter",
            lambda _, found: found.details["belt_speed"] <= equations.SLOW_BELT_SPEED,
            ["min_pulley_diameter"],
        ),
        Limit("centres 1 to 3 times d1 + d2 apart, for the least diameter", _is_spaced, ["min_pulley_diameter"]),
        Limit(
            "the belt's own moduli, for the bending stress: with assumed ones the error is no verdict on the paper",
            lambda case, _: case.moduli_are_given,
            ["bending_stress"],
        ),
    ],
    math=[
        r"s = \frac{\sigma_{lim}}{\frac{1 + \varphi}{2 \varphi} \sigma_t + \sigma_b + \sigma_V}",
        r"\sigma_{lim} = 6.81 \left( \frac{l}{V} \right)^{1/11}",
        r"\sigma_t = \frac{P}{V A z C_z}",
        r"\sigma_b = \frac{7.5 \, b_0^{1.57}}{d_1}",
        r"\sigma_V = 0.00127 \, V^2",
        r"d_1 \ge \frac{\frac{1 + \varphi}{2 \varphi} \, \frac{238 P}{z \omega A C_z} "
        r"+ 0.89 \, b_0^{1.57}}{\left( \frac{1 + u}{\omega} \right)^{1/11}}",
    ],
    remark="The 7.5 is reconstructed.",
    ratings=_PREDICTED,
    caveat="one constant is restored by us",
)
