"""What we compute ourselves for speed, against the libraries that would compute it more slowly."""

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from fem.assembly import integration_points
from meshes.midside_nodes import add_midside_nodes
from meshes.outline import arc, line, on_circle, ring_sector, spline
from meshes.section import mesh_prism, mesh_section
from meshes.session import inspect
from meshes.silhouette import shadow
from meshes.sizing import Sizing, Zone
from meshes.skin import skin_of
from meshes.traced import mesh_traced, nodes_on


@given(st.integers(0, 1000), st.sampled_from([2, 3]), st.booleans())
def test_a_zones_formula_is_the_distance_from_its_segment(seed, dimension, is_point):
    start, end, point = np.random.default_rng(seed).normal(size=(3, dimension))
    zone = Zone(start, 0.1, 0.2, 0.5, None if is_point else end)
    share = 0 if is_point else np.clip((point - start) @ (end - start) / np.sum((end - start) ** 2), 0, 1)
    distance = np.linalg.norm(point - start - share * (end - start))
    formula = zone.expression(1, np.ones(dimension)).replace("^", "**")
    size = eval(formula, {"sqrt": np.sqrt, **dict(zip("xyz", point, strict=False))})
    assert size == pytest.approx(0.1 + 0.5 * max(distance - 0.2, 0))
    assert zone.sizes_at(point[None]) == pytest.approx([size])


@pytest.mark.parametrize(
    ("solid", "arguments"),
    [
        ("addCylinder", (0, 0, 0, 0, 0, 2, 1)),
        ("addCone", (0, 0, 0, 0, 0, 2, 1, 0.3)),
        ("addSphere", (0, 0, 0, 1)),
        ("addTorus", (0, 0, 0, 1, 0.5)),
    ],
)
def test_middle_nodes_are_gmshs_even_at_seams_and_poles(solid, arguments):
    def nodes_of_cells(gmsh, is_ours):
        getattr(gmsh.model.occ, solid)(*arguments)
        gmsh.model.occ.synchronize()
        gmsh.option.setNumber("Mesh.MeshSizeMax", 0.35)
        gmsh.model.mesh.generate(3)
        add_midside_nodes(gmsh, 3) if is_ours else gmsh.model.mesh.setOrder(2)
        return gmsh.model.mesh.getNodesByElementType(11, returnParametricCoord=False)[1]

    ours, theirs = inspect(lambda gmsh: nodes_of_cells(gmsh, True)), inspect(lambda gmsh: nodes_of_cells(gmsh, False))
    assert np.abs(ours - theirs).max() < 1e-5


def test_a_prism_casts_the_shadow_of_its_section_and_of_a_rectangle():
    mesh = mesh_prism(ring_sector(1, 2, np.pi / 2), 2, (0, 3), Sizing(0.4))
    areas = [shapely.area(shadow(mesh, skin_of(mesh), axes)) for axes in ([0, 1], [0, 2])]
    assert areas == pytest.approx([3 * np.pi / 4, 3 * np.ptp(mesh.points[:, 0])], rel=5e-3)  # polygons


@given(st.floats(1e-4, 0.05), st.floats(0.05, 0.95), st.floats(0.2, 0.6))
def test_no_zone_on_an_edge_is_missed_however_small(size, place, growth):
    sizing = Sizing(0.5, [Zone((10 * place, 0), size, size, growth)])
    (nodes,) = nodes_on([line("a", (0, 0), (10, 0))], sizing)
    lengths = np.diff(nodes[::2, 0])
    assert (nodes[[0, -1], 0].tolist(), lengths.min() > 0) == ([0, 10], True)
    assert (lengths <= 1.05 * sizing.sizes_at(nodes[1::2])).all()


def test_a_traced_ring_is_round_and_has_the_density_that_gmsh_gives_it():
    loops = [arc("outside", 2, -np.pi, np.pi), [spline("hole", on_circle(1, np.linspace(0, 2 * np.pi, 200)))]]
    ring = mesh_traced(loops, Sizing(0.5, per_turn=40))
    for name, radius in (("outside", 2), ("hole", 1)):
        assert np.linalg.norm(ring.points[ring.nodes(name)], axis=1) == pytest.approx(radius, rel=1e-6)
        assert 40 <= len(ring.boundaries[name]) <= 44  # each of four arcs is rounded up
    assert integration_points(ring, "plane_strain")[1].sum() == pytest.approx(3 * np.pi, rel=1e-5)
    sector, sizing = ring_sector(1, 2, 1), Sizing(0.3, [Zone((0, 1), 0.01)])
    assert len(mesh_traced([sector], sizing).cells) == pytest.approx(len(mesh_section(sector, sizing).cells), rel=0.15)
