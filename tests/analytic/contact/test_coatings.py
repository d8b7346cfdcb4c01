"""The layered solution and the short formulas. Tables are from a separate program, written to check these formulas."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from navier import unit_wave

from analytic.contact import coatings, hertz
from analytic.contact.layered import Layer, contact_of_size, layered_contact

GEL = Layer(1, 1, 0.5)


@given(st.floats(-2, 2), st.floats(0, 0.5), st.floats(0, 0.49), st.floats(0.01, 8))
def test_the_compliance_solves_naviers_equations(log_contrast, ratio, base_ratio, wavenumber):
    layer = Layer(1, 10**log_contrast, ratio, 1, base_ratio)
    sinking = unit_wave(wavenumber, 1, (layer.modulus, ratio), (1, base_ratio))[0]
    assert 2 * layer.compliance(np.array(wavenumber)) / (layer.plane_modulus * wavenumber) == pytest.approx(sinking)


@settings(max_examples=20)
@given(st.floats(0.1, 10), st.floats(0.1, 10), st.booleans())
def test_a_layer_of_its_bases_material_gives_hertz(thickness, indenter, is_line):
    found = layered_contact(2, 3, Layer(thickness, 0.91, 0.3, 0.91, 0.3), indenter, is_line)
    modulus = 1 / (1 + 1 / indenter)
    exact = hertz.line_contact(2, 3, modulus) if is_line else hertz.elliptic_contact(2, 3, 3, modulus)
    assert found.centre_pressure == pytest.approx(exact.peak_pressure)


@pytest.mark.parametrize(
    ("contrast", "expected"),
    [(0.25, (1.4470, 1.5447, 0.5071)), (0.5, (1.2066, 1.2271, 0.7047)), (4, (0.6581, 0.6821, 2.2835))],
)
def test_osullivan_and_kings_case(contrast, expected):
    found = layered_contact(4 / 3, 1, Layer(1, 0.91 * contrast, 0.3, 0.91, 0.3))
    assert (found.radius, found.approach, found.centre_pressure * math.pi / 2) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("contrast", "exact", "gao", "mixed"), [(0.1, 0.2135, 179, -7), (2, 1.3138, 10, -1.8), (10, 2.0880, 142, -20)]
)
def test_the_effective_modulus_and_gaos_errors(contrast, exact, gao, mixed):
    layer = Layer(1, 0.91 * contrast, 0.3, 0.91, 0.3)
    assert contact_of_size(1, 1, layer).stiffness / 2 == pytest.approx(exact, abs=1e-4)
    errors = [100 * (formula(1, layer) / exact - 1) for formula in (coatings.gao_modulus, coatings.mixed_compliances)]
    assert errors == pytest.approx([gao, mixed], abs=0.5)


@pytest.mark.parametrize("thickness", [0.3, 1, 3])
def test_gaos_recalled_term_for_poissons_ratio_is_the_exact_first_order(thickness):
    layer = Layer(thickness, 2 * 1.301, 0.301, 2 * 1.3, 0.3)
    exact, bare = contact_of_size(1, 1, layer).stiffness / 2, 2 / 0.7
    assert coatings.gao_modulus(1, layer) - bare == pytest.approx(exact - bare, rel=0.01)


@pytest.mark.parametrize(("chi", "exact"), [(0.1, 1.1291), (0.5, 2.1562), (1, 5.1154), (2, 18.369)])
def test_the_incompressible_layer_on_a_rigid_base(chi, exact):
    assert layered_contact(16 / 9 * chi**3 * exact, 1, GEL).approach == pytest.approx(chi**2, rel=1e-4)


@pytest.mark.parametrize(("series", "error"), [(coatings.DIMITRIADIS, -0.163), (coatings.GARCIA, 0.144)])
def test_the_series_errors_at_one(series, error):
    assert coatings.corrected_approach(16 / 9 * 5.1154 * (1 + error), 1, GEL, series) == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize(("ratio", "low"), [(0.3, 0.012), (0.5, 0.19)])
def test_johnsons_sphere_is_low_at_forty_thicknesses(ratio, low):
    layer = Layer(1, 1, ratio)
    force = contact_of_size(40, 1e4, layer).force * (1 - low)
    assert coatings.johnson_thin_layer(force, 1e4, layer).radius == pytest.approx(40, rel=0.002)


@pytest.mark.parametrize("ratio", [0.3, 0.5])
@pytest.mark.parametrize("is_line", [False, True])
def test_the_exact_solution_tends_to_johnsons(ratio, is_line):
    layer = Layer(1, 1, ratio)
    exact = contact_of_size(140, 1e6, layer, is_line=is_line)
    thin = coatings.johnson_thin_layer(exact.force, 1e6, layer, is_line)
    assert (thin.radius, thin.centre_pressure) == pytest.approx((140, exact.centre_pressure), rel=0.015)
