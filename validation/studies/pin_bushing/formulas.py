"""The formulas that are judged, with their sources and ranges."""

import math

from analytic.contact import press_fit
from validation.core.study import Formula, Limit, Prediction
from validation.studies.pin_bushing.parameters import PinParameters


def _hertz(pin: PinParameters) -> Prediction:
    if pin.is_press_fit:
        return Prediction({})
    angle = math.degrees(pin.hertz.half_width / pin.pin_radius)
    return Prediction(
        {"peak_pressure": pin.hertz.peak_pressure, "contact_half_angle": angle}, {"half_width": pin.hertz.half_width}
    )


def _lame(pin: PinParameters) -> Prediction:
    if not pin.is_press_fit:
        return Prediction({})
    peak = press_fit.loaded_fit_peak(pin.fit_pressure, pin.line_load, pin.pin_radius)
    return Prediction({"peak_pressure": peak, "contact_half_angle": 180.0}, {"fit_pressure": pin.fit_pressure})


def _persson(pin: PinParameters) -> Prediction:
    if pin.is_press_fit:
        return Prediction({})
    values = {"peak_pressure": pin.persson.peak_pressure, "contact_half_angle": math.degrees(pin.persson.half_angle)}
    return Prediction(values, {"clearance_parameter": 2 * pin.contact_modulus * pin.radial_clearance / pin.line_load})


_BOTH = ["peak_pressure", "contact_half_angle"]

_PLANE_STRAIN = Limit[PinParameters]("plane strain", lambda pin, _: pin.plane == "strain")
_AS_SOLVED = [_PLANE_STRAIN, Limit[PinParameters]("a housing of 20 radii or more", lambda pin, _: pin.housing >= 20)]
FORMULAS: list[Formula[PinParameters]] = [
    Formula(
        "hertz",
        "Hertz's line contact",
        _BOTH,
        _hertz,
        "p0 = sqrt(Q E* ΔR / (π R (R + ΔR))); α = b / R",
        "Hertz, J. reine angew. Math. 92, 1882, 156; in Johnson, Contact Mechanics, Cambridge, 1985, chapter 4",
        "derived",
        [Limit("half angle at most 20°", lambda _, found: found.values["contact_half_angle"] <= 20), _PLANE_STRAIN],
        math=[r"p_0 = \sqrt{\frac{Q E^* c}{\pi R (R + c)}}", r"\alpha = \frac{2 Q}{\pi p_0 R}"],
    ),
    Formula(
        "persson",
        "Persson's conforming contact",
        _BOTH,
        _persson,
        "E' ΔR / Q = (2 - 2b⁴ - ln(1 + b²)) / (π b² (1 + b²)), b = tan(α/2)",
        "Persson, On the stress distribution of cylindrical elastic bodies in contact, Chalmers, 1964 (recalled)",
        "second-hand",
        [
            *_AS_SOLVED,
            Limit("like materials", lambda pin, _: pin.material == pin.material_2),
            Limit("clearance at most 0.02 of the radius", lambda pin, _: pin.radial_clearance <= 0.02 * pin.pin_radius),
        ],
        math=[r"\frac{2 E^* c}{Q} = \frac{2 - 2 t^4 - \ln(1 + t^2)}{\pi t^2 (1 + t^2)}", r"t = \tan\frac{\alpha}{2}"],
        caveat="recalled",
    ),
    Formula(
        "lame",
        "Lamé's press fit",
        _BOTH,
        _lame,
        "p = δ / (R ((1 + ν1)(1 - 2 ν1) / E1 + (1 + ν2) / E2)) + Q / (π R), while the fit stays closed",
        "Lamé's thick cylinder, with the first harmonic of the load",
        "derived",
        _AS_SOLVED,
        math=[r"p_0 = \frac{-c / R}{\frac{(1 + \nu_1)(1 - 2 \nu_1)}{E_1} + \frac{1 + \nu_2}{E_2}} + \frac{Q}{\pi R}"],
        remark="While the fit stays closed.",
    ),
]
