"""The geometry of bodies with two radii, and of their coatings."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fem.assembly import integration_points
from meshes.face import Shape
from meshes.layers import coated
from meshes.parts.curved import mesh_curved_body
from meshes.sizing import Sizing, Zone

curvatures = st.one_of(st.just(0.0), st.floats(-0.5, 0.5).filter(lambda value: abs(value) > 1e-9))
places = st.floats(-0.5, 0.5)


@given(curvatures, curvatures, places, places, places)
def test_a_step_along_the_normal_changes_only_the_height(along, across, x, y, z):
    shape, point = Shape((along, across)), np.array([[x, y, z]])
    moved = shape.unwrapped(point + 0.1 * shape.normals(point)) - shape.unwrapped(point)
    assert moved[0] == pytest.approx([0, 0, 0.1], abs=1e-9)


@given(places, places, places)
def test_equal_curvatures_make_a_sphere(x, y, z):
    height = Shape((0.5, 0.5)).unwrapped(np.array([[x, y, z]]))[0, -1]
    assert height == pytest.approx(np.linalg.norm([x, y, z + 2]) - 2, abs=1e-12)


@pytest.mark.parametrize(
    "radii", [(5,), (-5,), (5, 5), (20, -5), (-30, -6), (np.inf, -5), (5, 50), (-10, 40), (300, 5), (5, -40), (-6, -90)]
)
@pytest.mark.parametrize("above", [False, True])
def test_the_mesh_lies_on_its_face(radii, above):
    shape = Shape(tuple(1 / radius for radius in radii))
    mesh = mesh_curved_body(shape, 20, above, Sizing(8, [Zone(np.zeros(len(radii) + 1), 0.5)], per_turn=8))
    face = shape.upside_down if above else shape
    assert face.unwrapped(mesh.points[mesh.nodes("contact")])[:, -1] == pytest.approx(0, abs=1e-3)
    assert mesh.points[mesh.nodes("x_plane"), 0] == pytest.approx(0, abs=1e-9)
    assert mesh.points[:, 0].min() > -1e-9


@pytest.mark.parametrize(
    ("shape", "volume"), [((0.2,), np.pi / 4 * (5.01**2 - 25)), ((0.2, 0), 5 * np.pi * (5.01**2 - 25))]
)
def test_a_thin_coating_has_the_volume_of_its_shell(shape, volume):
    base = mesh_curved_body(Shape(shape), 20, False, Sizing(3, per_turn=16))
    mesh = coated(base, "contact", Shape(shape).normals, np.array([0, 0.007, 0.01]))
    volumes = integration_points(mesh, "plane_strain")[1]
    assert volumes[mesh.regions["coating"]].sum() == pytest.approx(volume, rel=2e-3)
    assert mesh.points[mesh.nodes("x_plane"), -1].max() == pytest.approx(0.01)
