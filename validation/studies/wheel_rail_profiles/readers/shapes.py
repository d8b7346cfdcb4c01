"""Profiles built from their dimensions."""

import math
from collections.abc import Sequence

import numpy as np

from meshes.mesh import Floats
from validation.studies.wheel_rail_profiles.readers.orientation import TAPE_CIRCLE
from validation.studies.wheel_rail_profiles.readers.smoothing import STEP

FLANGE_ANGLE, FLANGE_HEIGHT, FLANGE_THICKNESS = math.radians(70), 28.0, 32.5
THROAT_RADIUS, TIP_RADIUS, WHEEL_WIDTH = 15.0, 11.0, 135.0
SIDE_ANGLE, HEAD_DEPTH = math.radians(87), 36.0


class _Pen:
    """Draws lines and arcs toward +y; its slope is the angle by which it points down."""

    def __init__(self, slope: float) -> None:
        self.points, self.slope = np.zeros((1, 2)), slope

    def line(self, length: float) -> None:
        along = np.linspace(0, length, int(length / STEP) + 2)[1:]
        self._add(np.outer(along, [math.cos(self.slope), -math.sin(self.slope)]))

    def line_down_to(self, depth: float) -> None:
        if (length := (depth + self.points[-1, 1]) / math.sin(self.slope)) > STEP:
            self.line(length)

    def arc(self, radius: float, slope: float) -> None:
        angles = np.linspace(self.slope, slope, int(radius * abs(slope - self.slope) / STEP) + 2)
        circle = math.copysign(radius, slope - self.slope) * np.column_stack([np.sin(angles), np.cos(angles)])
        self._add(circle[1:] - circle[0])
        self.slope = slope

    def _add(self, offsets: Floats) -> None:
        self.points = np.vstack([self.points, self.points[-1] + offsets])


def coned_wheel(conicity: float) -> Floats:
    """A straight tread of this slope, with a throat of 15 mm into a flange of 70°, 28 mm high and 32.5 mm thick."""
    start = 0.0
    for _ in range(8):  # where the throat begins follows from the thickness, which is measured 10 mm below the tread
        pen = _Pen(math.atan(conicity))
        pen.points = np.array([[1, -conicity]]) * (TAPE_CIRCLE - WHEEL_WIDTH)
        pen.line((start - pen.points[0, 0]) * math.hypot(1, conicity))
        pen.arc(THROAT_RADIUS, FLANGE_ANGLE)
        start += TAPE_CIRCLE - FLANGE_THICKNESS - np.interp(10, -pen.points[:, 1], pen.points[:, 0])
    pen.line_down_to(FLANGE_HEIGHT - TIP_RADIUS * (1 - math.cos(FLANGE_ANGLE)))
    pen.arc(TIP_RADIUS, -FLANGE_ANGLE)
    pen.line((TAPE_CIRCLE - pen.points[-1, 0]) / math.cos(FLANGE_ANGLE))
    return pen.points[::-1] * [-1, 1]


def rail_of_arcs(radii: Sequence[float], ends: Sequence[float]) -> Floats:
    """A symmetric head of tangent arcs, crown first. Each but the last ends at the given distance from the middle."""
    if len(ends) != len(radii) - 1:
        raise ValueError("rail_arc_ends: give one value fewer than rail_radii has")
    pen = _Pen(0.0)
    for radius, end in zip(radii, ends, strict=False):
        if radius == math.inf and end > pen.points[-1, 0]:
            pen.line((end - pen.points[-1, 0]) / math.cos(pen.slope))
            continue
        sine = math.sin(pen.slope) + (end - pen.points[-1, 0]) / radius
        if not math.sin(pen.slope) < sine < math.sin(SIDE_ANGLE):
            raise ValueError(
                f"rail_arc_ends: the arc of radius {radius:g} cannot end at {end:g} mm; let the ends rise, within "
                "reach of each arc"
            )
        pen.arc(radius, math.asin(sine))
    if not 8 <= pen.points[-1, 0] + radii[-1] * (1 - math.sin(pen.slope)) <= 100:
        raise ValueError("rail_radii: the head would not be 16 to 200 mm wide; the last radius is that of the corner")
    pen.arc(radii[-1], SIDE_ANGLE)
    pen.line_down_to(HEAD_DEPTH)
    return np.vstack([pen.points[:0:-1] * [-1, 1], pen.points])
