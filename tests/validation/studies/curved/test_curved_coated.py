"""Coatings against the exact layered solution, and their bond against Navier's equations."""

import math

import numpy as np
import pytest
from navier import unit_wave
from running import entry, one_mesh, run
from scipy.special import j0, j1

from analytic.contact.layered import Layer, contact_of_size

STUDY = "curved-contact"
RADIUS = 200


def case_of(layer, indenter=math.inf, is_line=False):
    """One whose patch has the radius 1, and its exact solution."""
    exact = contact_of_size(1, RADIUS, layer, indenter / 0.91, is_line)
    case = {
        "force": exact.force * (50 if is_line else 1),
        "length": 50 if is_line else None,
        "radius_1": RADIUS,
        "radius_2": "flat",
        "youngs_modulus": "rigid" if indenter == math.inf else indenter,
        "youngs_modulus_2": "rigid" if layer.base_modulus == math.inf else layer.base_modulus,
        "coating_thickness": layer.thickness,
        "coating_modulus": layer.modulus,
        "coating_poisson_ratio": layer.poisson_ratio,
    }
    return case, exact


@pytest.mark.parametrize("thickness", [0.2, 1, 5])
@pytest.mark.parametrize(("modulus", "ratio"), [(100, 0.3), (100, 0.499), (10_000, 0.22)])
def test_a_coated_flat_gives_the_exact_solution(thickness, modulus, ratio):
    case, exact = case_of(Layer(thickness, modulus, ratio, 1000))
    values = one_mesh(STUDY, 0.6, **case).values
    assert values["semi_major"] == pytest.approx(1, rel=0.002)
    assert values["centre_pressure"] == pytest.approx(exact.centre_pressure, rel=0.0005)
    assert values["approach"] == pytest.approx(exact.approach, rel=0.002)
    assert values["effective_modulus"] == pytest.approx(exact.stiffness / 2, rel=0.003)


@pytest.mark.parametrize("is_line", [False, True])
@pytest.mark.parametrize(("layer", "indenter"), [(Layer(0.5, 300, 0.4, 1000), 2000), (Layer(0.05, 1, 0.5), math.inf)])
def test_an_elastic_indenter_and_a_confined_incompressible_film(layer, indenter, is_line):
    case, exact = case_of(layer, indenter, is_line)
    values = one_mesh(STUDY, 0.6, **case).values
    assert (values["semi_minor"], values["centre_pressure"]) == pytest.approx((1, exact.centre_pressure), rel=0.003)


def test_the_pressure_under_a_stiff_film_peaks_near_the_edge():
    case, exact = case_of(Layer(0.05, 100_000, 0.3, 1000))
    level = one_mesh(STUDY, 0.45, **case)
    contact = level.contact.contacts[0]
    assert level.values["centre_pressure"] == pytest.approx(exact.centre_pressure, rel=0.001)
    assert contact.chart[contact.pressure.argmax(), 0] > 0.9
    assert level.values["peak_pressure"] == pytest.approx(1.224 * exact.centre_pressure, rel=0.005)  # regression value


@pytest.mark.parametrize(("thickness", "modulus", "ratio"), [(0.7, 4000, 0.25), (0.7, 100, 0.499), (3, 4000, 0.3)])
def test_the_stresses_at_the_bond_are_those_of_hankels_transform(thickness, modulus, ratio):
    level = one_mesh(STUDY, 0.5, **case_of(Layer(thickness, modulus, ratio, 1000))[0])
    contact, step = level.contact.contacts[0], 0.01 / thickness
    waves, radii = step * (np.arange(2000) + 0.5), np.linspace(0, 3 + thickness, 400)
    spectrum = (
        j0(np.outer(waves, contact.chart[:, 0])) @ (contact.pressure * contact.areas) * waves * step / (2 * np.pi)
    )
    _, normal, shear, *along = np.transpose(
        [unit_wave(wave, thickness, (modulus, ratio), (1000, 0.3)) for wave in waves]
    )
    shears = np.abs(j1(np.outer(radii, waves)) @ (spectrum * shear))
    normals = j0(np.outer(radii, waves)) @ (spectrum * normal)

    def von_mises(in_line, poisson):
        across = poisson * (in_line + normal)
        mean = j0(np.outer(radii, waves)) @ (spectrum * (in_line + across) / 2)
        second = 2 * j1(np.outer(radii + 1e-9, waves)) / np.outer(radii + 1e-9, waves) - j0(np.outer(radii, waves))
        split = second @ (spectrum * (in_line - across) / 2)
        return np.sqrt((mean - normals) ** 2 + 3 * split**2 + 3 * shears**2).max()

    assert level.values["interface_pressure"] == pytest.approx(-normals.min(), rel=0.003)
    assert level.values["interface_shear"] == pytest.approx(shears.max(), rel=0.003)
    assert level.values["interface_von_mises"] == pytest.approx(max(map(von_mises, along, (ratio, 0.3))), rel=0.006)


def test_a_coating_of_its_bases_material_has_hertzs_largest_stress():
    case, _ = case_of(Layer(0.3, 1000, 0.3, 1000))
    hertz = entry(run(STUDY, fem=False, **case), "hertz", "max_von_mises").value
    assert one_mesh(STUDY, 0.7, **case).values["max_von_mises"] == pytest.approx(hertz, rel=0.002)


def test_a_coated_solid_gives_the_exact_solution():
    case, exact = case_of(Layer(0.5, 100, 0.499, 1000))
    values = one_mesh(STUDY, 1.3, **case, cross_radius_1=RADIUS * 1.00001).values
    found = [values[name] for name in ("semi_minor", "semi_major", "peak_pressure", "approach")]
    assert found == pytest.approx([1, 1, exact.centre_pressure, exact.approach], rel=0.006)
