"""One plate, written in many of the forms that DXF allows, always has the same area and holes."""

import io
import math

import ezdxf
import numpy as np
import pytest
from ezdxf.math import Matrix44
from hypothesis import given, settings
from hypothesis import strategies as st

from meshes.custom.dxf import read_dxf
from meshes.custom.loops import joined
from meshes.mesh import GeometryError

CORNERS = [(0, 0), (100, 0), (100, 60), (0, 60)]
CENTRES, RADIUS = [(25, 20), (70, 35)], 8
AREA = 6000 - 2 * math.pi * RADIUS**2
TURN = np.linspace(0, math.tau, 25)


def around(centre, angles, radius=RADIUS):
    return [(centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)) for angle in angles]


def lines(space, look):
    for number, corner in enumerate(CORNERS):
        space.add_line(*(corner, CORNERS[number - 1])[:: 1 if number % 2 else -1], look)


def mirrored_circle(space, centre, look, _):
    space.add_circle((-centre[0], centre[1]), RADIUS, {**look, "extrusion": (0, 0, -1)})


def two_arcs(space, centre, look, digits):
    start = round(math.degrees(1), digits)
    space.add_arc(centre, RADIUS, start, start + 180, dxfattribs=look)
    space.add_arc(centre, RADIUS, start + 180, start, dxfattribs=look)


def whole_ellipse(space, centre, look, digits):
    space.add_ellipse(centre, (0, RADIUS), 1, 0, round(math.tau, digits), look)


def bulges(space, centre, look, _):
    ends = [(*point, 1) for point in around(centre, [0, math.pi])]
    space.add_polyline2d(ends, "xyb", close=True, dxfattribs=look)


def rational_spline(space, centre, look, _):
    spline = space.add_spline(dxfattribs=look)
    points = [around(centre, [n * math.pi / 4], RADIUS * 2 ** (n % 2 / 2))[0] for n in range(9)]
    spline.set_open_rational(points, [2 ** -(n % 2 / 2) for n in range(9)], degree=2)
    spline.knots = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4]


def closed_fit_points(space, centre, look, digits):
    space.add_spline(around(centre, TURN[: 24 + digits % 2]), dxfattribs=look).closed = True


def spline_fit_polyline(space, centre, look, _):
    polyline = space.add_polyline2d([], close=True, dxfattribs=look)
    polyline.dxf.flags |= 4
    polyline.append_vertices(around(centre, TURN[:24]), {"flags": 8})
    polyline.append_vertices(around(centre, TURN[:24:6], 2 * RADIUS), {"flags": 16})


OUTLINES = [
    lines,
    lambda space, look: space.add_polyline2d(CORNERS, close=True, dxfattribs=look),
    lambda space, look: space.add_polyline3d([*CORNERS, CORNERS[0]], dxfattribs=look),
    lambda space, look: (lines(space, look), lines(space, look)),
]
OLD_HOLES = [
    lambda space, centre, look, _: space.add_circle(centre, RADIUS, look),
    lambda space, centre, look, _: space.add_arc(centre, RADIUS, 30, 390, dxfattribs=look),
    mirrored_circle,
    two_arcs,
    bulges,
    spline_fit_polyline,
]
HOLES = [*OLD_HOLES, whole_ellipse, rational_spline, closed_fit_points]
# Each makes a circle one that CAD does not show as a full line, on the circle itself or on the block around it.
DECOYS = [{"layer": "frozen"}, {"layer": "off"}, {"layer": "axes"}, {"linetype": "own"}, {"invisible": 1}]


def new_drawing(version):
    drawing = ezdxf.new(version)
    drawing.units = 4
    drawing.linetypes.add("own", [2.0, 1.25, -0.25, 0.25, -0.25])
    drawing.linetypes.add("CENTRE OF NOTHING", [0.0])  # a full line, whatever its name
    drawing.layers.add("frozen").freeze()
    drawing.layers.add("off").off()
    drawing.layers.add("axes", linetype="own")
    return drawing


def nested(drawing, placements):
    """The innermost of some blocks, and the matrix from there to the model space."""
    space, matrix = drawing.modelspace(), Matrix44()
    for number, (angle, x_scale, z_scale, normal) in enumerate(placements):
        block = drawing.blocks.new(f"block{number}", base_point=(3, -2))
        placed = {"rotation": angle, "xscale": x_scale, "extrusion": (0, 0, normal)}
        insert = space.add_blockref(block.name, (7, 11), placed)
        matrix = insert.matrix44() @ matrix
        insert.dxf.unprotected_set("zscale", z_scale)
        space = block
    return space, matrix


def content_of(drawing, binary=False):
    stream = io.BytesIO() if binary else io.StringIO()
    drawing.write(stream, "bin" if binary else "asc")
    return stream.getvalue() if binary else stream.getvalue().encode()


PLACEMENT = st.tuples(st.floats(0, 360), *map(st.sampled_from, ([1, -1, 2], [1, 0], [1, -1])))


@settings(max_examples=120)
@given(
    version=st.sampled_from(["R12", "R2000", "R2007", "R2018"]),
    binary=st.booleans(),
    outline=st.sampled_from(OUTLINES),
    placements=st.lists(PLACEMENT, max_size=2),
    look=st.sampled_from([{}, {"layer": "part"}, {"linetype": "BYBLOCK"}, {"linetype": "CENTRE OF NOTHING"}]),
    digits=st.integers(3, 12),
    decoys=st.lists(st.tuples(st.sampled_from(DECOYS), st.booleans()), max_size=3),
    data=st.data(),
)
def test_every_form_gives_the_same_plate(version, binary, outline, placements, look, digits, decoys, data):
    drawing = new_drawing(version)
    space, matrix = nested(drawing, placements)
    outline(space, look)
    for centre in CENTRES:
        data.draw(st.sampled_from(OLD_HOLES if version == "R12" else HOLES))(space, centre, look, digits)
    decoys = [decoy for decoy in decoys if version != "R12" or "invisible" not in decoy[0]]
    for number, (hidden, in_a_block) in enumerate(decoys):
        if in_a_block:
            own = {"linetype": "BYBLOCK"} if "linetype" in hidden else {}
            drawing.blocks.new(f"decoy{number}").add_circle((50, 50), 2 + number, own)
            space.add_blockref(f"decoy{number}", (0, 0), hidden)
        else:
            space.add_circle((50, 50), 2 + number, hidden)
    space.add_text("note")
    read = read_dxf(content_of(drawing, binary))
    region = joined(read.sides).region
    assert region.area == pytest.approx(abs(matrix.determinant()) * AREA, rel=2e-5)
    middles = sorted(np.round(hole.centroid.coords[0], 1).tolist() for hole in region.polygon.interiors)
    expected = [matrix.transform(centre).vec2 for centre in CENTRES]
    assert all(min(math.dist(one, middle) for middle in middles) < 0.1 for one in expected)
    assert len(middles) == 2
    assert sum(int(line.split()[0]) for line in read.left_out) == len(decoys) + 1
    assert read.unit == (None if version == "R12" else 1)


def plate():
    drawing = new_drawing("R2018")
    lines(drawing.modelspace(), {})
    return drawing


@pytest.mark.parametrize(
    ("add", "kind", "cause"),
    [
        (lambda d: d.modelspace().add_3dface([(1, 1), (2, 1), (2, 2)]), "3DFACE", "cannot be read as edges"),
        (lambda d: d.modelspace().add_polyface().append_face(CORNERS), "POLYLINE", "cannot be read as edges"),
        (lambda d: d.modelspace().add_blockref("lost", (0, 0)), "INSERT", "does not define"),
        (
            lambda d: (d.add_xref_def("other.dxf", "other"), d.modelspace().add_blockref("other", (0, 0))),
            "INSERT",
            "external reference",
        ),
    ],
)
def test_what_cannot_be_read_is_refused_until_the_case_leaves_it_out(add, kind, cause):
    add(drawing := plate())
    with pytest.raises(GeometryError, match=cause):
        read_dxf(content_of(drawing))
    assert read_dxf(content_of(drawing), leave_out=[kind]).left_out[0].startswith(f"1 × {kind}")


def test_a_region_is_refused():
    content = content_of(plate()).replace(b"\nLINE\n", b"\nREGION\n", 1)
    with pytest.raises(GeometryError, match=r"the REGION .* Explode"):
        read_dxf(content)


def test_a_binary_file_without_a_header_states_no_unit():
    from ezdxf.addons import r12writer

    with r12writer(stream := io.BytesIO(), fmt="bin") as writer:
        writer.add_circle((0, 0), 5)
    read = read_dxf(stream.getvalue())
    assert (len(read.sides), read.unit) == (1, None)
