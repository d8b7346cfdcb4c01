"""Curves that a drawing gives as many short chords, as programs without arcs export them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from meshes.custom.region import Loop, Region, checked_region
from meshes.custom.sides import Arc, Side, equally_far, spline_through, turn_between
from meshes.mesh import Floats, place_in_words

_FEWEST_CHORDS = 4
_SHARPEST, _FLATTEST = math.radians(31), math.radians(0.05)  # a turn between chords; a dodecagon has 30°
_UNEVEN = 2.5  # an edge this many times as long as the chord beside it is a straight of its own
_ON_THE_CIRCLE = 1e-3  # of its radius: what rounded coordinates explain


@dataclass(frozen=True, eq=False)
class _Chords:
    """A run of them. `first` is the number of its first side in the loop."""

    first: int
    sides: list[Side]

    @cached_property
    def corners(self) -> Floats:
        return np.array([self.sides[0].start, *(side.end for side in self.sides)])

    @cached_property
    def circle(self) -> tuple[Floats, float] | None:
        """The centre and radius, if the corners lie on one. |x|² = 2 c·x + r² - |c|² is linear in the unknowns."""
        middle = self.corners.mean(axis=0)
        points = self.corners - middle
        centre = np.linalg.lstsq(np.c_[2 * points, np.ones(len(points))], (points**2).sum(axis=1))[0][:2]
        radii = np.linalg.norm(points - centre, axis=1)
        reach = min(radii.mean(), np.ptp(points, axis=0).max())
        return (middle + centre, float(radii.mean())) if np.ptp(radii) < _ON_THE_CIRCLE * reach else None

    def __str__(self) -> str:
        start = f"{len(self.sides)} straight edges from {place_in_words(self.corners[0])} are facets of"
        if self.circle is None:
            return f"{start} a smooth curve"
        return f"{start} a circle of radius {self.circle[1]:.5g} mm about {place_in_words(self.circle[0])}"

    def smoothed(self) -> Side:
        name, start, end = self.sides[0].name, self.corners[0], self.corners[-1]
        if self.circle is None:
            return spline_through(name, self.corners)
        spokes = self.corners - self.circle[0]
        sweep = sum(map(turn_between, spokes[:-1], spokes[1:]))
        if np.array_equal(start, end):
            start = self.circle[0] + self.circle[1] * spokes[0] / np.linalg.norm(spokes[0])
            return Arc(start, start, self.circle[0], math.copysign(math.tau, sweep)).side(name)
        centre = equally_far(self.circle[0], start, end)
        missing = turn_between(Arc(start, end, centre, sweep).at(1) - centre, end - centre)
        return Arc(start, end, centre, sweep + missing).side(name)


def faceted_curves(region: Region) -> list[str]:
    """Each run of chords, in words."""
    return [str(run) for loop in region.loops for run in _runs(loop)]


def without_facets(region: Region) -> Region:
    """Each run of chords becomes the arc through its corners, or else the spline."""
    loops = []
    for loop in region.loops:
        sides: list[Side | None] = list(loop)
        for run in _runs(loop):
            for number in range(run.first, run.first + len(run.sides)):
                sides[number % len(loop)] = None
            sides[run.first] = run.smoothed()
        loops.append([side for side in sides if side is not None])
    return checked_region(loops)


def _runs(loop: Loop) -> Iterator[_Chords]:
    starts = [number for number, side in enumerate(loop) if not _goes_on(loop[number - 1], side)] or [0]
    for first, last in zip(starts, [*starts[1:], starts[0] + len(loop)], strict=True):
        if last - first >= _FEWEST_CHORDS:
            yield _Chords(first, [*loop, *loop][first:last])


def _goes_on(before: Side, after: Side) -> bool:
    if not (before.is_line and after.is_line and before.name == after.name):
        return False
    chords = before.end - before.start, after.end - after.start
    shorter, longer = sorted(np.linalg.norm(chords, axis=1))
    return bool(_FLATTEST < abs(turn_between(*chords)) < _SHARPEST and longer < _UNEVEN * shorter)
