"""The surrogate's forecast for all candidates, kept up to date while new ones are tried around promising ones."""

import itertools
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from scipy.spatial.distance import cdist

from meshes.mesh import Floats
from validation.assessment.candidates import Candidates
from validation.assessment.surrogate import Landscape, Surrogate
from validation.core.result import Result

_CLIMB = 1.0, 0.2, 0.07, 0.02  # the steps of a climb, in sides of the unit cube; the first reaches the faces
_MOST_CORNERS = 256
_ON_FACES = 8  # one candidate in so many of the even sample gets a twin on the domain's faces
_KIN, _KINSHIP = 64, 0.7  # how many relatives a candidate is given, and the share of its coordinates that each has


def add_faces(candidates: Candidates, rng: np.random.Generator) -> None:
    """Worst cases lie on the faces and corners of a domain, which an even sample never reaches."""
    dimensions = candidates.population.dimensions
    twins = candidates.points[: len(candidates) // _ON_FACES]
    is_moved = rng.random(twins.shape) < rng.uniform(0.3, 1, (len(twins), 1))
    candidates.add_points(np.where(is_moved, twins.round(), twins))
    if 2**dimensions <= _MOST_CORNERS:
        candidates.add_points(np.array(list(itertools.product([0.0, 1.0], repeat=dimensions))))


class Outlook:
    """`solved` holds the results by the rows of their candidates."""

    def __init__(self, landscape: Landscape, solved: Mapping[int, Result], rng: np.random.Generator) -> None:
        self.landscape, self.candidates, self._rng = landscape, landscape.candidates, rng
        self._surrogate = Surrogate(landscape, solved)
        self.forecast = self._surrogate.forecast()

    def distances(self, rows: Sequence[int]) -> Floats:
        """From each candidate to the nearest of these, as a share of the domain's diagonal."""
        places = self.landscape.coordinates / np.sqrt(self.landscape.coordinates.shape[1])
        return cdist(places, places[rows]).min(axis=1) if rows else np.full(len(places), np.inf)

    def climb(self, heights: Callable[[], Floats]) -> int:
        """The highest candidate after a compass search: a step each way along each axis, then all good ones at once."""
        candidates = self.candidates
        for step in _CLIMB:
            best = int(heights().argmax())
            start, tried = candidates.points[best], self.add_neighbours(best, step)
            rows = [candidates.row_of(candidates.population.changes_at(point)) for point in tried.tolist()]
            found, axes = heights(), np.arange(len(start))
            gains = np.reshape([0 if row is None else found[row] - found[best] for row in rows], (2, -1))
            moved = tried[gains.argmax(axis=0) * len(axes) + axes, axes]
            self._add(np.where(gains.max(axis=0) > 0, moved, start)[None])
        return int(heights().argmax())

    def add_neighbours(self, row: int, step: float) -> Floats:
        """Back along each axis, and then forth. The step is jittered, so that no two rounds try the same points."""
        start = self.candidates.points[row]
        steps = np.diag(step * self._rng.uniform(1, 1.5, len(start)))
        points = (start + np.vstack([-steps, steps])).clip(0, 1)
        self._add(points)
        return points

    def add_kin(self, row: int) -> None:
        """Points that share most coordinates with a candidate. They show the ridge on which it lies."""
        others = self._rng.random((_KIN, self.candidates.population.dimensions))
        self._add(np.where(self._rng.random(others.shape) < _KINSHIP, self.candidates.points[row], others))

    def _add(self, points: Floats) -> None:
        known = len(self.candidates)
        self.candidates.add_points(points)
        if len(self.candidates) > known:
            self.landscape.update()
            self.forecast = self.forecast.followed_by(self._surrogate.forecast(known))
