"""Follows one quantity through the pilot solves, and then reads it off every mesh in the same way."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from fem.locating import nearest_on
from fem.parts.custom.gauges import Ball, Reading, peaks, read_at_point, read_contact, require_one_value, samples_of
from fem.parts.custom.grading import DENSITIES, FINEST, Roughness, spot_zone
from fem.parts.custom.measures import MEASURES
from fem.parts.custom.model import Gauge
from fem.parts.custom.pieces import Piece, boundaries_of
from fem.parts.custom.pressures import stretches_of
from fem.parts.custom.sharp import sharp_places
from fem.parts.custom.solving import Solved
from meshes.mesh import Floats, place_in_words
from meshes.sizing import Zone

# By the dimension of the body
_MOST_SPOTS = {2: 6, 3: 2}
_MOST_SUSPECTS = {2: 8, 3: 1}
_RIVAL = 0.93  # of the highest peak: a pilot cannot tell which of two such is the higher
_APART = 2.5  # radii of a spot, within which no second peak is sought
_WELL_INSIDE = 0.7  # of its radius: a fit further out would reach coarser elements
_SURELY_HIGHER = 0.03  # in a solid: a peak on the coarse mesh outside the spots counts only if it leads by this
_POSITIVE_FIRST = 0.03  # a negative extreme must be larger by this to be taken for the positive one

_CLOSER = 6.0  # how much finer the mesh at a suspect gets in each pilot
_CLOSINGS = 2
_AT_THE_PLACE = 1.2  # elements
_GROWTH = 0.015  # in each closing, of a value that is unbounded; so a corner of 185° is found
_STEADY = 0.5  # of the first growth, which the second must reach
_TELLING = 0.1  # of the highest regular peak: a corner that stays below this in the pilots is all but unloaded


@dataclass(eq=False)
class Suspect:
    """A sharp place, the size of the mesh wanted there, and the values on ever finer ones, whose `sizes` are kept."""

    kind: str
    point: Floats
    size: float
    values: list[float] = field(default_factory=list)
    sizes: list[float] = field(default_factory=list)

    @property
    def grows(self) -> bool:
        """A contact's own zones may refine faster than planned. A logarithmic growth would then seem to die away."""
        closings = np.maximum(-np.diff(np.log(self.sizes)) / np.log(_CLOSER), 1)
        first, second = (np.diff(self.values) / closings)[-_CLOSINGS:]
        return bool(self.values[-1] > 0 and min(first, second) > _GROWTH * self.values[-1] and second > _STEADY * first)

    def __str__(self) -> str:
        return f"{self.kind}, at {place_in_words(self.point)}"


class Watch:
    """`unbounded` is the place that makes it so. `passed` are sharp places that the extreme stays clear of."""

    def __init__(self, gauge: Gauge, largest: float) -> None:
        self.gauge, self.measure, self._largest = gauge, MEASURES[gauge.measure], largest
        self.sense = gauge.sense or self.measure.sense
        self.suspects: list[Suspect] = []
        self.passed: list[Suspect] = []
        self.unbounded: Suspect | None = None
        self.opposite: float | None = None
        self._spots: list[Zone] = []
        self._is_new = True

    def read(self, solved: Solved) -> Reading:
        solved = solved.seen_by(self.gauge)
        if self.gauge.place.point is not None:
            return read_at_point(solved, self.gauge)[0]
        if self.measure.of == "contact":
            return read_contact(solved, self.gauge)
        found = samples_of(solved, self.gauge, self.sense)
        anywhere = self._highest([*peaks(found, self.sense, avoided=self._avoided)] or [*peaks(found, self.sense)])
        if solved.setup.part.dimension == 2 or self.measure.of != "stress":
            return anywhere
        fine = [peak for spot in self._spots for peak in peaks(found, self.sense, _ball(spot), self._avoided)]
        best = self._highest(fine or [anywhere])
        return anywhere if self.sense * (anywhere.value - best.value) > _SURELY_HIGHER * abs(best.value) else best

    def observe(self, solved: Solved, roughness: Mapping[Piece, Roughness]) -> list[Zone]:
        """Learn from one pilot. Returns the zones that it wants in the next."""
        part, solved = solved.setup.part, solved.seen_by(self.gauge)
        if self._is_new:
            self._meet(solved)
        self._follow_suspects(solved)
        if self.unbounded is not None:
            return []
        readings = self._decisive(solved) if self.measure.of != "displacement" else []
        readings = [r for r in readings if not any(self._is_at(solved, r.point, s) for s in self.suspects)]
        self._spots = [spot_zone(part, r.point, roughness[r.piece].length_at(r.point), self._largest) for r in readings]
        growth = 2 * DENSITIES[part.dimension].growth
        return [*self._spots, *(Zone(s.point, s.size, s.size, growth) for s in self.suspects)]

    @property
    def _avoided(self) -> list[Ball]:
        return [(suspect.point, _CLOSER * suspect.size) for suspect in self.passed]

    def _highest(self, readings: Sequence[Reading]) -> Reading:
        return max(readings, key=lambda reading: self.sense * reading.value)

    def _meet(self, solved: Solved) -> None:
        self._is_new = False
        if self.gauge.place.point is not None:
            require_one_value(self.gauge, read_at_point(solved, self.gauge))
        elif not self.sense:
            high, low = (max(s * p.value for p in peaks(samples_of(solved, self.gauge, s), s)) for s in (1, -1))
            self.sense = -1 if low > (1 + _POSITIVE_FIRST) * high else 1
            self.opposite = -self.sense * min(high, low)
        if self.measure.of == "displacement":
            self.unbounded = _sunk_in(solved, self.gauge)
        elif self.measure.unit == "MPa":
            self.suspects = self._suspects(solved)

    def _decisive(self, solved: Solved) -> list[Reading]:
        """The place of the value, and those of other peaks that a finer mesh may show to be higher."""
        first = self.read(solved)
        if self.gauge.place.point is not None or self.measure.of == "contact":
            return [first]
        part, found = solved.setup.part, samples_of(solved, self.gauge, self.sense)
        readings, avoided = [first], self._avoided
        while len(readings) < _MOST_SPOTS[part.dimension]:
            last = readings[-1]
            reach = max([4 * last.piece.size_at(last.point), *(_APART * spot.radius for spot in self._spots)])
            avoided.append((last.point, reach))
            rivals = [
                p
                for p in peaks(found, self.sense, avoided=avoided)
                if abs(p.value - first.value) < (1 - _RIVAL) * abs(first.value)
            ]
            if not rivals:
                break
            readings.append(self._highest(rivals))
        return readings

    def _samples(self, solved: Solved) -> tuple[Floats, Floats]:
        """Places and values over the gauge's boundaries, with the extreme as the largest."""
        if self.measure.of == "contact":
            pairs = [(s.contact.points[s.nodes], s.contact.pressure[s.nodes]) for s in stretches_of(solved, self.gauge)]
        else:
            pairs = [
                (one.surface.points, self.sense * one.values) for one in samples_of(solved, self.gauge, self.sense)
            ]
        return np.vstack([points for points, _ in pairs]), np.concatenate([values for _, values in pairs])

    def _suspects(self, solved: Solved) -> list[Suspect]:
        """The sharp places that the gauge touches, the most highly stressed first."""
        part, place = solved.setup.part, self.gauge.place
        candidates = [(sharp.kind, point) for sharp in sharp_places(solved.setup) for point in sharp.points]
        if place.point is not None:
            reading = self.read(solved)
            size = reading.piece.size_at(reading.point)
            near = [
                kind
                for kind, point in candidates
                if np.linalg.norm(point - reading.point) < _reach(part.dimension) * size
            ]
            return [Suspect(near[0], reading.point, size)] if near else []
        points, values = self._samples(solved)
        ranked = []
        for kind, point in candidates:
            distances = np.linalg.norm(points - point, axis=1)
            ranked.append((values[distances.argmin()], kind, point, distances.min()))
        ranked.sort(key=lambda entry: -entry[0])
        touched = (
            Suspect(kind, point, size)
            for _, kind, point, distance in ranked
            if distance < _AT_THE_PLACE * (size := _size_at(solved, point)) and _touches(solved, self.gauge, point)
        )
        return list(islice(touched, _MOST_SUSPECTS[part.dimension]))

    def _is_at(self, solved: Solved, point: Floats, suspect: Suspect) -> bool:
        return bool(np.linalg.norm(point - suspect.point) < 2 * _AT_THE_PLACE * _size_at(solved, suspect.point))

    def _follow_suspects(self, solved: Solved) -> None:
        if not self.suspects:
            return
        if self.gauge.place.point is None:
            points, values = self._samples(solved)
        else:
            points, values = self.suspects[0].point[None], np.abs([self.read(solved).value])
        is_regular = np.ones(len(points), dtype=bool)
        for suspect in self.suspects:
            distances, size = np.linalg.norm(points - suspect.point, axis=1), _size_at(solved, suspect.point)
            is_near = distances <= max(_AT_THE_PLACE * size, distances.min())
            suspect.values.append(float(values[is_near].max()) if distances.min() < _CLOSER * size else 0.0)
            suspect.sizes.append(size)
            is_regular &= distances > _CLOSER**_CLOSINGS * size
            suspect.size = max(size / _CLOSER, FINEST * solved.setup.part.size / _CLOSER)
        if len(self.suspects[0].values) > _CLOSINGS:
            growing = sorted((s for s in self.suspects if s.grows), key=lambda suspect: -suspect.values[-1])
            if growing and growing[0].values[-1] > _TELLING * values[is_regular].max(initial=0):
                self.unbounded = growing[0]
            self.passed, self.suspects = growing, []


def _reach(dimension: int) -> float:
    """Of an element: how near a sharp node a point is at that place. In a solid it may lie between two such nodes."""
    return 0.02 if dimension == 2 else 0.3


def _size_at(solved: Solved, point: Floats) -> float:
    nearest = min(solved.setup.pieces, key=lambda piece: np.linalg.norm(piece.mesh.points - point, axis=1).min())
    return nearest.size_at(point)


def _ball(zone: Zone) -> Ball:
    return np.asarray(zone.centre), _WELL_INSIDE * zone.radius


def _sunk_in(solved: Solved, gauge: Gauge) -> Suspect | None:
    """A force at a point sinks in without bound. So does a loaded support there, and all moves with it."""
    axes = MEASURES[gauge.measure].axes
    for axis in sorted(solved.sinking.keys() & axes):
        return Suspect("a support with no area, which carries load", solved.sinking[axis], 0)
    for load in solved.setup.part.loads:
        if (
            load.place.point is not None
            and load.force is not None
            and any(load.force[a] for a in axes if a < len(load.force))
        ):
            point = np.array(load.place.point)
            if _touches(solved, gauge, point):
                return Suspect("a force at a point", point, 0)
    return None


def _touches(solved: Solved, gauge: Gauge, point: Floats) -> bool:
    near = _reach(2) * _size_at(solved, point)
    if gauge.place.point is not None:
        return bool(np.linalg.norm(point - gauge.place.point) < near)
    faces = boundaries_of(gauge.place, solved.setup.pieces)
    return any(
        nearest_on(piece.mesh.points, piece.faces[number].facets, point).distance < near for piece, number in faces
    )
