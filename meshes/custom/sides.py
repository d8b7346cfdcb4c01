"""The sides of a user's outline: lines, arcs, ellipses and splines, each kept exact."""

import itertools
import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import BSpline, make_interp_spline

from meshes.curve import chord_lengths
from meshes.mesh import Floats, GeometryError, place_in_words
from meshes.outline import Edge, Nurbs

_POINTS_ON_A_PIECE = (
    65  # an odd number, so that they also make quadratic segments; a chord then errs by 1e-4 of a radius
)
_POINTS_ON_A_KNOT_SPAN = 8
_STRAIGHT = 1e-9  # the sine of an angle that is none
_NEAR_AN_END = 1e-5  # of a piece: its chord to there is its tangent
_NO_CORNER = math.radians(0.5)  # rounded control points make up less


def cross(first: Floats, second: Floats) -> float:
    return float(first[0] * second[1] - first[1] * second[0])


@dataclass(frozen=True, eq=False)
class Side:
    """What a user sees as one edge, in pieces that gmsh can draw. It may have no name."""

    name: str
    pieces: tuple[Edge, ...]

    @property
    def start(self) -> Floats:
        return self.pieces[0].points[0]

    @property
    def end(self) -> Floats:
        return self.pieces[-1].points[-1]

    @property
    def is_line(self) -> bool:
        return type(self.pieces[0]) is Edge and self.pieces[0].centre is None

    @cached_property
    def points(self) -> Floats:
        """An odd number, from its start to its end."""
        if self.is_line:
            return np.linspace(self.start, self.end, 3)
        spans = max(len(piece.points) for piece in self.pieces)
        return self.sampled(np.linspace(0, 1, max(_POINTS_ON_A_PIECE, _POINTS_ON_A_KNOT_SPAN * spans + 1)))

    def sampled(self, shares: Floats) -> Floats:
        """At these shares of each piece, which run from 0 to 1."""
        return np.vstack([self.start, *(_along(piece, shares[1:]) for piece in self.pieces)])

    def reversed(self) -> "Side":
        return Side(self.name, tuple(_reversed(piece) for piece in self.pieces[::-1]))

    def between(self, start: Floats, end: Floats) -> "Side":
        """With its ends moved by a hair, to close an outline."""
        pieces = list(self.pieces)
        pieces[0] = _with_point(pieces[0], 0, start)
        pieces[-1] = _with_point(pieces[-1], -1, end)
        return Side(self.name, tuple(pieces))

    def placed(self, matrix: Floats, shift: Floats) -> "Side":
        """Turned or scaled evenly, and then shifted."""

        def moved(piece: Edge) -> Edge:
            centre = None if piece.centre is None else matrix @ piece.centre + shift
            return replace(piece, points=piece.points @ matrix.T + shift, centre=centre)

        return Side(self.name, tuple(map(moved, self.pieces)))


def _along(piece: Edge, shares: Floats) -> Floats:
    start, end = piece.points[[0, -1]]
    if isinstance(piece, Nurbs):
        weighted = np.column_stack([piece.points * piece.weights[:, None], piece.weights])
        found = BSpline(piece.knots, weighted, piece.degree)(piece.knots[0] + shares * np.ptp(piece.knots))
        return found[:, :2] / found[:, 2:]
    if piece.centre is None:
        return start + shares[:, None] * (end - start)
    return Arc(start, end, piece.centre, turn_between(start - piece.centre, end - piece.centre)).at(shares)


def _reversed(piece: Edge) -> Edge:
    if isinstance(piece, Nurbs):
        return replace(piece, points=piece.points[::-1], weights=piece.weights[::-1], knots=-piece.knots[::-1])
    return replace(piece, points=piece.points[::-1])


def _with_point(piece: Edge, index: int, point: Floats) -> Edge:
    points = piece.points.copy()
    points[index] = point
    centre = None if piece.centre is None else equally_far(piece.centre, *points)
    return replace(piece, points=points, centre=centre)


def equally_far(near: Floats, start: Floats, end: Floats) -> Floats:
    """The nearest point that is as far from one end as from the other."""
    chord = end - start
    return near - chord * ((near - (start + end) / 2) @ chord) / (chord @ chord)


def turn_between(first: Floats, second: Floats) -> float:
    """The smaller angle from one direction to another; anticlockwise is positive."""
    return math.atan2(cross(first, second), first @ second)


@dataclass(frozen=True, eq=False)
class Arc:
    """Part of a circle, which turns by `sweep` radians; or with no centre, a line."""

    start: Floats
    end: Floats
    centre: Floats | None = None
    sweep: float = 0.0

    def at(self, shares: ArrayLike) -> Floats:
        shares = np.asarray(shares, dtype=float)[..., None]
        if self.centre is None:
            return self.start + shares * (self.end - self.start)
        spoke = self.start - self.centre
        return self.centre + np.cos(shares * self.sweep) * spoke + np.sin(shares * self.sweep) * spoke[::-1] * [-1, 1]

    def tangent(self, share: float) -> Floats:
        along = self.end - self.start if self.centre is None else (self.at(share) - self.centre)[::-1] * [-1, 1]
        return math.copysign(1, self.sweep) * along / np.linalg.norm(along)

    @property
    def length(self) -> float:
        if self.centre is None:
            return float(np.linalg.norm(self.end - self.start))
        return abs(self.sweep) * float(np.linalg.norm(self.start - self.centre))

    def part(self, first: float, last: float) -> "Arc":
        return Arc(self.at(first), self.at(last), self.centre, self.sweep * (last - first))

    def side(self, name: str) -> Side:
        ends = self.at(np.linspace(0, 1, _quarters(self.sweep) + 1))
        ends[[0, -1]] = self.start, self.end
        return Side(name, tuple(Edge(name, ends[i : i + 2], self.centre) for i in range(len(ends) - 1)))


def _quarters(sweep: float) -> int:
    return max(1, math.ceil(abs(sweep) / (math.pi / 2) - 1e-6))


def arc_through(start: Floats, middle: Floats, end: Floats) -> Arc:
    first, second = middle - start, end - middle
    if abs(cross(first, second)) <= _STRAIGHT * np.linalg.norm(first) * np.linalg.norm(second):
        raise GeometryError(f"no arc passes through {place_in_words(middle)}, which is in line with the edge's ends")
    centre = start + np.linalg.solve([first, end - start], [first @ first / 2, (end - start) @ (end - start) / 2])
    return Arc(start, end, centre, 2 * turn_between(first, second))


def ellipse(name: str, centre: Floats, axes: Floats, start: float, sweep: float) -> Side:
    """The points centre + axes[0] cos t + axes[1] sin t. Each piece is a rational parabola, which is exact."""
    angles, step = np.linspace(start, start + sweep, 2 * _quarters(sweep) + 1, retstep=True)
    weights = np.where(np.arange(len(angles)) % 2, math.cos(step), 1)
    points = centre + np.column_stack([np.cos(angles), np.sin(angles)]) @ axes / weights[:, None]
    knots = np.repeat([0.0, 1.0], 3)
    starts = range(0, len(angles) - 1, 2)
    return Side(name, tuple(Nurbs(name, points[i : i + 3], weights=weights[:3], knots=knots, degree=2) for i in starts))


def spline_through(name: str, points: Floats) -> Side:
    curve = interpolating_spline(points)
    return b_spline(name, curve.c, np.ones(len(curve.c)), curve.t, curve.k)


def interpolating_spline(points: Floats) -> BSpline:
    """Cubic, in the length of its chords; smooth all round if it ends where it starts."""
    along = chord_lengths(points)
    if np.diff(along).min() <= 0:
        raise GeometryError(f"a spline passes twice in a row through {place_in_words(points[np.diff(along).argmin()])}")
    is_closed = len(points) > 3 and np.array_equal(points[0], points[-1])
    return make_interp_spline(along, points, min(3, len(points) - 1), bc_type="periodic" if is_closed else None)


def spline_sides(name: str, points: Floats, weights: Floats, knots: Floats, degree: int) -> list[Side]:
    """A B-spline of any knots, with a side for each stretch between corners.

    It can have a corner only at a knot that comes `degree` times or more, as between the arcs of a Bézier path.
    """
    values, counts = np.unique(knots, return_counts=True)
    first, last = knots[degree], knots[-degree - 1]
    cuts = [first, *values[(counts >= degree) & (values > first) & (values < last)], last]
    sides: list[Side] = []
    for low, high in itertools.pairwise(cuts):
        start, stop = np.searchsorted(knots, low, "right") - degree - 1, np.searchsorted(knots, high)
        if not np.ptp(points[start:stop], axis=0).any():
            continue  # drawing programs close a path with an arc of no length
        side = b_spline(name, points[start:stop], weights[start:stop], knots[start : stop + degree + 1], degree)
        if degree == 1 and stop - start == 2:
            side = Arc(side.start, side.end).side(name)
        elif sides and not sides[-1].is_line and _goes_on_smoothly(sides[-1], side):
            before = sides.pop()
            side = Side(name, (*before.pieces, *side.between(before.end, side.end).pieces))
        sides.append(side)
    return sides


def _goes_on_smoothly(before: Side, after: Side) -> bool:
    arriving = before.end - _along(before.pieces[-1], np.array([1 - _NEAR_AN_END]))[0]
    leaving = _along(after.pieces[0], np.array([_NEAR_AN_END]))[0] - after.start
    is_joined = np.linalg.norm(after.start - before.end) < _NEAR_AN_END * np.ptp(after.points, axis=0).max()
    return bool(is_joined and abs(turn_between(arriving, leaving)) < _NO_CORNER)


def b_spline(name: str, points: Floats, weights: Floats, knots: Floats, degree: int) -> Side:
    """One with no corner. It is cut in two, so that each piece is clamped at its ends, and none is closed."""
    curve = BSpline(knots, np.column_stack([points * weights[:, None], weights]), degree)
    first, last = knots[degree], knots[-degree - 1]
    inner = knots[(knots > first) & (knots < last)]
    cuts = first, inner[len(inner) // 2] if len(inner) else (first + last) / 2, last
    pieces = []
    for low, high in itertools.pairwise(cuts):
        own = np.r_[[low] * (degree + 1), knots[(knots > low) & (knots < high)], [high] * (degree + 1)]
        # The same polynomials on fewer knots: interpolating them at Greville's points gives them back exactly.
        places = np.clip(np.convolve(own[1:-1], np.ones(degree) / degree, "valid"), low, high)
        control = make_interp_spline(places, curve(places), degree, t=own).c
        pieces.append(Nurbs(name, control[:, :2] / control[:, 2:], weights=control[:, 2], knots=own, degree=degree))
    return Side(name, tuple(pieces))
