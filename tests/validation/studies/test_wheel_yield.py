"""First yield and shakedown of crane wheels, against the limits that Hertz's stresses give."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from running import entry, one_mesh, run

from analytic.contact import hertz
from fem.shakedown import smallest_ball
from validation.core.result_data import FemValue
from validation.studies._wheel.shakedown_regimes import regime_tables
from validation.studies.wheel_rail_line.parameters import LineParameters

LINE = {"force": 50_000, "wheel_radius": 100, "contact_width": 40}
STEEL = 210_000 / 1.82


def line_pressure(force, modulus=STEEL):
    return hertz.line_contact(force / 40, 100, modulus).peak_pressure


def test_a_line_yields_at_1_79_y_and_shakes_down_to_4_k():
    result = run("wheel-rail-line", **LINE, yield_stress=300)
    assert line_pressure(result.fem["first_yield_force"].value) / 300 == pytest.approx(1.7937, rel=0.01)
    assert line_pressure(result.fem["shakedown_force"].value) / 300 * 3**0.5 == pytest.approx(4, rel=0.003)
    assert result.secondary["shakedown_ratio"].value == pytest.approx(677.57 / 4 / 300 * 3**0.5, rel=0.003)
    assert result.secondary["yield_ratio"].value == pytest.approx(677.57 / 1.7937 / 300, rel=0.01)
    assert {entry(result, name).verdict for name in ("hertz_yield", "alternating_shear")} == {"agrees"}


def test_a_circle_yields_at_1_61_y_and_shakes_down_to_4_675_k():
    values = one_mesh(
        "wheel-rail-point", 1.03, force=1000, wheel_radius=200, rail_crown_radius=200, yield_stress=600
    ).values
    forces = values["first_yield_force"], values["shakedown_force"]
    first, limit = (hertz.elliptic_contact(force, 200, 200, STEEL).peak_pressure / 600 for force in forces)
    assert (first, limit * 3**0.5) == pytest.approx((1.6128, 4.675), rel=0.005)


def test_with_no_lateral_contraction_the_surface_decides():
    """There the von Mises stress swings from 0 to p0, and a residual stress can take half of that."""
    values = one_mesh("wheel-rail-line", 0.8, **LINE, poisson_ratio=0, yield_stress=300).values
    assert line_pressure(values["shakedown_force"], 105_000) == pytest.approx(600, rel=0.008)


def test_the_weaker_of_two_unlike_bodies_decides_and_a_missing_yield_stress_is_named():
    case = {**LINE, "youngs_modulus_2": 70_000, "yield_stress_2": 200}
    modulus = hertz.contact_modulus(210_000, 0.3, 70_000)
    force = one_mesh("wheel-rail-line", 0.8, **case, yield_stress=500).values["shakedown_force"]
    assert line_pressure(force, modulus) == pytest.approx(4 * 200 / 3**0.5, rel=0.003)
    assert "The wheel has no yield stress" in " ".join(run("wheel-rail-line", fem=False, **case).warnings)


def test_without_a_yield_stress_nothing_is_added():
    result = run("wheel-rail-line", accuracy=0.05, **LINE)
    assert "shakedown_force" not in result.fem
    assert "wheel_fates" not in [table.id for table in result.tables]


@pytest.mark.parametrize(
    ("strength", "fate"),
    [
        (450, "stays elastic"),
        (421, "is at first yield"),  # a hub raises the stress by more than this margin
        (400, "shakes down"),
        (322, "is at the shakedown limit"),
        (300, "keeps yielding"),
    ],
)
def test_the_fate_of_a_wheel_sized_for_750_mpa(strength, fate):
    """Its limits are 750 / 1.79 = 418 MPa and 750 / 2.31 = 325 MPa."""
    result = run("wheel-rail-line", fem=False, **LINE, yield_stress=strength, brinell_hardness=200)
    rows = {row[0]: row for row in next(table for table in result.tables if table.id == "wheel_fates").rows}
    assert (rows["handbook_1"][-1], rows["handbook_3"][-1]) == (fate, "keeps yielding")
    assert rows["EN 13001-3-3, static limit"][2:4] == pytest.approx([1400, 1400 / 1.7937 / strength], rel=1e-3)


def test_a_solved_wheel_has_hertzs_fate():
    def rows(**more):
        result = run("wheel-rail-line", accuracy=0.05, **LINE, yield_stress=400, **more)
        return next(table for table in result.tables if table.id == "wheel_fates").rows[:4]

    for solved, theory in zip(rows(solve_sized_wheels=True), rows(fem=False), strict=True):
        assert [found.value for found in solved[2:5]] == pytest.approx(theory[2:5], rel=0.025)  # a/R reaches 0.03
        assert solved[5] == theory[5]


@pytest.mark.parametrize(
    ("missing", "fate"),
    [
        (None, "shakes down"),
        ("peak_pressure", "is unknown: FE gave no value"),
        ("yield_ratio", "is unknown: FE gave no value"),
        ("shakedown_ratio", "yields, and the rest is unknown"),
    ],
)
def test_a_wheel_with_no_fe_value_gets_no_fate_that_needs_it(missing, fate):
    def follow_up(_, name):
        if name == missing:
            return FemValue(value=None, uncertainty=None, unit="", status="singular")
        value = {"peak_pressure": 750, "yield_ratio": 1.1, "shakedown_ratio": 0.85}[name]
        return FemValue(value=value, uncertainty=0.001 * value, unit="", status="converged")

    case = LineParameters(**LINE, yield_stress=400, solve_sized_wheels=True)
    (table,) = regime_tables(case, {"rule": lambda radius: 750 * (100 / radius) ** 0.5}, 750, follow_up)
    assert table.rows[0][-1] == fate


def test_in_point_contact_shakedown_is_never_promised():
    result = run("wheel-rail-point", fem=False, force=5e4, wheel_radius=100, rail_crown_radius=200, yield_stress=500)
    assert "yields, and may shake down" in [row[-1] for table in result.tables for row in table.rows]
    assert "upper bound" in " ".join(result.warnings)


@given(st.integers(0, 10_000), st.floats(1e-3, 1e3))
def test_the_smallest_ball_around_a_diameter_and_points_inside_it(seed, radius):
    rng = np.random.default_rng(seed)
    directions = rng.normal(size=(30, 3))
    inside = directions / np.linalg.norm(directions, axis=1, keepdims=True) * rng.random((30, 1))
    points = np.vstack([inside, [[0, 0.6, 0.8], [0, -0.6, -0.8]]]) + rng.normal(size=3)
    assert math.isclose(smallest_ball(radius * points), radius, rel_tol=1e-4)


@pytest.mark.parametrize(("friction", "first", "limit"), [(0.2, 2.94, 3.20), (0.4, 2.12, 2.32)])
def test_traction_lowers_the_limits_as_in_full_sliding(friction, first, limit):
    """A separate program computed p0/k from the closed-form stresses. At 0.4 the surface decides."""
    values = one_mesh("stick-slip", 1.0, **LINE, friction=friction, traction_ratio=0.9999, yield_stress=400).values
    found = [677.57 / values[name] / 400 * 3**0.5 for name in ("yield_ratio", "shakedown_ratio")]
    assert found == pytest.approx([first, limit], rel=0.015)


def test_real_profiles_that_are_arcs_have_hertzs_limits():
    arcs = {"rail_profile": "arcs", "wheel_profile": "cylindrical", "rail_radii": [300, 13], "rail_arc_ends": [24]}
    values = one_mesh("wheel-rail-profiles", 1.35, **arcs, wheel_radius=460, force=80_000, yield_stress=500).values
    theory = run("wheel-rail-point", fem=False, force=80_000, wheel_radius=460, rail_crown_radius=300, yield_stress=500)
    ratios = [(80_000 / entry(theory, name).value) ** (1 / 3) for name in ("hertz_yield", "alternating_shear")]
    assert [values["yield_ratio"], values["shakedown_ratio"]] == pytest.approx(ratios, rel=0.02)


def test_a_case_that_gets_no_limit_forces_says_why():
    edges = run("wheel-rail-line", fem=False, **LINE, rail_corner_radius=5, yield_stress=900)
    shift = run("stick-slip", fem=False, **LINE, friction=0.3, traction_ratio=0.5, mode="shift", yield_stress=900)
    assert all("There are no limit forces" in " ".join(result.warnings) for result in (edges, shift))
