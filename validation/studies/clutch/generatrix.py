"""A clutch face as a user gives it, checked and turned into a polyline of (x, radius)."""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from analytic.clutch.torque import working_zones
from analytic.clutch.wedge import SELF_LOCKING_ANGLE, self_locking_boundary
from meshes.mesh import Floats
from meshes.parts.generatrix import Generatrix
from validation.core.units import to_number
from validation.inputs.expressions import Expression

MAX_POINTS = 5000
LOCKING_ANGLE = SELF_LOCKING_ANGLE * (1 - 1e-6)  # so that round-off does not lock parts of a cone of 15°
_SEGMENTS = 1500  # at least so many stand for an expression; the formulas then err by about 1e-7
_ROUND_OFF = 1e-9
_FLATTEST = 1e-3  # the least rise of the radius over the length of the face
_POINTS = "points as [[x, radius], ...]"
_DISC = "a flat disc is two points with one x, like [[0, 40], [0, 60]]"


@dataclass(frozen=True, eq=False)
class ClutchFace:
    """Points in the order of rising radius. `function` is the expression that they sample, if there is one."""

    x: Floats
    radius: Floats
    function: Callable[[float], float] | None = None

    @cached_property
    def face(self) -> Generatrix:
        return Generatrix(np.column_stack([self.radius, np.abs(self.x - self.x[0])]))

    def x_at(self, distances: Floats) -> Floats:
        return np.interp(distances, self.face.distances, self.x)

    @cached_property
    def working_zones(self) -> list[tuple[float, float]]:
        """The stretches of x that do not lock, in rising order."""
        ends = [sorted(map(self._sharpened, zone)) for zone in working_zones(self.x, self.radius, LOCKING_ANGLE)]
        return sorted((start, end) for start, end in ends)

    @property
    def locking_boundaries(self) -> list[float]:
        """Each x at which a working zone meets a part that locks."""
        ends = {end for zone in self.working_zones for end in zone}
        return sorted(ends - {float(self.x[0]), float(self.x[-1])})

    def _sharpened(self, x: float) -> float:
        """The end of a zone, from the expression itself instead of its samples."""
        function, vertex = self.function, int(np.argmin(np.abs(self.x - x)))
        if function is None or not 1 < vertex < len(self.x) - 2:
            return x
        low, high = sorted(self.x[[vertex - 1, vertex + 1]])
        step = 1e-3 * (high - low)
        found = self_locking_boundary(lambda at: (function(at + step) - function(at - step)) / (2 * step), low, high)
        return x if found is None else found


def read_generatrix(given: object) -> str | list[list[float]]:
    """An expression, or points in mm. Points may come as text, as from a cell of a table."""
    if isinstance(given, str) and given.lstrip().startswith("["):
        try:
            given = json.loads(given)
        except (ValueError, RecursionError):
            raise ValueError(f"cannot be read; write {_POINTS}") from None
    if isinstance(given, str):
        if re.match(r"\s*x\s*=[^=]", given):
            raise ValueError(f"must give the radius in terms of x; {_DISC}")
        return re.sub(r"^\s*[yr]\s*(\(\s*x\s*\))?\s*=(?!=)", "", given).strip()
    rows = given.tolist() if isinstance(given, np.ndarray) else given
    if not isinstance(rows, list | tuple) or not all(isinstance(row, list | tuple) and len(row) == 2 for row in rows):
        raise ValueError(f'must be an expression in x, in quotes like "20 + 0.5 * x", or {_POINTS}')
    if not 2 <= len(rows) <= MAX_POINTS:
        raise ValueError(f"needs 2 to {MAX_POINTS} points, not {len(rows)}")
    return [[to_number(value, "mm") for value in row] for row in rows]


@lru_cache(maxsize=8)
def profile_of_expression(text: str, start: float, end: float) -> ClutchFace:
    """Samples are added until no segment is long, which follows a vertical tangent and exposes a jump."""
    expression = Expression(text, ["x"])

    def radius(x: float) -> float:
        try:
            return expression(x=x)
        except ValueError as error:
            inward = {start: 1, end: -1}.get(x)
            if inward and "root" in str(error):  # round-off can put a sphere's pole just outside its domain
                return radius(x + inward * 1e-12 * max(abs(start), abs(end)))
            raise ValueError(f"has no value at x = {x:.6g}: {error}; correct it, or x_start and x_end") from None

    x = np.linspace(start, end, _SEGMENTS + 1)
    y = np.array([radius(value) for value in x.tolist()])
    _refuse_unless_one_face(x, y)
    longest = 2 * (end - start + np.ptp(y)) / _SEGMENTS
    while (coarse := np.flatnonzero(np.hypot(np.diff(x), np.diff(y)) > longest)).size:
        middles = (x[coarse] + x[coarse + 1]) / 2
        stuck = np.diff(x)[coarse] <= 4e-16 * np.abs(middles) + 1e-60 * (end - start)
        if stuck.any() or len(x) > 10 * _SEGMENTS:
            raise ValueError(f"jumps at x = {middles[stuck.argmax()]:.6g}; give a face with a step as {_POINTS}")
        x, y = np.insert(x, coarse + 1, middles), np.insert(y, coarse + 1, [radius(at) for at in middles.tolist()])
    return _profile(x, y, radius)


def profile_of_points(points: Sequence[Sequence[float]], start: float | None, end: float | None) -> ClutchFace:
    """Straight segments through the points, cut to the stretch from `start` to `end` where those are given."""
    x, y = np.array(points, dtype=float).T
    if max(np.abs(x).max(), y.max()) > 1e9:
        raise ValueError("has a point beyond 1e9 mm; check the unit")
    if np.diff(x).min() < 0 < np.diff(x).max():
        raise ValueError("x turns back, which makes an undercut; list the points in their order along the face")
    x, y = (x, y) if x[0] <= x[-1] else (x[::-1], y[::-1])
    low, high = x[0] if start is None else start, x[-1] if end is None else end
    slack = _ROUND_OFF * (np.ptp(x) + np.ptp(y))
    if not x[0] - slack <= low <= high <= x[-1] + slack or (low == high and np.ptp(x) > 0):
        raise ValueError(
            f"the points reach from x = {x[0]:g} to {x[-1]:g}, and x_start and x_end must mark a stretch of that; "
            "correct them or leave them out"
        )
    inside = (low <= x) & (x <= high)
    cut = [(at, np.interp(at, x, y)) for at in (low, high)]
    before, after = cut[:1] if low > x[0] and low not in x else [], cut[1:] if high < x[-1] and high not in x else []
    return _profile(*np.array([*before, *zip(x[inside], y[inside], strict=True), *after]).T)


def _profile(x: Floats, y: Floats, function: Callable[[float], float] | None = None) -> ClutchFace:
    _refuse_unless_one_face(x, y)
    x, y = (x, y) if y[0] < y[-1] else (x[::-1], y[::-1])
    y = np.maximum.accumulate(np.maximum(y, 0))
    distinct = np.r_[True, np.hypot(np.diff(x), np.diff(y)) > _ROUND_OFF * np.ptp(y)]
    x, y = x[distinct], y[distinct]
    if y[1] == 0:
        raise ValueError(f"runs along the axis near x = {x[0]:.6g}; keep only the part with a radius above zero")
    return ClutchFace(x, y, function)


def _refuse_unless_one_face(x: Floats, y: Floats) -> None:
    slack = _ROUND_OFF * np.abs(y).max()
    if y.min() < -slack:
        raise ValueError(
            f"the radius is negative, {y.min():.4g} mm at x = {x[y.argmin()]:.6g}; correct it, or x_start and x_end"
        )
    fallen, risen = np.maximum.accumulate(y) - y > slack, y - np.minimum.accumulate(y) > slack
    if fallen.any() and risen.any():
        turn = x[max(fallen.argmax(), risen.argmax()) - 1]
        raise ValueError(
            f"the radius both rises and falls, turning near x = {turn:.4g}, so an axial force cannot close the whole "
            "face; keep the part on one side of that"
        )
    if np.ptp(y) <= _FLATTEST * np.ptp(x) + slack:
        raise ValueError(
            "the radius hardly changes, and a cylinder cannot carry an axial force: it is self-locking, with no "
            f"finite torque. Give a face that widens; {_DISC}"
        )
