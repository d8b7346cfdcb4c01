"""The formulas that are judged, with their sources and ranges."""

import math
from collections.abc import Callable

import numpy as np

from analytic.contact.press_fit import nested_bore_stresses
from analytic.roller import closed_forms, geometry
from analytic.roller.collocation import collocation_at_angle, collocation_at_load
from analytic.roller.response import RollerResponse
from validation.core.study import Formula, Limit, Prediction
from validation.studies.roller.parameters import RollerParameters

PAPER = "Strelnikov, on the contact problem of a transmission with intermediate rolling bodies"


def _prediction(case: RollerParameters, response: RollerResponse) -> Prediction:
    values = {
        "approach": response.approach,
        "bore_stress": response.bore_stress,
        "peak_angle": math.degrees(response.peak_angle),
        "contact_half_angle": math.degrees(response.contact_half_angle),
        "peak_pressure": response.peak_pressure,
    }
    details = {
        "splitting_load": geometry.splitting_load(case.roller),
        "bore_stresses": response.bore_stresses,
        "patch_forces": response.patch_forces,
        "interior_pressure": response.interior_pressure,
        "seat_penetration": response.seat_penetration,
    }
    return Prediction(values, details)


def _paper(case: RollerParameters) -> RollerResponse:
    if case.contact_angle is not None:
        return collocation_at_angle(case.roller, math.radians(case.contact_angle)).response
    return collocation_at_load(case.roller, case.load).response


def _collocation(case: RollerParameters) -> Prediction:
    if not case.load:
        return Prediction({})
    found = _prediction(case, _paper(case))
    equal = geometry.equal_strength_layers(case.outer_radius, sum(case.layers), len(case.layers))
    return Prediction(found.values, {**found.details, "equal_strength_layers": equal})


def _closed_form(form: Callable[[geometry.Roller, float], RollerResponse]) -> Callable[[RollerParameters], Prediction]:
    return lambda case: _prediction(case, form(case.roller, case.load)) if case.load else Prediction({})


def _lame(case: RollerParameters) -> Prediction:
    if case.load:
        return Prediction({})
    outer_radii = case.outer_radius - np.cumsum([0, *np.add(case.layers[:-1], case.layer_clearance)])
    rings = [(outer - wall, outer) for outer, wall in zip(outer_radii, case.layers, strict=True)]
    stresses = nested_bore_stresses(rings, -case.layer_clearance, (case.youngs_modulus, case.poisson_ratio))
    return Prediction({"bore_stress": max(map(abs, stresses))}, {"bore_stresses": stresses})


def _hertz(case: RollerParameters) -> Prediction:
    if not case.load:
        return Prediction({})
    contact = geometry.hertz_contact(case.roller, case.load)
    angle = math.degrees(contact.half_width / case.outer_radius)
    return Prediction(
        {"peak_pressure": contact.peak_pressure, "contact_half_angle": angle}, {"half_width": contact.half_width}
    )


_ALL = ["approach", "bore_stress", "peak_angle", "contact_half_angle", "peak_pressure"]
_RING = [
    Limit[RollerParameters](
        "layers at most 0.1 of their radius thick", lambda c, _: max(np.divide(c.layers, c.roller.mid_radii)) <= 0.1
    ),
    Limit[RollerParameters]("no clearance between layers", lambda c, _: len(c.layers) == 1 or c.layer_clearance == 0),
    Limit[RollerParameters]("rigid seats", lambda case, _: case.seat == "rigid"),
    Limit[RollerParameters](
        "one line of contact, for the pressure: beyond that it is our reading, Hertz's with the unbent radii",
        lambda _, found: found.values["peak_angle"] == 0,
        ["peak_pressure"],
    ),
]

FORMULAS = [
    Formula(
        "collocation",
        "The paper's collocation",
        _ALL,
        _collocation,
        "Σ c_ij p_j = 1/R1 - 1/R2 on the seat, equal w between layers; of the admissible sets, the one with the "
        "least force",
        PAPER,
        "reconstructed",
        _RING,
        math=[r"\sum_j c_{ij} p_j = \frac{1}{R_1} - \frac{1}{R_2}"],
        remark="For each loaded sector on the seat; layers that touch deflect alike. Of the admissible sets of "
        "sectors, the one with the least force is taken.",
        caveat="its end load and approach are ours",
    ),
    Formula(
        "thin_ring",
        "Thin ring lying on its seat",
        _ALL,
        _closed_form(closed_forms.thin_ring),
        "P = P_c / (cos γ - (π/2 - γ) sin γ), with P_c = π D Δκ / a",
        "thin ring theory, derived for this project",
        "derived",
        _RING,
        math=[
            r"P = \frac{P_c}{\cos\gamma - \left( \frac{\pi}{2} - \gamma \right) \sin\gamma}",
            r"P_c = \frac{\pi D \kappa}{a}",
        ],
    ),
    Formula(
        "two_patch",
        "Thin ring on two patches",
        _ALL,
        _closed_form(closed_forms.two_patch),
        "P = 2 P_c cos γ / (2 - (π/2) sin 2γ)",
        "the paper's conclusion in closed form, derived for this project",
        "derived",
        _RING,
        math=[r"P = \frac{2 P_c \cos\gamma}{2 - \frac{\pi}{2} \sin 2\gamma}"],
    ),
    Formula(
        "hertz",
        "Hertz's line contact",
        ["peak_pressure", "contact_half_angle"],
        _hertz,
        "p0 = sqrt(P E* (1/R1 - 1/R2) / π), as if the roller were solid",
        "Hertz, J. reine angew. Math. 92, 1882, 156; in Johnson, Contact Mechanics, Cambridge, 1985, chapter 4",
        "derived",
        [
            Limit(
                "load at most 0.1 of the splitting load P_c",
                lambda c, _: c.load <= 0.1 * geometry.splitting_load(c.roller),
            )
        ],
        math=[r"p_0 = \sqrt{\frac{P E^*}{\pi} \left( \frac{1}{R_1} - \frac{1}{R_2} \right)}"],
        remark="As if the roller were solid.",
    ),
    Formula(
        "lame",
        "Lamé's shrink fit, with no load",
        ["bore_stress"],
        _lame,
        "σ_θ = A + B / r² in each layer, with the pressures that close the interference",
        "Lamé's thick cylinder",
        "derived",
        math=[r"\sigma = A + \frac{B}{r^2}"],
        remark="In each layer, with the pressures that close the interference.",
    ),
]


def paper_or_reason(case: RollerParameters) -> RollerResponse | str:
    try:
        return _paper(case)
    except (ValueError, ArithmeticError) as error:
        return str(error)
