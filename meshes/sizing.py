"""Size fields: fine in a few zones, growing steadily away from them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from meshes.mesh import Floats


@dataclass(frozen=True)
class Zone:
    """Elements of `size` within `radius` of a point, or of the segment from it to `end`.

    With `flat`, the zone is the disc of that radius in the x-y plane. Further out the size rises by `growth` for
    each unit of distance, and by twice that beyond the distance `far`, where errors hardly reach the zone.
    """

    centre: ArrayLike
    size: float
    radius: float = 0.0
    growth: float = 0.4
    end: ArrayLike | None = None
    flat: bool = False
    far: float = math.inf

    def size_at(self, point: ArrayLike) -> float:
        """For a zone about one point."""
        distance = float(np.linalg.norm(np.subtract(point, self.centre)))
        return self.size + self.growth * max(distance - self.radius, 0)

    def sizes_at(self, points: Floats) -> Floats:
        """For a zone that is neither flat nor stretched."""
        start = np.asarray(self.centre, dtype=float)
        span = 0 * start if self.end is None else np.asarray(self.end) - start
        shares = np.clip((points - start) @ span / (span @ span or 1), 0, 1)
        distances = np.maximum(np.linalg.norm(points - start - np.outer(shares, span), axis=1) - self.radius, 0)
        return self.size + self.growth * np.maximum(distances, 2 * distances - self.far)

    def expression(self, unit: float, stretch: ArrayLike) -> str:
        """The size as a gmsh MathEval formula, in coordinates divided by `unit * stretch`."""
        factors = unit * np.asarray(stretch)
        start = np.asarray(self.centre) / factors
        offsets = [f"({axis}-({value:.12f}))" for axis, value in zip("xyz", start, strict=False)]
        if self.end is not None and np.any(span := np.asarray(self.end) / factors - start):
            along = "+".join(f"{d}*({s / (span @ span):.15f})" for d, s in zip(offsets, span, strict=True))
            offsets = [f"({d}-({s:.12f})*max(0,min(1,{along})))" for d, s in zip(offsets, span, strict=True)]
        inside = offsets[:2] if self.flat else offsets
        distance = f"max(0,sqrt({'+'.join(f'{offset}^2' for offset in inside)})-{self.radius / unit:.12f})"
        if self.flat:
            distance = f"sqrt({distance}^2+{offsets[2]}^2)"
        if math.isfinite(self.far):
            distance = f"max({distance},2*{distance}-{self.far / unit:.12f})"
        return f"{self.size / unit:.12f}+{self.growth:.6f}*{distance}"


@dataclass(frozen=True, eq=False)
class Scatter:
    """Like a zone about each of many points (point, axis), but far quicker to mesh."""

    points: Floats
    size: float
    radius: float = 0.0
    growth: float = 0.4

    def sizes_at(self, points: Floats) -> Floats:
        return self.size + self.growth * np.maximum(self._tree.query(points)[0] - self.radius, 0)

    @cached_property
    def _tree(self) -> Any:
        return scipy.spatial.KDTree(self.points)


@dataclass(frozen=True)
class Sizing:
    """The smallest of the zones' sizes and `largest`, with at least `per_turn` elements to a full turn of a curve.

    With `from_edges`, small elements on the boundary grow gradually into the part.
    """

    largest: float
    zones: Sequence[Zone] = ()
    per_turn: float = 0.0
    from_edges: bool = False
    scatters: Sequence[Scatter] = ()

    @property
    def smallest(self) -> float:
        return min([self.largest, *(zone.size for zone in self.zones), *(spot.size for spot in self.scatters)])

    def sizes_at(self, points: Floats) -> Floats:
        """In the plane, before any curvature counts."""
        places: list[Zone | Scatter] = [*self.zones, *self.scatters]
        return np.min([np.full(len(points), self.largest), *(place.sizes_at(points) for place in places)], axis=0)

    def scaled(self, scale: float) -> "Sizing":
        """The whole field times one factor, as extrapolation over refinement levels needs it."""
        zones = [replace(zone, size=zone.size * scale, growth=zone.growth * scale) for zone in self.zones]
        scatters = [replace(spot, size=spot.size * scale, growth=spot.growth * scale) for spot in self.scatters]
        return Sizing(self.largest * scale, zones, self.per_turn / scale, self.from_edges, scatters)
