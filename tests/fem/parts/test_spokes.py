"""A plain thin ring on spokes, against the theory of curved beams."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse

from fem.body import Body, Elasticity, Support
from fem.loads import strip_load
from fem.material import Material
from fem.parts.spokes import HUB, SpokedRing, Spokes
from fem.stress import Deformed
from meshes.outline import arc
from meshes.section import mesh_section
from meshes.sizing import Sizing

RADIUS, WALL = 100, 1


@pytest.fixture(scope="module")
def ring():
    outer, bore = arc("rim", RADIUS + WALL / 2, -np.pi, np.pi), arc("bore", RADIUS - WALL / 2, -np.pi, np.pi)
    mesh = mesh_section(outer, Sizing(0.6), [bore])
    supports = [Support(mesh.nearest_node((0, -RADIUS))), Support(mesh.nearest_node((RADIUS, 0)), [1])]
    return Elasticity(Body("ring", mesh, Material(210_000, 0.3), "plane_stress", supports))


def moment_at(ring, spokes, angle):
    """Under a unit force inward at the top, with the spokes left and right; from the stress in the bore."""
    load = strip_load(ring.body.mesh, "rim", (0, RADIUS), 0, (0, -1))
    balanced = SpokedRing(ring, np.zeros(2), spokes, np.pi / 2).balanced(load)
    assert balanced.sum(axis=0) == pytest.approx([0, 0], abs=1e-9)
    points, stress = Deformed(replace(ring.body, load=balanced), ring.under(balanced)).surface_stress("bore")
    return stress[np.abs(np.arctan2(*points.T) - angle).argmin()] * WALL**2 / 6


def test_two_rigid_spokes_make_a_fixed_arch(ring):
    # A fixed semicircular arch with a force P at its crown, by Castigliano
    thrust = (4 - np.pi) / (np.pi**2 - 8)
    at_crown = (1 - thrust * (np.pi - 2)) / np.pi * RADIUS
    angle = np.radians(45)
    expected = at_crown + RADIUS * (thrust * (1 - np.cos(angle)) - np.sin(angle) / 2)
    # The axial force adds 1.2 % to the stress, and the joints shorten the span by about as much
    assert moment_at(ring, Spokes(2, 3, rigid=True), angle) == pytest.approx(expected, rel=0.03)


def test_a_slender_spoke_bends_as_a_cantilever(ring):
    """A torque on the ring, which is stiff beside eight such spokes, turns it by beam theory's angle."""
    mesh, spokes = ring.body.mesh, Spokes(8, 2)
    held = SpokedRing(ring, np.zeros(2), spokes, 0)
    load = (held.patterns[1::3].sum(axis=0) / 8).reshape(mesh.points.shape)  # a sideways force at each joint
    reactions = held.reactions(sparse.csr_array(load.reshape(1, -1)))[0].reshape(8, 3)
    # The ring's own bending is the spring at the tip: it takes 12 EI / span for each radian, by slope-deflection
    length, bore = (1 - HUB) * (RADIUS - WALL / 2), RADIUS - WALL / 2
    assert reactions[:, 0] == pytest.approx(0, abs=1e-3)
    assert (bore * reactions[:, 1] + reactions[:, 2]).sum() == pytest.approx(-bore, rel=1e-3)
    force, moment = -reactions[0, 1:]
    tip = np.array([[length**3 / 3, length**2 / 2], [length**2 / 2, length]]) @ [force, moment] / spokes.width**3
    twist = tip[1] - tip[0] / bore
    assert -moment == pytest.approx(12 * WALL**3 / (2 * np.pi * RADIUS / 8) * twist, rel=0.1)  # a straight beam's rule
