"""What all models of two bodies share that are pressed together at the origin, along the last axis.

The meshes cover one side of each plane of symmetry, and name those planes `x_plane` and `y_plane`.
"""

from collections.abc import Sequence

import numpy as np

from fem.body import Body, Support
from fem.contact import ContactProblem, Friction, Interface, RigidBodyMotion
from meshes.mesh import Floats
from meshes.sizing import Zone


def mirror_axes(dimension: int, friction: Friction | None = None) -> list[int]:
    """The normals of the planes of symmetry. A tangential force along x leaves none across that axis."""
    return list(range(1 if friction else 0, dimension - 1))


def symmetry_supports(mirrors: Sequence[int]) -> list[Support]:
    return [Support(f"{'xy'[axis]}_plane", [axis]) for axis in mirrors]


def patch_ends(semi_axes: Floats) -> Floats:
    """The point at the end of each semi-axis, on the tangent plane."""
    return np.pad(np.diag(semi_axes), ((0, 0), (0, 1)))


def pressed_together(bodies: Sequence[Body], interface: Interface, upper: str, force: float) -> ContactProblem:
    """The `upper` body is driven down by the mesh's share of the force. With friction it may move along x."""
    axes = np.eye(bodies[0].mesh.dimension)
    share = 1 if bodies[0].state == "axisymmetric" else 0.5 ** len(interface.mirrors)
    motions = [RigidBodyMotion(upper, tuple(-axes[-1]), share * force)]
    if interface.friction:
        motions.append(RigidBodyMotion(upper, tuple(-axes[0]), 0.0))
    return ContactProblem(bodies, [interface], motions)


def stretch_for(patch: Sequence[float]) -> Floats:
    """Elements are stretched with the patch, but less: the field far from it is not."""
    return (np.array([*patch, min(patch)]) / min(patch)) ** 0.35


def line_zones(half_width: float, friction: Friction | None = None) -> list[Zone]:
    """Around a patch in a plane section."""
    whole = friction is not None
    face = Zone(
        (-1.1 * half_width, 0),
        half_width / (70 if whole else 20),
        growth=0.6 if whole else 0.3,
        end=(1.1 * half_width, 0),
    )
    below = Zone((0, 0), half_width / 8, 1.3 * half_width, 0.3)
    leading_edge = Zone((0.97 * half_width, 0), half_width / 250, growth=0.4, end=(1.03 * half_width, 0))
    return [face] + ([below] if friction is None else [leading_edge] if friction.rolling else [])


def point_zones(patch: Sequence[float], friction: Friction | None = None, stuck: float = 1) -> list[Zone]:
    """Around a patch in 3-D. `stuck` is the expected size of the stick zone over the patch's."""
    small, whole = min(patch), friction is not None
    tip = np.r_[patch, small] - small * stretch_for(patch)  # the zones are rounded strips along the patch
    # Strain and shift at the surface feel the mesh well outside the patch, so it grows slowly unless the wheel rolls.
    growth, far = 0.45 if friction and friction.rolling else 0.4, 4 * max(patch)
    zones = [Zone(-tip if whole else 0 * tip, small / 8, 1.08 * small, growth, tip, flat=True, far=far)]
    if friction is None:  # for the stress below the patch
        zones.append(Zone(0 * tip, small / 5, 1.25 * small, growth, far=far))
    if friction is not None and stuck < 0.65:
        middle, edge = np.array([(1 - stuck) * patch[0] * friction.rolling, 0, 0]), stuck * tip
        zones.append(Zone(middle - edge, stuck * small / 8, 1.15 * stuck * small, 0.45, middle + edge, flat=True))
    return zones
