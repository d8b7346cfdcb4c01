"""An external spur tooth as a rack cutter with a rounded tip generates it.

Lengths are in modules and angles in radians. The gear's centre is the origin and the tooth stands on the y axis.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq

Floats = NDArray[np.float64]


def involute(angle: float) -> float:
    """inv t = tan t - t.

    >>> round(involute(math.radians(20)), 6)
    0.014904
    """
    return math.tan(angle) - angle


def largest_tool_tip_radius(pressure_angle: float, dedendum: float) -> float:
    """The radius at which the two roundings of the cutter's tip meet.

    >>> round(largest_tool_tip_radius(math.radians(20), 1.25), 3)
    0.472
    """
    return (
        (math.pi / 4 - dedendum * math.tan(pressure_angle)) * math.cos(pressure_angle) / (1 - math.sin(pressure_angle))
    )


@dataclass(frozen=True)
class FilletPoint:
    """x is the half thickness; `slope` is the angle of the tangent to the tooth's centre line."""

    x: Floats
    y: Floats
    slope: Floats
    curvature: Floats


@dataclass(frozen=True)
class Tooth:
    """Raises ValueError for a tooth that cannot be cut. Thinning is made by feeding the cutter deeper."""

    teeth: int
    profile_shift: float = 0.0
    pressure_angle: float = math.radians(20)
    addendum: float = 1.0
    dedendum: float = 1.25
    tool_tip_radius: float = 0.38
    thinning: float = 0.0
    tip_diameter: float | None = None

    def __post_init__(self) -> None:
        largest = largest_tool_tip_radius(self.pressure_angle, self.dedendum)
        if largest < 0:
            raise ValueError(
                "the cutter's tooth is pointed before it reaches the root: reduce dedendum or pressure_angle"
            )
        if self.tool_tip_radius > largest + 1e-9:
            raise ValueError(
                f"tool_tip_radius {self.tool_tip_radius:g} does not fit on the cutter's tip: "
                f"use at most {math.floor(largest * 1e4) / 1e4:g} modules"
            )
        if self.root_radius <= 0:
            raise ValueError("the tooth is fully undercut, down to the gear's centre: raise teeth or profile_shift")
        if self.tip_radius <= max(self.base_radius, self.form_radius):
            cause = "is fully undercut" if self.undercut else "ends below its flank"
            raise ValueError(f"the tooth {cause}, so no involute is left: raise profile_shift, teeth or tip_diameter")
        if self.fillet(self.fillet_parameters(200)).x.min() <= 0:
            raise ValueError("the tooth is fully undercut, its two fillets cross: raise teeth or profile_shift")
        if self.half_angle(self.tip_radius) <= 0:
            raise ValueError(
                "the tooth is pointed below its tip circle: reduce profile_shift, addendum or tip_diameter"
            )

    @property
    def pitch_radius(self) -> float:
        return self.teeth / 2

    @property
    def base_radius(self) -> float:
        return self.pitch_radius * math.cos(self.pressure_angle)

    @property
    def tip_radius(self) -> float:
        standard = self.pitch_radius + self.addendum + self.profile_shift
        return standard if self.tip_diameter is None else self.tip_diameter / 2

    @property
    def generating_shift(self) -> float:
        return self.profile_shift - self.thinning / (2 * math.tan(self.pressure_angle))

    @property
    def root_radius(self) -> float:
        return self.pitch_radius - self.dedendum + self.generating_shift

    @property
    def height(self) -> float:
        return self.tip_radius - self.root_radius

    @property
    def rounding_depth(self) -> float:
        """How far below the rolling line the centre of the cutter's rounding lies."""
        return self.dedendum - self.generating_shift - self.tool_tip_radius

    @property
    def undercut(self) -> bool:
        sine = math.sin(self.pressure_angle)
        return self.rounding_depth + self.tool_tip_radius * sine > self.pitch_radius * sine**2

    def half_angle(self, radius: float) -> float:
        """The angle from the centre line to the involute, at a radius."""
        alpha = self.pressure_angle
        on_pitch = (math.pi / 2 + 2 * self.generating_shift * math.tan(alpha)) / self.teeth
        return on_pitch + involute(alpha) - involute(math.acos(min(self.base_radius / radius, 1)))

    def fillet(self, parameter: ArrayLike) -> FilletPoint:
        """The trochoid, by the angle between the cutter's normal and its rolling line: 90° at the root circle."""
        angle, alpha = np.asarray(parameter, dtype=float), self.pressure_angle
        radius, depth, rounding = self.pitch_radius, self.rounding_depth, self.tool_tip_radius
        offset = math.pi / 4 + (self.dedendum - rounding) * math.tan(alpha) + rounding / math.cos(alpha)
        roll, reach = (offset + depth / np.tan(angle)) / radius, depth / np.sin(angle) + rounding
        slope, spread = angle - roll, np.sin(angle) * (radius * np.sin(angle) ** 2 + depth)
        return FilletPoint(
            radius * np.sin(roll) - reach * np.cos(slope),
            radius * np.cos(roll) - reach * np.sin(slope),
            slope,
            spread / np.maximum(rounding * spread + depth**2, 1e-300),
        )

    @cached_property
    def form_parameter(self) -> float:
        """The fillet's parameter where it meets the involute: tangentially, or at a corner if undercut."""
        if not self.undercut:
            return self.pressure_angle

        def radius(parameter: float) -> float:
            point = self.fillet(parameter)
            return math.hypot(point.x, point.y)

        def outside_involute(parameter: float) -> float:
            point = self.fillet(parameter)
            return math.atan2(point.x, point.y) - self.half_angle(radius(parameter))

        start = self.pressure_angle
        if radius(start) <= self.base_radius:  # undercut by less than round-off
            return start
        on_base = brentq(lambda parameter: radius(parameter) - self.base_radius, start, math.pi / 2)
        crosses = outside_involute(start) > 0 > outside_involute(on_base)
        return brentq(outside_involute, start, on_base) if crosses else on_base

    @property
    def form_radius(self) -> float:
        """Where the involute begins."""
        point = self.fillet(self.form_parameter)
        return math.hypot(point.x, point.y)

    def fillet_parameters(self, count: int) -> Floats:
        """Parameters from the root circle up to the flank, evenly spread in length and in turning."""
        fine = np.linspace(math.pi / 2, self.form_parameter, 2000)
        point = self.fillet(fine)
        steps = np.hypot(np.diff(point.x), np.diff(point.y))
        progress = np.cumsum([0, *(steps / steps.sum() + 1 / len(steps))])
        return np.interp(np.linspace(0, progress[-1], count), progress, fine)

    def flank(self, low: float, high: float, count: int) -> Floats:
        """Points (count, 2) of the involute between two radii, evenly spread along it."""
        radii = np.sqrt(np.linspace(low**2, high**2, count))
        angles = np.array([self.half_angle(radius) for radius in radii])
        return radii[:, None] * np.column_stack([np.sin(angles), np.cos(angles)])
