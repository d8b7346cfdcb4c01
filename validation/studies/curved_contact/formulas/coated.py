"""The formulas for a coating."""

import math
from collections.abc import Callable, Sequence

from analytic.contact import coatings
from analytic.contact.layered import Layer, LayeredContact
from validation.core.study import Formula, Limit, Prediction
from validation.studies.curved_contact.formulas.elastic import SMALL
from validation.studies.curved_contact.parameters import CurvedParameters

_RIGID = 1000.0  # times the coating's modulus: a body so stiff counts as rigid
_THIN = 10.0  # the least radius of the contact, in thicknesses, that we take for Johnson's "much larger"
# Of (1 - 2ν)(a/t)², which compares the layer's resistance to flowing out with its bulk stiffness. Both are ours.
_CONFINED, _INCOMPRESSIBLE = 40.0, 0.1
_DEEPEST = 1.0  # χ; the series were made for less


def _values(case: CurvedParameters, found: LayeredContact) -> dict[str, float]:
    size = {"semi_minor" if case.length else "semi_major": found.radius}
    approach = {} if found.approach is None else {"approach": found.approach}
    return {"centre_pressure": found.centre_pressure, **size, **approach}


def _layered(case: CurvedParameters) -> Prediction:
    if not case.layer or case.state == "solid":
        return Prediction({})
    found = case.layered
    modulus = {} if found.stiffness is None else {"effective_modulus": found.stiffness / (2 * found.radius)}
    return Prediction(_values(case, found) | modulus, {"radius_over_thickness": found.radius / case.layer.thickness})


def _modulus(formula: Callable[[float, Layer], float]) -> Callable[[CurvedParameters], Prediction]:
    def predict(case: CurvedParameters) -> Prediction:
        if not case.layer or case.state != "axisymmetric":
            return Prediction({})
        own = formula(case.layered.radius, case.layer)
        return Prediction({"effective_modulus": 1 / (1 / own + 1 / case.indenter_modulus)})

    return predict


def _johnson(case: CurvedParameters) -> Prediction:
    if not case.layer or case.state == "solid":
        return Prediction({})
    found = coatings.johnson_thin_layer(case.load, 1 / case.curvatures[0], case.layer, bool(case.length))
    return Prediction(_values(case, found), {"radius_over_thickness": found.radius / case.layer.thickness})


def _corrected(coefficients: Sequence[float]) -> Callable[[CurvedParameters], Prediction]:
    def predict(case: CurvedParameters) -> Prediction:
        if not case.layer or case.state != "axisymmetric":
            return Prediction({})
        radius = 1 / case.curvatures[0]
        approach = coatings.corrected_approach(case.force, radius, case.layer, coefficients)
        return Prediction({"approach": approach}, {"chi": math.sqrt(radius * approach) / case.layer.thickness})

    return predict


def _is_between_rigid_bodies(case: CurvedParameters, _: object) -> bool:
    return min(case.youngs_modulus, case.youngs_modulus_2 or 0) >= _RIGID * (case.coating_modulus or 0)


def _is_in_one_of_johnsons_limits(case: CurvedParameters, found: Prediction) -> bool:
    """A thin layer either is compressed in place, or flows out sideways. Between the two, neither formula holds."""
    ratio = case.coating_poisson_ratio or 0
    compressibility = (1 - 2 * ratio) * found.details["radius_over_thickness"] ** 2
    return bool(
        compressibility <= _INCOMPRESSIBLE if ratio >= coatings.INCOMPRESSIBLE else compressibility >= _CONFINED
    )


def _has_mild_contrast(case: CurvedParameters, _: object) -> bool:
    return 0.5 <= (case.coating_modulus or 0) / (case.youngs_modulus_2 or 1) <= 2


def _is_thin_beside_its_radius(case: CurvedParameters, _: object) -> bool:
    return (case.coating_thickness or 0) <= 0.1 * abs(case.radius_2)


_HALF_SPACES = [
    SMALL,
    Limit[CurvedParameters]("a coating at most 0.1 of its radius", _is_thin_beside_its_radius),
    Limit[CurvedParameters]("no yield stress given", lambda case, _: case.weakest is None),
]
_ON_RIGID = [*_HALF_SPACES, Limit[CurvedParameters]("a rigid indenter and base", _is_between_rigid_bodies)]
_SOFT_SAMPLE = [
    *_ON_RIGID,
    Limit[CurvedParameters](
        "an incompressible coating", lambda case, _: (case.coating_poisson_ratio or 0) >= coatings.INCOMPRESSIBLE
    ),
    Limit[CurvedParameters]("χ at most 1", lambda _, found: found.details["chi"] <= _DEEPEST),
]
_PATCH = ["centre_pressure", "semi_major", "semi_minor", "approach"]
_GAO = "Gao, Chiu and Lee, Int. J. Solids Struct. 29, 1992, 2471"


def _series(coefficients: Sequence[float]) -> str:
    powers = ["", r" \chi", *(rf" \chi^{power}" for power in range(2, len(coefficients)))]
    return "F = " + " + ".join(f"{value:g}{power}" for value, power in zip(coefficients, powers, strict=True))


FORMULAS = [
    Formula(
        "layered",
        "Exact layered half-space",
        [*_PATCH, "effective_modulus"],
        _layered,
        "a Fredholm equation for the pressure, with the compliance of a layer on a half-space",
        "the theory of a layered half-space, solved numerically",
        "derived",
        _HALF_SPACES,
        math=[r"\bar{E} = \frac{S}{2 a}"],
        remark="An integral equation, solved numerically. It checks our FE model.",
    ),
    Formula(
        "gao",
        "Gao's modulus",
        ["effective_modulus"],
        _modulus(coatings.gao_modulus),
        "S / (2a) = E2* + (Ec* - E2*) I0(t/a), at the exact a; the term for unlike ν is recalled",
        _GAO,
        "second-hand",
        [*_HALF_SPACES, Limit[CurvedParameters]("moduli that differ at most 2 times", _has_mild_contrast)],
        math=[r"\bar{E} = E_2 + (E_c - E_2) I_0"],
        remark="At the exact radius. Its term for unlike Poisson's ratios is recalled.",
        caveat="one term recalled",
    ),
    Formula(
        "mixed_compliances",
        "Gao's weight on compliances",
        ["effective_modulus"],
        _modulus(coatings.mixed_compliances),
        "2a / S = I0 / Ec* + (1 - I0) / E2*, at the exact a",
        f"a common variant of {_GAO}",
        "second-hand",
        _HALF_SPACES,
        math=[r"1 / \bar{E} = I_0 / E_c + (1 - I_0) / E_2"],
    ),
    Formula(
        "johnson",
        "Johnson's thin layer",
        _PATCH,
        _johnson,
        "P = π M a⁴ / (4 R t), or if incompressible π E a⁶ / (96 R t³); likewise for a cylinder; recalled",
        "Johnson, Contact Mechanics, Cambridge, 1985, section 5.8",
        "second-hand",
        [
            *_ON_RIGID,
            Limit[CurvedParameters](
                "a contact radius of at least 10 thicknesses", lambda _, p: p.details["radius_over_thickness"] >= _THIN
            ),
            Limit[CurvedParameters](
                f"(1 - 2ν)(a/t)² at least {_CONFINED:g}, or at most {_INCOMPRESSIBLE:g} if ν is 0.499 or more",
                _is_in_one_of_johnsons_limits,
            ),
        ],
        math=[r"P = \frac{\pi M a^4}{4 R t}"],
        remark="Recalled, with its forms for a cylinder and for an incompressible layer.",
        caveat="recalled",
    ),
    Formula(
        "dimitriadis",
        "Dimitriadis's correction",
        ["approach"],
        _corrected(coatings.DIMITRIADIS),
        "P = (16/9) E sqrt(R) δ^1.5 (1 + 1.133 χ + 1.283 χ² + 0.769 χ³ + 0.0975 χ⁴), with χ = sqrt(R δ) / t",
        "Dimitriadis and co-authors, Biophys. J. 82, 2002, 2798",
        "second-hand",
        _SOFT_SAMPLE,
        math=[_series(coatings.DIMITRIADIS)],
    ),
    Formula(
        "garcia",
        "Garcia's correction",
        ["approach"],
        _corrected(coatings.GARCIA),
        "P = (16/9) E sqrt(R) δ^1.5 (1 + 1.133 χ + 1.497 χ² + 1.469 χ³ + 0.755 χ⁴), with χ = sqrt(R δ) / t",
        "Garcia and Garcia, Biophys. J. 114, 2018, 2923",
        "second-hand",
        _SOFT_SAMPLE,
        math=[_series(coatings.GARCIA)],
    ),
]
