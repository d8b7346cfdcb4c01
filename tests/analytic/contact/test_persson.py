import math

import pytest
from pytest import approx  # noqa: PT013
from scipy.integrate import quad

from analytic.contact import hertz, persson


@pytest.mark.parametrize("clearance", [0, 0.001, 0.1])
def test_pressure_is_in_equilibrium_with_the_load(clearance):
    arc = persson.pin_contact(1000, 10, clearance, 210_000, 0.3).half_angle
    resultant = quad(lambda angle: 10 * math.cos(angle) * persson.pin_pressure(angle, arc, 1000, 10), -arc, arc)[0]
    assert resultant == approx(1000)


def test_a_small_arc_is_hertzian():
    contact = persson.pin_contact(1e-3, 10, 0.001, 210_000, 0.3)
    expected = hertz.line_contact(1e-3, 10**2 / 0.001, hertz.contact_modulus(210_000, 0.3))
    found = 10 * contact.half_angle, contact.peak_pressure
    assert found == approx((expected.half_width, expected.peak_pressure), rel=1e-4)


@pytest.mark.parametrize(
    ("parameter", "degrees", "peak"), [(82.221, 10, 3.6616), (3.905, 40, 0.97388), (0, 84.83, 0.59963)]
)
def test_values_of_a_separate_evaluation_checked_against_a_fourier_solution(parameter, degrees, peak):
    contact = persson.pin_contact(1, 1, parameter, 1, 0)
    assert (math.degrees(contact.half_angle), contact.peak_pressure) == approx((degrees, peak), rel=1e-4)


def test_interference_is_refused():
    with pytest.raises(ValueError, match="radial_clearance"):
        persson.pin_contact(1, 1, -0.01, 1, 0)
