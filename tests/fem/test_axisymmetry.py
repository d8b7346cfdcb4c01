"""Axisymmetric elasticity and contact against closed forms."""

import numpy as np
import pytest

from analytic.contact import hertz
from fem.body import Body, Support, solve
from fem.contact import ContactProblem, Face, Interface, RigidBodyMotion, solve_contact
from fem.contact.patch import loaded_intervals
from fem.loads import traction_load
from fem.material import Material
from meshes.outline import arc, closed, line
from meshes.section import mesh_section
from meshes.sizing import Sizing, Zone


def test_a_sphere_on_a_block_gives_hertzs_pressure():
    radius, force, steel, bronze = 50, 1000, Material(210_000, 0.3), Material(110_000, 0.34)
    modulus = 1 / (1 / steel.plane_modulus + 1 / bronze.plane_modulus)
    exact = hertz.elliptic_contact(force, radius, radius, modulus)
    patch = exact.semi_axis_rolling
    sizing = Sizing(radius / 3, [Zone((0, 0), patch / 20, 1.2 * patch, 0.3)])
    ball = closed(arc("face", radius, np.pi, np.pi / 2, (0, radius)), ("back", (0, radius)), last="axis")
    block = closed([line("face", (0, 0), (30, 0))], ("free", (30, -30)), ("back", (0, -30)), last="axis")
    bodies = [
        Body(name, mesh_section(outline, sizing), material, "axisymmetric", [Support("back"), Support("axis", [0])])
        for name, outline, material in (("ball", ball, steel), ("block", block, bronze))
    ]
    interface = Interface(
        Face("ball", "face"),
        Face("block", "face"),
        chart=lambda points: points[:, :1],
        normal=lambda _: np.array([0, -1.0]),
        gap=lambda points: radius - np.sqrt(radius**2 - points[:, 0] ** 2),
    )
    contact = solve_contact(ContactProblem(bodies, [interface], [RigidBodyMotion("ball", (0, -1), force)])).contacts[0]
    radii = contact.chart[:, 0]
    inside = radii < 0.8 * patch
    assert contact.pressure[inside] == pytest.approx(hertz.elliptic_pressure(exact, radii[inside], 0), rel=0.005)
    assert loaded_intervals(radii, contact.pressure)[-1][1] == pytest.approx(patch, rel=0.005)


def lame_error(poisson_ratio, size):
    """The largest relative error of the radial displacement, in a long thick cylinder under internal pressure."""
    inner, outer, material = 3, 9, Material(1000, poisson_ratio)
    outline = closed([line("end", (inner, 0), (outer, 0))], ("free", (outer, 3)), ("end", (inner, 3)), last="bore")
    mesh = mesh_section(outline, Sizing(size))
    load = traction_load(mesh, "axisymmetric", "bore", lambda points: np.tile([1.0, 0], (len(points), 1)))
    found = solve(Body("cylinder", mesh, material, "axisymmetric", [Support("end", [1])], load))[:, 0]
    radii = mesh.points[:, 0]
    exact = inner**2 / (outer**2 - inner**2) * ((1 - 2 * poisson_ratio) * radii + outer**2 / radii)
    return np.abs(found * 2 * material.shear_modulus / exact - 1).max()


def test_the_elements_do_not_lock_in_lames_cylinder():
    coarse, fine = lame_error(0.499, 0.5), lame_error(0.499, 0.125)
    assert coarse < 0.005
    assert fine < coarse / 4**2.5  # quadratic elements tend to the third order; locked ones stall
