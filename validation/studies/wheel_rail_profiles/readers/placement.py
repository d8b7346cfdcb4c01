"""A wheel and its rail in place on the track, just touching."""

from dataclasses import dataclass

import numpy as np

from meshes.curve import Curve
from meshes.mesh import Floats
from meshes.outline import turned
from meshes.parts.profiles import ProfilesInPlace
from validation.studies.wheel_rail_profiles.readers.orientation import TAPE_CIRCLE

GAUGE_DEPTH = 14.0  # mm, as in Europe; North America takes 5/8 in, and tramways 9 or 10 mm


@dataclass(frozen=True)
class Track:
    """The track, and the wheelset's place on it.

    For the right side, in mm and radians. Positive roll lowers the right wheel; positive cant leans the rail in.
    """

    gauge: float
    flange_back_distance: float
    wheel_radius: float
    cant: float
    lateral_shift: float
    roll: float
    gauge_depth: float = GAUGE_DEPTH


@dataclass(frozen=True, eq=False)
class Placement:
    """A wheel lowered onto its rail.

    `touch` is the first point of contact along the rail's profile; `top` is the y of the rail's highest point.
    """

    profiles: ProfilesInPlace
    touch: float
    top: float


def place(wheel: Floats, rail: Floats, track: Track) -> Placement:
    rail = turned(rail, track.cant)
    summit = int(np.argmax(rail[:, 1]))
    depths = rail[summit, 1] - rail[summit::-1, 1]
    if depths.max() < track.gauge_depth:
        raise ValueError(
            f"rail_profile: ends {depths.max():.1f} mm below its top on the gauge side, and the gauge is measured "
            f"{track.gauge_depth:g} mm below; use a fuller profile, give gauge_depth, or check rail_inner_side"
        )
    rail = rail + np.array(
        [track.gauge / 2 - np.interp(track.gauge_depth, np.maximum.accumulate(depths), rail[summit::-1, 0]), 0]
    )
    from_axle = wheel + np.array([track.flange_back_distance / 2 + TAPE_CIRCLE, -track.wheel_radius])
    wheel = turned(from_axle, -track.roll) + np.array([track.lateral_shift, 0])
    drop, nearest = _drop(wheel, rail)
    axle = np.array([track.lateral_shift, -drop]) - rail[nearest]
    axis = np.array([np.cos(track.roll), -np.sin(track.roll)])
    profiles = ProfilesInPlace(Curve(wheel - [0, drop] - rail[nearest]), Curve(rail - rail[nearest]), axle, axis)
    touch = profiles.rail.along[nearest]
    on_wheel = profiles.wheel.project(np.zeros((1, 2)))[0][0]
    if (
        min(np.abs(touch - profiles.rail.along[[0, -1]]).min(), np.abs(on_wheel - profiles.wheel.along[[0, -1]]).min())
        < 2
    ):
        raise ValueError(
            "the wheel touches the rail at the very end of a profile; check lateral_shift, gauge and "
            "flange_back_distance"
        )
    near_top = rail[max(summit - 3, 0) : summit + 4] - rail[nearest]
    bend, slope, _ = np.polyfit(near_top[:, 0], near_top[:, 1], 2)
    return Placement(profiles, touch, float(np.clip(-slope / (2 * min(bend, -1e-9)), *near_top[[0, -1], 0])))


def _drop(wheel: Floats, rail: Floats) -> tuple[float, int]:
    """How far the wheel must come down to touch, and the rail's point that it touches."""
    heights = (
        np.interp(rail[:, 0], np.maximum.accumulate(wheel[:, 0]), wheel[:, 1], left=np.inf, right=np.inf) - rail[:, 1]
    )
    if not np.isfinite(heights).any():
        raise ValueError("the wheel misses the rail; check lateral_shift, gauge and flange_back_distance")
    return float(heights.min()), int(np.argmin(heights))
