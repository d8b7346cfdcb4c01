"""The plastic solver against closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fem.body import Body, Support
from fem.contact import ContactProblem, Face, Interface, RigidBodyMotion
from fem.errors import CollapseError
from fem.loads import surface_load
from fem.material import Material
from fem.plasticity import LoadPath
from fem.plasticity.von_mises import Constants, History, respond, tangent
from fem.stress import von_mises
from meshes.outline import closed, line, ring_sector
from meshes.section import mesh_section
from meshes.sizing import Sizing, Zone

STEEL = Material(210_000, 0.3, 240)


def vessel(state, pressure, size=15):
    mesh = mesh_section(ring_sector(100, 200, np.pi / 2), Sizing(size))
    load = surface_load(mesh, state, mesh.boundaries["bore"], lambda _, normals: -pressure * normals)
    return LoadPath(
        ContactProblem([Body("vessel", mesh, STEEL, state, [Support("start", [0]), Support("end", [1])], load)], [])
    )


def widening(field, boundary):
    return np.linalg.norm(field.displacement[field.body.mesh.nodes(boundary)], axis=1).mean()


def test_hills_sphere_with_the_plastic_front_half_way():
    field = vessel("axisymmetric", 287.123).load(4).bodies[0]
    assert widening(field, "bore") == pytest.approx(0.215310, rel=5e-4)
    assert widening(field, "outer") == pytest.approx(0.067500, rel=5e-4)
    radii = np.linalg.norm(field.points, axis=2)
    assert (field.plastic_strain[radii < 148] > 0).all()
    assert (field.plastic_strain[radii > 152] == 0).all()


def test_the_pressure_in_hills_plastic_zone_has_no_chequered_pattern():
    field = vessel("axisymmetric", 287.123).load(4).bodies[0]
    radii = np.linalg.norm(field.points, axis=2)
    mean = -287.123 + 2 * 240 * np.log(radii / 100) + 2 * 240 / 3
    assert np.einsum("cpii->cp", field.stress)[radii < 140] / 3 == pytest.approx(mean[radii < 140], abs=0.01 * 240)


def test_hills_sphere_unloads_by_lames_solution():
    path = vessel("axisymmetric", 287.123)
    path.load(4)
    lame = 287.123 * 100 / 7 / 210_000 * (1 - 2 * 0.3 + (1 + 0.3) * 8 / 2)
    assert widening(path.go_to(0.0).bodies[0], "bore") == pytest.approx(0.215310 - lame, rel=1e-3)


@pytest.mark.parametrize(
    ("state", "hill"), [("axisymmetric", 480 * np.log(2)), ("plane_strain", 480 / 3**0.5 * np.log(2))]
)
@pytest.mark.parametrize("times", [1.01, 50])
def test_a_vessel_collapses_at_hills_pressure_even_on_a_coarse_mesh(state, hill, times):
    with pytest.raises(CollapseError) as caught:
        vessel(state, times * hill, 30).load(4)
    assert caught.value.share * times == pytest.approx(1, rel=0.003)


def test_prandtls_strip_load_shows_no_locking():
    """A locked element carries any load. The limit is (2 + π) k."""
    outline = closed(
        [line("strip", (0, 0), (1, 0)), line("top", (1, 0), (6, 0))], ("held", (6, -4)), ("held", (0, -4)), last="axis"
    )
    mesh = mesh_section(outline, Sizing(0.8, [Zone((1, 0), 0.02, growth=0.35)]))
    load = surface_load(mesh, "plane_strain", mesh.boundaries["strip"], lambda _, normals: -1000 * normals)
    body = Body("ground", mesh, STEEL, "plane_strain", [Support("held"), Support("axis", [0])], load)
    with pytest.raises(CollapseError) as caught:
        LoadPath(ContactProblem([body], [])).load(6)
    assert 1000 * caught.value.share == pytest.approx((2 + np.pi) * 240 / 3**0.5, rel=0.015)


def test_a_bar_upset_by_a_rigid_platen_follows_its_bilinear_curve_up_and_down():
    material, stress = Material(200_000, 0.3, 300, 10_000), 450
    outline = closed([line("top", (0, 0), (2, 0))], ("side", (2, -5)), ("base", (0, -5)), last="axis")
    bar = Body(
        "bar", mesh_section(outline, Sizing(1)), material, "axisymmetric", [Support("base", [1]), Support("axis", [0])]
    )
    up = np.array([0, 1.0])
    interface = Interface(Face("bar", "top"), Face("platen"), lambda x: x[:, :1], lambda _: up, lambda x: 0 * x[:, 0])
    path = LoadPath(ContactProblem([bar], [interface], [RigidBodyMotion("platen", (0, -1), stress * np.pi * 4)]))
    strain = 300 / 200_000 + 150 / 10_000
    loaded = path.load(3)
    assert loaded.contact.travel[0] == pytest.approx(5 * strain, rel=1e-6)
    assert von_mises(loaded.bodies[0].nodal_stress()) == pytest.approx(stress, rel=1e-6)
    assert path.go_to(0.1).contact.travel[0] == pytest.approx(5 * (strain - 0.9 * stress / 200_000), rel=1e-6)


@given(st.integers(0, 10_000), st.sampled_from([0.1, 20.0]))
def test_the_tangent_is_the_derivative_of_the_stress(seed, hardening):
    """With no hardening at all, it is kept a little stiffer on purpose."""

    def symmetric():
        tensor = rng.normal(size=(3, 3, 1, 8))
        return tensor + tensor.swapaxes(0, 1)

    rng = np.random.default_rng(seed)
    material = Constants(*np.reshape([170.0, 80, 100, hardening], (4, 1, 1)))
    before = respond(material, History(np.zeros((3, 3, 1, 8)), np.zeros((1, 8))), symmetric()).history
    strain, change = 0.3 * symmetric(), 1e-7 * symmetric()
    ahead, behind = (respond(material, before, strain + sign * change).stress for sign in (1, -1))
    assert tangent(change, respond(material, before, strain)) == pytest.approx((ahead - behind) / 2, abs=1e-9)
