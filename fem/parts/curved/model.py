"""The meshes, the supports and the contact of two curved bodies.

The expected patch only sizes the mesh; the patch and the pressure come from the solve.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from scipy.integrate import cumulative_trapezoid

from _verifem_workers.spare_core import side_by_side
from fem.body import Body, Support
from fem.contact import ContactProblem, Face, Interface
from fem.material import Material, State
from fem.parts.two_bodies import (
    line_zones,
    mirror_axes,
    patch_ends,
    point_zones,
    pressed_together,
    stretch_for,
    symmetry_supports,
)
from meshes.face import Shape
from meshes.layers import coated
from meshes.mesh import Floats, Mesh
from meshes.parts.curved import mesh_curved_body
from meshes.sizing import Scatter, Sizing, Zone

NAMES = "first body", "second body"
# By the dimension of the mesh: how far a body extends, in its smallest radius, and at most in semi-axes of the patch
_EXTENT_IN_RADII = {2: 20, 3: 4}
_EXTENT_IN_PATCHES = {2: 4000, 3: 500}
_BELOW_A_COATING = 30  # thicknesses of it: the least extent of a flat base
_FACE = 2.0  # semi-axes of the expected patch: the part of each face that may touch
_FACE_OF_A_RADIUS = 0.93  # and no more than this of its radius, beyond which it turns away from the other
_SEARCH = 1.2  # the first search for contact reaches this far beyond the expected patch
_RAY_STEPS = 8  # of Newton's method for the gap
_GLANCING = 0.2  # the least cosine between a ray and a face's normal; a ray that misses the face then runs far out

_AT_THE_EDGE = 70  # elements to a semi-axis at its end, where the pressure need not fall as Hertz's does
_EDGE_OF_A_THIN_COATING = 12  # and at least so many to a coating's thickness there
_AT_THE_RIM, _RIM_OF_A_THIN_COATING = 14, 4  # the same in 3-D
EDGE_DOUBT = 0.015  # of a semi-axis: by how much a trial solve may miss the edge
_ALONG_A_THIN_COATING = 2  # elements to its thickness, under the patch
_LAYERS = {2: 4, 3: 2}  # at least, through a coating
_AT_THE_BOND = {2: 14, 3: 4}  # elements to its thickness, for the stresses there
# Elements to a semi-axis. Their bubbles make up for the wider spacing, but the pressure ends almost in a step.
_PLASTIC_FACE, _PLASTIC_ZONE, _PLASTIC_EDGE = 14, 4, 160
_PLASTIC_GROWTH = 0.6
_EDGE_GROWTH, _RIM_GROWTH, _BOND_GROWTH = 0.3, 0.5, 0.4  # of the elements away from each, for a coating
_LARGEST_IN_A_SECTION = 0.3  # of its size, as in a wheel's
_PER_TURN = {2: 20, 3: 8}  # elements to a full turn of a face; in a section only of a concave one


@dataclass(frozen=True)
class Coating:
    """A bonded layer of even thickness."""

    thickness: float
    material: Material


@dataclass(frozen=True)
class CurvedPair:
    """The first body is above the second, which may have a coating. A rigid body has no material.

    `force` is per unit length in a line contact. In 3-D the `patch` must be longer along y than along x.
    With `held_close`, each body is fixed on its base, which lies no deeper than the smallest radius of the two.
    """

    force: float
    state: State
    shapes: tuple[Shape, Shape]
    materials: tuple[Material | None, Material | None]
    patch: tuple[float, ...]
    coating: Coating | None = None
    held_close: bool = False

    @property
    def dimension(self) -> int:
        return len(self.patch) + 1

    @property
    def stretch(self) -> Floats:
        return stretch_for(self.patch)

    @property
    def can_yield(self) -> bool:
        return any(material and math.isfinite(material.yield_stress) for material in self.materials)

    @cached_property
    def datum(self) -> Shape:
        """The flattest surface between the two faces. The gap and the pressure lie along its normal."""
        upper, lower = self.shapes[0].upside_down.curvatures, self.shapes[1].curvatures
        return Shape(tuple(map(float, np.clip(0, upper, lower))))

    def gap(self, points: Floats) -> Floats:
        """Between the two faces, along the datum's normal through each point."""
        normals = self.datum.normals(points)
        feet = points - self.datum.unwrapped(points)[:, -1:] * normals
        return _distance(self.shapes[0].upside_down, feet, normals) - _distance(self.shapes[1], feet, normals)

    def reach(self, number: int) -> float:
        """How far a body extends from the contact."""
        sizes = [[abs(radius) for radius in shape.radii if radius] for shape in self.shapes]
        far = _EXTENT_IN_PATCHES[self.dimension] * max(self.patch)
        if self.held_close:
            return min(far, *sizes[0], *sizes[1])
        if self.coating and number == 1:
            far = max(far, _BELOW_A_COATING * self.coating.thickness)
        return min(far, _EXTENT_IN_RADII[self.dimension] * min(sizes[number], default=math.inf))


def _distance(face: Shape, starts: Floats, directions: Floats) -> Floats:
    """Along each ray to a face."""
    distances = np.zeros(len(starts))
    for _ in range(_RAY_STEPS):
        points = starts + distances[:, None] * directions
        cosines = (face.normals(points) * directions).sum(axis=1)
        distances -= face.unwrapped(points)[:, -1] / np.maximum(cosines, _GLANCING)
    return distances


def curved_problem(pair: CurvedPair, scale: float) -> ContactProblem:
    """A half of the section, or in 3-D a quarter of the bodies."""
    is_meshed = [pair.materials[0] is not None, pair.materials[1] is not None or pair.coating is not None]
    bodies = side_by_side(*(partial(_body, pair, number, scale) for number in (0, 1) if is_meshed[number]))
    carrier, sign = (1, 1) if is_meshed[1] else (0, -1)
    ends = patch_ends(np.minimum(_SEARCH * np.array(pair.patch), face_limits(pair)))
    interface = Interface(
        Face(NAMES[carrier], "contact"),
        Face(NAMES[1 - carrier], "contact"),
        chart=lambda points: pair.datum.unwrapped(points)[:, :-1],
        normal=lambda points: sign * pair.datum.normals(points),
        gap=pair.gap,
        search_gap=float(pair.gap(_onto(pair.datum, ends)).max()),
        mirrors=mirror_axes(pair.dimension),
    )
    return pressed_together(bodies, interface, NAMES[0], pair.force)


def _onto(face: Shape, points: Floats) -> Floats:
    """Straight above or below these."""
    upward = np.broadcast_to(np.eye(points.shape[1])[-1], points.shape)
    return points + _distance(face, points, upward)[:, None] * upward


def face_limits(pair: CurvedPair) -> Floats:
    """How far from the axis of the load the faces may touch, along x and y."""
    sharpest = np.abs([shape.curvatures for shape in pair.shapes]).max(axis=0)
    return 1 / np.maximum(1 / (_FACE * np.array(pair.patch)), sharpest / _FACE_OF_A_RADIUS)


def _body(pair: CurvedPair, number: int, scale: float) -> Body:
    coating, material = pair.coating if number else None, pair.materials[number]
    shape, reach = pair.shapes[number].sunk(coating.thickness if coating else 0), pair.reach(number)
    zones = [piece for zone in _zones(pair) for piece in shape.along_the_face(zone, above=number == 0)]
    if pair.dimension == 2:
        size = min([2 * reach, *(radius for radius in shape.radii if radius and radius > 0)])
        sizing = Sizing(_LARGEST_IN_A_SECTION * size, zones, per_turn=_PER_TURN[2] * (shape.curvatures[0] < 0)).scaled(
            scale
        )
    else:
        sizing = Sizing(2 * reach, zones, per_turn=_PER_TURN[3], scatters=_rim(pair, number)).scaled(scale)
    mesh = mesh_curved_body(shape, reach, number == 0, sizing, float(pair.stretch[1]))
    axes = None if pair.held_close else [pair.dimension - 1]
    supports = [Support("held", axes) if material else Support("interface")]
    supports += symmetry_supports(mirror_axes(pair.dimension))
    materials = {"base": material} if material else {}
    if coating:
        mesh = _with_coating(mesh, shape, coating.thickness, sizing, scale, bare=material is None)
        materials["coating"] = coating.material
    for axis, limit in enumerate(face_limits(pair)):
        mesh = mesh.narrowed("contact", axis, 0, limit)
    made_of = materials if coating else materials["base"]
    return Body(NAMES[number], mesh, made_of, pair.state, supports, mean_dilatation=True)


def _zones(pair: CurvedPair) -> list[Zone]:
    if pair.dimension == 3:
        return [replace(zone, far=math.inf) for zone in point_zones(pair.patch)]  # the approach feels the far field
    (size,), thickness = pair.patch, pair.coating.thickness if pair.coating else math.inf
    if not pair.coating and not pair.can_yield:
        return line_zones(size)
    inside, outside = ((1 - EDGE_DOUBT) * size, 0), ((1 + EDGE_DOUBT) * size, 0)
    if pair.coating:
        edge = Zone(
            inside, min(size / _AT_THE_EDGE, thickness / _EDGE_OF_A_THIN_COATING), growth=_EDGE_GROWTH, end=outside
        )
        along = Zone((0, 0), min(thickness, size) / _ALONG_A_THIN_COATING, end=(size, 0))
        return [*(_plastic_zones(size) if pair.can_yield else line_zones(size)), edge, along]
    return [*_plastic_zones(size), Zone(inside, size / _PLASTIC_EDGE, growth=_PLASTIC_GROWTH, end=outside)]


def _plastic_zones(size: float) -> list[Zone]:
    face = Zone((0, 0), size / _PLASTIC_FACE, growth=_PLASTIC_GROWTH, end=(size, 0))
    return [face, Zone((0, 0), size / _PLASTIC_ZONE, 1.5 * size, _PLASTIC_GROWTH)]


def _rim(pair: CurvedPair, number: int) -> list[Scatter]:
    """Along the edge of a patch in 3-D, where a coating changes the pressure within its own thickness."""
    if not pair.coating:
        return []
    size = min(pair.patch[0] / _AT_THE_RIM, pair.coating.thickness / _RIM_OF_A_THIN_COATING)
    angles = np.linspace(0, np.pi / 2, math.ceil(2 * pair.patch[1] / size))
    flat = np.column_stack([np.cos(angles), np.sin(angles), 0 * angles]) * [*pair.patch, 0]
    face = pair.shapes[1] if number else pair.shapes[0].upside_down
    return [Scatter(_onto(face, flat), size, size, _RIM_GROWTH)]


def _with_coating(base: Mesh, shape: Shape, thickness: float, sizing: Sizing, scale: float, bare: bool) -> Mesh:
    """Each layer is as thick as the finest element that the zones ask for at its depth."""
    depths = thickness * np.sin(np.linspace(0, np.pi / 2, 2000)) ** 2  # crowded at both faces
    sizes = [zone.size + zone.growth * np.maximum(depths - zone.radius * (not zone.flat), 0) for zone in sizing.zones]
    from_the_bond = thickness / _AT_THE_BOND[base.dimension] + _BOND_GROWTH * (thickness - depths)
    thickest = scale * np.minimum(thickness / _LAYERS[base.dimension], from_the_bond)
    counts = cumulative_trapezoid(1 / np.minimum(np.min(sizes, axis=0), thickest), depths, initial=0)
    levels = thickness - np.interp(np.linspace(counts[-1], 0, math.ceil(counts[-1] - 1e-6) + 1), counts, depths)
    mesh = coated(base, "contact", shape.normals, levels, bare)
    return replace(mesh, points=mesh.points - thickness * np.eye(mesh.dimension)[-1])
