import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from analytic.contact import hertz
from analytic.contact.kik_piotrowski import kik_piotrowski

Y, STEEL = np.linspace(-40, 40, 8001), 115_385


@pytest.mark.parametrize("shape_correction", [True, False])
def test_circle_has_the_closed_form_of_the_method(shape_correction):
    """a² = 1.1 R δ and P = 4 E* a δ / 3, so a is Hertz's times the cube root of 1.1."""
    found = kik_piotrowski(Y, (Y - 3) ** 2 / 600 + 7, 300, 50_000, STEEL, shape_correction=shape_correction)
    exact = hertz.elliptic_contact(50_000, 300, 300, STEEL)
    ratios = found.area / exact.area, exact.peak_pressure / found.peak_pressure, (exact.approach / found.approach) ** 2
    assert ratios == approx([1.1 ** (2 / 3)] * 3, rel=1e-4)
    assert found.centroid == approx(3)


@pytest.mark.parametrize("lateral_radius", [46, 230, 920, 4600])
def test_corrected_ellipse_has_hertzs_proportions_and_the_area_of_the_overlap(lateral_radius):
    found = kik_piotrowski(Y, Y**2 / (2 * lateral_radius), 460, 50_000, STEEL)
    exact = hertz.elliptic_contact(50_000, 460, lateral_radius, STEEL)
    (patch,) = found.patches
    proportion = patch.half_length.max() / patch.lateral.max()
    assert proportion == approx(exact.semi_axis_rolling / exact.semi_axis_lateral, rel=1e-3)
    # The overlap has the area 1.1 π δ sqrt(Rx Ry), and for one force and proportion δ² times the area is constant.
    growth = (1.1 * np.pi * exact.approach * np.sqrt(460 * lateral_radius) / exact.area) ** (2 / 3)
    assert (found.area, found.peak_pressure) == approx((exact.area * growth, exact.peak_pressure / growth), rel=1e-3)


def test_two_like_hollows_share_the_force():
    both = kik_piotrowski(Y, (np.abs(Y) - 20) ** 2 / 600, 460, 50_000, STEEL)
    one = kik_piotrowski(Y, Y**2 / 600, 460, 25_000, STEEL)
    assert [patch.peak_position for patch in both.patches] == approx([-20, 20])
    assert (both.area, both.peak_pressure) == approx((2 * one.area, one.peak_pressure))


@pytest.mark.parametrize("gap", [Y**2 / 1e8, Y / 100])
def test_a_patch_that_leaves_the_range_is_refused(gap):
    with pytest.raises(ValueError, match="extend the lateral range"):
        kik_piotrowski(Y, gap, 460, 50_000, STEEL)
