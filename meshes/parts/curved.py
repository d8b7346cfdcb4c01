"""A body with two radii. The origin is the first point of contact, and the last axis is up."""

import math

from meshes.face import Shape
from meshes.mesh import Mesh
from meshes.outline import closed
from meshes.parts.wheel import depth_of, flipped, is_whole, mesh_plane_body, outer_side
from meshes.section import mesh_prism, mesh_revolved
from meshes.sizing import Sizing

_QUARTER_TURN = math.pi / 2
_OFF_THE_AXIS = 0.8  # of the way to the axis or the base: a profile ends there, which leaves a ball 98 % of its width


def mesh_curved_body(shape: Shape, reach: float, above: bool, sizing: Sizing, stretch: float = 1) -> Mesh:
    """A half of its section, or in 3-D a quarter, with elements `stretch` times longer along y.

    The boundaries are `contact`, `x_plane`, `y_plane` and `held`: the plane through the axis of a convex body, or else
    a base `reach` deep.
    """
    if len(shape.curvatures) == 1:
        return mesh_plane_body(shape.radii[0], reach, above, False, sizing, _QUARTER_TURN)
    radius, profile = shape.radii
    depth = depth_of(radius or profile, reach) if (radius or 0) >= 0 else reach
    room = depth if (profile or 0) > 0 else min(reach, -radius) if radius and radius < 0 else reach
    most_rise = math.inf if radius is None else _OFF_THE_AXIS * room
    side = outer_side(profile, reach, depth, 10 * sizing.smallest, _QUARTER_TURN, most_rise)
    section = flipped(closed(side, ("held", (0, -depth)), last="y_plane"), (1, -1 if above else 1))
    if radius is None:
        return mesh_prism(section, 0, (0, reach), sizing, (1, stretch, 1), "x_plane")
    angle = _QUARTER_TURN if is_whole(radius, reach) else reach / abs(radius)
    return mesh_revolved(section, radius if above else -radius, angle, sizing, stretch)
