"""Each fault of a part's file is refused, and its cause named."""

import ezdxf
import pytest
from parts import bundled, part, polygon, rectangle, shoulder_step

import verifem

HELD, PULLED, PEAK = [{"on": "left"}], [{"on": "right", "pressure": -1}], [("u_x", {"on": "right"})]


def plate(support=HELD, load=PULLED, quantity=PEAK, **body):
    return part({"model": "plane-stress", "outline": rectangle(0, 0, 20, 10), **body}, support, load, quantity)


def with_edge(number, **keys):
    outline = rectangle(0, 0, 20, 10)
    outline[number] |= keys
    return plate(outline=outline)


def changed(name, table, **keys):
    case = bundled(name)
    case[table][0] |= keys
    return case


SLIDING_PUNCH = bundled("nafems-punch", mu=0)
for body in SLIDING_PUNCH["body"]:
    body["model"] = "plane-strain"
TWO = [{"model": "plane-stress", "outline": rectangle(*corners)} for corners in ((0, 0, 20, 10), (5, 5, 25, 15))]
APART = [TWO[0], {"model": "plane-stress", "name": "loose", "outline": polygon((30, 0), (40, 0), (40, 5))}]
MANY = polygon(*((n, n % 2) for n in range(1001)))
FAULTS = {
    "crosses or touches itself at (10, 5)": plate(outline=polygon((0, 0), (20, 10), (20, 0), (0, 10))),
    "encloses no area": plate(outline=polygon((0, 0), (20, 0), (10, 0))),
    "the fillet of 11 mm at (20, 0) does not fit": with_edge(0, fillet=11),
    "they overlap": plate(outline=[{**edge, "fillet": 6} for edge in rectangle(0, 0, 20, 10)]),
    "give semi_axes": with_edge(1, centre=[15, 2]),
    "neither arc is the shorter": with_edge(1, centre=[20, 5]),
    "in line with the edge's ends": with_edge(1, through=[20, 5]),
    "hole 1, at (19, 5), is not wholly inside": plate(holes=[{"centre": [19, 5], "radius": 2}]),
    "holes 1 and 2 touch": plate(holes=[{"centre": [x, 5], "radius": 2} for x in (5, 8)]),
    "did you mean 'fillet'": with_edge(0, filet=1),
    "unknown name 'widht'": {**with_edge(0, to=["widht", 0]), "parameters": {"width": 20}},
    "only arithmetic": with_edge(0, to=["__import__('os').getpid()", 0]),
    "p is in MPa, and this needs mm": {**with_edge(0, to=["p", 0]), "parameters": {"p": "3 MPa"}},
    "write radians(a)": {**with_edge(0, to=["20 * cos(a)", 0]), "parameters": {"a": "3 deg"}},
    "in terms of each other": {**plate(), "parameters": {"a": "b", "b": "2 * a"}},
    "divides by zero": {**with_edge(0, to=["1 / a", 0]), "parameters": {"a": 0}},
    "unknown name 'youngs_modulus'": {
        **plate(),
        "formula": {"id": "f", "quantity": "q0", "expression": "youngs_modulus"},
    },
    "did you mean 'left'": plate(support=[{"on": "lfet"}]),
    "no boundary lies in the plane x = 3": plate(support=[{"on": {"x": 3}}]),
    "no boundary is near (500, 0)": plate(support=[{"on": {"near": [500, 0]}}]),
    "as near to each of the boundaries 1, 4": plate(support=[{"on": {"near": [0, 0]}}]),
    "lies outside the body": plate(quantity=[("u_x", {"at": [21, 5]})]),
    "free to slide along y;": plate(support=[{"on": "left", "fix": "x"}]),
    "free to turn about the point (0, 10)": plate(support=[{"at": [0, 10]}]),
    "free to slide along x and y, and turn": plate(support=[]),
    "free to slide along its axis": plate(support=[{"on": "bottom", "fix": "x"}], model="axisymmetric"),
    "free to turn about its axis": plate([{"on": "left"}], [{"on": "top", "torque": 1}], model="axisymmetric"),
    "free to slide along z;": plate(support=[{"on": "left", "fix": "xy"}], model="solid", thickness=5),
    "'loose' is free to": part(APART, HELD, PULLED, PEAK),
    "'punch' is free to slide along x": SLIDING_PUNCH,
    "do not face each other": changed("nafems-punch", "contact", between=["head", "top"]),
    "pull it off the contact": changed("nafems-punch", "load", pressure=-100),
    "alternative 'loose': the body": {
        **plate(),
        "alternative": {"name": "loose", "support": {"on": "left", "fix": "x"}},
    },
    "overlap at": part(TWO, HELD, PULLED, PEAK),
    "x is the radius": plate(outline=rectangle(-5, 0, 5, 9), model="axisymmetric"),
    "where a solid is needed": plate(model="solid"),
    "needs 2 components": plate(load=[{"on": "right", "force": [1, 0, 0]}]),
    "is that of a [[contact]]": plate(quantity=[("pressure", {"on": "right"})]),
    "quantity: is missing": plate(quantity=[]),
    "at most 1000 items": plate(outline=MANY),
    "too thin for its size": plate(outline=rectangle(0, 0, 5000, 2000), model="solid", thickness=1),
    "the limit is 1e-05 of the body's size": with_edge(0, fillet=1e-5),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_fault_is_named(cause):
    with pytest.raises(verifem.InputError) as refusal:
        verifem.run(FAULTS[cause])
    assert cause in str(refusal.value)


def drawing(path, draw, units=4):
    document = ezdxf.new(units=units)
    draw(document.modelspace())
    document.saveas(path)


def a_face_as_step(path):
    import gmsh

    gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.model.occ.addRectangle(0, 0, 0, 1, 1)
    gmsh.model.occ.synchronize()
    gmsh.write(str(path))
    gmsh.finalize()


def spoilt(path, change):
    shoulder_step(path)
    path.write_bytes(change(path.read_bytes()))


SQUARE = [(0, 0), (20, 0), (20, 10), (0, 10)]
FILES = {
    "a.dxf: cannot be read": lambda path: None,
    "a.dxf: is no whole DXF file": lambda path: path.write_text(""),
    "a.dxf: the drawing has no visible line": lambda path: drawing(path, lambda space: space.add_text("note")),
    "a.dxf: the outline is open at (0, 0)": lambda path: drawing(path, lambda space: space.add_lwpolyline(SQUARE)),
    "a.dxf: does not state its unit": lambda path: drawing(path, lambda space: space.add_circle((0, 0), 1), units=0),
    "a.dxf: the loop through (1, 0) lies outside": lambda path: drawing(
        path, lambda s: (s.add_circle((0, 0), 1), s.add_circle((9, 0), 2))
    ),
    "a.dxf: the drawing does not lie in one plane": lambda path: drawing(
        path, lambda s: s.add_polyline3d([(0, 0, 0), (9, 0, 0), (9, 9, 3)], close=True)
    ),
    "a.step: is not a STEP file": lambda path: path.write_text(""),
    "a.step: the STEP file is cut short": lambda path: spoilt(path, lambda data: data[:3000]),
    "a.step: the STEP file ": lambda path: spoilt(path, lambda data: data[:900] + data[-900:]),
    "a.step: the STEP file holds only surfaces": a_face_as_step,
    "a.step: has 608 faces": lambda path: spoilt(path, lambda data: data[:-100] + b"ADVANCED_FACE" * 601 + data[-100:]),
}


@pytest.mark.parametrize("cause", FILES)
def test_a_fault_of_a_file_is_named(tmp_path, cause):
    path = tmp_path / cause.partition(":")[0]
    FILES[cause](path)
    body = {"file": str(path), **({"model": "plane-stress"} if path.suffix == ".dxf" else {})}
    with pytest.raises(verifem.InputError) as refusal:
        verifem.run(part(body, [{"on": 1}], [{"on": 2, "pressure": 1}], [("u_x", {"on": 2})]))
    assert cause in str(refusal.value)
