"""Reads a user's quantities off a solved part."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fem.elements import quadrature, sample_points, shape_functions
from fem.fitting import value_at
from fem.locating import Spot, nearest_on
from fem.parts.custom.measures import MEASURES, Measure
from fem.parts.custom.model import Gauge, Member
from fem.parts.custom.pieces import Piece, boundaries_of, places_of
from fem.parts.custom.pressures import pressure_at, stretches_of
from fem.parts.custom.solving import Solved
from fem.parts.custom.surfaces import Sampled, has_known_traction, sampled
from meshes.mesh import Floats, GeometryError

_ON_THE_SURFACE = 0.005  # of an element: a point that lies deeper is read from the cells
_CELLS_IN_A_FIT = {2: 24, 3: 70}
_RIVAL = 0.25  # of the values' size: a boundary whose samples stay further below the highest cannot hold the peak
_ALIKE = 0.02  # two bodies whose values at a point differ by less agree, as far as a pilot mesh can tell

Ball = tuple[Floats, float]
"""A centre and a radius."""


@dataclass(frozen=True, eq=False)
class Reading:
    value: float
    point: Floats
    piece: Piece


def read_at_point(solved: Solved, gauge: Gauge) -> list[Reading]:
    """One for each body that holds the point."""
    measure, found = MEASURES[gauge.measure], places_of(gauge.place, solved.setup.pieces)
    if measure.of == "contact":
        piece, _, spot = found[0]
        return [Reading(pressure_at(solved, gauge, spot.point), spot.point, piece)]
    read = _stress_at if measure.of == "stress" else _displacement_at
    return [Reading(read(solved, piece, member, spot, measure), spot.point, piece) for piece, member, spot in found]


def require_one_value(gauge: Gauge, readings: Sequence[Reading]) -> None:
    values = [reading.value for reading in readings]
    if np.ptp(values) > _ALIKE * np.abs(values).max():
        raise GeometryError(
            f'{gauge.place.label}: two bodies meet at this point, and differ; choose one with body = "..."'
        )


def _displacement_at(solved: Solved, piece: Piece, _: Member, spot: Spot, measure: Measure) -> float:
    nodal = solved.fields[piece].displacement_parts()[piece.mesh.cells[spot.number]]
    return float(measure.extreme(np.tensordot(shape_functions(spot.local[None])[0], nodal, 1), 0)[0])


def _stress_at(solved: Solved, piece: Piece, member: Member, spot: Spot, measure: Measure) -> float:
    """From the free or loaded surfaces through the point, if there are any."""
    values = []
    for number, face in piece.faces_near(member, spot.point):
        nearest = nearest_on(piece.mesh.points, face.facets, spot.point)
        if nearest.distance < _ON_THE_SURFACE * piece.sizes[spot.number] and has_known_traction(solved, piece, number):
            fit, _ = sampled(solved, piece, number, measure, 0).fit_near(nearest.point, face.normals[nearest.number])
            values.append(fit(nearest.point[None])[0])
    return float(np.mean(values)) if values else _stress_in_cells(solved, piece, member, spot.point, measure)


def _stress_in_cells(solved: Solved, piece: Piece, member: Member, point: Floats, measure: Measure) -> float:
    mesh, own = piece.mesh, piece.mesh.regions[member.name]
    distances = np.linalg.norm(mesh.points[mesh.cells[own]].mean(axis=1) - point, axis=1)
    local, weights = quadrature(mesh.dimension, 2)
    count = _CELLS_IN_A_FIT[mesh.dimension]
    cells = np.repeat(own[np.argsort(distances)[: 2 * count]], len(local))
    samples = sample_points(mesh.points, mesh.cells[cells], np.tile(local, (len(cells) // len(local), 1)))
    parts = solved.fields[piece].stress_parts(samples, cells)[:, 0]
    fitted = value_at(point, samples.positions[:, 0], parts, count * len(weights), weights=samples.jacobians[:, 0])
    return float(measure.extreme(fitted[None], 0)[0])


def samples_of(solved: Solved, gauge: Gauge, sense: int) -> list[Sampled]:
    found = boundaries_of(gauge.place, solved.setup.pieces)
    return [sampled(solved, piece, number, MEASURES[gauge.measure], sense) for piece, number in found]


def peaks(
    found: Sequence[Sampled], sense: int, near: Ball | None = None, avoided: Sequence[Ball] = ()
) -> Iterator[Reading]:
    """That of each boundary which may hold the extreme."""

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


def read_contact(solved: Solved, gauge: Gauge) -> Reading:
    """The highest pressure on the boundaries, or their length in contact."""
    stretches = stretches_of(solved, gauge)
    pressure, point = max((stretch.peak() for stretch in stretches), key=lambda peak: peak[0])
    value = pressure if gauge.measure == "pressure" else sum(stretch.pressed_length() for stretch in stretches)
    return Reading(value, point, boundaries_of(gauge.place, solved.setup.pieces)[0][0])
