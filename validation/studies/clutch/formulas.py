"""The formulas that are judged, with their sources and ranges."""

from typing import Any

import numpy as np

from analytic.clutch import torque as clutch_torque
from analytic.clutch import wedge
from meshes.mesh import Floats
from validation.core.study import Formula, Limit, Prediction
from validation.studies.clutch.generatrix import (
    LOCKING_ANGLE,
    ClutchFace,
)
from validation.studies.clutch.parameters import ClutchParameters

PAPER = "Malashchenko and Karnaukh, on safety friction clutches with curved faces"


def _prediction(found: clutch_torque.ClutchTorque, **details: Any) -> Prediction:
    return Prediction({"torque": found.torque, "reduced_friction": found.reduced_friction}, details)


def _tangent_length(case: ClutchParameters) -> Prediction:
    profile, angles = case.profile, np.degrees(case.profile.face.angles)
    return _prediction(
        case.slipping(clutch_torque.tangent_length_torque, journal_factor=case.journal_factor),
        self_locking=case.locks,
        self_locking_boundary=next(iter(profile.locking_boundaries), None),
        working_zones=profile.working_zones,
        least_angle=angles.min(),
        greatest_angle=angles.max(),
    )


def _fitted(case: ClutchParameters, fit: wedge.Quadratic, **details: Any) -> Prediction:
    found = case.slipping(clutch_torque.fitted_torque, fit=fit, journal_factor=case.journal_factor)
    x = np.linspace(case.profile.x[0], case.profile.x[-1], 500)
    return _prediction(found, coefficients=fit, least_factor=wedge.fitted_wedge_factor(x, fit).min(), **details)


def printed_fit(case: ClutchParameters) -> Prediction:
    return _fitted(case, wedge.PRINTED_FIT, refit_through_the_papers_table=wedge.refit_wedge_factor())


def _uniform_pressure(case: ClutchParameters) -> Prediction:
    found = case.slipping(clutch_torque.uniform_pressure)
    return _prediction(found, pressure=found.pressure[0])


_BOTH = ["torque", "reduced_friction"]
_WORKING = Limit[ClutchParameters]("no self-locking part: α at least 15°", lambda case, _: not case.locks)

FORMULAS = [
    Formula(
        "tangent_length",
        "Tangent-length method",
        _BOTH,
        _tangent_length,
        "l_g = |y / y'| sqrt(1 + y'²); Φ = l_g / y = 1 / sin α; f_var = f' Φ; self-locking where y' < tan 15°. "
        "The paper stops there; T = ∫ f_var y dQ is ours, with Q spread evenly over the projected area",
        PAPER,
        "reconstructed",
        [_WORKING],
        math=[r"\Phi = \frac{l_g}{y} = \frac{1}{\sin\alpha}", r"f_v = f_j \Phi", r"T = \int f_v \, y \, \text{d} Q"],
        remark="The paper stops at the local coefficient. The torque is ours, with the force spread evenly over the "
        "projected area.",
        caveat="the step to a torque is ours",
    ),
    Formula(
        "tangent_length_fit",
        "Tangent length with the printed fit",
        _BOTH,
        printed_fit,
        "Φ ≈ 0.01 x² - 0.67 x + 9.32; f_var = f' Φ, where the paper's f' seems to be (4/π) f",
        PAPER,
        "printed",
        [
            Limit("generatrix y = exp(0.1 x)", lambda case, _: case.is_papers_curve),
            Limit("x from 3 to 24 mm", lambda case, _: case.profile.x.min() >= 3 and case.profile.x.max() <= 24),
        ],
        math=[r"\Phi \approx 0.01 x^2 - 0.67 x + 9.32"],
        remark="The paper's coefficient of friction seems to be 4/π times the plain one.",
        caveat="the step to a torque is ours",
    ),
    Formula(
        "tangent_length_refit",
        "Tangent length with a correct fit",
        _BOTH,
        lambda case: _fitted(case, refit(case.profile)),
        "Φ ≈ a x² + b x + c, by least squares on the working zone of the given face",
        "the paper's procedure, repeated for this project",
        "derived",
        [_WORKING],
        math=[r"\Phi \approx c_2 x^2 + c_1 x + c_0"],
        remark="By least squares on the working zone: the part of the face whose slope is 15° or more.",
    ),
    Formula(
        "uniform_pressure",
        "Uniform pressure",
        _BOTH,
        _uniform_pressure,
        "p = Q / (π (R² - r²)); T = f ∫ p y dA, on a cone (2/3) f Q (R³ - r³) / ((R² - r²) sin α)",
        "the classical theory of a new clutch",
        "derived",
        math=[r"p = \frac{Q}{\pi (R^2 - r^2)}", r"T = f \int p \, y \, \text{d} A"],
    ),
    Formula(
        "uniform_wear",
        "Uniform wear",
        _BOTH,
        lambda case: _prediction(case.slipping(clutch_torque.uniform_wear)),
        "p y / sin α is constant; T = f ∫ p y dA, on a cone f Q (R + r) / (2 sin α)",
        "the classical theory of a run-in clutch",
        "derived",
        math=[r"\frac{p \, y}{\sin\alpha} = \text{const}", r"T = f \int p \, y \, \text{d} A"],
        remark="It is for worn faces, and those of the FE model are new.",
        unclaimed=_BOTH,
    ),
]


def slopes_at(profile: ClutchFace, distances: Floats) -> Floats:
    """|y'|, which is infinite on a disc."""
    across, along = np.abs(profile.face.outward(profile.face.at(distances))).T
    with np.errstate(divide="ignore"):
        return along / np.where(across < 1e-12, 0, across)


def stations(profile: ClutchFace, count: int) -> Floats:
    """The middles of equal stretches of the face."""
    return profile.face.length * (np.arange(count) + 0.5) / count


def refit(profile: ClutchFace) -> wedge.Quadratic:
    """The least-squares quadratic through this face's own Φ: on its working zones, or on all of it if it has none."""
    distances = stations(profile, 400)
    x, slopes = profile.x_at(distances), slopes_at(profile, distances)
    working = ~wedge.is_self_locking(slopes, LOCKING_ANGLE)
    used = working if working.any() else slopes > 0
    x, factors = x[used], wedge.wedge_factor(slopes[used])
    if len(np.unique(x)) < 3 or np.ptp(x) < 1e-5 * np.abs(x).max():
        return 0.0, 0.0, float(factors.mean())
    return wedge.refit_wedge_factor(x, factors)
