import math

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from analytic.clutch import wedge
from analytic.clutch.torque import fitted_torque, tangent_length_torque, uniform_pressure, uniform_wear, working_zones


def test_the_papers_table_is_equation_1_within_four_percent():
    x = np.array(list(wedge.PRINTED_TABLE))
    radius = np.exp(0.1 * x)
    found = wedge.tangent_length(radius, 0.1 * radius) / radius
    assert found == approx(np.sqrt(1 + 100 * np.exp(-0.2 * x)))
    assert found == approx([7.53, 5.64, 3.2, 1.94, 1.3], rel=0.04)


def test_the_printed_fit_is_the_refit_rounded_too_far():
    assert wedge.refit_wedge_factor() == approx((0.0145, -0.681, 9.335), rel=2e-3)
    assert wedge.fitted_wedge_factor(19.6) > 0 > wedge.fitted_wedge_factor(19.8)


@pytest.mark.parametrize("degrees", [10, 45, 90])
@pytest.mark.parametrize("order", [1, -1])
def test_cone_and_disc_give_the_textbook_torques(degrees, order):
    sine = math.sin(math.radians(degrees))
    face = [0, 20 * math.sqrt(1 - sine**2) / sine], [30, 50][::order], 1000, 0.3
    assert uniform_pressure(*face).torque == approx(300 / sine * 2 / 3 * (50**3 - 30**3) / (50**2 - 30**2))
    assert uniform_wear(*face).torque == approx(300 / sine * 40)
    assert uniform_wear(*face).reduced_friction == approx(0.3 / sine)
    assert tangent_length_torque(*face, journal_factor=1.25).reduced_friction == approx(0.375 / sine)


def test_hemisphere_gives_the_textbook_pivot_torques():
    angles = np.linspace(0, math.pi / 2, 1001)
    face = -20 * np.cos(angles), 20 * np.sin(angles), 1000, 0.3
    assert uniform_pressure(*face).torque == approx(6000 * math.pi / 2, rel=1e-5)
    assert uniform_wear(*face).torque == approx(6000 * 2 / math.pi, rel=1e-5)


def test_fitted_torque_on_the_papers_face_matches_its_integral_by_parts():
    x = np.linspace(9.9, 24, 2001)

    def moment(rate):
        a, b, c = 0.01, -0.67, 9.32
        primitive = np.exp(rate * x) * ((a * x**2 + b * x + c) / rate - (2 * a * x + b) / rate**2 + 2 * a / rate**3)
        return 0.1 * (primitive[-1] - primitive[0])

    expected = 300 * moment(0.3) / ((math.exp(4.8) - math.exp(1.98)) / 2)
    assert expected < 0
    assert fitted_torque(x, np.exp(0.1 * x), 1000, 0.3).torque == approx(expected, rel=1e-5)


def test_the_papers_working_zone():
    x = np.linspace(0, 24, 2401)
    assert working_zones(x, np.exp(0.1 * x)) == [approx((9.9, 24), abs=0.05)]
    assert wedge.self_locking_boundary(lambda x: 1.0, 0, 24) is None


@pytest.mark.parametrize(
    ("radii", "cause"), [([5, 5, 5], "cylinder"), ([5, 6, 5], "rises and falls"), ([-1, 0, 1], "negative")]
)
def test_an_impossible_face_is_refused(radii, cause):
    with pytest.raises(ValueError, match=cause):
        uniform_pressure([0, 1, 2], radii, 1000, 0.3)
