"""Users' geometry stays exact: meshes have the areas and volumes of closed forms."""

import codecs
import io
import math

import ezdxf
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from parts import shoulder_step

from fem.assembly import integration_points
from meshes.custom.assembly import extent_of, mesh_shapes
from meshes.custom.dxf import read_dxf
from meshes.custom.fillets import Stroke, rounded
from meshes.custom.loops import region_of
from meshes.custom.region import checked_region
from meshes.custom.shapes import Extruded, Revolved, Section, Step
from meshes.custom.sides import Arc, ellipse, spline_through
from meshes.sizing import Sizing


def meshed_area(region):
    mesh = mesh_shapes({"body": (Section(region), 1)}, Sizing(region.polygon.length / 40, per_turn=48))
    return integration_points(mesh, "plane_stress")[1].sum()


def loop(corners, radius=0.0):
    corners = np.array(corners, dtype=float)
    return rounded([Stroke("", Arc(corners[n - 1], corners[n]), radius) for n in range(len(corners))])


@settings(max_examples=15)
@given(
    sides=st.integers(3, 9),
    share=st.floats(0.02, 1),
    turn=st.floats(0, 6),
    way=st.sampled_from([1, -1]),
    size=st.floats(0.01, 1e4),
)
def test_a_rounded_polygon_with_an_elliptic_hole(sides, share, turn, way, size):
    angles, share = turn + way * np.arange(sides) * math.tau / sides, round(share, 2)
    inradius = size * math.cos(math.pi / sides)
    outline = loop(size * np.column_stack([np.cos(angles), np.sin(angles)]), share * inradius)
    hole = ellipse("", np.zeros(2), np.diag([0.6, 0.3]) * inradius, 0, math.tau)
    per_radius = sides * math.tan(math.pi / sides)
    expected = inradius**2 * (per_radius - share**2 * (per_radius - math.pi) - 0.18 * math.pi)
    assert meshed_area(checked_region([outline, [hole]])) == pytest.approx(expected, rel=2e-5)


def test_a_fillet_touches_an_arc_and_a_line():
    east, north, centre = np.array([10.0, 0]), np.array([0, 10.0]), np.zeros(2)
    strokes = [
        Stroke("", Arc(centre, east), 2, "fillet"),
        Stroke("", Arc(east, north, centre, math.pi / 2)),
        Stroke("", Arc(north, centre)),
    ]
    (fillet,) = (side for side in rounded(strokes) if side.name)
    assert fillet.pieces[0].centre == pytest.approx([math.sqrt(8**2 - 2**2), 2])


def test_a_closed_spline_through_a_circle_is_that_circle():
    angles = np.linspace(0, math.tau, 41)[:-1]
    points = np.column_stack([np.cos(angles), np.sin(angles)])
    assert meshed_area(checked_region([[spline_through("", np.vstack([points, points[0]]))]])) == pytest.approx(
        math.pi, rel=1e-5
    )


def test_sweeps_have_pappuss_volumes_and_each_face_its_own_side():
    region = checked_region([loop([(5, 0), (9, 0), (9, 2), (5, 2)])])
    assert extent_of(Extruded(region, -1, 2)).volume == pytest.approx(24)
    assert extent_of(Revolved(region, math.tau)).volume == pytest.approx(8 * 7 * math.tau)
    mesh = mesh_shapes({"ring": (Revolved(region, math.tau), 1)}, Sizing(3, per_turn=10), [(1, 0.5), (0, 0.0)])
    bore, bottom, rim, top = (mesh.points[mesh.nodes(name)] for name in "1234")
    assert (np.hypot(*bore.T[::2]), np.hypot(*rim.T[::2])) == (pytest.approx(5), pytest.approx(9))
    assert (bottom[:, 1], top[:, 1]) == (pytest.approx(0, abs=1e-9), pytest.approx(2))


def saved(document, binary=False):
    stream = io.BytesIO() if binary else io.StringIO()
    document.write(stream, fmt="bin" if binary else "asc")
    return stream.getvalue() if binary else stream.getvalue().encode()


@pytest.mark.parametrize(("old", "new"), [(b"CIRCLE\n", b"CIRCLE \n"), (b"\n", b"  \r\n"), (b"\n", b"\r")])
def test_padded_lines_lose_no_hole(old, new):
    document = ezdxf.new(units=4)
    document.modelspace().add_lwpolyline([(0, 0), (8, 0), (8, 4), (0, 4)], close=True)
    document.modelspace().add_circle((4, 2), 1)
    region, _ = region_of(read_dxf(saved(document).replace(old, new)).sides)
    assert meshed_area(region) == pytest.approx(32 - math.pi, rel=1e-5)


@pytest.mark.parametrize("binary", [False, True])
def test_a_drawing_as_cad_programs_write_it(binary):
    """In inches: loose edges that run either way, one twice, mirrored axes, a block, notes and centre lines."""
    document = ezdxf.new(units=1, setup=["linetypes"])
    space, mirrored = document.modelspace(), {"extrusion": (0, 0, -1)}
    for start, end in (((0, 0), (8, 0)), ((0, 4), (8, 4 + 1e-7)), ((8, 0), (0, 0))):
        space.add_line(start, end)
    space.add_arc((-8, 2), 2, 90, 270, dxfattribs=mirrored)
    space.add_ellipse((0, 2), (0, 2), 0.5, 0, math.pi)
    space.add_circle((-8, 2), 0.5, dxfattribs=mirrored)
    space.add_polyline2d([(1, 1.5, 0), (2, 1.5, 1), (2, 2.5, 0), (1, 2.5, 1)], format="xyb", close=True)
    document.blocks.new("hole").add_circle((0, 0), 1)
    space.add_blockref("hole", (4, 2), {"xscale": -0.5, "yscale": 0.25})
    space.add_spline().apply_construction_tool(ezdxf.math.rational_bspline_from_arc((6, 2), 0.5, 0, 360))
    space.add_text("note")
    space.add_circle((4, 2), 9, dxfattribs={"linetype": "CENTER"})
    space.add_line((-3, 2), (12, 2))
    drawing = read_dxf(saved(document, binary))
    region, notes = region_of(drawing.sides)
    assert (drawing.unit, notes) == (25.4, ["The loose line from (-3, 2) to (12, 2) is left out."])
    assert meshed_area(region) == pytest.approx(32 + math.pi * (2 + 1 - 0.25 - 0.25 - 0.125 - 0.25) - 1, rel=1e-5)


@pytest.mark.parametrize("mark", [b"", codecs.BOM_UTF8])
def test_a_step_file_has_its_volume_with_or_without_a_byte_order_mark(tmp_path, mark):
    """Two cylinders, and by Pappus the fillet between them."""
    fillet = (4 - math.pi) * math.tau * (10 + 2 * (10 - 3 * math.pi) / (12 - 3 * math.pi))
    shoulder_step(tmp_path / "s.step")
    volume = extent_of(Step(mark + (tmp_path / "s.step").read_bytes())).volume
    assert volume == pytest.approx(math.pi * (10**2 * 62 + 15**2 * 118) + fillet)
