"""Joins the loose edges of a drawing into a region."""

from collections.abc import Sequence

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from meshes.custom.region import SHORTEST_SIDE, Loop, Region, checked_region, require_simple, ring_of
from meshes.custom.sides import Side
from meshes.mesh import Floats, GeometryError, Indices, place_in_words

_REMEDY = "If it is no part of the body, name the body's layers with layers = [...]"


def region_of(sides: Sequence[Side]) -> tuple[Region, list[str]]:
    """With notes on what was left out. A side's name is its layer."""
    tolerance = SHORTEST_SIDE * float(np.ptp(np.vstack([side.points for side in sides]), axis=0).max())
    sides = _distinct([side for side in sides if np.ptp(side.points, axis=0).max() > tolerance], tolerance)
    if not sides:
        raise GeometryError("the drawing has no edge of any length")
    corners = _corners(sides, tolerance)
    valence = np.bincount(corners.ravel())
    # A centre line ends in the air, or at a corner that is whole without it.
    is_stray = np.array([side.is_line for side in sides]) & (valence[corners] != 2).all(axis=1)
    is_stray &= (valence[corners] == 1).any(axis=1)
    notes = [
        f"The loose line from {place_in_words(side.start)} to {place_in_words(side.end)} is left out."
        for side, stray in zip(sides, is_stray, strict=True)
        if stray
    ]
    kept = [side for side, stray in zip(sides, is_stray, strict=True) if not stray]
    if not kept:
        raise GeometryError(f"the outline is open: no two of its edges meet, as at {place_in_words(sides[0].start)}")
    return checked_region(_outline_first(_loops(kept, corners[~is_stray]))), notes


def _distinct(sides: Sequence[Side], tolerance: float) -> list[Side]:
    """Drawings often hold an edge twice."""

    def mark(side: Side) -> Floats:
        """The same whichever way it runs."""
        middle, chord = side.points[len(side.points) // 2], side.end - side.start
        return np.r_[side.start + side.end, middle, np.outer(chord, chord).ravel() / np.ptp(side.points, axis=0).max()]

    marks = [mark(side) for side in sides]
    twice = {second for _, second in KDTree(marks).query_pairs(tolerance)} if sides else set()
    return [side for number, side in enumerate(sides) if number not in twice]


def _corners(sides: Sequence[Side], tolerance: float) -> Indices:
    """(side, start or end): ends that meet have one number."""
    ends = np.array([[side.start, side.end] for side in sides]).reshape(-1, 2)
    pairs = KDTree(ends).query_pairs(tolerance, output_type="ndarray")
    graph = sparse.coo_array((np.ones(len(pairs)), pairs.T), shape=(len(ends), len(ends)))
    return connected_components(graph, directed=False)[1].reshape(-1, 2)


def _loops(sides: Sequence[Side], corners: Indices) -> list[Loop]:
    valence = np.bincount(corners.ravel())[corners]
    for fault, found in (("is open", valence == 1), ("branches", valence > 2)):
        for number, end in np.argwhere(found)[:1]:
            place = place_in_words(sides[number].end if end else sides[number].start)
            layer = sides[number].name or "0"
            raise GeometryError(f"the outline {fault} at {place}, on the layer {layer!r:.60}. {_REMEDY}")
    loops: list[Loop] = []
    unused = np.ones(len(sides), dtype=bool)
    while unused.any():
        loop, corner = [], corners[unused.argmax(), 0]
        while len(onward := np.argwhere((corners == corner) & unused[:, None])):
            number, end = onward[0]
            loop.append(sides[number].reversed() if end else sides[number])
            unused[number], corner = False, corners[number, 1 - end]
        require_simple(loop, f"the loop through {place_in_words(loop[0].start)}")
        loops.append(loop)
    return loops


def _outline_first(loops: Sequence[Loop]) -> list[Loop]:
    polygons = [shapely.Polygon(ring_of(loop)) for loop in loops]
    outline = int(np.argmax(shapely.area(polygons)))
    inner, outer = shapely.STRtree(polygons).query(polygons, "within")
    for number, depth in enumerate(np.bincount(inner[inner != outer], minlength=len(loops))):
        if number != outline and depth != 1:
            where = "outside the outline" if depth == 0 else "inside a hole, as if the outermost loop were a frame"
            raise GeometryError(f"the loop through {place_in_words(loops[number][0].start)} lies {where}. {_REMEDY}")
    return [loops[outline], *(loop for number, loop in enumerate(loops) if number != outline)]
