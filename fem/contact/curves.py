"""Interfaces between two plane faces of any shape, from their exact curves."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fem.contact.problem import Face, Friction, Interface
from meshes.curve import Curve, chord_lengths
from meshes.mesh import Floats

_FACING = 0.5  # the cosine between two normals: faces that are more askew cannot touch at small displacements
_OVERLAP = 0.2  # of a closed curve, by which each of its halves reaches on at both ends
_ON_THE_CURVE = 0.01  # of a facet's length
_WITHIN_ITS_ENDS = 1e-6


@dataclass(frozen=True, eq=False)
class Track:
    """A smooth stretch of a face, with the metal on its right. Points face it only between `start` and `end`."""

    curve: Curve
    start: float
    end: float

    def locate(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        """How far along it each point lies, how far outside it, and its normal there. Its ends go straight on."""
        along = self.curve.project(points)[0]
        offsets, normals = points - self.curve(along), self.curve.normal(along)
        beyond = (offsets * normals[:, ::-1] * [1, -1]).sum(axis=1)
        return along + beyond, (offsets * normals).sum(axis=1), normals

    def carries(self, facets: Floats) -> NDArray[np.bool_]:
        """Which facets (facet, node, axis) lie on it."""
        along, outside, _ = (part.reshape(len(facets), 3, -1)[..., 0] for part in self.locate(facets.reshape(-1, 2)))
        lengths = np.linalg.norm(facets[:, 1] - facets[:, 0], axis=1, keepdims=True)
        slack = _WITHIN_ITS_ENDS * self.curve.along[-1]
        is_near = (
            (np.abs(outside) < _ON_THE_CURVE * lengths) & (-slack < along) & (along < self.curve.along[-1] + slack)
        )
        return np.all(is_near, axis=1)


def tracks_along(points: Floats, is_closed: bool) -> list[Track]:
    """A closed curve makes two, since distance along it would jump where it closes."""
    length = float(chord_lengths(points)[-1])
    if not is_closed:
        return [Track(Curve(points), 0, length)]
    thrice = np.vstack([points[:-1], points[:-1], points])
    shares = chord_lengths(thrice) / length - 1
    tracks = []
    for first in (0, 0.5):
        kept = (first - _OVERLAP < shares) & (shares < first + 0.5 + _OVERLAP)
        start = (first - shares[kept][0]) * length
        tracks.append(Track(Curve(thrice[kept]), start, start + length / 2))
    return tracks


def faced_track(middles: Floats, normals: Floats, tracks: Sequence[Track]) -> NDArray[np.intp]:
    """For each facet, by its middle and its normal, the number of the nearest track across from it; or -1."""
    distances = np.full((len(tracks), len(middles)), np.inf)
    for number, track in enumerate(tracks):
        along, outside, across = track.locate(middles)
        faces = (track.start <= along) & (along <= track.end) & ((normals * across).sum(axis=1) < -_FACING)
        distances[number, faces] = np.abs(outside[faces])
    return np.where(np.isfinite(distances).any(axis=0), distances.argmin(axis=0), -1)


def interface_on(carrier: Face, own: Sequence[Track], opposite: Face, track: Track, friction: float) -> Interface:
    """Points face each other along the normal of the opposite `track`. `own` are the slave surface's tracks."""

    def gap(points: Floats) -> Floats:
        """A point of the mesh lies a little off its own curve, and that is taken out."""
        off = np.array([other.locate(points)[1] for other in own])
        nearest = np.abs([other.curve.project(points)[1] for other in own]).argmin(axis=0)
        return track.locate(points)[1] + off[nearest, np.arange(len(points))]

    return Interface(
        carrier,
        opposite,
        chart=lambda points: track.locate(points)[0][:, None],
        normal=lambda points: -track.locate(points)[2],
        gap=gap,
        friction=Friction(friction) if friction else None,
    )
