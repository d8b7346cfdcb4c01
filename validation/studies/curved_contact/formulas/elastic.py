"""Hertz's theory, and the short ways to its ellipse."""

from collections.abc import Callable
from dataclasses import asdict

from analytic.contact import ellipse_fits, hertz_stress
from analytic.contact.hertz import EllipticContact
from validation.core.study import Formula, Limit, Prediction
from validation.studies._wheel.patch import LARGE_PATCH
from validation.studies.curved_contact.parameters import CurvedParameters


def _yields(case: CurvedParameters) -> bool:
    return max(case.overloads.values(), default=0) > 1


def _hertz(case: CurvedParameters) -> Prediction:
    contact = case.hertz
    values = {
        "peak_pressure": contact.peak_pressure,
        "semi_minor": min(case.hertz_axes),
        "max_von_mises": max(hertz_stress.max_von_mises(contact, face.poisson_ratio).stress for face in case.faces),
    }
    if isinstance(contact, EllipticContact):
        values |= {"semi_major": max(case.hertz_axes), "approach": contact.approach}
    return Prediction(values, {"contact_modulus": case.contact_modulus, "patch_over_radius": case.patch_share})


def _fitted(fit: Callable[[float, float, float, float], ellipse_fits.Ellipse]) -> Callable[..., Prediction]:
    def predict(case: CurvedParameters) -> Prediction:
        if case.length or case.layer or (case.state == "axisymmetric" and _yields(case)):
            return Prediction({})
        along, across = case.curvatures
        found = asdict(fit(case.force, 1 / along, 1 / across, case.contact_modulus))
        return Prediction({name: value for name, value in found.items() if value is not None})

    return predict


def _ratio_up_to(largest: float) -> Limit[CurvedParameters]:
    text = f"effective radii that differ at most {largest:g} times"
    return Limit(text, lambda case, _: max(case.curvatures) <= largest * min(case.curvatures))


SMALL = Limit[CurvedParameters]("semi-axes at most 0.1 of the radii", lambda case, _: case.patch_share <= LARGE_PATCH)
ELASTIC = Limit[CurvedParameters]("no yield", lambda case, _: not _yields(case))
_BARE = Limit[CurvedParameters]("no coating", lambda case, _: case.layer is None)
_ELLIPSE = ["peak_pressure", "semi_major", "semi_minor"]

FORMULAS = [
    Formula(
        "hertz",
        "Hertz's contact",
        [*_ELLIPSE, "approach", "max_von_mises"],
        _hertz,
        "p0 = 3 P / (2π a b), with a, b and δ from elliptic integrals; on a line p0 = sqrt(P E* / (π L R))",
        "Hertz, J. reine angew. Math. 92, 1882, 156; in Johnson, Contact Mechanics, Cambridge, 1985, chapter 4",
        "derived",
        [SMALL, ELASTIC, _BARE],
        math=[r"p_0 = \frac{3 P}{2 \pi a b}"],
        remark="With exact elliptic integrals. A coated body is taken to be all of its coating.",
    ),
    Formula(
        "brewe_hamrock",
        "Brewe and Hamrock, 1977",
        [*_ELLIPSE, "approach"],
        _fitted(ellipse_fits.brewe_hamrock),
        "Hertz with a/b = 1.0339 α^0.636, E = 1.0003 + 0.5968/α and K = 1.5277 + 0.6023 ln α",
        "Brewe and Hamrock, J. Lubr. Technol. 99, 1977, 485",
        "second-hand",
        [SMALL, ELASTIC, _ratio_up_to(100)],
        math=[r"a / b = 1.0339 \alpha^{0.636}"],
        remark="With like fits for Hertz's two elliptic integrals.",
    ),
    Formula(
        "hamrock_brewe",
        "Hamrock and Brewe, 1983",
        [*_ELLIPSE, "approach"],
        _fitted(ellipse_fits.hamrock_brewe),
        "Hertz with a/b = α^(2/π), E = 1 + (π/2 - 1)/α and K = π/2 + (π/2 - 1) ln α; recalled",
        "Hamrock and Brewe, J. Lubr. Technol. 105, 1983, 171",
        "second-hand",
        [SMALL, ELASTIC, _ratio_up_to(100)],
        math=[r"a / b = \alpha^{2 / \pi}"],
        remark="Recalled, as are its fits for the integrals.",
        caveat="recalled",
    ),
    Formula(
        "greenwood",
        "Greenwood's mild ellipse",
        _ELLIPSE,
        _fitted(ellipse_fits.greenwood),
        "a/b = α^(2/3); p0 and sqrt(a b) as for a sphere of radius cbrt(2 Rx² Ry² / (Rx + Ry)); recalled",
        "Greenwood, J. Tribol. 107, 1985, 501",
        "second-hand",
        [SMALL, ELASTIC, _ratio_up_to(25)],
        math=[r"a / b = \alpha^{2 / 3}"],
        remark="The area is that of a sphere of a mean radius. Recalled; the limit on the radii is ours.",
        caveat="recalled",
    ),
]
