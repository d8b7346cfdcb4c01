"""Rounds the corners of an outline."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from meshes.custom.sides import Arc, Side, turn_between
from meshes.mesh import Floats, GeometryError, place_in_words

_NO_CORNER = 1e-6  # radians
_USED_UP = 1e-7  # of an edge: a fillet may take all of it
_NEWTON_STEPS, _SETTLED = 50, 1e-11


@dataclass(frozen=True, eq=False)
class Stroke:
    """An edge as a user wrote it, and the radius and name of the fillet at its end."""

    name: str
    curve: Arc | Side
    fillet: float = 0.0
    fillet_name: str = ""


def rounded(strokes: Sequence[Stroke]) -> list[Side]:
    """The sides of a closed loop, with its fillets."""
    kept = [[0.0, 1.0] for _ in strokes]
    fillets: dict[int, Arc] = {}
    for number, stroke in enumerate(strokes):
        following = (number + 1) % len(strokes)
        if stroke.fillet and (found := _fillet(stroke, strokes[following])):
            kept[number][1], fillets[number], kept[following][0] = found
    sides = []
    for number, (stroke, (first, last)) in enumerate(zip(strokes, kept, strict=True)):
        if first > last + _USED_UP:
            place = place_in_words(stroke.curve.end)
            raise GeometryError(f"the fillets at the two ends of the edge to {place} do not fit: they overlap")
        if isinstance(stroke.curve, Side):
            sides.append(stroke.curve)
        elif last - first > _USED_UP:
            sides.append(stroke.curve.part(first, last).side(stroke.name))
        if number in fillets:
            sides.append(fillets[number].side(stroke.fillet_name))
    return sides


def _fillet(stroke: Stroke, following: Stroke) -> tuple[float, Arc, float] | None:
    """Where it leaves the first edge, its arc, and where it joins the second. None if they meet smoothly."""
    first, second, radius = stroke.curve, following.curve, stroke.fillet
    name = f"the fillet of {radius:g} mm at {place_in_words(first.end)}"
    if not isinstance(first, Arc) or not isinstance(second, Arc):
        raise GeometryError(f"{name} needs a line or a circular arc on both sides")
    turn = turn_between(first.tangent(1), second.tangent(0))
    if abs(turn) < _NO_CORNER:
        return None
    inward = math.copysign(radius, turn)
    reach = radius * math.tan(min(abs(turn), 2.0) / 2)
    shares = _where_offsets_meet(first, second, inward, np.array([1 - reach / first.length, reach / second.length]))
    if shares is None or shares.min() < -_USED_UP or shares.max() > 1 + _USED_UP:
        lengths = f"{first.length:.4g} and {second.length:.4g} mm long"
        raise GeometryError(f"{name} does not fit between its edges, which are {lengths}; make it smaller")
    leaves, joins = np.clip(shares, 0, 1)
    sweep = turn_between(first.tangent(leaves), second.tangent(joins))
    sweep += math.copysign(2 * math.pi, turn) * (sweep * turn < 0)
    return leaves, Arc(first.at(leaves), second.at(joins), _offset(first, leaves, inward), sweep), joins


def _offset(arc: Arc, share: float, distance: float) -> Floats:
    """To the left."""
    return arc.at(share) + distance * arc.tangent(share)[::-1] * [-1, 1]


def _where_offsets_meet(first: Arc, second: Arc, distance: float, shares: Floats) -> Floats | None:
    speeds = [arc.length - distance * arc.sweep for arc in (first, second)]
    for _ in range(_NEWTON_STEPS if min(speeds) > 0 else 0):
        miss = _offset(first, shares[0], distance) - _offset(second, shares[1], distance)
        if np.linalg.norm(miss) < _SETTLED * (first.length + second.length):
            return shares
        slopes = np.column_stack([speeds[0] * first.tangent(shares[0]), -speeds[1] * second.tangent(shares[1])])
        shares = shares - np.linalg.lstsq(slopes, miss)[0]
    return None
