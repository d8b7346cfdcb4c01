import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013
from scipy.integrate import dblquad, quad
from scipy.special import ellipe, ellipk

from analytic.contact import hertz, hertz_stress

STEEL = hertz.contact_modulus(210_000, 0.3)


def test_ansys_vm191_half_width_for_unlike_cylinders():
    modulus = hertz.contact_modulus(30_000, 0.25, 29_120, 0.3)
    assert hertz.line_contact(3200, hertz.effective_radius(10, 13), modulus).half_width == approx(1.20, abs=0.005)


def test_sphere_matches_the_closed_form():
    contact = hertz.elliptic_contact(1000, 20, 20, STEEL)
    radius = (3 * 1000 * 20 / (4 * STEEL)) ** (1 / 3)
    assert (contact.semi_axis_rolling, contact.semi_axis_lateral) == approx((radius, radius), rel=1e-12)
    assert contact.approach == approx(radius**2 / 20, rel=1e-12)


@pytest.mark.parametrize("ratio", [1.01, 2, 10, 1000])
def test_ellipse_satisfies_hertz_equations_in_legendre_form(ratio):
    contact = hertz.elliptic_contact(5000, 50 * ratio, 50, STEEL)
    major, minor = contact.semi_axis_rolling, contact.semi_axis_lateral
    m = 1 - (minor / major) ** 2
    scale = contact.peak_pressure * minor / (STEEL * m * major**2)
    assert scale * (ellipk(m) - ellipe(m)) == approx(1 / (100 * ratio), rel=1e-9)
    assert scale * (ellipe(m) / (1 - m) - ellipk(m)) == approx(1 / 100, rel=1e-9)
    assert contact.approach == approx(contact.peak_pressure * minor * ellipk(m) / STEEL, rel=1e-9)
    turned = hertz.elliptic_contact(5000, 50, 50 * ratio, STEEL)
    assert (turned.semi_axis_lateral, turned.semi_axis_rolling) == approx((major, minor))


def test_pressure_carries_the_load_and_has_the_rolling_arm_by_quadrature():
    line = hertz.line_contact(1250, 100, STEEL)
    assert quad(lambda x: hertz.line_pressure(line, x), 0, line.half_width)[0] == approx(625)
    moment = quad(lambda x: x * hertz.line_pressure(line, x), 0, line.half_width)[0]
    assert hertz.line_rolling_arm(line.half_width) == approx(moment / 1250)
    point = hertz.elliptic_contact(50_000, 100, 200, STEEL)
    x, y = np.meshgrid(np.arange(0.005, 3, 0.01), np.arange(-4.995, 5, 0.01))
    forces = hertz.elliptic_pressure(point, x, y) * 1e-4
    assert forces.sum() == approx(25_000, rel=1e-4)
    assert hertz.elliptic_rolling_arm(point.semi_axis_rolling) == approx((x * forces).sum() / 50_000, rel=1e-4)


def test_stresses_below_an_ellipse_equal_summed_boussinesq_point_forces():
    contact, nu, z = hertz.elliptic_contact(50_000, 100, 400, STEEL), 0.3, 1.3
    a, b = contact.semi_axis_rolling, contact.semi_axis_lateral

    def point_force(t, angle, component):
        x, y = a * math.sin(t) * math.cos(angle), b * math.sin(t) * math.sin(angle)
        x, y = (y, x) if component == "lateral" else (x, y)
        r2, rho = x * x + y * y, math.sqrt(x * x + y * y + z * z)
        spread = (1 - 2 * nu) / r2 * ((1 - z / rho) * (x * x - y * y) / r2 + z * y * y / rho**3)
        stress = -3 * z**3 / rho**5 if component == "normal" else spread - 3 * z * x * x / rho**5
        return stress / (2 * math.pi) * contact.peak_pressure * a * b * math.cos(t) ** 2 * math.sin(t)

    stresses = hertz_stress.axis_stresses(contact, nu, z)
    for component in ("rolling", "lateral", "normal"):
        summed = 4 * dblquad(point_force, 0, math.pi / 2, 0, math.pi / 2, args=(component,))[0]
        assert getattr(stresses, component) == approx(summed, rel=1e-7)


def test_a_long_ellipse_has_the_stresses_of_plane_strain():
    depths = [0, 0.3, 0.8, 2]
    long = hertz_stress.axis_stresses(hertz.EllipticContact(1, 1, 1e5, 100, 1), 0.3, depths)
    line = hertz_stress.axis_stresses(hertz.LineContact(1, 1, 100), 0.3, depths)
    assert np.array([long.rolling, long.lateral]) == approx(np.array([line.rolling, line.lateral]), rel=1e-3)


def test_sphere_has_the_textbook_peak_of_0_62_at_a_depth_of_0_48():
    peak = hertz_stress.max_von_mises(hertz.EllipticContact(1, 1, 1, 1, 1), 0.3)
    assert (peak.stress, peak.depth) == approx((0.620, 0.481), abs=5e-4)


@pytest.mark.parametrize("poisson_ratio", [0, 0.1, 0.19])
def test_line_peak_is_at_the_surface_below_greens_poisson_ratio_of_0_1938(poisson_ratio):
    line = hertz.LineContact(1, 1, 1)
    peak = hertz_stress.max_von_mises(line, poisson_ratio)
    assert (peak.stress, peak.depth) == approx((1 - 2 * poisson_ratio, 0))
    assert hertz_stress.max_von_mises(line, 0.2).depth > 0.4


@settings(derandomize=True, deadline=None, max_examples=25)
@given(st.floats(-3, 3), st.floats(0.01, 100))
def test_patch_grows_with_the_cube_root_of_the_force(log_ratio, factor):
    first, second = (hertz.elliptic_contact(f, 100, 100 * 10**log_ratio, STEEL) for f in (1000, 1000 * factor**3))
    assert second.semi_axis_rolling == approx(first.semi_axis_rolling * factor)
    assert second.approach == approx(first.approach * factor**2)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: hertz.line_contact(-1, 100, STEEL), "line_load"),
        (lambda: hertz.elliptic_contact(1, 100, math.nan, STEEL), "radius_lateral"),
        (lambda: hertz.effective_radius(50, -49), "curve away"),
        (lambda: hertz.contact_modulus(1, 0.3, 1, 0.6), "poisson_ratio_2"),
        (lambda: hertz_stress.axis_stresses(hertz.LineContact(1, 1, 1), 0.3, -1), "depth"),
    ],
)
def test_impossible_input_is_refused_by_name(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
