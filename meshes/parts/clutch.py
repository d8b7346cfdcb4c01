"""A plug and the cup that it fits, in their meridian section. The plug lies above the face and nearer the axis."""

import math

import numpy as np

from meshes.mesh import Mesh
from meshes.outline import closed
from meshes.parts.generatrix import Generatrix
from meshes.section import mesh_section
from meshes.sizing import Sizing, Zone

NEEDLE_RADIUS = 0.005
"""Where a face runs into the axis as a needle, it is cut off at this share of its largest radius."""
_NEEDLE_ANGLE = math.radians(8)
_ON_AXIS = 1e-4  # of the length
_FLUSH = 0.02  # of the wall; a narrower ledge is left out
SHARP_KINK = math.radians(10)
_GRADED_KINKS = 24


def meshable(face: Generatrix) -> Generatrix:
    """The face with an end that all but touches the axis put on it, or cut off if it comes to a needle there."""
    points, least = face.points.copy(), NEEDLE_RADIUS * face.points[-1, 0]
    if points[0, 0] < least and face.angles[0] < _NEEDLE_ANGLE:
        tip = least, np.interp(least, *points.T)
        return Generatrix(np.vstack([tip, points[points[:, 0] > 1.001 * least]]))
    if points[0, 0] < _ON_AXIS * face.length:
        points[0, 0] = 0
    return Generatrix(points)


def clutch_sizing(face: Generatrix, wall: float) -> Sizing:
    """Graded toward the ends and kinks of the face, where the pressure may be singular."""
    finest = max(min(face.length, 4 * wall, 2 * face.points[-1, 0]), face.length / 5) / 150
    along = face.at(np.linspace(0, face.length, 5))
    kinks = face.kinks(SHARP_KINK)[:_GRADED_KINKS]
    zones = [Zone(end, finest, growth=0.6) for end in along[[0, -1]]]
    zones += [Zone(face.at(kink), finest, growth=0.6) for kink in kinks]
    zones += [Zone(along[i], 15 * finest, growth=0.6, end=along[i + 1]) for i in range(4)]
    return Sizing(max(wall, 15 * finest), zones, per_turn=12)


def mesh_plug(face: Generatrix, wall: float, sizing: Sizing) -> Mesh:
    """Its `back` lies `wall` above the face. It has a `bore`, or the boundary `axis` if it is solid."""
    (inner, low), (outer, high) = face.points[[0, -1]]
    bore = inner - ledge(face, wall, 0)
    bore = bore if bore > 0.2 * inner else 0.0
    inside = "bore" if bore else "axis"
    corners = [("rim", (outer, high + wall)), ("back", (bore, high + wall))]
    if bore == inner:
        return mesh_section(closed(face.edges("face"), *corners, last=inside), sizing)
    return mesh_section(closed(face.edges("face"), *corners, (inside, (bore, low)), last="free"), sizing)


def mesh_cup(face: Generatrix, wall: float, sizing: Sizing) -> Mesh:
    """Its `back` lies `wall` below the face, and its `rim` outside it. Its `bore`, or `axis`, starts at the face."""
    (inner, low), (outer, high) = face.points[[0, -1]]
    rim = outer + ledge(face, wall, -1)
    corners = [("free", (rim, high))] if rim > outer else []
    corners += [("rim", (rim, low - wall)), ("back", (inner, low - wall))]
    return mesh_section(closed(face.edges("face"), *corners, last="bore" if inner else "axis"), sizing)


def ledge(face: Generatrix, wall: float, end: int) -> float:
    """How far a body reaches radially past one end of the face: the wall on a steep cone, and nothing on a disc."""
    chord = face.points[-1] - face.points[0]
    share = max(chord[1] / np.linalg.norm(chord), math.cos(face.angles[end]))
    return float(wall * share) if share > _FLUSH else 0.0
