"""From a user's loads to tractions and nodal forces."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from fem.elements import shape_functions
from fem.loads import Traction, surface_load
from fem.parts.custom.loads.base import AppliedLoad
from fem.parts.custom.loads.surface import LoadedSurface
from fem.parts.custom.part import Part
from fem.parts.custom.pieces import Piece, boundaries_of, only_place_of
from meshes.mesh import Floats, GeometryError

_ORDER = 6  # of the rule for a boundary's area and moments


@dataclass(eq=False)
class NodalLoads:
    """The consistent nodal `forces` (node, axis) on one piece; for a shaft, also `torques` and `bending` forces.

    `tractions` are by boundary. They are not the whole of it on the `unknown` ones.
    """

    forces: Floats
    torques: Floats
    bending: Floats
    tractions: dict[int, list[Traction]] = field(default_factory=lambda: defaultdict(list))
    unknown: set[int] = field(default_factory=set)
    points: list[Floats] = field(default_factory=list)


def nodal_loads_of(part: Part, pieces: Sequence[Piece]) -> dict[Piece, NodalLoads]:
    found = {}
    for piece in pieces:
        count = len(piece.mesh.points)
        found[piece] = NodalLoads(np.zeros(piece.mesh.points.shape), np.zeros(count), np.zeros(count))
    for load in part.loads:
        if load.place.point is not None:
            _add_point_force(part, load, pieces, found)
        else:
            _add_surface_load(part, load, boundaries_of(load.place, pieces), found)
    return found


def _add_point_force(part: Part, load: AppliedLoad, pieces: Sequence[Piece], found: dict[Piece, NodalLoads]) -> None:
    piece, spot = only_place_of(load.place, pieces)
    shares = shape_functions(spot.local[None])[0][0]
    found[piece].forces[piece.mesh.cells[spot.number]] += np.outer(shares, load.point_force) / part.thickness
    found[piece].points.append(spot.point)


def _add_surface_load(
    part: Part, load: AppliedLoad, loaded: list[tuple[Piece, int]], found: dict[Piece, NodalLoads]
) -> None:
    for piece, number in loaded:
        if number not in piece.outer or piece.is_on_the_axis(number):
            where = "on the axis, and has no area" if number in piece.outer else "inside, between two bonded bodies"
            raise GeometryError(f"{load.place.label}: boundary {number} lies {where}")
    surfaces = [(piece, piece.sampled(piece.faces[number], _ORDER)) for piece, number in loaded]
    whole = LoadedSurface(
        load.place.label,
        part.state,
        np.vstack([surface.points for _, surface in surfaces]),
        np.vstack([surface.normals for _, surface in surfaces]),
        np.concatenate([piece.real_areas(surface) for piece, surface in surfaces]),
    )
    tractions = [traction for kind in load.kinds if (traction := kind.traction(whole))]
    for piece, number in loaded:
        loading, facets = found[piece], piece.faces[number].facets
        loading.tractions[number] += tractions
        for traction in tractions:
            loading.forces += surface_load(piece.mesh, part.state, facets, traction)
        if part.state == "axisymmetric" and (load.shaft_torque or load.shaft_moment):
            _add_to_shaft(load, whole, piece, number, loading)


def _add_to_shaft(load: AppliedLoad, whole: LoadedSurface, piece: Piece, number: int, loading: NodalLoads) -> None:
    """Both tractions grow with the radius. They act about the outward normal, so those on two ends balance."""
    sign = -1 if whole.faces_down else 1
    polar = float(whole.areas @ whole.points[:, 0] ** 2)
    facets = piece.faces[number].facets
    shares = surface_load(piece.mesh, "axisymmetric", facets, lambda points, _: points[:, :1] ** [2, 1])
    loading.torques += sign * load.shaft_torque * shares[:, 0] / polar
    loading.bending += sign * load.shaft_moment * shares[:, 1] / polar
    loading.unknown.add(number)
