"""Melan's theorem for a body that a load rolls over, again and again, without friction.

A point shakes down if some residual stress keeps the whole path of its elastic stress within the yield surface. So the
least yield stress is set by the smallest ball around that path, in the space of deviators. In plane strain the centre
of that ball is always in equilibrium, and the limit is exact. In space it need not be, and the limit is an upper bound
on the load.
"""

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import minimize

from fem.fitting import peak_along, value_at
from fem.stress import Deformed
from meshes.mesh import Floats
from meshes.parts.curved import Shape

# In semi-axes of the patch: the places along the path in that of the rolling direction, and the depths in the shorter
_PATH = np.r_[np.linspace(0, 1.3, 14), 1.5, 1.8, 2.4, 3.5]
_DEPTHS = np.linspace(0.2, 0.8, 7)
_NEAR = 1.5  # times the furthest of those; samples beyond are not needed
_SAMPLES_IN_A_FIT = {2: 120, 3: 500}  # by the dimension of the mesh
_DEGREE = 4
_POINTS_ON_A_PATH = 200


def smallest_ball(points: Floats) -> float:
    """The radius of that around points (point, axis).

    >>> round(smallest_ball(np.array([[0.0, 0], [6, 0], [0, 8], [1, 1]])), 6)
    5.0
    """
    size = np.abs(points).max() or 1.0
    unit, squares = points / size, (points**2).sum(axis=1) / size**2
    # With the centre c and q = r² - c², the conditions are linear: q + 2 p·c ≥ p².
    rows = np.column_stack([2 * unit, np.ones(len(unit))])
    found = minimize(
        lambda x: (x[:-1] @ x[:-1] + x[-1], np.r_[2 * x[:-1], 1]),
        np.r_[np.zeros(unit.shape[1]), squares.max()],
        jac=True,
        method="SLSQP",
        constraints={"type": "ineq", "fun": lambda x: rows @ x - squares, "jac": lambda _: rows},
        options={"ftol": 1e-12},
    )
    return float(size * np.linalg.norm(unit - found.x[:-1], axis=1).max())


def shakedown_stress(deformed: Deformed, curvature: float, semi_axes: Floats, stretch: Floats) -> float:
    """The least yield stress at which a body shakes down below its surface, on the middle plane of a symmetric patch.

    `curvature` is that of the body in the rolling direction x, and `stretch` that of its mesh.
    """
    dimension, small = deformed.body.mesh.dimension, float(semi_axes.min())
    positions, stress, volumes = deformed.stress_samples()
    near = np.linalg.norm(positions / stretch, axis=1) < _NEAR * _PATH[-1] * semi_axes[0] / stretch[0]
    up = -np.sign(deformed.body.mesh.points[:, -1].mean())  # 1 for the body below
    arcs, heights = Shape((curvature,)).unwrapped(positions[near][:, [0, -1]] * [1, up]).T
    deviators = _deviators(stress[near], dimension)
    places = np.column_stack([arcs, positions[near, 1:-1], -heights]) / stretch
    # Behind the middle the path is the mirror image of that before it.
    places = np.vstack([places, places * np.where(np.arange(dimension), 1, -1)])
    deviators, weights = np.vstack([deviators, deviators * [1, 1, -1]]), np.tile(volumes[near], 2)

    def radius_at(depth: float) -> float:
        points = np.zeros((len(_PATH), dimension))
        points[:, 0], points[:, -1] = _PATH * semi_axes[0], depth
        count, even = _SAMPLES_IN_A_FIT[dimension], range(1, dimension - 1)
        sampled = [value_at(point, places, deviators, count, _DEGREE, even, weights) for point in points / stretch]
        path = CubicSpline(_PATH, sampled)(np.linspace(0, _PATH[-1], _POINTS_ON_A_PATH))
        return smallest_ball(np.vstack([path, path * [1, 1, -1], np.zeros(3)]))

    radii = np.array([radius_at(depth) for depth in small * _DEPTHS])
    return float(np.sqrt(3) * peak_along(_DEPTHS, radii, 2, 3)[1])


def _deviators(stress: Floats, dimension: int) -> Floats:
    """Vectors whose length is sqrt(J2). Their axes do not turn with a wheel: the contact presses its face flat."""
    normal, lateral = (1, 2) if dimension == 2 else (2, 1)
    along, down, across = (stress[:, axis, axis] for axis in (0, normal, lateral))
    return np.column_stack([(along - down) / 2, (2 * across - along - down) / np.sqrt(12), stress[:, 0, normal]])
