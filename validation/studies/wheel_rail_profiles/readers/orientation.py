"""The unit and the directions of a profile, from its format, its shape or the user. What none settles is refused."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from meshes.curve import Curve, chord_lengths
from meshes.mesh import Floats
from validation.studies.wheel_rail_profiles.readers.formats import Part, RawProfile
from validation.studies.wheel_rail_profiles.readers.smoothing import cleaned, smoothed

UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4}
TAPE_CIRCLE = 70.0
"""From the flange back, in mm."""
# Widths in mm that settle the unit. Each range is narrower than the step from cm to inches.
_WIDTHS = {"rail": (40.0, 100.0), "wheel": (70.0, 175.0)}

_LOWEST_FLANGE = 12.0  # mm; a chamfer is lower, and a tram's flange higher
_NARROW = 0.04  # of the width: more than a face of the rim covers, and less than a flange's tip
_CLEARLY_MORE = 1.3
_ASIDE = 0.2  # of the width: how far from the middle a flange lies at least
_SYMMETRIC = 0.05  # mm by which a rail's two halves may differ
_NEAR_AN_END = 0.1  # mm of height; the image of a point this low may lie beyond the other end
_OFF_CENTRE = 0.5  # mm by which the axis may miss the middle, where one side reaches further down
_NEAR_THE_BACK = 2.0  # mm; a file that ends this near to where its origin puts the flange back has reached it
_RISEN = 1 / 3  # of the flange's height; a trace that has climbed less from the tip has not reached the back
_STEEP = np.tan(np.radians(80))  # only the back's plane face is steeper than this
_ON_THE_FACE = 3.0  # mm of height over which that is measured


@dataclass(frozen=True)
class Overrides:
    """The user's word on a file: its unit, where its z points, and at which end of its y the track's centre lies."""

    unit: str = "auto"
    z: str = "auto"
    inner_side: str = "auto"


@dataclass(frozen=True, eq=False)
class Oriented:
    """A profile in our own axes, and what was assumed to get it there."""

    points: Floats
    notes: list[str]


def orient(raw: RawProfile, part: Part, overrides: Overrides) -> Oriented:
    """Points in mm, with z up and y toward the field side, in the order of the file."""
    if raw.part not in (None, part):
        raise ValueError(f"is a {raw.part} profile, not a {part} profile; the two paths may be swapped")
    scale, notes = _unit(raw, part, overrides.unit)
    points = raw.points * scale
    if not 10 <= np.ptp(points[:, 0]) <= 400:
        raise ValueError(
            f"is {np.ptp(points[:, 0]):.3g} mm wide, which no {part} is; check its unit, or set {part}_unit"
        )
    if chord_lengths(points)[-1] > 3 * chord_lengths(points[np.argsort(points[:, 0])])[-1]:
        points, notes = points[np.argsort(points[:, 0])], [*notes, "rows out of order, and sorted by y"]
    z, why = (overrides.z, "as given") if overrides.z != "auto" else _z_direction(points, part, raw.oriented)
    points = points * [1, 1 if z == "up" else -1]
    side, reason = (
        (overrides.inner_side, "as given")
        if overrides.inner_side != "auto"
        else _inner_side(points, part, raw.oriented)
    )
    inner = "flange" if part == "wheel" else "gauge side"
    return Oriented(
        points * [1 if side == "negative" else -1, 1], [*notes, f"z {z} ({why})", f"{inner} at {side} y ({reason})"]
    )


def _unit(raw: RawProfile, part: Part, given: str) -> tuple[float, list[str]]:
    if given != "auto":
        return UNITS[given], [f"in {given} (as given)"]
    if raw.unit is not None:
        return raw.unit, []
    width, (low, high) = np.ptp(raw.points[:, 0]), _WIDTHS[part]
    for name, size in UNITS.items():
        if low <= width * size <= high or (name in ("mm", "m") and low / 2 <= width * size <= 2 * high):
            return size, [f"in {name} (from its width)"]
    raise ValueError(f"is {width:.3g} wide, which fits no usual unit; set {part}_unit to one of {', '.join(UNITS)}")


def _evenly(points: Floats) -> tuple[Floats, Floats]:
    """The profile at even steps in y, so that dense points count for no more than sparse ones."""
    y, z = points[np.argsort(points[:, 0])].T
    even = np.linspace(y[0], y[-1], 401)
    return even, np.interp(even, y, z)


def _flange(points: Floats) -> Floats | None:
    """(y, z) of the flange's tip, from the middle of the profile and the level of the tread."""
    y, z = _evenly(points)
    height = z - np.median(z)
    # A trace may run far along a face of the rim. But a face is narrow, and a flange is not.
    below, above = np.abs(np.quantile(height, [_NARROW, 1 - _NARROW]))
    sign = 1 if above > below else -1
    tip = np.argmax(sign * height)
    stands_out = abs(height[tip]) > _LOWEST_FLANGE and max(below, above) > _CLEARLY_MORE * min(below, above)
    is_aside = abs(y[tip] - y.mean()) > _ASIDE * np.ptp(y)
    return np.array([y[tip] - y.mean(), height[tip]]) if stands_out and is_aside else None


def _z_direction(points: Floats, part: Part, declared: bool) -> tuple[str, str]:
    if declared:
        return "down", "by the format"
    if part == "wheel":
        if (tip := _flange(points)) is None:
            raise ValueError("shows no flange, so its directions cannot be told; set wheel_z and wheel_inner_side")
        return "down" if tip[1] > 0 else "up", "from the flange"
    if np.ptp(points[:, 1]) > 0.9 * np.ptp(points[:, 0]):
        raise ValueError("is too tall for a rail's head; put y before z, cut it down to the head, or set rail_z")
    y, z = _evenly(points)
    bulge = z - np.interp(y, y[[0, -1]], z[[0, -1]])
    if abs(bulge.mean()) < max(0.9 * np.abs(bulge).mean(), 0.05):
        raise ValueError("does not bulge one way like a rail's head, so up cannot be told from down; set rail_z")
    return "up" if bulge.mean() > 0 else "down", "from the crown"


def _inner_side(points: Floats, part: Part, declared: bool) -> tuple[str, str]:
    tip = _flange(points) if part == "wheel" else None
    if tip is not None:
        if tip[1] > 0:
            raise ValueError("has its flange pointing up, away from the rail; check wheel_z")
        return "negative" if tip[0] < 0 else "positive", "from the flange"
    if declared:
        return "negative", "by the format"
    if part == "wheel":
        raise ValueError("shows no flange, so its inner side cannot be told; set wheel_inner_side")
    # Cant and wear both lower the gauge side, which moves the highest point toward the field.
    y, z = _evenly(points)
    offset = y[z > z.max() - 0.1].mean() - y.mean()
    if abs(offset) > 1.5:
        return "negative" if offset > 0 else "positive", "the lower side, as cant and wear leave it"
    if _is_symmetric(points):
        return "negative", "either, as it is symmetric"
    raise ValueError(
        "is neither symmetric nor clearly lower on one side, so its gauge side cannot be told; set rail_inner_side"
    )


def _is_symmetric(points: Floats) -> bool:
    """Whether one half's points, mirrored, lie on the curve through the other's. The sparser half fits the better."""
    points = cleaned(points)
    curve, middle = Curve(smoothed(points, 0)), points[[0, -1], 0].mean()
    shared = points[points[:, 1] >= points[[0, -1], 1].max() + _NEAR_AN_END]

    def misfit(axis: float, half: Floats) -> float:
        return float(np.abs(curve.project(half * [-1, 1] + [2 * axis, 0])[1]).max())

    halves = shared[shared[:, 0] < middle], shared[shared[:, 0] > middle]
    bounds = middle - _OFF_CENTRE, middle + _OFF_CENTRE
    return any(len(half) and minimize_scalar(misfit, bounds=bounds, args=(half,)).fun < _SYMMETRIC for half in halves)


def flange_back(points: Floats) -> tuple[float, str]:
    """Its y on an oriented wheel, from an origin on it or on the tape circle, or from a trace that runs up its face."""
    end = float(points[:, 0].min())
    origins = {-TAPE_CIRCLE: "on the tape circle, 70 mm from the flange back", 0.0: "on the flange back"}
    if (flange := _flange(points)) is not None:
        tip = points[np.argmin(points[:, 1])]
        back = points[points[:, 0] <= tip[0]]
        back = back[np.argsort(back[:, 1])]
        has_risen = back[-1, 1] - tip[1] > _RISEN * abs(flange[1])
        for place, origin in origins.items():
            if has_risen and abs(end - place) < _NEAR_THE_BACK:
                return place, f"origin {origin}"
        run = np.interp(back[-1, 1] - _ON_THE_FACE, back[:, 1], back[:, 0]) - back[-1, 0]
        if has_risen and _STEEP * abs(run) < _ON_THE_FACE:
            return end, "flange back at the innermost point, where the trace runs along its face"
    raise ValueError(
        f"does not reach the back of a flange: it ends at y = {end:.4g} mm, and cannot be placed. Set "
        "flange_back_position to 0 if its origin is on the flange back, to 70 if it is on the tape circle, or else "
        "to the distance from the origin inward to the flange back"
    )
