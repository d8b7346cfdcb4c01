"""Local root stress of a spur tooth by Verkhovsky's hypothesis of broken sections.

Source: Nevdakha, Lushnikov, Pukalov and Nevdakha, on the bending strength of spur gear teeth by local stresses.
Lengths are in modules, and stresses in units of F_t / (b m).
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize_scalar

from analytic.gear.cutters import Floats
from analytic.gear.load import Load


def section_factor(half_thickness: float, slope: float, curvature: float) -> float:
    """H = x² l / (2 ρ I), with l = x / cos γ and I = (l + ρ)² ln((l + ρ)/ρ) - l (l + ρ) - l²/2.

    Reconstructed from the paper's own integral. A straight flank gives the beam's 1.5 cos²γ:

    >>> round(section_factor(1, 0, 0), 6)
    1.5
    """
    ratio = half_thickness / math.cos(slope) * curvature  # l / ρ
    if abs(ratio) < 0.05:  # the closed form cancels to nothing here
        integral = sum(2 * (-ratio) ** n / ((n + 1) * (n + 2) * (n + 3)) for n in range(12))
    else:
        integral = ((1 + ratio) ** 2 * math.log1p(ratio) - ratio - 1.5 * ratio**2) / ratio**3
    return math.cos(slope) ** 2 / (2 * integral)


@dataclass(frozen=True)
class BrokenSection:
    """The section from a fillet point A along its normal to D on the centre line; `arm` is OD."""

    half_thickness: float
    slope: float
    curvature: float
    arm: float
    factor: float
    bending: float
    compression: float
    nominal: float
    """The beam stress on the plane section through A, with the same load."""

    @property
    def length(self) -> float:
        return self.half_thickness / math.cos(self.slope)

    @property
    def stress(self) -> float:
        """σ_F = σ_bend - σ_comp."""
        return self.bending - self.compression

    @property
    def form_factor(self) -> float:
        """The paper's Y_F, the reciprocal of ISO's convention."""
        return 1 / self.stress

    @property
    def concentration(self) -> float:
        """The theoretical concentration factor K_T: the local stress over the nominal one."""
        return self.stress / self.nominal

    def stress_below(self, depth: float) -> float:
        """σ(a) = σ_bend (l - a)/l · ρ/(ρ + a), at a depth a along AD. As printed, it leaves out the compression."""
        return self.bending * (1 - depth / self.length) / (1 + depth * self.curvature)


def broken_section(load: Load, parameter: float) -> BrokenSection:
    """σ_bend = q cos α_x · OD · H / x² and σ_comp = q sin α_x cos²γ / (2x), at one point of the fillet."""
    point = load.tooth.fillet(parameter)
    x, slope, curvature = float(point.x), float(point.slope), max(float(point.curvature), 0.0)
    across, along = (part(load.angle) / math.cos(load.tooth.pressure_angle) for part in (math.cos, math.sin))
    height = load.apex - float(point.y)
    arm, factor = height + x * math.tan(slope), section_factor(x, slope, curvature)
    return BrokenSection(
        x,
        slope,
        curvature,
        arm,
        factor,
        bending=across * arm * factor / x**2,
        compression=along * math.cos(slope) ** 2 / (2 * x),
        nominal=1.5 * across * height / x**2 - along / (2 * x),
    )


def has_section(load: Load, parameters: Floats) -> NDArray[np.bool_]:
    """At the very root of a ring, the fillet's normal leads away from the tooth's centre line."""
    return load.tooth.fillet(parameters).slope < math.pi / 2


@lru_cache(maxsize=1)  # three formulas ask for it in turn
def critical_section(load: Load) -> BrokenSection:
    """The section with the largest local stress.

    >>> from analytic.gear.tooth import Tooth
    >>> round(critical_section(Load(Tooth(25), 13.5)).stress, 2)
    3.6
    """
    grid = load.tooth.fillet_parameters(40)
    grid = grid[has_section(load, grid)]
    top = max(range(len(grid)), key=lambda i: broken_section(load, float(grid[i])).stress)
    bounds = grid[min(top + 1, len(grid) - 1)], grid[max(top - 1, 0)]
    best = minimize_scalar(lambda w: -broken_section(load, w).stress, bounds=sorted(bounds), options={"xatol": 1e-6}).x
    return broken_section(load, best)


CORRECTION_TEETH = (12, 150)
CORRECTION_SHIFTS = (-0.3, 0.6)
CORRECTION_WIDTHS = (1, 30)  # modules


def fitted_correction(teeth: float, profile_shift: float) -> float:
    """The factor that brings the broken-section root stress to that of plane finite elements.

    A solid tooth's peak is higher, so this is unsafe for a real part: use `solid_correction` there.

    K = 1.0914 + 0.385/√z - 1.610/z + x (-0.0958 + 0.438/√z - 0.0836 x)

    Holds for 12 to 150 teeth and shifts of -0.3 to +0.6, on a solid gear cut by the standard 20° rack (tool tip radius
    0.38) and loaded at its full tip. Source: this project's fit to 96 FE cases, reports/maps/gear-correction.toml.

    >>> round(fitted_correction(25, 0), 3)
    1.104
    """
    root = math.sqrt(teeth)
    return 1.0914 + 0.385 / root - 1.610 / teeth + profile_shift * (-0.0958 + 0.438 / root - 0.0836 * profile_shift)


def solid_correction(teeth: float, profile_shift: float, width: float) -> float:
    """The factor that brings the broken-section root stress to the peak in a solid tooth, `width` modules wide.

    K = (1.1427 + 0.355/√z - 1.725/z + x (-0.1166 + 0.618/√z - 0.092 x)) (1 + 0.0458 exp(-(ln(b / 4.37 m) / 0.691)²))

    The second bracket is the bulge of the face, which is largest at about 4 modules. It holds for the teeth of
    `fitted_correction`, 1 to 30 modules wide, with a Poisson's ratio of 0.3, and errs on both sides. Source: this
    project's fit, whose errors are in reports/maps/gear-solid-correction.md.

    >>> round(solid_correction(25, 0, 4), 3)
    1.196
    """
    root = math.sqrt(teeth)
    of_shift = profile_shift * (-0.1166 + 0.618 / root - 0.092 * profile_shift)
    of_section = 1.1427 + 0.355 / root - 1.725 / teeth + of_shift
    return of_section * (1 + 0.0458 * math.exp(-((math.log(width / 4.37) / 0.691) ** 2)))


def root_stress(force: float, face_width: float, module: float, form_factor: float, load_factor: float = 1.0) -> float:
    """σ_F = F_t K / (b m Y_F) [MPa], from N and mm.

    >>> root_stress(5000, 40, 4, 0.25)
    125.0
    """
    return force * load_factor / (face_width * module * form_factor)


def effective_form_factor(form_factor: float, theoretical: float, effective: float) -> float:
    """Y'_F = Y_F K_T / K_σ, for a material that feels less than the whole notch. Reconstructed from a damaged line.

    >>> effective_form_factor(0.25, 2.0, 1.6)
    0.3125
    """
    return form_factor * theoretical / effective


def effective_concentration(theoretical: float, notch_sensitivity: float) -> float:
    """K_σ = 1 + q (K_T - 1): the usual definition of the notch sensitivity q, which the paper leaves to the reader.

    >>> effective_concentration(2.0, 0.5)
    1.5
    """
    return 1 + notch_sensitivity * (theoretical - 1)
