"""Where two gears stand as they roll, and where their flanks come nearest.

The first gear turns about the origin, and drives. A `place` is a distance along the line of action, from the pitch
point in the direction of rolling. The gears' `position` is the place of pair 0; pair n is n base pitches ahead.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem.contact.curves import Track, tracks_along
from fem.material import Material
from meshes.mesh import Floats
from meshes.outline import turned
from meshes.parts.gear import GearSector

_PASSES, _SAMPLES = 3, 61  # of the search for the least gap, which then holds to 1e-10 modules


@dataclass(frozen=True, eq=False)
class Gear:
    """The sector's flanks are the working flank and, if there is one, the rounding of its tip.

    Turned by `pitch_turn`, the upright tooth's right flank passes through the pitch point.
    """

    name: str
    sector: GearSector
    material: Material
    base_radius: float
    pitch_turn: float


@dataclass(frozen=True, eq=False)
class Pose:
    """The angle and the centre of one gear."""

    angle: float
    centre: Floats

    def placed(self, points: Floats) -> Floats:
        return turned(points, self.angle) + self.centre

    def unplaced(self, points: Floats) -> Floats:
        return turned(points - self.centre, -self.angle)


@dataclass(frozen=True, eq=False)
class ToothPair:
    """One pair of teeth. The gear whose tip is nearer is the `carrier`, 0 or 1, so a corner meets a smooth flank.

    The tracks run from the tip down. `point` is the slave surface's nearest to the other flank.
    """

    carrier: int
    own: list[Track]
    opposite: Track
    gap: float
    point: Floats


@dataclass(frozen=True, eq=False)
class GearPair:
    """Two spur gears in mesh.

    `path` is the first and the last place at which rigid teeth touch. `load` is the normal force over the width.

    With a ring, the centre distance is negative.
    """

    gears: tuple[Gear, Gear]
    centre_distance: float
    path: tuple[float, float]
    load: float

    @property
    def base_pitch(self) -> float:
        return self.gears[0].base_radius * self.gears[0].sector.pitch

    @property
    def middle(self) -> float:
        return sum(self.path) / 2

    @property
    def reference_place(self) -> float:
        """The pitch point; or the middle of the path, if large shifts have put that off it."""
        return 0.0 if self.path[0] < 0 < self.path[1] else self.middle

    @property
    def cycle(self) -> tuple[float, float]:
        """The positions of one mesh cycle, in which pair 0 passes the middle of the path."""
        return self.middle - self.base_pitch / 2, self.middle + self.base_pitch / 2

    def in_cycle(self, place: float) -> tuple[float, int]:
        """The position at which a pair is at this place, and the number of that pair."""
        number = math.floor((place - self.cycle[0]) / self.base_pitch)
        return place - number * self.base_pitch, number

    @cached_property
    def unit_approach(self) -> float:
        """The load over the contact modulus. One pair of teeth gives way by about eight of these."""
        return self.load * sum(1 / gear.material.plane_modulus for gear in self.gears)

    def stances(self, position: float) -> tuple[Pose, Pose]:
        first, second = self.gears
        return (
            Pose(first.pitch_turn - position / first.base_radius, np.zeros(2)),
            Pose(math.pi + second.pitch_turn + position / second.base_radius, np.array([0, self.centre_distance])),
        )

    def facing(self, place: float) -> ToothPair:
        """The gap is infinite if the teeth have passed each other."""
        carrier, stances = int(place < self.middle), self.stances(place)

        def track(side: int, points: Floats) -> Track:
            return tracks_along(stances[side].placed(points[::-1]), False)[0]

        own = [track(carrier, points) for points in self.gears[carrier].sector.flanks]
        opposite = track(1 - carrier, self.gears[1 - carrier].sector.flanks[0])
        gap, point = min((_nearest(piece, opposite) for piece in own), key=lambda found: found[0])
        return ToothPair(carrier, own, opposite, gap, point)


def gaps_to(opposite: Track, points: Floats) -> Floats:
    """Infinite for a point that has no flank across from it."""
    along, outside, _ = opposite.locate(points)
    return np.where((opposite.start <= along) & (along <= opposite.end), outside, np.inf)


def _nearest(track: Track, opposite: Track) -> tuple[float, Floats]:
    low, high = track.start, track.end
    for _ in range(_PASSES):
        steps = np.linspace(low, high, _SAMPLES)
        points = track.curve(steps)
        gaps = gaps_to(opposite, points)
        best = int(gaps.argmin())
        low, high = steps[max(best - 1, 0)], steps[min(best + 1, _SAMPLES - 1)]
    return float(gaps[best]), points[best]
