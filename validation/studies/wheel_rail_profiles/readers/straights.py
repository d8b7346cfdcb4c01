"""A curve through sparse points. A drawing gives a straight by its two ends, and one spline would bend it."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline, PPoly

from meshes.curve import chord_lengths
from meshes.mesh import Floats

Mask = NDArray[np.bool_]

SHORTEST_STRAIGHT = 2.0  # mm; a spline cannot stray from a shorter chord by enough to matter
SURELY_STRAIGHT = 15.0  # mm; nobody gives a curve of a wheel or rail by points so far apart
_LONG = 3.0  # times a neighbouring chord: points are missing there, or were left out
_CORNER = np.radians(20)  # a sharper change of direction at the end of a straight is kept as a corner
# An arc meets its chord at the same angle at both ends. These are the least ratios of the two that pass for one.
_LIKE_ANGLES = 0.75
_ROUGHLY_LIKE_ANGLES = 0.2  # for an arc that hardly leaves its chord, and whose radius may change along it
_SLIGHT_BULGE = 0.1  # mm
_NO_BULGE = 1e-3  # mm
_ADDED_IN_THE_LONGEST = 4  # points; between fewer, a smoothing spline waves along a straight


def straight_chords(points: Floats) -> Mask:
    """Which chords are straights: the long ones that no arc explains, and those that a spline would bend unduly."""
    eligible = np.diff(chord_lengths(points)) >= SHORTEST_STRAIGHT
    straight = np.array([may and _is_straight(points, chord) for chord, may in enumerate(eligible)])
    while (bent := eligible & ~straight & _bent_unduly(points, straight)).any():
        straight |= bent
    return straight


def through(points: Floats, straight: Mask) -> PPoly:
    """Against the chord length: lines on the straights, and between them splines that leave them tangentially."""
    along = chord_lengths(points)
    directions = np.diff(points, axis=0) / np.diff(along)[:, None]
    coefficients = np.zeros((4, len(straight), 2))
    coefficients[2], coefficients[3] = directions, points[:-1]
    for start, end in np.flatnonzero(np.diff(np.r_[False, ~straight, False])).reshape(-1, 2):
        run = slice(start, end + 1)
        free = CubicSpline(along[run], points[run])
        conditions = []
        for vertex, neighbour in ((start, start - 1), (end, end)):
            is_joined = 0 <= neighbour < len(straight)
            if is_joined and abs(_turn(free(along[vertex], 1), directions[neighbour])) < _CORNER:
                conditions.append((1, directions[neighbour]))
            else:
                conditions.append((1, free(along[vertex], 1)))
        coefficients[:, start:end] = CubicSpline(along[run], points[run], bc_type=conditions).c
    return PPoly(coefficients, along)


def filled(points: Floats, longest: float) -> tuple[Floats, Mask]:
    """With points added on every chord longer than this; and which points lie within a long straight."""
    along, straight = chord_lengths(points), straight_chords(points)
    spacing = min(np.median(np.diff(along)), longest / _ADDED_IN_THE_LONGEST)
    gaps = [(start, end) for start, end in pairwise(along) if end - start > longest]
    added = [np.linspace(start, end, int((end - start) / spacing) + 2)[1:-1] for start, end in gaps]
    marks = np.sort(np.concatenate([along, *added]))
    chords = np.searchsorted(along[1:-1], marks)
    is_drawn = straight & (np.diff(along) >= SURELY_STRAIGHT)
    return through(points, straight)(marks), is_drawn[chords]


def _turn(before: Floats, after: Floats) -> Floats:
    """The signed angle from one direction to another."""
    cross = before[..., 0] * after[..., 1] - before[..., 1] * after[..., 0]
    return np.arctan2(cross, (before * after).sum(axis=-1))


def _is_straight(points: Floats, chord: int) -> bool:
    length = float(np.linalg.norm(points[chord + 1] - points[chord]))
    entering, dense_before = _angle_at_start(points[: chord + 2][-4:])
    leaving, dense_after = _angle_at_start(points[chord:][:4][::-1])
    if length >= SURELY_STRAIGHT and not (dense_before and dense_after):
        return True
    if not dense_before and not dense_after:
        return False
    small, large = sorted([abs(entering), abs(leaving)])
    bulge = length * (small + large) / 8
    alike = small > (_ROUGHLY_LIKE_ANGLES if bulge < _SLIGHT_BULGE else _LIKE_ANGLES) * large
    is_arc = entering * leaving < 0 and alike and large < _CORNER  # seen from its two ends, it turns opposite ways
    return not is_arc


def _angle_at_start(points: Floats) -> tuple[float, bool]:
    """From the curve so far to the chord between the last two points; and whether dense points settle that angle."""
    chords = np.diff(points, axis=0)
    if len(chords) < 2:
        return 0.0, False
    lengths = np.linalg.norm(chords, axis=1)
    if lengths[-1] < _LONG * lengths[-2]:
        return float(_turn(chords[-2], chords[-1]) * lengths[-1] / lengths[-2:].sum()), False
    return float(_turn(_heading(points[:3]) if len(points) == 4 else chords[-2], chords[-1])), True


def _heading(three: Floats) -> Floats:
    """The tangent, at the last of three points, of the circle through them."""
    first, second, third = three[:, 0] + 1j * three[:, 1]
    tangent = (third - second) * (third - first) / (second - first)
    return np.array([tangent.real, tangent.imag])


def _bent_unduly(points: Floats, straight: Mask) -> Mask:
    """A curve without waves stays within the triangle that a chord makes with its two neighbours, drawn on."""
    along, chords = chord_lengths(points), np.diff(points, axis=0)
    lengths = np.diff(along)
    turns = np.abs(np.pad(_turn(chords[:-1], chords[1:]), 1, mode="edge"))
    allowed = lengths * np.minimum(turns[:-1], turns[1:]) / 2 + _NO_BULGE
    offsets = through(points, straight)(along[:-1] + lengths / 2) - points[:-1]
    bulges = np.abs(chords[:, 0] * offsets[:, 1] - chords[:, 1] * offsets[:, 0]) / lengths
    return bulges > allowed
