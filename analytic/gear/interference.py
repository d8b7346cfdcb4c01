"""Tips that collide with a mate or a shaper, away from the line of action. In modules."""

import math
from collections.abc import Callable

import numpy as np

from analytic.gear.cutters import Floats, Shaper
from analytic.gear.tooth import Tooth

_STEPS_IN_A_TURN = 20_000  # of the ring, through half a turn each way
_STEPS_IN_THE_FEED = 16
_POINTS_ON_A_FILLET = 400


def _ring_tips(ring: Tooth, own_teeth: float, distance: float) -> tuple[Floats, Floats]:
    """The path of a tip's corner about the inner gear: its radius, and its angle from the middle of the nearest tooth.

    The two turn with each space centred on a tooth, which is how they run when there is no backlash.
    """
    tip, teeth = abs(ring.tip_radius), abs(ring.teeth)
    corner = math.pi / teeth - abs(ring.half_angle(ring.tip_radius))
    turn = np.linspace(-math.pi, math.pi, _STEPS_IN_A_TURN)
    x, y = tip * np.sin(turn + corner), tip * np.cos(turn + corner) - distance
    pitch = 2 * math.pi / own_teeth
    angle = np.arctan2(x, y) - turn * teeth / own_teeth
    return np.hypot(x, y), np.abs((angle + pitch / 2) % pitch - pitch / 2)


def _depth_in_tooth(radius: Floats, angle: Floats, tip: float, half_angle: Callable[[Floats], Floats]) -> Floats:
    return np.minimum(tip - radius, radius * (half_angle(radius) - angle))


def trimmed_depth(ring: Tooth) -> float:
    """How deep the shaper cuts into the ring's tips, while it is fed in radially and at its full depth.

    >>> [trimmed_depth(Tooth(-60, tool_tip_radius=0.2, shaper_teeth=teeth)) > 1e-6 for teeth in (30, 50)]
    [False, True]
    """
    shaper = ring.cutter
    if not ring.is_internal or not isinstance(shaper, Shaper):
        return 0.0
    centre, centre_angle = shaper.tip_radius - shaper.rounding, shaper.centre_angle(shaper.rounding)
    flank_end = math.hypot(math.sqrt(centre**2 - shaper.base_radius**2) + shaper.rounding, shaper.base_radius)
    first_touch, deepest = max(abs(ring.tip_radius) - shaper.tip_radius, 0), 0.0
    for distance in np.linspace(first_touch, abs(shaper.centre_distance), _STEPS_IN_THE_FEED):
        radius, angle = _ring_tips(ring, shaper.own_teeth, distance)
        sharp = _depth_in_tooth(radius, angle, shaper.tip_radius, shaper.half_angle)
        from_centre = np.hypot(radius - centre, centre * (angle - centre_angle))
        is_by_rounding = (radius > flank_end) & (angle > centre_angle)
        deepest = max(deepest, float(np.where(is_by_rounding, shaper.rounding - from_centre, sharp).max()))
    return deepest


def tip_collision(ring: Tooth, pinion: Tooth, distance: float) -> float:
    """How deep a ring's tip passes through the tip of a pinion's tooth as they leave the mesh.

    The teeth are centred, so with backlash the driving flanks are nearer by half of that.
    """
    radius, angle = _ring_tips(ring, pinion.teeth, abs(distance))
    is_near = (pinion.pitch_radius < radius) & (radius < pinion.tip_radius)
    half_angles = np.vectorize(pinion.half_angle, otypes=[float])
    return float(_depth_in_tooth(radius[is_near], angle[is_near], pinion.tip_radius, half_angles).max(initial=0))


def fillet_collision(tooth: Tooth, mate: Tooth, distance: float, backlash: float = 0.0) -> float:
    """How deep the tip of a mate passes through the fillet on the driving side. Both gears are external.

    >>> [fillet_collision(Tooth(15), Tooth(42, addendum=addendum), 28.5) > 0 for addendum in (1.0, 1.2)]
    [False, True]
    """
    turn = np.linspace(-1, 1, _STEPS_IN_A_TURN) * math.acos(mate.root_radius / mate.tip_radius)
    corner = turn + mate.half_angle(mate.tip_radius)
    x, y = mate.tip_radius * np.sin(corner), distance - mate.tip_radius * np.cos(corner)
    radius = np.hypot(x, y)
    angle = math.pi / tooth.teeth - (np.arctan2(x, y) - turn * mate.teeth / tooth.teeth)
    fillet = tooth.fillet(tooth.fillet_parameters(_POINTS_ON_A_FILLET))
    half_angle = np.interp(radius, np.hypot(fillet.x, fillet.y), np.arctan2(fillet.x, fillet.y))
    depth = radius * (half_angle + backlash / 2 / tooth.base_radius - angle)
    return float(depth[radius < tooth.form_radius].max(initial=0))
