"""Melan's theorem for a body that a load rolls over along x, again and again.

A point shakes down if some residual stress keeps the whole path of its elastic stress within the yield surface. So the
least yield stress is set by the smallest ball around that path, in the space of deviators. In plane strain every centre
with no shear is in equilibrium, and the limit is exact. In 3-D any centre is allowed, which gives an upper bound on
the load.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from fem.fitting import peak_along, value_at
from fem.stress import Deformed
from meshes.face import Shape
from meshes.mesh import Floats

_PATH = np.r_[np.linspace(0, 1.3, 14), 1.5, 1.8, 2.4, 3.5]  # in half lengths of the patch
_DEPTHS = np.linspace(0.2, 0.8, 7)  # in its shorter semi-axis
_NEAR = 1.5  # times the end of the path; samples beyond are not needed
_SAMPLES_IN_A_FIT = {2: 120, 3: 500}  # by the dimension of the mesh
_DEGREE = 4
_POINTS_ON_A_PATH = 200
_MIRRORED = np.array([[1, 1, -1, -1, 1], [1, 1, 1, -1, -1]])  # the signs of a deviator's parts, across x and across y


@dataclass(frozen=True)
class RequiredYieldStress:
    """The least yield stress with which a body stays elastic, and the least with which it shakes down."""

    elastic: float
    shakedown: float

    @classmethod
    def of_path(cls, deviators: Floats, dimension: int) -> "RequiredYieldStress":
        """Of one that comes from no stress, and returns there."""
        path = np.vstack([deviators, np.zeros(deviators.shape[1])])
        held = np.vstack([path, path * _MIRRORED[0]]) if dimension == 2 else path  # which puts the centre at no shear
        return cls(float(np.sqrt(3) * np.linalg.norm(path, axis=1).max()), float(np.sqrt(3) * smallest_ball(held)))

    @classmethod
    def peak(cls, places: Floats, needs: Sequence["RequiredYieldStress"]) -> "RequiredYieldStress":
        """Between places on a line."""
        by_kind = np.array([(one.elastic, one.shakedown) for one in needs]).T
        return cls(*(peak_along(places, values, 2, 3)[1] for values in by_kind))

    @classmethod
    def most(cls, needs: Sequence["RequiredYieldStress"]) -> "RequiredYieldStress":
        return cls(max(one.elastic for one in needs), max(one.shakedown for one in needs))


def smallest_ball(points: Floats) -> float:
    """The radius of that around points (point, axis).

    >>> round(smallest_ball(np.array([[0.0, 0], [6, 0], [0, 8], [1, 1]])), 6)
    5.0
    """
    size = np.abs(points).max() or 1.0
    unit, squares = points / size, (points**2).sum(axis=1) / size**2
    # With the centre c and q = r² - c², the conditions are linear: q + 2 p·c ≥ p².
    rows = np.column_stack([2 * unit, np.ones(len(unit))])
    found = scipy.optimize.minimize(
        lambda x: (x[:-1] @ x[:-1] + x[-1], np.r_[2 * x[:-1], 1]),
        np.r_[np.zeros(unit.shape[1]), squares.max()],
        jac=True,
        method="SLSQP",
        constraints={"type": "ineq", "fun": lambda x: rows @ x - squares, "jac": lambda _: rows},
        options={"ftol": 1e-12},
    )
    return float(size * np.linalg.norm(unit - found.x[:-1], axis=1).max())


def deviators(stress: Floats, dimension: int) -> Floats:
    """Vectors whose length is sqrt(J2). Their axes do not turn with a wheel: the contact presses its face flat."""
    normal, lateral = (1, 2) if dimension == 2 else (2, 1)
    along, down, across = (stress[:, axis, axis] for axis in (0, normal, lateral))
    shears = stress[:, 0, normal], stress[:, 0, lateral], stress[:, lateral, normal]
    return np.column_stack([(along - down) / 2, (2 * across - along - down) / np.sqrt(12), *shears])


class Rolled:
    """The stress in a body, in coordinates in which its points pass the load along the first axis.

    `unrolled` gives those from positions. The mesh has this `stretch`, and planes of symmetry across `mirrors`.
    """

    def __init__(
        self,
        deformed: Deformed,
        unrolled: Callable[[Floats], Floats],
        half_length: float,
        stretch: Floats,
        mirrors: Sequence[int],
    ) -> None:
        positions, stress, volumes = deformed.stress_samples()
        near = np.abs(positions[:, 0]) < _NEAR * _PATH[-1] * half_length
        self._dimension, self._stretch, self._mirrors = positions.shape[1], stretch, mirrors
        self._places, self._weights = unrolled(positions[near]) / stretch, volumes[near]
        self._deviators = deviators(stress[near], self._dimension)
        self._path = half_length * (_PATH if 0 in mirrors else np.r_[-_PATH[:0:-1], _PATH])
        for axis in mirrors:
            image = self._places * np.where(np.arange(self._dimension) == axis, -1, 1)
            self._places, self._weights = np.vstack([self._places, image]), np.tile(self._weights, 2)
            self._deviators = np.vstack([self._deviators, self._deviators * _MIRRORED[axis]])

    def below(self, point: ArrayLike, inward: ArrayLike, size: float) -> RequiredYieldStress:
        """The most that any depth needs, under a point of the surface. `size` is the patch's shorter semi-axis."""
        return RequiredYieldStress.peak(
            _DEPTHS, [self._at(point + size * depth * np.asarray(inward)) for depth in _DEPTHS]
        )

    def _at(self, point: Floats) -> RequiredYieldStress:
        points = (point + np.outer(self._path, np.eye(self._dimension)[0])) / self._stretch
        count = _SAMPLES_IN_A_FIT[self._dimension] * (2 if 1 in self._mirrors else 1)
        sampled = [value_at(one, self._places, self._deviators, count, _DEGREE, (), self._weights) for one in points]
        path = scipy.interpolate.CubicSpline(self._path, sampled)(
            np.linspace(self._path[0], self._path[-1], _POINTS_ON_A_PATH)
        )
        return RequiredYieldStress.of_path(
            np.vstack([path, path * _MIRRORED[0]]) if 0 in self._mirrors else path, self._dimension
        )


def below_the_middle(
    deformed: Deformed, curvature: float, semi_axes: Sequence[float], stretch: Floats, mirrors: Sequence[int]
) -> RequiredYieldStress:
    """Of a patch about the origin, on a body that has this curvature along x."""
    up = -np.sign(deformed.body.mesh.points[:, -1].mean())  # 1 for the body below

    def unrolled(positions: Floats) -> Floats:
        arcs, heights = Shape((curvature,)).unwrapped(positions[:, [0, -1]] * [1, up]).T
        return np.column_stack([arcs, positions[:, 1:-1], -heights])

    inward = np.eye(len(stretch))[-1]
    return Rolled(deformed, unrolled, semi_axes[0], stretch, mirrors).below(0 * inward, inward, min(semi_axes))
