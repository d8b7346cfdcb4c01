"""A plane region inside an outline and outside its holes, checked so that gmsh can mesh it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from meshes.custom.sides import Side
from meshes.mesh import Floats, GeometryError, place_in_words

MAX_SIDES = 1000
SHORTEST_SIDE = 1e-5  # of the region's size; gmsh's tolerances fail below that
_CHORDS = 512  # on each piece of a curve
Loop = Sequence[Side]


@dataclass(frozen=True, eq=False)
class Region:
    """A plane region with holes. `loops` are the outline and then its holes, as the user ordered their sides."""

    loops: Sequence[Loop]

    @property
    def sides(self) -> list[Side]:
        return [side for loop in self.loops for side in loop]

    @cached_property
    def polygon(self) -> shapely.Polygon:
        outline, *holes = map(ring_of, self.loops)
        return shapely.Polygon(outline, holes)

    @cached_property
    def area(self) -> float:
        """Exact to nine digits or so, where that of the `polygon` errs by its chords."""
        coarse, fine = (self._area_with_chords(count) for count in (_CHORDS, 2 * _CHORDS))
        return fine + (fine - coarse) / 3  # Richardson's extrapolation

    def _area_with_chords(self, count: int) -> float:
        def points(side: Side) -> Floats:
            return side.points if side.is_line else side.sampled(np.linspace(0, 1, count + 1))

        outline, *holes = (np.vstack([points(side) for side in loop]) for loop in self.loops)
        return shapely.Polygon(outline, holes).area

    def placed(self, matrix: Floats, shift: Floats) -> "Region":
        return Region([[side.placed(matrix, shift) for side in loop] for loop in self.loops])

    def has_metal_on_the_right(self, loop: int) -> bool:
        return bool(shapely.is_ccw(shapely.LinearRing(ring_of(self.loops[loop])))) == (loop > 0)


def ring_of(loop: Loop) -> Floats:
    return np.vstack([side.points[:-1] for side in loop])


def checked_region(loops: Sequence[Loop]) -> Region:
    """Raises GeometryError for an outline that crosses itself, or a hole that is not inside it."""
    if (count := sum(map(len, loops))) > MAX_SIDES:
        raise GeometryError(f"the outline has {count:,} edges, and the limit is {MAX_SIDES:,}; draw curves as arcs")
    names = ["the outline", *(f"hole {number}" for number in range(1, len(loops)))]
    for name, loop in zip(names, loops, strict=True):
        require_simple(loop, name)
    region = Region([_welded(loop) for loop in loops])
    outline, *holes = (shapely.Polygon(ring_of(loop)) for loop in region.loops)
    for name, hole in zip(names[1:], holes, strict=True):
        if not outline.contains_properly(hole):
            raise GeometryError(
                f"{name}, at {place_in_words(hole.centroid.coords[0])}, is not wholly inside the outline"
            )
    for first, second in shapely.STRtree(holes).query(holes, "intersects").T if holes else ():
        if first < second:
            raise GeometryError(f"holes {first + 1} and {second + 1} touch or overlap")
    _refuse_specks(region)
    return region


def require_simple(loop: Loop, name: str) -> None:
    points = ring_of(loop) if loop else np.empty((0, 2))
    if len(points) < 3 or shapely.MultiPoint(points).convex_hull.area <= 1e-12 * np.ptp(points, axis=0).max() ** 2:
        raise GeometryError(f"{name} encloses no area")
    if not (ring := shapely.LinearRing(points)).is_simple:
        place = re.findall(r"[-+.\deE]+(?=[ \]])", shapely.is_valid_reason(shapely.Polygon(ring)).partition("[")[2])
        raise GeometryError(f"{name} crosses or touches itself at {place_in_words([float(x) for x in place])}")


def _welded(loop: Loop) -> Loop:
    """Each side starts exactly where the last one ends."""
    return [side.between(loop[number - 1].end, side.end) for number, side in enumerate(loop)]


def _refuse_specks(region: Region) -> None:
    size = float(np.ptp(ring_of(region.loops[0]), axis=0).max())
    for side in region.sides:
        if (length := float(np.ptp(side.points, axis=0).max())) < SHORTEST_SIDE * size:
            raise GeometryError(
                f"the edge at {place_in_words(side.start)} is only {length:.2g} mm long, and the limit is "
                f"{SHORTEST_SIDE:g} of the body's size; remove it, or model less of the part"
            )
