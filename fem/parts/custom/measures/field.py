"""What stresses and displacements share: they are read at a point, or as the extreme over boundaries."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fem.parts.custom.measures.base import Measure, Reading
from fem.parts.custom.part import Member, Part, Probe
from fem.parts.custom.pieces import Piece, boundaries_of, places_of
from fem.parts.custom.solution import PartSolution
from fem.parts.custom.surface_samples import BoundarySamples
from fem.point_location import Spot
from meshes.mesh import Floats

_AROUND = np.linspace(0, 2 * np.pi, 120, endpoint=False)  # a peak between two of these is at most 0.04 % higher
_RIVAL = 0.25  # of the values' size: a boundary whose samples stay further below the highest cannot hold the peak

Ball = tuple[Floats, float]
"""A centre and a radius."""


@dataclass(frozen=True)
class FieldMeasure(Measure):
    """A scalar that has a value at each point of a body."""

    function: Callable[[Floats], Any]
    """Of stress tensors, or of displacement vectors."""
    sense: int = 0
    """Its usual extreme: 1 for the largest, -1 for the least, and 0 for the larger of the two in size."""

    @abstractmethod
    def around(self, parts: Floats, angles: Floats) -> Floats:
        """The field at these angles around a bent shaft, from its parts."""

    @abstractmethod
    def at_point(self, solved: PartSolution, piece: Piece, member: Member, spot: Spot) -> float: ...

    @abstractmethod
    def on_boundary(self, solved: PartSolution, piece: Piece, number: int, sense: int) -> BoundarySamples: ...

    def check(self, probe: Probe, part: Part) -> None:
        if probe.place.point is not None:
            super().check(probe, part)

    def read(self, solved: PartSolution, probe: Probe) -> list[Reading]:
        if probe.place.point is None:
            sense = probe.sense or self.sense or 1
            return [max(peaks(self.samples(solved, probe, sense), sense), key=lambda peak: sense * peak.value)]
        return [
            Reading(self.at_point(solved, piece, member, spot), spot.point, piece)
            for piece, member, spot in places_of(probe.place, solved.setup.pieces)
        ]

    def samples(self, solved: PartSolution, probe: Probe, sense: int) -> list[BoundarySamples]:
        return [
            self.on_boundary(solved, *boundary, sense) for boundary in boundaries_of(probe.place, solved.setup.pieces)
        ]

    def profile(self, solved: PartSolution, probe: Probe, sense: int) -> tuple[Floats, Floats]:
        found = self.samples(solved, probe, sense)
        return np.vstack([one.surface.points for one in found]), sense * np.concatenate([one.values for one in found])

    def extreme(self, parts: Floats, sense: int) -> Floats:
        """At each sample, over the angles around a bent shaft. With a `sense` of 0, in the section that is drawn."""
        values = self.function(self.around(parts, _AROUND if sense else _AROUND[:1]))
        return (sense or 1) * ((sense or 1) * values).max(axis=-1)


def component(*indices: int) -> Callable[[Any], Floats]:
    return lambda values: values[..., *indices]


def peaks(
    found: Sequence[BoundarySamples], sense: int, near: Ball | None = None, avoided: Sequence[Ball] = ()
) -> Iterator[Reading]:
    """The peak of each boundary that may hold the extreme: within the ball `near`, and outside the `avoided`."""

    def is_allowed(points: Floats) -> NDArray[np.bool_]:
        allowed = (
            np.ones(len(points), dtype=bool) if near is None else np.linalg.norm(points - near[0], axis=1) < near[1]
        )
        for centre, radius in avoided:
            allowed &= np.linalg.norm(points - centre, axis=1) > radius
        return allowed

    masks = [is_allowed(one.surface.points) for one in found]
    tops = [(sense * one.values[mask]).max(initial=-np.inf) for one, mask in zip(found, masks, strict=True)]
    for one, mask, top in zip(found, masks, tops, strict=True):
        if mask.any() and top >= max(tops) - _RIVAL * abs(max(tops)):
            yield Reading(*one.peak(sense, mask), one.piece)
