"""The extruded solid against the weak form on tetrahedra, and against beam theory."""

import numpy as np
import pytest

from fem.assembly import integration_points, stiffness_by_form
from fem.body import Body, Support
from fem.extruded import ExtrudedDeformed, ExtrudedElasticity, ExtrudedStiffness, Extrusion
from fem.loads import traction_load
from fem.material import Material
from meshes.layers import layered
from meshes.outline import closed, line, ring_sector
from meshes.section import mesh_section
from meshes.sizing import Sizing

STEEL = Material(210_000, 0.3)
BAR = closed([line("under", (0, 0), (4, 0))], ("tip", (4, 1)), ("over", (0, 1)), last="root")


def test_its_stiffness_is_that_of_the_weak_form():
    """A field that is quadratic in x, y and z lies in both spaces, so its strain energy must be the same."""
    mesh = mesh_section(BAR, Sizing(0.7))
    solid = Extrusion(Body("bar", mesh, STEEL, "plane_strain", []), 1.5, 2)
    (x, y), rng = mesh.points.T, np.random.default_rng(0)
    terms = np.array([x**0, x, y, x * x, x * y, y * y])
    heights = np.array([0.5, 1.5])
    in_plane = [rng.normal(size=6) @ terms + rng.normal() * heights[:, None] ** 2 for _ in range(2)]
    along = heights[:, None] * (rng.normal(size=3) @ terms[:3])
    kinds = zip([solid.even, solid.even, solid.odd], [*in_plane, along], strict=True)
    fields = np.stack([np.linalg.solve(kind.at(heights).T, values).T for kind, values in kinds], axis=1)
    half = ExtrudedDeformed(solid, 0 * mesh.points, fields).in_tetrahedra(np.array([0, 0.4, 1.5]))
    moved = half.displacement.ravel()
    by_form = moved @ stiffness_by_form(half.body.mesh, "solid", half.body.lame) @ moved
    stiffness, u, w = ExtrudedStiffness(solid), fields[:, :2].reshape(-1, 2), fields[:, 2]
    work = np.vdot(u, stiffness.in_plane.forces(u) + stiffness.in_plane_from(w))
    work += np.vdot(w, stiffness.along.forces(w) + stiffness.along_from(u))
    assert work == pytest.approx(by_form, rel=1e-10)


def test_a_bar_in_tension_is_free_to_narrow():
    mesh = mesh_section(BAR, Sizing(0.7))
    section = Body("bar", mesh, STEEL, "plane_strain", [Support("root", [0]), Support("under", [1])])
    pull = traction_load(mesh, "plane_strain", "tip", lambda _: np.array([50.0, 0]))
    solved = ExtrudedElasticity(Extrusion(section, 3, 3)).solve(pull)
    surface = solved.free_surface("over")
    assert (surface.tension, surface.von_mises) == (pytest.approx(50), pytest.approx(50))
    assert solved.displacement(np.array([3.0]))[0, :, 2] == pytest.approx(-0.3 * 50 / 210_000 * 3)
    assert solved.section_stress(1.0)[1].mean(axis=0) == pytest.approx(np.diag([50, 0]), abs=1e-8)
    assert solved.in_tetrahedra(np.array([0, 1, 3])).body.load.sum(axis=(0)) == pytest.approx([150, 0, 0])


def test_layers_fill_a_curved_prism_and_share_their_faces():
    mesh, _ = layered(mesh_section(ring_sector(1, 2, 1), Sizing(0.3)), np.array([0, 0.5, 2]))
    assert integration_points(mesh, "solid")[1].sum() == pytest.approx(1.5 * 2, rel=1e-4)
    faces = np.sort(mesh.cells[:, [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]].reshape(-1, 3), axis=1)
    unique, counts = np.unique(faces, axis=0, return_counts=True)
    named = np.vstack([np.sort(facets[:, :3], axis=1) for facets in mesh.boundaries.values()])
    assert np.array_equal(unique[counts == 1], np.unique(named, axis=0))


@pytest.mark.parametrize(("poisson_ratio", "half_length"), [(0.0, 2), (0.3, 0.02), (0.3, 60), (0.495, 2)])
def test_the_iteration_ends_at_the_direct_solution(poisson_ratio, half_length):
    """Against a dense solve of the same products, for a foil, a long prism and rubber too."""
    mesh = mesh_section(BAR, Sizing(1.0))
    section = Body("bar", mesh, Material(1000, poisson_ratio), "plane_strain", [Support("root")])
    solid, load = Extrusion(section, half_length, 3), traction_load(mesh, "plane_strain", "tip", np.ones_like)
    elasticity, count = ExtrudedElasticity(solid), section.free.sum()

    def forces(vector):
        u, w, stiffness = *np.split(vector.reshape(-1, 3), [count]), elasticity.stiffness
        in_plane = stiffness.in_plane.forces(u) + stiffness.in_plane_from(w)
        return np.r_[in_plane, stiffness.along.forces(w) + stiffness.along_from(u)].ravel()

    given = np.zeros(solid.unknowns)
    given[: 3 * count] = np.outer(load.ravel()[section.free], solid.even.areas).ravel()
    direct = np.linalg.solve([forces(unit) for unit in np.eye(solid.unknowns)], given)[: 3 * count]
    found = elasticity.solve(load).fields[:, :2].reshape(-1, 3)[section.free].ravel()
    assert found == pytest.approx(direct, abs=1e-6 * np.abs(direct).max())
