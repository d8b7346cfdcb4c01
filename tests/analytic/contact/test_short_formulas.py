"""Fits to Hertz's ellipse, the plastic sphere and shakedown. Tables are from a separate program."""

import pytest

from analytic.contact import ellipse_fits, hertz, plastic_sphere
from analytic.contact.shakedown import alternating_shear_limit

SPHERE = plastic_sphere.Sphere(10, 500 / 0.91, 1, 0.3)


@pytest.mark.parametrize(
    ("fit", "ratio", "errors"),
    [
        (ellipse_fits.brewe_hamrock, 1, (2.8, -2.2, -5.4)),
        (ellipse_fits.brewe_hamrock, 100, (4.2, -2.1, -3.8)),
        (ellipse_fits.hamrock_brewe, 2, (-1.6, 1.3, 2.4)),
        (ellipse_fits.hamrock_brewe, 100, (2.1, -1.0, -4.1)),
        (ellipse_fits.greenwood, 100, (11.6, -4.9)),
    ],
)
def test_the_errors_of_a_fit_against_hertz(fit, ratio, errors):
    found, exact = fit(1, ratio, 1, 1), hertz.elliptic_contact(1, 1, ratio, 1)
    pairs = zip(
        (found.semi_major, found.peak_pressure, found.approach),
        (exact.semi_axis_lateral, exact.peak_pressure, exact.approach),
        strict=True,
    )
    assert [100 * (ours / true - 1) for ours, true in pairs if ours] == pytest.approx(errors, abs=0.06)


@pytest.mark.parametrize(
    ("law", "coefficient", "depth", "force"),
    [
        (plastic_sphere.kogut_etsion, 1.6156, 4, 7.386 * 1.006),
        (plastic_sphere.kogut_etsion, 1.6156, 50, 193 * 1.018),
        (plastic_sphere.jackson_green, 1.615, 4, 7.386 * 1.009),
        (plastic_sphere.jackson_green, 1.615, 50, 193 * 1.054),
        (plastic_sphere.thornton, 1.6132, 10, 14.5),
    ],
)
def test_a_law_of_loading(law, coefficient, depth, force):
    assert law(force * SPHERE.yield_force(coefficient), SPHERE).depth == pytest.approx(depth, rel=0.003)


@pytest.mark.parametrize("law", [plastic_sphere.kogut_etsion, plastic_sphere.jackson_green, plastic_sphere.thornton])
def test_below_yield_each_law_is_hertzs(law):
    force = 0.5 * SPHERE.yield_force(1.6)
    found, exact = law(force, SPHERE), hertz.elliptic_contact(force, 10, 10, SPHERE.contact_modulus)
    assert (found.approach, found.radius) == pytest.approx((exact.approach, exact.semi_axis_rolling))


def test_the_laws_of_unloading():
    force = 1.4 * 50**1.263 * SPHERE.yield_force(1.6156)
    remaining = plastic_sphere.etsion_kligerman_kadin(force, SPHERE).residual_approach
    assert remaining / plastic_sphere.kogut_etsion(force, SPHERE).approach == pytest.approx(0.645 * 0.963, rel=0.002)
    loaded, unloaded = plastic_sphere.thornton(force, SPHERE), plastic_sphere.thornton_unloading(force, SPHERE)
    radius = 10 * loaded.depth**1.5 / ((3 * loaded.depth - 1) / 2)
    recovered = hertz.elliptic_contact(force / 2, radius, radius, SPHERE.contact_modulus).approach
    assert unloaded.half_force_approach - unloaded.residual_approach == pytest.approx(recovered)


@pytest.mark.parametrize(("shape", "limit"), [(2, 5.777), (1, 4.675), (0.5, 4.216), (0.25, 4.060), (0, 4)])
def test_the_alternating_shear_against_boussinesqs_quadrature(shape, limit):
    assert alternating_shear_limit(shape) == pytest.approx(limit, abs=1e-3)
