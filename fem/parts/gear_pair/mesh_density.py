"""Which teeth come near each other in a mesh cycle, and how fine each flank's elements must be."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fem.contact.curves import Track
from fem.errors import SolveError
from fem.parts.gear_pair.kinematics import GearPair, ToothPair
from meshes.mesh import Floats
from meshes.parts.gear_wheel import Marks

_PLACES_IN_A_PITCH = 48
_MAY_TOUCH = 25  # unit approaches: three times what a pair gives way
_WILL_TOUCH = 10
_IN_A_HALF_WIDTH = 3.0  # elements, at scale 1
_BEYOND_THE_PATCH = 1.3  # half-widths each way
FINEST = 0.002
"""Modules, at scale 1. However light the load, only the pitch point and the tips get finer elements."""
_COARSEST = 0.04
_AT_THE_PITCH_POINT = 0.5  # of the size on the flank; it may carry only a share of the load
_SEEN_BY_GMSH, _WIDENING = 0.03, 1.4  # modules; and the factor on the size for each doubling up to that
_AT_A_CORNER = 0.5  # of the size on the flank
_FINEST_AT_A_ROUNDING = 0.04  # the same
_LOAD_AT_A_TIP = 0.4  # its share, as it comes into mesh
_SLIDING_AT_A_TIP = 0.25  # how far it moves on the other flank, for each unit of rolling


@dataclass(frozen=True, eq=False)
class MeshPlan:
    """Pairs may touch between the two places of `reach`. `marks` are those of each gear's working teeth."""

    reach: tuple[float, float]
    marks: tuple[dict[int, Marks], dict[int, Marks]]


@dataclass(frozen=True, eq=False)
class _Stretch:
    """Of a track of the gear on one `side`, with the element size that it needs."""

    side: int
    track: Track
    middle: float
    half_length: float
    size: float

    def points(self) -> Floats:
        ends = self.middle + self.half_length * np.array([-1, 1])
        low, high = np.clip(ends, self.track.start, self.track.end)
        return self.track.curve(np.linspace(low, high, 2 + int((high - low) / self.size)))


def plan_for(pair: GearPair) -> MeshPlan:
    places, facings, gaps = _near_places(pair)
    finest, coarsest = (pair.gears[0].sector.module * size for size in (FINEST, _COARSEST))
    step = places[1] - places[0]
    stretches = [
        (place, _stretches(pair, facing, finest if gap < _WILL_TOUCH * pair.unit_approach else coarsest, step))
        for place, facing, gap in zip(places, facings, gaps, strict=True)
    ]
    stretches.append((pair.reference_place, _at_the_pitch_point(pair)))
    wanted: dict[tuple[int, int], list[Marks]] = defaultdict(list)
    for place, of_place in stretches:
        for stretch in of_place:
            points = pair.stances(place)[stretch.side].unplaced(stretch.points())
            for number in {pair.in_cycle(place + offset)[1] for offset in (-step, 0, step)}:
                wanted[stretch.side, number].append((points, np.full(len(points), stretch.size)))
    numbers = range(pair.in_cycle(places[0])[1], pair.in_cycle(places[-1])[1] + 1)
    first = {number: _thinned(wanted[0, number]) for number in numbers}
    second = {-number: _thinned(wanted[1, number]) for number in numbers}
    return MeshPlan((places[0] - step, places[-1] + step), (first, second))


def _near_places(pair: GearPair) -> tuple[Floats, list[ToothPair], Floats]:
    """The path, and as far beyond as teeth may touch. Each has its gap beyond that of the pair that touches first."""
    step, limit = pair.base_pitch / _PLACES_IN_A_PITCH, _MAY_TOUCH * pair.unit_approach
    half = _PLACES_IN_A_PITCH // 2

    def facing_at(count: int) -> ToothPair:
        return pair.facing(pair.middle + (count + 0.5) * step)

    found = {count: facing_at(count) for count in range(-half, half)}
    first_to_touch = np.array([facing.gap for facing in found.values()])
    farthest = half * (min(abs(gear.sector.teeth) for gear in pair.gears) - 2)
    on_path = (pair.path[1] - pair.middle) / step
    for count, direction in ((half, 1), (-half - 1, -1)):
        while True:
            facing, least = facing_at(count), first_to_touch[(count + half) % _PLACES_IN_A_PITCH]
            if abs(count + 0.5) > on_path and facing.gap > least + limit:
                break
            found[count], count = facing, count + direction
            if abs(count) > farthest:
                raise SolveError("the teeth give way so far that they touch all around the gear; check the load")
    counts = np.array(sorted(found))
    gaps, positions = np.array([found[count].gap for count in counts]), (counts + half) % _PLACES_IN_A_PITCH
    np.minimum.at(first_to_touch, positions, gaps)
    return pair.middle + (counts + 0.5) * step, [found[count] for count in counts], gaps - first_to_touch[positions]


def _half_width(approach: float, curvature: float) -> float:
    """An estimate that only sizes the elements."""
    return math.sqrt(4 * approach / (math.pi * curvature))


def _along(track: Track, point: Floats) -> float:
    return float(track.curve.project(point[None])[0][0])


def _stretches(pair: GearPair, facing: ToothPair, finest: float, step: float) -> Iterator[_Stretch]:
    """Those under one pair's patch while the gears roll on by a step, and finer ones if a tip is in it."""
    sides = (facing.carrier, facing.own[0]), (1 - facing.carrier, facing.opposite)
    middles = [_along(track, facing.point) for _, track in sides]
    curvatures = [float(track.curve.curvature(middle)) for (_, track), middle in zip(sides, middles, strict=True)]
    half_width = _half_width(pair.unit_approach, abs(sum(curvatures)))
    coarsest = pair.gears[0].sector.module * _COARSEST
    size = min(max(half_width / _IN_A_HALF_WIDTH, finest), coarsest)
    for (side, track), middle, curvature in zip(sides, middles, curvatures, strict=True):
        travel = step / max(abs(curvature * pair.gears[side].base_radius), 1)
        yield _Stretch(side, track, middle, _BEYOND_THE_PATCH * half_width + travel / 2, size)
    if middles[0] > _BEYOND_THE_PATCH * half_width or finest == coarsest:
        return
    fine, half_length = _AT_A_CORNER * size, size
    for rounding in facing.own[1:]:
        curvature = float(rounding.curve.curvature(rounding.end / 2))
        at_tip = _half_width(_LOAD_AT_A_TIP * pair.unit_approach, curvature + curvatures[1])
        fine = min(max(at_tip / _IN_A_HALF_WIDTH, _FINEST_AT_A_ROUNDING * size), size)
        half_length = 2 * at_tip
        yield _Stretch(facing.carrier, rounding, _along(rounding, facing.point), half_length, fine)
    under_tip = _along(facing.opposite, facing.own[0].curve.points[0])
    yield _Stretch(facing.carrier, facing.own[0], 0.0, half_length, fine)
    yield _Stretch(1 - facing.carrier, facing.opposite, under_tip, half_length + _SLIDING_AT_A_TIP * step, fine)


def _at_the_pitch_point(pair: GearPair) -> Iterator[_Stretch]:
    """gmsh samples the size along a curve, and can miss a short stretch. So longer, coarser ones lead to it."""
    for stretch in _stretches(pair, pair.facing(pair.reference_place), 0.0, 0.0):
        stretch = replace(stretch, size=_AT_THE_PITCH_POINT * stretch.size)
        yield stretch
        while stretch.half_length < _SEEN_BY_GMSH * pair.gears[0].sector.module:
            stretch = replace(stretch, half_length=2 * stretch.half_length, size=_WIDENING * stretch.size)
            yield stretch


def _thinned(marks: list[Marks]) -> Marks:
    """Stretches overlap, so only one mark is kept in each square of about its own size."""
    points, sizes = (np.concatenate(part) for part in zip(*marks, strict=True))
    order = np.argsort(sizes)
    points, sizes = points[order], sizes[order]
    squares = 2 ** np.floor(np.log2(sizes))[:, None]
    kept = np.unique(np.hstack([np.round(points / squares), squares]), axis=0, return_index=True)[1]
    return points[kept], sizes[kept]
