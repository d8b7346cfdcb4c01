import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013
from scipy.integrate import quad

from analytic.roller import ring
from analytic.roller.closed_forms import thin_ring, thin_ring_load_ratio, two_patch, two_patch_load_ratio
from analytic.roller.collocation import collocation_at_angle, collocation_at_load, pressure_from_table, pressure_table
from analytic.roller.geometry import NoAdmissibleSolutionError, Roller, equal_strength_layers, splitting_load
from analytic.roller.sectors import sector_system
from analytic.roller.selection import select_by_enumeration, select_least_load

ONE, TWO, THREE = (Roller(50, 50.5, layers) for layers in ([2.5], [2.5, 2.5], [3, 2.5, 1.5]))
KERNELS = pytest.mark.parametrize("kernel", [ring.DEFLECTION, ring.CURVATURE])


def test_influence_functions_sum_the_rings_fourier_series():
    angles, n = np.array([0.2, 1.0, 2.5, -0.7]), np.arange(2, 20_000, 2)[:, None]
    assert ring.DEFLECTION(angles) == approx((2 * np.cos(n * angles) / (n**2 - 1.0) ** 2).sum(axis=0))
    assert ring.CURVATURE(angles) == approx((2 * np.cos(n * angles) / (n**2 - 1.0)).sum(axis=0), abs=1e-7)


@KERNELS
@pytest.mark.parametrize("distance", [0, 0.04, -0.12, 0.7, 2.0, 3.1])
def test_closed_form_coefficients_match_quadrature(kernel, distance):
    def mean(weight, low, high):
        kinks = [u for u in (-distance, math.pi - distance, -0.05, 0, 0.05) if low < u < high]
        return quad(lambda u: weight(u) * kernel(distance + u), low, high, points=kinks, epsabs=1e-13)[0]

    trapezoid = mean(lambda u: min(0.15 - abs(u), 0.1) / 0.02, -0.15, 0.15)
    assert ring.sector_coefficient(kernel, distance, 0.1, 0.05) == approx(trapezoid, abs=1e-12)
    assert ring.sector_coefficient(kernel, distance, 0.1) == approx(mean(lambda u: 5, -0.1, 0.1), abs=1e-12)
    hat = mean(lambda u: 100 * (0.1 - abs(u)), -0.1, 0.1)
    assert ring.hat_coefficient(kernel, distance, 0.1) == approx(hat, abs=1e-12)
    ramp = mean(lambda u: 200 * (0.1 - u), 0, 0.1)
    assert ring.ramp_coefficient(kernel, distance, 0.1) == approx(ramp, abs=1e-12)


@pytest.mark.parametrize("degrees", [15, 30, 45, 70])
@pytest.mark.parametrize(
    ("roller", "sectors", "end_load"),
    [
        *[(ONE, 6, end_load) for end_load in ("narrowed", "symmetric", "half_hat")],
        (TWO, 2, "narrowed"),
        (TWO, 3, "symmetric"),
        (THREE, 2, "narrowed"),
    ],
)
def test_scalable_selection_equals_enumeration(roller, sectors, end_load, degrees):
    system = sector_system(math.radians(degrees), roller.load_shares, sectors, end_load)
    reference, found = select_by_enumeration(system), select_least_load(system)
    assert (found is None) == (reference is None)
    if reference is not None:
        assert found == approx(reference, abs=1e-6)


@pytest.mark.parametrize(("end_load", "sine_squared"), [("half_hat", 1 / 3), ("symmetric", 1 / 6)])
def test_a_wide_end_load_is_admissible_only_above_the_angle_of_its_asymptotic_analysis(end_load, sine_squared):
    threshold = math.asin(math.sqrt(sine_squared))
    assert collocation_at_angle(ONE, threshold + 0.01, end_load=end_load).response.interior_pressure == 0
    with pytest.raises(NoAdmissibleSolutionError, match=end_load):
        collocation_at_angle(ONE, threshold - 0.01, end_load=end_load)


@pytest.mark.parametrize("roller", [ONE, THREE])
@pytest.mark.parametrize("degrees", [5, 30, 40])
def test_collocation_tends_to_two_patches_at_first_order(roller, degrees):
    angle = math.radians(degrees)
    limit = two_patch_load_ratio(angle) * splitting_load(roller, mid_surface=False)
    coarse, fine = (collocation_at_angle(roller, angle, sectors=n).response.line_load / limit - 1 for n in (30, 60))
    assert coarse / fine == approx(2, rel=0.05)


@pytest.mark.parametrize("ratio", [0.5, 1, 1.0001, 1.001, 1.02, 2, 3.3])
def test_prescribed_load_is_met(ratio):
    load = ratio * splitting_load(THREE, mid_surface=False)
    found, limit = collocation_at_load(THREE, load).response, two_patch(THREE, load, mid_surface=False)
    assert found.line_load == approx(load)
    # The sectors' error of 0.14 % in load is magnified where the load curve flattens.
    assert (found.approach, found.bore_stress) == approx((limit.approach, limit.bore_stress), rel=0.01)


@pytest.mark.parametrize("method", [collocation_at_load, two_patch])
def test_no_solution_above_three_and_a_half_splitting_loads(method):
    with pytest.raises(NoAdmissibleSolutionError, match="at most"):
        method(ONE, 3.5 * splitting_load(ONE))


def test_table_scales_to_the_pressure_of_a_thin_roller():
    thin = Roller(50, 50.001, [0.01])
    pressure = collocation_at_angle(thin, 0.6, sectors=10, end_load="symmetric").sector_pressures[0, 10]
    assert pressure_from_table(thin, pressure_table([0.6])[0.6][-1]) == approx(pressure, rel=1e-3)


@pytest.mark.parametrize(
    ("roller", "load", "approach", "least", "greatest"),
    [(ONE, 2, 0.1152, -17.7, 30.1), (ONE, 12, 0.4083, -82.5, 60.2), (TWO, 30, 0.4230, -100.1, 66.9)],
)
def test_thin_ring_is_near_a_separate_finite_element_model(roller, load, approach, least, greatest):
    response = thin_ring(roller, load)
    bore = response.stresses.bore[-1]
    # Ring theory leaves out terms of the order of h/R, which is 5 %.
    assert (response.approach, bore.min(), bore.max()) == approx((approach, least, greatest), rel=0.05)


def test_thin_ring_lies_on_the_seat_and_two_patches_pass_through_it():
    lying, lifted = thin_ring(ONE, 12), two_patch(ONE, 12)
    assert lying.approach == approx(2 * lying.deflection[0])
    assert lying.seat_penetration == approx(0, abs=1e-12)
    assert lifted.seat_penetration > 1e-3
    assert lying.interior_pressure == approx(12 * math.sin(lying.peak_angle) / 100)
    assert thin_ring_load_ratio(lying.peak_angle) * splitting_load(ONE) == approx(12)


@pytest.mark.parametrize("load", [3, 25])
def test_plotted_pressure_carries_the_load(load):
    response = thin_ring(TWO, load)
    resultants = 2 * np.trapezoid(response.pressures * np.cos(response.angles), response.angles) * [50, 47.5]
    # The trapezoid rule on the plotted points.
    assert resultants == approx([load, load * TWO.load_shares[1]], rel=0.01)


def test_equal_strength_layers_have_equal_stress():
    layers = equal_strength_layers(50, 9, 3)
    stresses = thin_ring(Roller(50, 50.5, layers), 1).bore_stresses
    assert sum(layers) == approx(9)
    assert stresses == approx([stresses[0]] * 3)


@settings(derandomize=True, deadline=None, max_examples=15)
@given(st.floats(0.1, 10), st.floats(1, 100))
def test_similar_rollers_have_the_same_stress(scale, load):
    small, large = thin_ring(TWO, load), thin_ring(Roller(50 * scale, 50.5 * scale, [2.5 * scale] * 2), load * scale)
    assert (large.bore_stress, large.approach) == approx((small.bore_stress, small.approach * scale))


@pytest.mark.parametrize(
    ("seat", "layers", "cause"), [(49, [2], "seat_radius"), (51, [30, 20], "no bore"), (51, [], "layers")]
)
def test_impossible_geometry_is_refused_by_name(seat, layers, cause):
    with pytest.raises(ValueError, match=cause):
        Roller(50, seat, layers)
