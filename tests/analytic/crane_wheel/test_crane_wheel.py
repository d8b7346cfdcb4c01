"""The example of Zhakovsky and co-authors. Its stresses were worked out separately: the paper only plots them."""

import pytest
from pytest import approx  # noqa: PT013

from analytic.contact import hertz, hertz_stress
from analytic.crane_wheel import handbooks, rolling_friction, standards
from analytic.crane_wheel.coefficients import RECALLED_K, coefficient_k
from analytic.crane_wheel.sizing import wheel_radius_for_stress

P, E = 50_000, 210_000
STEEL = hertz.contact_modulus(E, 0.3)
LINE = hertz.line_contact(P / 40, 100, STEEL)


def test_exact_hertz_for_the_example():
    point = hertz.elliptic_contact(P, 100, 200, STEEL)
    assert (LINE.peak_pressure, LINE.half_width) == approx((677.57, 1.1745), rel=5e-5)
    found = point.peak_pressure, point.semi_axis_rolling, point.semi_axis_lateral, point.approach
    assert found == approx((1885.24, 2.8258, 4.4812, 0.09013), rel=5e-5)
    assert hertz_stress.surface_tresca(point, 0.3) / point.peak_pressure == approx(0.245, abs=5e-4)


def test_example_with_the_load_factors_at_one():
    assert handbooks.handbook_3(P, 100, 40) == approx(268.8, abs=0.05)
    assert handbooks.handbook_3a(P, 100, 200) == approx(446, abs=0.5)
    assert handbooks.handbook_3a(P, 100, 200, uneven_load_factor=2, alternative=True) == approx(446, abs=0.5)


@pytest.mark.parametrize("crown", [10, 100, 199, 1000])
def test_1a_is_hertz_and_4a_keeps_its_share_of_it(crown):
    peak = hertz.elliptic_contact(P, 100, crown, STEEL).peak_pressure
    assert handbooks.handbook_1a(P, 100, crown, E) == approx(peak)
    assert handbooks.handbook_4a(P, 100, crown, E) / peak == approx(464 / 1885.24, rel=1e-3)
    assert handbooks.handbook_4a(P, 100, crown, E, alternative=True) / peak == approx(737 / 1885.24, rel=1e-3)


@pytest.mark.parametrize("crown_over_diameter", [0.05, *RECALLED_K, 10])
def test_k_follows_hertz_within_four_percent(crown_over_diameter):
    crown = 200 * crown_over_diameter
    peak = hertz.elliptic_contact(P, 100, crown, STEEL).peak_pressure
    assert handbooks.handbook_3a(P, 100, crown) / peak == approx(446.25 / 1885.24, rel=0.04)


def test_k_says_where_it_comes_from():
    assert [coefficient_k(ratio).origin for ratio in (0.5, 1, 0.1, 5)] == ["printed", "recalled", "assumed", "assumed"]


def test_radii_match_the_inverses_in_closed_form():
    line = wheel_radius_for_stress(lambda radius: handbooks.handbook_4(P, radius, 40, E), 750)
    assert line == approx((0.167 / 750) ** 2 * P * E / 40)
    point = wheel_radius_for_stress(lambda radius: handbooks.handbook_2a(P, radius, 200), 975)
    assert point == approx(10 / (((975 / 400) ** 3 * 10 / P) ** 0.5 - 1 / 20))


def test_the_coefficient_follows_the_wheel_being_sized():
    radius = wheel_radius_for_stress(lambda radius: handbooks.handbook_1a(P, radius, 200, E), 975)
    assert hertz.elliptic_contact(P, radius, 200, STEEL).peak_pressure == approx(975)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (lambda radius: handbooks.handbook_2a(P, radius, 100), "no wheel is large enough"),
        (lambda radius: handbooks.handbook_2a(P, radius, 200, alternative=True), "no least radius"),
        (lambda radius: handbooks.handbook_4a(P, radius, 200, E, alpha_n=0.122), "whatever the wheel radius"),
    ],
)
def test_a_formula_that_cannot_size_the_wheel_says_why(formula, cause):
    with pytest.raises(ValueError, match=cause):
        wheel_radius_for_stress(formula, 975)


def test_standards_are_hertz():
    force = standards.en13001_design_force(200, 200, 40, E, 0.3)
    assert hertz.line_contact(1.1 * force / 40, 100, STEEL).peak_pressure == approx(7 * 200)
    force = standards.en13001_fatigue_reference_force(200, 200, 40, E, 0.3)
    assert hertz.line_contact(force / 40, 100, STEEL).peak_pressure == approx(3 * 200)
    # The standards' constants have two digits.
    assert standards.fem1001_pressure(P, 200, 40, E) == approx(LINE.peak_pressure, rel=0.005)
    depth = hertz_stress.max_tresca(LINE, 0.3).depth
    assert standards.en13001_line_shear_depth(P, 200, 40, E, 0.3) == approx(depth, rel=0.01)
    depth = hertz_stress.max_tresca(hertz.elliptic_contact(P, 100, 100, STEEL), 0.3).depth
    assert standards.en13001_point_shear_depth(P, 200, 100, E, 0.3) == approx(depth, rel=0.025)


def test_rolling_friction_of_a_small_wheel_implies_the_ratio_of_the_constants():
    line = rolling_friction.line_rolling_friction(2, 1e-6)
    assert rolling_friction.implied_loss_factor(line, hertz.line_rolling_arm(2)) == approx(0.225 / 0.212207, rel=1e-5)
    point = rolling_friction.point_rolling_friction(2, 1e-6)
    assert rolling_friction.implied_loss_factor(point, hertz.elliptic_rolling_arm(2)) == approx(0.16 / 0.1875)
