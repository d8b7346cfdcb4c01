"""Kik and Piotrowski's virtual-penetration method for wheel-rail patches that are not ellipses.

The patch is where the rigid bodies would overlap at 0.55 of their approach δ. The pressure is semi-elliptic along x,
the rolling direction, with a height in proportion to the local half-length; its level makes the half-space deflection
equal δ at the first point of contact. The shape correction then keeps the area of the overlap and gives it the
proportions that Hertz would.

Second-hand: written from recollection of Piotrowski and Kik's simplified model for non-Hertzian contact (2008), which
we have not had at hand. Two choices are ours. The correction takes Hertz's exact ratio of the axes, in place of a
fitted one. Separate overlaps are separate patches, each with its own approach and no effect on the others.
"""

import math
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq
from scipy.special import ellipe, ellipkm1

from analytic.checks import require_positive
from analytic.contact.hertz import axis_ratio

Array = NDArray[np.float64]

VIRTUAL_PENETRATION = 0.55
STRIPS_EACH_SIDE = 100


@dataclass(frozen=True)
class Patch:
    """One patch, in N, mm and MPa. Its outline is x = ±half_length against `lateral`, at the middles of its strips.

    `centre_pressure` is the pressure along x = 0. `peak_position` is where it is greatest and `centroid` where the
    force acts, both on the lateral coordinate.
    """

    force: float
    area: float
    peak_pressure: float
    peak_position: float
    centroid: float
    lateral: Array
    half_length: Array
    centre_pressure: Array


@dataclass(frozen=True)
class NonEllipticContact:
    """The patches, in order of the lateral coordinate, and the approach [mm] from first touch."""

    patches: tuple[Patch, ...]
    approach: float

    @property
    def area(self) -> float:
        """Area of all patches [mm²]."""
        return sum(patch.area for patch in self.patches)

    @property
    def peak_pressure(self) -> float:
        """Greatest pressure on any patch [MPa]."""
        return max(patch.peak_pressure for patch in self.patches)

    @property
    def centroid(self) -> float:
        """Lateral coordinate at which the whole force acts [mm]."""
        return sum(patch.force * patch.centroid for patch in self.patches) / sum(patch.force for patch in self.patches)


def kik_piotrowski(
    lateral: ArrayLike,
    gap: ArrayLike,
    rolling_radius: ArrayLike,
    force: float,
    contact_modulus: float,
    *,
    shape_correction: bool = True,
) -> NonEllipticContact:
    """The contact under a normal force [N], for an undeformed normal gap [mm] against a rising lateral coordinate [mm].

    The gap is linear between its points, so give some fifty or more across a patch; its least value counts as
    touching. `rolling_radius` [mm] is the effective radius along x, one value or one for each point. The patches'
    forces are added as if parallel. On a Hertzian circle the area is 6.6 % too large and the peak 6.2 % too low;
    at a ratio of 10 between the radii the peak is 10 % too low.

    >>> y = np.linspace(-10, 10, 2001)
    >>> round(kik_piotrowski(y, y**2 / 200, 100, 50_000, 115_385).peak_pressure, -1)
    2200.0
    """
    require_positive(force=force, contact_modulus=contact_modulus)
    positions, gaps, radii = _profile(lateral, gap, rolling_radius)

    def patches_at(approach: float) -> list[Patch]:
        overlap = VIRTUAL_PENETRATION * approach - gaps
        edges = np.flatnonzero(np.diff(np.pad(overlap[1:-1] > 0, 1)))
        spans = [slice(first, last + 2) for first, last in zip(edges[::2], edges[1::2], strict=True)]
        return [_patch(positions[at], overlap[at], radii[at], contact_modulus, shape_correction) for at in spans]

    def excess(approach: float) -> float:
        return sum(patch.force for patch in patches_at(approach)) - force

    deepest = min(gaps[0], gaps[-1]) / VIRTUAL_PENETRATION * (1 - 1e-12)
    # The force drops where two patches merge, so the search rises from a light load to the first approach that serves.
    low, high = 0.0, min(deepest, 0.01 * math.cbrt(force**2 / (contact_modulus**2 * radii.max())))
    while excess(high) < 0:
        if high >= deepest:
            raise ValueError("the patch reaches an end of the gap given: extend the lateral range")
        low, high = high, min(1.2 * high, deepest)
    approach = brentq(excess, low, high, xtol=1e-12 * high)
    patches = patches_at(approach)
    # Should the force fall within a jump at a merger, the pressure is levelled to carry it.
    level = force / sum(patch.force for patch in patches)
    return NonEllipticContact(tuple(_levelled(patch, level) for patch in patches), approach)


def _profile(lateral: ArrayLike, gap: ArrayLike, rolling_radius: ArrayLike) -> tuple[Array, Array, Array]:
    positions, gaps, radii = (np.asarray(values, float) for values in (lateral, gap, rolling_radius))
    if (
        positions.ndim != 1
        or len(positions) < 3
        or gaps.shape != positions.shape
        or radii.shape not in ((), gaps.shape)
    ):
        raise ValueError("lateral, gap and an array of rolling_radius must have the same length, three or more")
    if not (np.all(np.isfinite([positions, gaps])) and np.all(np.diff(positions) > 0)):
        raise ValueError("lateral and gap must be finite, and lateral must rise from point to point")
    if not np.all(np.isfinite(radii) & (radii > 0)):
        raise ValueError("rolling_radius must be positive and finite")
    return positions, gaps - gaps.min(), np.broadcast_to(radii, gaps.shape)


def _patch(positions: Array, overlap: Array, radii: Array, contact_modulus: float, shape_correction: bool) -> Patch:
    """The patch of one overlap, given with the first point outside it at either end."""
    deepest = int(np.argmax(overlap))
    # On a flat the first touch is not one point; its middle stands for it.
    level = positions[overlap >= overlap[deepest] * (1 - 1e-12)]
    origin = float(level[len(level) // 2])
    left = np.interp(0, overlap[:2], positions[:2]) - origin
    right = np.interp(0, overlap[:-3:-1], positions[:-3:-1]) - origin
    # Strips crowd toward the origin, where the deflection integral is singular, and toward the ends of the patch.
    nodes, weights = _strip_rule()
    offsets = np.concatenate([left * nodes[::-1], right * nodes])
    widths = np.concatenate([-left * weights[::-1], right * weights])
    squares = 2 * radii * overlap
    half_length = np.sqrt(np.maximum(np.interp(origin + offsets, positions, squares), np.finfo(float).tiny))
    longest = math.sqrt(squares.max())

    stretch = 1.0
    if shape_correction:
        proportion = 2 * longest / (right - left)
        stretch = math.sqrt(axis_ratio(proportion**2) / proportion)
    half_length, offsets, widths = half_length * stretch, offsets / stretch, widths / stretch

    # ∫ sqrt(l² - x²) / sqrt(x² + y²) dx over a strip is 2 r (K - E), with r² = l² + y² and the parameter l²/r².
    reach = np.hypot(half_length, offsets)
    influence = 2 * reach * (ellipkm1((offsets / reach) ** 2) - ellipe((half_length / reach) ** 2))
    gradient = math.pi * contact_modulus * overlap[deepest] / VIRTUAL_PENETRATION / float(influence @ widths)
    forces = gradient * math.pi / 2 * half_length**2 * widths
    return Patch(
        force=float(forces.sum()),
        area=float(2 * half_length @ widths),
        peak_pressure=float(gradient * longest * stretch),
        peak_position=origin + float(positions[np.argmax(squares)] - origin) / stretch,
        centroid=origin + float(forces @ offsets / forces.sum()),
        lateral=origin + offsets,
        half_length=half_length,
        centre_pressure=gradient * half_length,
    )


def _levelled(patch: Patch, level: float) -> Patch:
    return replace(
        patch,
        force=level * patch.force,
        peak_pressure=level * patch.peak_pressure,
        centre_pressure=level * patch.centre_pressure,
    )


@cache
def _strip_rule() -> tuple[Array, Array]:
    """Gauss points and weights on 0 to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(STRIPS_EACH_SIDE)
    return (nodes + 1) / 2, weights / 2
