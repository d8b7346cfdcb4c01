"""From a user's loads to tractions and nodal forces."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from fem.elements import shape_functions
from fem.loads import Traction, surface_load
from fem.parts.custom.model import Load, Part
from fem.parts.custom.pieces import Piece, boundaries_of, only_place_of
from meshes.mesh import Floats, GeometryError

_ORDER = 6  # of the rule for a boundary's area and moments
_ALIKE = 1e-3  # two second moments of a face that differ by less are those of a round one; a tilt that is none


@dataclass(eq=False)
class Loading:
    """Of one piece: nodal `forces` (node, axis); and for a shaft, the `torques` and the axial forces that bend it.

    `tractions` are by boundary. They are not the whole of it on the `unknown` ones.
    """

    forces: Floats
    torques: Floats
    bending: Floats
    tractions: dict[int, list[Traction]] = field(default_factory=lambda: defaultdict(list))
    unknown: set[int] = field(default_factory=set)
    points: list[Floats] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class _Region:
    """Samples of all the boundaries that one load acts on."""

    points: Floats
    normals: Floats
    areas: Floats

    @property
    def middle(self) -> Floats:
        return np.average(self.points, axis=0, weights=self.areas)

    @property
    def facing(self) -> Floats:
        """The mean normal, which is a unit vector only on a flat face."""
        return np.average(self.normals, axis=0, weights=self.areas)


def loadings_of(part: Part, pieces: Sequence[Piece]) -> dict[Piece, Loading]:
    found = {}
    for piece in pieces:
        count = len(piece.mesh.points)
        found[piece] = Loading(np.zeros(piece.mesh.points.shape), np.zeros(count), np.zeros(count))
    for load in part.loads:
        if load.place.point is not None:
            _add_point_force(part, load, pieces, found)
        else:
            _add_surface_load(part, load, boundaries_of(load.place, pieces), found)
    return found


def _add_point_force(part: Part, load: Load, pieces: Sequence[Piece], found: dict[Piece, Loading]) -> None:
    piece, spot = only_place_of(load.place, pieces)
    shares = shape_functions(spot.local[None])[0][0]
    found[piece].forces[piece.mesh.cells[spot.number]] += (
        np.outer(shares, load.force if load.force is not None else 0) / part.thickness
    )
    found[piece].points.append(spot.point)


def _add_surface_load(part: Part, load: Load, loaded: list[tuple[Piece, int]], found: dict[Piece, Loading]) -> None:
    for piece, number in loaded:
        if number not in piece.outer or piece.is_on_the_axis(number):
            where = "on the axis, and has no area" if number in piece.outer else "inside, between two bonded bodies"
            raise GeometryError(f"{load.place.label}: boundary {number} lies {where}")
    surfaces = [(piece, piece.sampled(piece.faces[number], _ORDER)) for piece, number in loaded]
    region = _Region(
        np.vstack([surface.points for _, surface in surfaces]),
        np.vstack([surface.normals for _, surface in surfaces]),
        np.concatenate([piece.real_areas(surface) for piece, surface in surfaces]),
    )
    traction = _traction(part, load, region)
    for piece, number in loaded:
        loading, facets = found[piece], piece.faces[number].facets
        loading.tractions[number].append(traction)
        loading.forces += surface_load(piece.mesh, part.state, facets, traction)
        if part.state == "axisymmetric" and (load.torque or load.moment):
            _add_to_shaft(load, region, piece, number, loading)


def _traction(part: Part, load: Load, region: _Region) -> Traction:
    even = 0 if load.force is None else load.force / region.areas.sum()
    spin = None if part.state == "axisymmetric" else _spin(load, region)
    middle = region.middle

    def traction(points: Floats, normals: Floats) -> Floats:
        total = np.zeros(points.shape) + even
        if load.pressure is not None:
            total -= load.pressure(points)[:, None] * normals
        if load.traction is not None:
            total += load.traction(points)
        if spin is not None:
            total += np.cross(spin, _in_space(points - middle))[:, : points.shape[1]]
        return total

    return traction


def _in_space(vectors: Floats) -> Floats:
    return np.pad(vectors, ((0, 0), (0, 3 - vectors.shape[1])))


def _spin(load: Load, region: _Region) -> Floats | None:
    """The tractions spin × arm have the load's moment. On a flat face they are those of beam theory."""
    if not load.torque and load.moment is None:
        return None
    arms = _in_space(region.points - region.middle)
    second_moments = (arms.T * region.areas) @ arms
    inertia = np.trace(second_moments) * np.eye(3) - second_moments
    if region.points.shape[1] == 2:
        return np.array([0, 0, load.moment / inertia[2, 2]])
    moment = np.zeros(3) if not isinstance(load.moment, np.ndarray) else load.moment
    if load.torque or isinstance(load.moment, float):
        axis, across = _axes_of_a_face(load, region, inertia)
        moment = moment + load.torque * axis + (load.moment * across if isinstance(load.moment, float) else 0)
    return np.linalg.solve(inertia, moment)


def _axes_of_a_face(load: Load, region: _Region, inertia: Floats) -> tuple[Floats, Floats]:
    """Its normal, and the axis in it that lies nearest to x, or else to y."""
    normal, label = region.facing, load.place.label
    if np.linalg.norm(normal) < 1 - _ALIKE:
        raise GeometryError(f"{label}: the face is not flat, so give the moment's axis: bending_moment = [Mx, My, Mz]")
    first = np.eye(3)[int(abs(normal[0]) > 0.9)]
    across = np.cross(np.cross(normal, first), normal)
    least, middle, _ = np.linalg.eigvalsh(inertia)
    if isinstance(load.moment, float) and least < (1 - 10 * _ALIKE) * middle:
        raise GeometryError(f"{label}: the face is not round, so give the moment's axis: bending_moment = [Mx, My, Mz]")
    return normal, across / np.linalg.norm(across)


def _add_to_shaft(load: Load, region: _Region, piece: Piece, number: int, loading: Loading) -> None:
    """Both tractions grow with the radius. They act about the outward normal, so those on two ends balance."""
    sign = -1 if region.facing[1] < -_ALIKE else 1
    polar = float(region.areas @ region.points[:, 0] ** 2)
    facets = piece.faces[number].facets
    shares = surface_load(piece.mesh, "axisymmetric", facets, lambda points, _: points[:, :1] ** [2, 1])
    loading.torques += sign * load.torque * shares[:, 0] / polar
    loading.bending += sign * (load.moment or 0) * shares[:, 1] / polar
    loading.unknown.add(number)
