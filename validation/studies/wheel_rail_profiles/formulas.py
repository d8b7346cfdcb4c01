"""The formulas that are judged, with their sources and ranges."""

import math

import numpy as np

from analytic.contact import hertz
from validation.core.study import Formula, Limit, Prediction
from validation.studies.wheel_rail_profiles.parameters import ProfileParameters


def _hertz(case: ProfileParameters) -> Prediction:
    profiles, touch = case.placement.profiles, case.placement.touch
    curvature = float(
        profiles.rail.curvature(touch) - profiles.wheel.curvature(profiles.wheel.project(np.zeros((1, 2)))[0][0])
    )
    if curvature <= 0:
        raise ValueError("the profiles conform at the first point of contact, so Hertz's patch is infinitely wide")
    contact = hertz.elliptic_contact(case.force, float(case.rolling_radius(touch)), 1 / curvature, case.contact_modulus)
    across = touch + contact.semi_axis_lateral * np.linspace(-1, 1, 21)
    parabola = curvature * (across - touch) ** 2 / 2
    details = {
        "semi_axis_rolling": contact.semi_axis_rolling,
        "semi_axis_lateral": contact.semi_axis_lateral,
        "lateral_radius": 1 / curvature,
        "contact_angle": contact_angle(case, touch),
        "gap_misfit": float(np.abs(profiles.gap(0 * across, across) - parabola).max() / parabola.max()),
    }
    return Prediction(
        {"peak_pressure": contact.peak_pressure, "contact_area": contact.area, "contact_position": case.position(0)},
        details,
    )


def contact_angle(case: ProfileParameters, along: float) -> float:
    return math.degrees(math.acos(case.placement.profiles.rail.normal(along)[1]))


def _kik_piotrowski(case: ProfileParameters) -> Prediction:
    found, rail = case.non_elliptic, case.placement.profiles.rail
    y = sum(patch.force * rail(patch.centroid)[0] for patch in found.patches) / sum(
        patch.force for patch in found.patches
    )
    values = {"peak_pressure": found.peak_pressure, "contact_area": found.area, "contact_position": case.position(y)}
    steepest = max(contact_angle(case, patch.centroid) for patch in found.patches)
    return Prediction(values, {"patches": len(found.patches), "approach": found.approach, "contact_angle": steepest})


_ALL = ["peak_pressure", "contact_area", "contact_position"]
_TREAD = Limit[ProfileParameters]("contact angle at most 30°", lambda _, found: found.details["contact_angle"] <= 30)

FORMULAS = [
    Formula(
        "hertz",
        "Hertz at the first point of contact",
        _ALL,
        _hertz,
        "elliptic contact with the curvatures at that point",
        "Hertz, J. reine angew. Math. 92, 1882, 156; in Johnson, Contact Mechanics, Cambridge, 1985, chapter 4",
        "derived",
        [
            Limit(
                "the gap is within 20 % of a parabola across the patch",
                lambda _, found: found.details["gap_misfit"] <= 0.2,
            ),
            _TREAD,
        ],
        math=[r"p_0 = \frac{3 P}{2 \pi a b}"],
        remark="The semi-axes come from the curvatures at the first point of contact.",
    ),
    Formula(
        "kik_piotrowski",
        "Kik and Piotrowski's virtual penetration",
        _ALL,
        _kik_piotrowski,
        "the patch is where the bodies overlap by 0.55 of the approach; the pressure is elliptic along the "
        "rail. The correction of its shape is our reading",
        "Piotrowski and Kik, Veh. Syst. Dyn. 46, 2008, 27",
        "second-hand",
        [_TREAD],
        math=[r"a_y = \sqrt{2 R \, (0.55 \delta - g_y)}", r"p = \frac{p_0}{a} \sqrt{a_y^2 - x^2}"],
        remark="The patch's shape is then corrected, as we read the method.",
        caveat="its shape correction is our reading",
    ),
]
