"""Small models with known answers, or known singularities, for testing the solver and its error bars."""

from collections.abc import Callable

import numpy as np

from fem.body import Body, Support, solve
from fem.contact import ContactProblem, Face, Interface, RigidBodyMotion
from fem.contact.arcs import peak_in_quarter, radial
from fem.loads import point_load, traction_load
from fem.material import Material
from fem.stress import Deformed
from meshes.mesh import Floats, Mesh
from meshes.outline import closed, line, on_circle, ring_sector
from meshes.section import mesh_section
from meshes.sizing import Sizing, Zone


def quarter_ring(
    inner: float, outer: float, material: Material, load: Callable[[Mesh], Floats], size: float
) -> Deformed:
    """`size` is that of the elements at the bore, over its radius or the wall, whichever is less."""
    finest = size * min(inner, outer - inner)
    mesh = mesh_section(ring_sector(inner, outer, np.pi / 2), Sizing(size * outer, [Zone((0, 0), finest, inner, size)]))
    body = Body("ring", mesh, material, "plane_strain", [Support("start", [0]), Support("end", [1])], load(mesh))
    return Deformed(body, solve(body))


def bore_pressure(pressure: float) -> Callable[[Mesh], Floats]:
    return lambda mesh: traction_load(mesh, "plane_strain", "bore", lambda points: pressure * radial(points))


def rim_stress(stress: Callable[[Floats], Floats]) -> Callable[[Mesh], Floats]:
    """The tractions of a stress field on the outer face."""
    return lambda mesh: traction_load(
        mesh, "plane_strain", "outer", lambda p: np.einsum("pij,pj->pi", stress(p), radial(p))
    )


def two_forces(outer: float, force: float) -> Callable[[Mesh], Floats]:
    return lambda mesh: point_load(mesh, (0, outer), (0, -force / 2))


def largest_bore_tension(ring: Deformed, pressure: float = 0.0) -> float:
    return peak_in_quarter(*ring.surface_stress("bore", lambda _: pressure))


def notched_plate(opening: float, material: Material, size: float) -> Deformed:
    """Half a plate of width 2 in unit tension, with a sharp notch of this opening [rad] whose tip is the origin."""
    mouth = on_circle(0.5, np.pi / 2 - opening / 2) * [-1, 1]
    corners = ("free", (mouth[0], 2)), ("loaded", (1, 2)), ("free", (1, 0))
    sizing = Sizing(2 * size, [Zone((0, 0), 0.2 * size, growth=2 * size)])
    mesh = mesh_section(closed([line("notch", (0, 0), mouth)], *corners, last="ligament"), sizing)
    load = traction_load(mesh, "plane_strain", "loaded", lambda points: np.tile([0.0, 1.0], (len(points), 1)))
    body = Body(
        "plate", mesh, material, "plane_strain", [Support("ligament", [1]), Support(mesh.nearest_node((1, 0)))], load
    )
    return Deformed(body, solve(body))


def flat_punch(depth: float, material: Material, size: float) -> ContactProblem:
    """A rigid punch of half width 1 with sharp edges, under unit mean pressure, on half of a block."""
    corners = ("free", (4, 0)), ("free", (4, -depth)), ("held", (0, -depth))
    sizing = Sizing(4 * size, [Zone((1, 0), 0.2 * size, growth=2 * size)])
    mesh = mesh_section(closed([line("contact", (0, 0), (1, 0))], *corners, last="middle"), sizing)
    block = Body("block", mesh, material, "plane_strain", [Support("held"), Support("middle", [0])])
    faces = Face("block", "contact"), Face("punch")
    interface = Interface(*faces, lambda p: p[:, :1], lambda _: np.array([0.0, 1.0]), lambda p: np.zeros(len(p)))
    return ContactProblem([block], [interface], [RigidBodyMotion("punch", (0, -1), 1.0)])
