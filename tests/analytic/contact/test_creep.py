import math

import numpy as np
import pytest
from pytest import approx  # noqa: PT013
from scipy.special import ellipe, ellipk

from analytic.contact import creep, hertz, kalker

STEEL = creep.ElasticConstants(82_000, 0.28)


def modulus(*bodies):
    return 1 / sum((1 - body.poisson_ratio) / (2 * body.shear_modulus) for body in bodies)


def test_carter_is_near_the_program_contact():
    line = hertz.line_contact(178.9, 500, modulus(STEEL, STEEL))
    # CONTACT gives τ = 0.648 at this creepage, on a coarse grid.
    assert creep.carter_creepage(line, 500, 0.3, 0.648) == approx(2.4e-4, rel=0.02)
    assert creep.stick_zone(line, 0.64, rolling=True).fraction == approx(0.6)


def test_cattaneo_is_near_the_program_contact():
    soft = creep.ElasticConstants(200, 0.42)
    circle = hertz.elliptic_contact(9.1954, 50, 50, modulus(soft, soft))
    assert creep.cattaneo_mindlin_shift(circle, soft, 0.4, 0.875) == approx(0.008155, rel=0.003)


def test_unlike_spheres_shift_by_mindlins_sum_of_compliances():
    constants = creep.combined_constants(STEEL, creep.ElasticConstants(23_000, 0.31))
    shift = creep.cattaneo_mindlin_shift(hertz.EllipticContact(100, 2, 2, 1, 1), constants, 0.3, 1)
    assert shift == approx(3 * 30 / 32 * (1.72 / 82_000 + 1.69 / 23_000))


def test_ellipse_matches_the_published_forms_in_legendres_integrals():
    m, nu, contact = 0.75, 0.28, hertz.EllipticContact(100, 1, 2, 1, 1)
    d = (ellipk(m) - ellipe(m)) / m
    b = ellipk(m) - d
    c = (d - b) / m
    saturation = 3 * 30 * (b - nu * (d - c)) / (math.pi * 82_000 * 2)
    assert creep.vermeulen_johnson_creepage(contact, STEEL, 0.3, 1) == approx(saturation, rel=1e-10)
    shift = 3 * 30 * (ellipk(m) - nu * d) / (2 * math.pi * 82_000 * 2)
    assert creep.cattaneo_mindlin_shift(contact, STEEL, 0.3, 1) == approx(shift, rel=1e-10)


@pytest.mark.parametrize("ratio", [0.3, 1, 3])
def test_vermeulen_and_johnson_start_somewhat_stiffer_than_kalker(ratio):
    contact = hertz.EllipticContact(100, ratio, 1, 1, 1)
    exact = kalker.linear_creepage(contact, 82_000, 0.28, 30e-6)
    assert 0.75 < creep.vermeulen_johnson_creepage(contact, STEEL, 0.3, 1e-6) / exact < 0.95


def test_bentall_and_johnson_limits():
    brass = creep.ElasticConstants(23_000, 0.31)
    line, beta = hertz.line_contact(16.2019, 25, modulus(brass, STEEL)), creep.dundurs_beta(brass, STEEL)
    # The published value has the factor rounded to 0.457 a roller; the second is CONTACT's at μ = 10.
    assert creep.bentall_johnson_creepage(line, 25, beta) == approx(5.259e-4, rel=1e-3)
    assert creep.bentall_johnson_creepage(line, 25, beta, full_slip=False) == approx(3.591e-4, rel=0.025)


@pytest.mark.parametrize("rolling", [True, False])
@pytest.mark.parametrize("ratio", [0.3, 1])
def test_traction_sums_to_the_force(rolling, ratio):
    x, y = np.arange(-4.995, 5, 0.01), np.arange(-4.995, 5, 0.01)[:, None]
    line, point = hertz.line_contact(5000, 200, 115_385), hertz.elliptic_contact(50_000, 100, 200, 115_385)
    assert creep.traction(line, 0.3, ratio, x, rolling=rolling).sum() * 0.01 == approx(1500 * ratio, rel=1e-3)
    assert creep.traction(point, 0.3, ratio, x, y, rolling=rolling).sum() * 1e-4 == approx(15_000 * ratio, rel=1e-3)


def test_kalkers_table_is_read_the_right_way_round():
    short, long = kalker.creep_coefficients(0.5, 0.25), kalker.creep_coefficients(2, 0.5)
    assert (short.c11, short.c22, short.c23, long.c11, long.c22, long.c23) == approx(
        (3.62, 3.01, 0.929, 6.11, 5.56, 2.96)
    )
    # Strip theory for a slender patch, which the table's first row approaches.
    assert kalker.creep_coefficients(0.1, 0.35).c11 == approx(math.pi**2 / (4 * 0.65), rel=0.01)


def test_input_outside_the_theory_is_refused():
    with pytest.raises(ValueError, match="gross slip"):
        creep.stick_zone(hertz.LineContact(1, 1, 1), 1.1, rolling=True)
    with pytest.raises(ValueError, match="semi-axes"):
        kalker.creep_coefficients(11, 0.3)
