import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import validation
from validation.core.errors import InputError

FORCE, FRICTION = 1000, 0.3


def run(generatrix, start=None, end=None, fem=True, **more):
    ends = {name: value for name, value in (("x_start", start), ("x_end", end)) if value is not None}
    parameters = {"generatrix": generatrix, "axial_force": FORCE, "friction": FRICTION, "compare_holdings": False}
    return validation.run({"study": "clutch", "idealisations": False, "parameters": parameters | ends | more}, fem=fem)


def entry(result, formula, quantity="torque"):
    return next(found for found in result.formulas if (found.id, found.quantity) == (formula, quantity))


@pytest.mark.parametrize("degrees", [12, 45, 90])
def test_a_cone_gives_f_over_sin_alpha_in_formula_and_fe(degrees):
    sine, length = math.sin(math.radians(degrees)), 30
    result = run([[0, 40], [round(length * math.cos(math.radians(degrees)), 12), 40 + length * sine]])
    found, torque = result.fem["reduced_friction"], result.fem["torque"]
    assert abs(found.value - FRICTION / sine) <= found.uncertainty
    assert entry(result, "tangent_length", "reduced_friction").value == pytest.approx(FRICTION / sine)
    assert torque.uncertainty < 0.005 * torque.value
    assert 40 < result.secondary["friction_radius"].value < 40 + length * sine


def test_flush_discs_on_sliding_backs_have_the_uniform_pressure_and_other_holdings_do_not():
    result = run([[5, 80], [5, 40]], compare_holdings=True)
    exact = 2 / 3 * FRICTION * FORCE * (80**3 - 40**3) / (80**2 - 40**2)
    assert result.fem["torque"].value == pytest.approx(exact, rel=1e-7)
    assert result.secondary["outer_pressure"].value == pytest.approx(FORCE / (math.pi * (80**2 - 40**2)))
    rim = next(row for table in result.tables for row in table.rows if "rim" in str(row[0]))
    assert rim[1].value > 1.05 * exact  # a disc held at its rim sags away in the middle


def test_a_hemisphere_from_its_pole_is_the_same_either_way_round():
    falling, rising = run("sqrt(0.3^2 - (x - 0.1)^2)", 0.1, 0.4), run("sqrt(0.09 - x^2)", -0.3, 0)
    assert entry(falling, "uniform_pressure").value == pytest.approx(math.pi / 2 * FRICTION * FORCE * 0.3, rel=1e-5)
    assert entry(falling, "uniform_wear").value == pytest.approx(2 / math.pi * FRICTION * FORCE * 0.3, rel=1e-5)
    first, second = falling.fem["torque"], rising.fem["torque"]
    assert abs(first.value - second.value) <= first.uncertainty + second.uncertainty
    boundary = entry(falling, "tangent_length").details["self_locking_boundary"]
    assert boundary == pytest.approx(0.1 + 0.3 * math.sin(math.radians(15)))


@pytest.mark.parametrize(
    "face",
    [
        ([[0, 10], [10, 10], [10, 20], [30, 35]],),
        ("10 + max(0.2 * x, x - 7.77)", 0, 20),
        ("x^2", 0, 3),
        (np.column_stack([40 * np.cos(np.linspace(0, 1.2, 60)), 40 * np.sin(np.linspace(0, 1.2, 60))]).tolist(),),
    ],
    ids=["cylinder and step", "kink", "needle", "sampled sphere"],
)
def test_the_torque_converges_on_awkward_faces(face):
    assert run(*face).fem["torque"].status == "converged"


def test_the_papers_curve_has_its_boundary_and_its_fit_turns_the_torque_negative():
    whole, working = run("y = exp(0.1 * x)", 0, 24, fem=False), run("exp(0.1 * x)", 9.9, 24, fem=False)
    boundary = 10 * math.log(10 * math.tan(math.radians(15)))
    assert entry(whole, "tangent_length").details["working_zones"] == [pytest.approx([boundary, 24])]
    assert not entry(whole, "tangent_length").in_range
    assert entry(working, "tangent_length_fit").in_range
    assert entry(working, "tangent_length_fit").value < 0
    assert entry(working, "tangent_length_refit").value == pytest.approx(entry(working, "tangent_length").value, 0.005)


def test_a_cone_of_exactly_15_degrees_works_all_along():
    details = entry(run("30 + x * tan(radians(15))", 0, 20, fem=False), "tangent_length").details
    assert (details["self_locking"], details["working_zones"]) == (False, [[0, 20]])


def test_the_journal_factor_scales_the_papers_formulas_only():
    result = run("x + 2", 0, 10, fem=False, journal_factor=4 / math.pi)
    assert entry(result, "tangent_length").value == pytest.approx(4 / math.pi * entry(result, "uniform_pressure").value)
    assert not entry(result, "tangent_length_fit").in_range


@settings(derandomize=True, deadline=None, max_examples=12)
@given(st.floats(1, 100), st.floats(0.05, 20), st.floats(-50, 50), st.booleans())
def test_any_cone_cut_from_points_or_an_expression_has_the_textbook_torque(small, slope, start, falling):
    large, sine = small + 10 * slope, math.sin(math.atan(slope))
    first, rate = (large, -slope) if falling else (small, slope)
    text, points = f"{first} + ({rate}) * (x - ({start}))", [[start, first], [start + 20, first + 20 * rate]]
    for generatrix in (text, points if not falling else [[start - 10, first - 10 * rate], [start + 10, small]]):
        result = run(generatrix, start, start + 10, fem=False)
        assert entry(result, "uniform_wear").value == pytest.approx(FRICTION * FORCE * (small + large) / (2 * sine))


@pytest.mark.parametrize(
    ("face", "message"),
    [
        (("20", 0, 10), "generatrix: .*cylinder"),
        (("sqrt(100 - x^2)", -5, 8), "generatrix: .*rises and falls"),
        (("sqrt(100 - x^2)", 0, 11), "generatrix: has no value at x = 10"),
        (("x - 5", 0, 10), "generatrix: .*negative"),
        (("x + (5 if x > 3.3 else 1)", 0, 10), "generatrix: jumps at x = 3.3"),
        (("1 / x", 0, 10), "generatrix: has no value at x = 0"),
        (("max(0, x - 5)", 0, 10), "generatrix: runs along the axis"),
        (("z + 1", 0, 10), "generatrix: unknown name"),
        (("x = 5", 0, 10), "generatrix: .*flat disc"),
        (("x + 2",), "x_start: is missing"),
        (("x + 2", 5, 5), "x_end: must be above"),
        (([[0, 1]],), "generatrix: needs 2"),
        (([[0, 1], [0, 1]],), "generatrix: .*hardly changes"),
        (([1, 2],), "generatrix: must be an expression"),
        (([[0, 1], [5, 2], [3, 4]],), "generatrix: x turns back"),
        (([[0, 1], [5, 2]], 0, 9), "generatrix: the points reach"),
    ],
)
def test_a_face_that_cannot_work_is_refused_with_its_cause(face, message):
    with pytest.raises(InputError, match=message):
        run(*face, fem=False)
