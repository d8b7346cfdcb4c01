"""Users' parts against benchmarks, other programs and closed forms. Each test names its reference."""

import math

import ezdxf
import pytest
from parts import NOTCHES, bundled, notch, part, polygon, rectangle, shoulder_step, step_shaft, values

import verifem
from validation.studies import CASES

E, NU = 210_000, 0.3
PLANE = {"model": "plane-stress"}
SYMMETRY = [{"on": {"x": 0}, "fix": ["x"]}, {"on": {"y": 0}, "fix": ["y"]}]


@pytest.mark.parametrize("name", ["nafems-le1", "nafems-le10", "cook", "nafems-punch", "nafems-pin"])
def test_the_benchmarks_meet_their_checks(name):
    assert {check.passed for check in verifem.run(CASES / "part" / f"{name}.toml").checks} == {True}


@pytest.mark.parametrize(("name", "expected"), [("nafems-punch", [-0.13397, 87.25]), ("nafems-pin", [0.7581, 218.1])])
def test_without_friction_they_meet_ngsolve(name, expected):
    assert values(bundled(name, mu=0)) == pytest.approx(expected, rel=0.003)


@pytest.mark.parametrize("row", NOTCHES[::5], ids=lambda row: f"{row['case']}-{row['q']}-{row['rho']}")
def test_a_notch_meets_ngsolve_and_its_formulas_a_separate_program(row):
    result, factor, uncertainty = notch(row)
    assert abs(factor - float(row["factor"])) <= uncertainty < 0.003 * factor
    errors = {entry.id: 100 * entry.error for entry in result.formulas if row[entry.id]}
    assert errors == pytest.approx(
        {name: float(row[name]) for name in errors}, abs=0.35
    )  # the polynomials jump by that at t = 2r


def test_outline_dxf_step_and_revolved_shoulders_agree_within_their_error_bars(tmp_path):
    drawing = ezdxf.new(units=4)
    corners = [
        (0, -60, 0),
        (10, -60, 0),
        (10, -2, -math.tan(math.pi / 8)),
        (12, 0, 0),
        (15, 0, 0),
        (15, 120, 0),
        (0, 120, 0),
    ]
    drawing.modelspace().add_lwpolyline(corners, "xyb", close=True)
    drawing.saveas(tmp_path / "shoulder.dxf")
    from_dxf = part(
        {"file": str(tmp_path / "shoulder.dxf"), "model": "axisymmetric"},
        [{"on": {"y": -60}, "fix": ["y"]}],
        [{"on": {"y": 120}, "force": [0, 1e4 * math.pi]}],
        [("max_principal", {"on": {"near": [10.6, -0.6]}})],
    )
    cases = bundled("shoulder-tension"), from_dxf, step_shaft(shoulder_step(tmp_path / "shaft.step"), "tension")
    outline, *others = (next(iter(verifem.run(case).fem.values())) for case in cases)
    for other in others:
        assert abs(other.value - outline.value) <= other.uncertainty + outline.uncertainty < 0.012 * outline.value


def test_a_thick_ring_is_lames_in_the_plane_around_the_axis_and_in_space():
    hoop, swelling = 10 * 5 / 3, 10 * 10 / E * (5 / 3 + NU)
    quarter = [
        {"to": [20, 0]},
        {"to": [0, 20], "centre": [0, 0]},
        {"to": [0, 10]},
        {"to": [10, 0], "centre": [0, 0], "name": "bore"},
    ]
    load = [{"on": "bore", "pressure": 10}]
    plane = part(
        {**PLANE, "outline": quarter},
        SYMMETRY,
        load,
        [("max_principal", {"on": "bore"}), ("u_x", {"at": [10, 0]}), ("tresca", {"at": [0, 15]})],
    )
    assert values(plane) == pytest.approx([hoop, swelling, 2 * 10 / 3 * 400 / 225], rel=1e-3)
    tube = {"outline": rectangle(10, 0, 20, 8)}
    around = part(
        {**tube, "model": "axisymmetric"},
        SYMMETRY[1:],
        [{"on": "left", "pressure": 10}],
        [("sigma_zz", {"on": "left"}), ("u_x", {"at": [10, 4]})],
    )
    assert values(around) == pytest.approx([hoop, swelling], rel=1e-3)
    ends = [*SYMMETRY, {"on": "back", "fix": ["z"]}]
    extruded = part(
        {"model": "solid", "outline": quarter, "thickness": 8}, ends, load, [("displacement", {"on": "back"})]
    )
    assert values(extruded) == pytest.approx([swelling], rel=3e-3)
    mirrors = [*SYMMETRY, {"on": "start", "fix": "z"}]
    revolved = part(
        {**tube, "model": "solid", "revolve": 90},
        mirrors,
        [{"on": "left", "pressure": 10}],
        [("max_principal", {"on": "left"})],
    )
    assert values(revolved) == pytest.approx([hoop], rel=0.01)


def test_a_plain_shaft_under_all_three_loads_is_as_in_beam_theory():
    radius, length, sigma, tau = 10, 100, 30 + 80, 50
    loads = {"force": [0, 30 * math.pi * 100], "bending_moment": 80 * math.pi * 250, "torque": tau * math.pi * 500}
    wanted = [
        ("von_mises", {"on": "right"}),
        ("sigma_yy", {"on": "right", "extreme": "min"}),
        ("u_z", {"at": [radius, length]}),
        ("u_x", {"at": [0, length]}),
    ]
    case = part(
        {"model": "axisymmetric", "outline": rectangle(0, 0, radius, length)},
        SYMMETRY[1:],
        [{"on": "top", **loads}],
        wanted,
    )
    expected = [
        math.sqrt(sigma**2 + 3 * tau**2),
        30 - 80,
        tau * length * 2 * (1 + NU) / E,
        -80 / radius / E * length**2 / 2,
    ]
    assert values(case) == pytest.approx(expected, rel=1e-4)


def test_two_bonded_layers_share_a_load_by_their_moduli():
    layers = [
        {**PLANE, "name": name, "outline": rectangle(0, low, 200, low + 5), "youngs_modulus": modulus, "thickness": 4}
        for name, low, modulus in (("core", 0, "70 GPa"), ("skin", 5, E))
    ]
    wanted = [("sigma_xx", {"at": [20, 5], "body": "core"}), ("sigma_xx", {"at": [20, 8]})]
    case = part(layers, SYMMETRY, [{"on": {"x": 200}, "force": ["4 kN", 0]}], wanted)
    assert values(case) == pytest.approx([50, 150], rel=1e-4)
    case["quantity"][0].pop("body")
    with pytest.raises(verifem.InputError, match="two bodies meet at this point"):
        verifem.run(case)


def test_a_beam_under_a_moment_or_a_varying_pressure_is_in_pure_bending():
    beam, held = (
        {**PLANE, "outline": rectangle(0, -5, 60, 5), "thickness": 3},
        [SYMMETRY[0], {"at": [0, 0], "fix": ["y"]}],
    )
    wanted = [("sigma_xx", {"at": [30, -5]}), ("u_y", {"at": [60, 0]})]
    for load in ({"bending_moment": "5 N m"}, {"pressure": "20 * y"}):
        assert values(part(beam, held, [{"on": "right", **load}], wanted)) == pytest.approx(
            [100, 20 / E * 1800], rel=1e-4
        )


@pytest.mark.parametrize("model", ["plane-strain", "axisymmetric"])
def test_a_small_contact_is_hertzs(model):
    ball = [{"to": [10, 10], "centre": [0, 10], "name": "round"}, {"to": [0, 10], "name": "back"}, {"to": [0, 0]}]
    bodies = [
        {"model": model, "outline": ball},
        {"model": model, "outline": rectangle(0, -20, 20, 0), "youngs_modulus": "70 GPa"},
    ]
    modulus = 1 / (0.91 / E + 0.91 / 70_000)
    if model == "axisymmetric":
        force, half_width = 4 / 3 * modulus * 0.05**3 / 10, 0.05
        peak = 1.5 * force / (math.pi * half_width**2)
    else:
        force, half_width = math.pi * modulus * 0.05**2 / 80, 0.05
        peak = 4 * force / (math.pi * half_width)
    held, wanted = (
        [SYMMETRY[0], {"on": "bottom"}],
        [("pressure", {"on": "round"}), ("contact_length", {"on": "top"}), ("pressure", {"at": [0.03, 0]})],
    )
    case = part(bodies, held, [{"on": "back", "force": [0, -force]}], wanted, contact={"between": ["round", "top"]})
    assert values(case) == pytest.approx([peak, half_width, 0.8 * peak], rel=0.004)


@pytest.mark.parametrize("friction", [0, 0.2])
def test_a_whole_press_fit_is_lames(friction):
    def disc(radius, name):
        return [{"to": [radius, 0], "centre": [0, 0], "name": name}]

    hub = {
        **PLANE,
        "name": "hub",
        "outline": disc(40, "rim"),
        "holes": [{"centre": [0, 0], "diameter": 40, "name": "bore"}],
    }
    shaft = {**PLANE, "name": "shaft", "outline": disc(20.01, "seat")}
    held = [{"at": [40, 0], "fix": "y"}, {"at": [-40, 0], "fix": "y"}, {"at": [0, 40], "fix": "x"}]
    held += [] if friction else [{"at": [20.01, 0], "fix": "y", "body": "shaft"}]
    wanted = [("pressure", {"on": "bore"}), ("max_principal", {"on": "bore"})]
    case = part([hub, shaft], held, [], wanted, contact={"between": ["seat", "bore"], "friction": friction})
    pressure = 0.01 / 20 * E * 3 / 8
    assert values(case) == pytest.approx([pressure, pressure * 5 / 3], rel=0.004)


BRACKET = polygon((60, 0), (60, 20), (20, 20), (20, 60), (0, 60), (0, 0), tip=1, shelf=2, wall=3, top=4)


@pytest.mark.parametrize(
    ("measure", "place", "where"),
    [
        ("max_principal", {"on": "shelf"}, "a sharp corner, at (20, 20)"),
        ("von_mises", {"at": [20, 20]}, "a sharp corner, at (20, 20)"),
        ("von_mises", {"on": "top"}, "a clamped edge, at ("),
        ("u_y", {"at": [60, 20]}, "a force at a point, at (60, 20)"),
    ],
)
def test_what_williams_and_flamant_find_unbounded_is_singular_and_says_where(measure, place, where):
    load = {"at": [60, 20]} if measure == "u_y" else {"on": "tip"}
    result = verifem.run(
        part({**PLANE, "outline": BRACKET}, [{"on": "top"}], [{**load, "force": [0, -100]}], [(measure, place)])
    )
    assert (result.fem["q0"].status, result.fem["q0"].value) == ("singular", None)
    assert where in " ".join(result.warnings)


def test_a_shallow_corner_and_a_sharp_punch_are_singular_and_a_rounded_corner_is_not():
    kinked = polygon((100, 0), (100, 22), (50, 15), (0, 15), (0, 0), end=1, slope=2)
    case = part(
        {**PLANE, "outline": kinked}, SYMMETRY, [{"on": "end", "pressure": -1}], [("max_principal", {"on": "slope"})]
    )
    assert verifem.run(case).fem["q0"].status == "singular"
    punch = bundled("nafems-punch", mu=0)
    punch["body"][0]["outline"][0] = {"to": [50, 0], "name": "face"}
    punch["quantity"].append({"id": "edge", "measure": "pressure", "on": "top"})
    assert [one.status for one in verifem.run(punch).fem.values()] == ["converged", "converged", "singular"]
    rounded = [*BRACKET[:2], {**BRACKET[2], "fillet": 0.05, "fillet_name": "fillet"}, *BRACKET[3:]]
    case = part(
        {**PLANE, "outline": rounded},
        [{"on": "top"}],
        [{"on": "tip", "force": [0, -100]}],
        [("max_principal", {"on": ["shelf", "fillet", "wall"]})],
    )
    case["support"] = [{"on": "top", "fix": "y"}, {"at": [0, 60], "fix": "x"}]
    assert verifem.run(case).fem["q0"].status == "converged"


def test_alternative_supports_become_the_model_range():
    """A slender beam under an even load: 5/384 of q l⁴ / E I if it is pinned, and 1/384 if it is clamped."""
    half = {**PLANE, "outline": rectangle(0, -1, 100, 1)}
    case = part(
        half, [SYMMETRY[0], {"on": "right", "fix": "y"}], [{"on": "top", "pressure": 0.01}], [("u_y", {"at": [0, 0]})]
    )
    unit = -0.01 * 200**4 / (E * 8 / 12) / 384
    case["formula"] = {"id": "pinned", "quantity": "q0", "expression": str(5 * unit)}
    assert verifem.run(case).formulas[0].verdict == "agrees"
    result = verifem.run({**case, "alternative": [{"name": "clamped", "support": [SYMMETRY[0], {"on": "right"}]}]})
    assert result.fem["q0"].model_range == pytest.approx([5 * unit, unit], rel=0.005)
    assert (result.formulas[0].verdict, "clamped" in result.formulas[0].reason) == ("undecided", True)


def test_each_body_has_its_own_yield_stress():
    case = bundled("strip-with-hole")
    case["body"][0]["yield_stress"] = 150
    result = verifem.run(case)
    assert result.required_yield_stress == pytest.approx(50 * 3.3744, rel=0.01)  # NGSolve's factor on the gross stress
    assert "above its yield_stress of 150 MPa" in " ".join(result.warnings)
