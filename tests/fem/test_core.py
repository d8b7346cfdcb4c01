"""The elasticity core against closed forms: exactly where it can be exact, and otherwise at the theoretical rate."""

import numpy as np
import pytest
import skfem
from scipy import sparse
from skfem.models.elasticity import linear_elasticity

from analytic.elasticity import kirsch_stress, lame_bore_stress
from fem.assembly import batched_stiffness, stiffness_by_form
from fem.body import Body, Elasticity, Support, solve
from fem.errors import SolveError
from fem.loads import traction_load
from fem.material import Material
from fem.parts import textbook
from fem.stress import Deformed
from meshes.outline import closed, line, ring_sector
from meshes.section import mesh_prism, mesh_section
from meshes.sizing import Sizing

STEEL = Material(210_000, 0.3)
WEDGE = closed([line("a", (0, 0), (2, 0.2))], ("b", (1.7, 1)), ("c", (0.1, 1.3)), last="d")
SIZES = [0.2, 0.1, 0.05]


def rate(errors):
    return np.polyfit(np.log(SIZES), np.log(errors), 1)[0]


@pytest.mark.parametrize("state", ["plane_strain", "plane_stress", "solid"])
def test_patch_test(state):
    mesh = (
        mesh_prism(WEDGE, 2, (0, 1), Sizing(0.4))
        if state == "solid"
        else mesh_section(ring_sector(1, 2, 1), Sizing(0.3))
    )
    gradient = np.random.default_rng(0).normal(size=(mesh.dimension,) * 2) * 1e-3
    body = Body("patch", mesh, STEEL, state, [Support(name) for name in mesh.boundaries])
    displacement = solve(body, mesh.points @ gradient.T)
    assert displacement == pytest.approx(mesh.points @ gradient.T, abs=1e-13)
    # Hooke's law in its compliance form, which the solver does not use
    stress = Deformed(body, displacement).stress_samples()[1]
    strain = (1.3 * stress - 0.3 * np.einsum("pii->p", stress)[:, None, None] * np.eye(3)) / 210_000
    assert np.abs(strain[:, : mesh.dimension, : mesh.dimension] - (gradient + gradient.T) / 2).max() < 1e-12
    if state != "solid":
        assert np.abs(strain[:, 2, 2] if state == "plane_strain" else stress[:, 2, 2]).max() < 1e-12


def test_our_form_equals_scikit_fems_stock_form():
    mesh = mesh_prism(WEDGE, 2, (0, 1), Sizing(0.6))
    corners, cells = np.unique(mesh.cells[:, :4], return_inverse=True)
    stock_mesh = skfem.MeshTet(mesh.points[corners].T.copy(), cells.reshape(-1, 4).T.copy())
    basis = skfem.Basis(stock_mesh, skfem.ElementVector(skfem.ElementTetP2()))
    stock = linear_elasticity(*STEEL.lame("solid")).assemble(basis)
    ours = stiffness_by_form(mesh, "solid", np.tile(STEEL.lame("solid"), (len(mesh.cells), 1)))
    order = [3 * mesh.nearest_node(place) + number % 3 for number, place in enumerate(basis.doflocs.T)]
    assert abs(ours[order][:, order] - stock).max() < 1e-9 * abs(stock).max()


def test_the_batched_kernel_equals_the_form_on_curved_elements():
    mesh = mesh_prism(ring_sector(1, 2, 1.5), 2, (0, 1), Sizing(0.6))
    chords = mesh.points[mesh.cells[:, :2]].mean(axis=1)
    assert np.abs(mesh.points[mesh.cells[:, 4]] - chords).max() > 0.01
    lame = np.random.default_rng(0).uniform(1, 9, (len(mesh.cells), 2))
    by_form = stiffness_by_form(mesh, "solid", lame)
    assert abs(batched_stiffness(mesh, lame) - by_form).max() < 1e-12 * abs(by_form).max()


@pytest.mark.parametrize("offset", [0, 1e5])
@pytest.mark.parametrize("state", ["plane_strain", "solid"])
def test_a_pressure_on_a_curved_face_adds_up_to_its_projection_however_far_from_the_origin(state, offset):
    outline = ring_sector(1, 2, np.pi / 2)
    mesh = mesh_prism(outline, 2, (0, 1), Sizing(0.3)) if state == "solid" else mesh_section(outline, Sizing(0.3))
    outward = np.array([1, 1, 0])[: mesh.dimension]
    load = traction_load(mesh.moved(lambda p: p + offset), state, "bore", lambda p: (p - offset) * outward)
    assert load.sum(axis=0) == pytest.approx(outward, abs=1e-4)


def test_lames_ring_converges_at_third_order_in_displacement_and_second_in_stress():
    in_displacement, in_stress = [], []
    for size in SIZES:
        ring = textbook.quarter_ring(1, 2, STEEL, textbook.bore_pressure(3), size)
        radii = np.linalg.norm(ring.body.mesh.points, axis=1, keepdims=True)
        exact = 1.3 / 210_000 * (0.4 + 4 / radii**2) * ring.body.mesh.points
        in_displacement.append(np.sqrt(((ring.displacement - exact) ** 2).mean()))
        points, stress, volumes = ring.stress_samples()
        hoop = np.linalg.eigvalsh(stress)[:, 2] - (1 + 4 / (points**2).sum(axis=1))
        in_stress.append(np.sqrt(volumes @ hoop**2))
    assert rate(in_displacement) > 2.8
    assert rate(in_stress) == pytest.approx(2, abs=0.2)
    assert textbook.largest_bore_tension(ring, 3) == pytest.approx(lame_bore_stress(1, 2, 3), rel=5e-4)


def test_kirschs_hole_converges_at_second_order_in_stress():
    errors = []
    for size in SIZES:
        plate = textbook.quarter_ring(1, 6, STEEL, textbook.rim_stress(lambda p: kirsch_stress(p, 1, 1, 0)), size)
        points, stress, volumes = plate.stress_samples()
        errors.append(np.sqrt(volumes @ ((stress[:, :2, :2] - kirsch_stress(points, 1, 1, 0)) ** 2).sum(axis=(1, 2))))
    assert rate(errors) == pytest.approx(2, abs=0.2)
    assert textbook.largest_bore_tension(plate) == pytest.approx(3, rel=5e-4)


def test_the_bordered_factor_gives_the_same_compliance_as_solving():
    body = Body("ring", mesh_section(ring_sector(1, 2, 1), Sizing(0.1)), STEEL, "plane_strain", [Support("start")])
    elasticity = Elasticity(body)
    patterns = sparse.random_array((40, body.unknowns), density=0.004, rng=0).tocsr()
    solved = np.column_stack([patterns @ elasticity.response(row) for row in patterns.toarray()])
    assert elasticity.compliance(patterns) == pytest.approx(solved, rel=1e-8, abs=1e-16)


def test_a_body_that_is_not_held_fails_loudly():
    mesh = mesh_section(WEDGE, Sizing(0.5))
    with pytest.raises(SolveError):
        solve(Body("loose", mesh, STEEL, "plane_strain", [Support("a", [0])], np.ones_like(mesh.points)))


def test_an_inverted_element_fails_loudly():
    mesh = mesh_section(WEDGE, Sizing(0.5)).moved(lambda points: points * [-1, 1])
    with pytest.raises(SolveError, match="inverted"):
        solve(Body("mirrored", mesh, STEEL, "plane_strain", [Support("a")]))
