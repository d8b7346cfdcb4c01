"""Pilot solves, which grade the mesh to where each quantity is decided and find those that are unbounded."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fem.parts.custom.grading import Roughness, contact_zones, evening_scatters, first_sizing, line_zones, rough_zones
from fem.parts.custom.model import Part
from fem.parts.custom.setting_up import meshed, set_up
from fem.parts.custom.solving import Solved, solve_part
from fem.parts.custom.watching import Watch
from meshes.sizing import Sizing, Zone

_MOST_PILOTS = {2: 8, 3: 4}
_ROUGH_PILOTS = {2: 3, 3: 1}  # that refine rough cells; at a singular corner they would never end
_FINE_ENOUGH = 1.6  # times the size that is wanted


@dataclass(frozen=True, eq=False)
class Graded:
    """`last` is the solution on the mesh of this `sizing`, at the scale of the pilots."""

    sizing: Sizing
    watches: Sequence[Watch]
    last: Solved


def solved_on(part: Part, sizing: Sizing, scale: float) -> Solved:
    return solve_part(set_up(part, meshed(part, sizing.scaled(scale))), scale)


def graded(part: Part, scale: float) -> Graded:
    base = first_sizing(part)
    watches = [Watch(gauge, base.largest) for gauge in part.gauges]
    kept, moving = list(base.zones), list[Zone]()
    for pilot in range(_MOST_PILOTS[part.dimension]):
        sizing = replace(base, zones=_without_idle([*kept, *moving], base.largest))
        solved = solved_on(part, sizing, scale)
        roughness = {piece: Roughness(solved, piece) for piece in solved.setup.pieces}
        rough = rough_zones(part, list(roughness.values())) if pilot < _ROUGH_PILOTS[part.dimension] else []
        if pilot == 0 and (lines := list(line_zones(solved, base.largest))):
            rough = lines  # the roughest cells lie along them, and would make them uneven
        evening = evening_scatters(part, list(roughness.values())) if pilot == 0 else []
        base = replace(base, scatters=[*base.scatters, *evening])
        moving = [*contact_zones(solved), *(zone for watch in watches for zone in watch.observe(solved, roughness))]
        kept += rough
        if not (rough or evening or any(w.suspects for w in watches)) and all(_is_met(zone, sizing) for zone in moving):
            break
    return Graded(sizing, watches, solved)


def _size_at(point: np.ndarray, zones: Sequence[Zone], largest: float) -> float:
    return min([largest, *(zone.size_at(point) for zone in zones)])


def _is_met(wanted: Zone, sizing: Sizing) -> bool:
    return _size_at(np.asarray(wanted.centre), sizing.zones, sizing.largest) <= _FINE_ENOUGH * wanted.size


def _without_idle(zones: Sequence[Zone], largest: float) -> list[Zone]:
    """gmsh evaluates every zone at every point, so those that a finer one covers are left out."""
    busy: list[Zone] = []
    for zone in sorted(zones, key=lambda zone: zone.size):
        reach = [other.size_at(zone.centre) + other.growth * zone.radius for other in busy]
        if zone.size < min([largest, *reach]):
            busy.append(zone)
    return busy
