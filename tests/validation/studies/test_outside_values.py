"""Every reported quantity against a closed form, with unlike materials where there are two bodies.

The gear's secondary quantities are held to CalculiX, in the tests of the export.
"""

import math

import numpy as np
import pytest
from running import entry, one_mesh, run
from scipy.optimize import brentq
from scipy.special import ellipk

from analytic.contact import hertz, hertz_stress
from analytic.contact.creep import dundurs_beta, elastic_constants
from validation import InputError

UNLIKE = {"youngs_modulus": 210_000, "poisson_ratio": 0.25, "youngs_modulus_2": 70_000, "poisson_ratio_2": 0.4}
CONTACT_MODULUS = 1 / ((1 - 0.25**2) / 210_000 + (1 - 0.4**2) / 70_000)
RING = {"outer_radius": 50, "seat_radius": 50.5}


def by_hertz(contact):
    wheel, rail = (hertz_stress.max_von_mises(contact, ratio) for ratio in (0.25, 0.4))
    return {
        "peak_pressure": contact.peak_pressure,
        "max_von_mises": wheel.stress,
        "wheel_von_mises": wheel.stress,
        "rail_von_mises": rail.stress,
        "von_mises_depth": rail.depth,
    }


def test_each_quantity_of_a_line_contact_is_hertzs():
    contact = hertz.line_contact(5, 100, CONTACT_MODULUS)
    expected = by_hertz(contact) | {
        "half_width": contact.half_width,
        "surface_von_mises": (1 - 2 * 0.25) * contact.peak_pressure,
        "rolling_arm": 2 * contact.half_width / (3 * math.pi),
    }
    found = one_mesh("wheel-rail-line", 0.7, force=50, contact_width=10, wheel_radius=100, **UNLIKE).values
    assert found == pytest.approx(expected, rel=0.005)


def test_each_quantity_of_a_circular_contact_is_hertzs():
    contact = hertz.elliptic_contact(10, 100, 100, CONTACT_MODULUS)
    radius = (3 * 10 * 100 / (4 * CONTACT_MODULUS)) ** (1 / 3)
    expected = by_hertz(contact) | {
        "semi_axis_rolling": radius,
        "semi_axis_lateral": radius,
        "surface_tresca": (1 - 2 * 0.25) / 2 * contact.peak_pressure,
        "rolling_arm": 3 * radius / 16,
    }
    level = one_mesh("wheel-rail-point", 1.2, force=10, wheel_radius=100, rail_crown_radius=100, **UNLIKE)
    found = level.values
    assert level.von_mises == {"wheel": found["wheel_von_mises"], "rail": found["rail_von_mises"]}
    assert found == pytest.approx(expected, rel=0.03)  # one coarse mesh


def test_a_rigid_wheel_has_no_stress_and_the_rail_has_hertzs():
    case = {"force": 50, "contact_width": 10, "wheel_radius": 100, **UNLIKE, "youngs_modulus": "rigid"}
    found = one_mesh("wheel-rail-line", 0.8, **case).values
    expected = by_hertz(hertz.line_contact(5, 100, 70_000 / (1 - 0.4**2)))
    assert "wheel_von_mises" not in found
    assert found["max_von_mises"] == pytest.approx(expected["rail_von_mises"], rel=0.005)
    assert entry(run("wheel-rail-line", fem=False, **case), "hertz", "max_von_mises").value == pytest.approx(
        expected["rail_von_mises"], rel=1e-5
    )


def test_a_narrow_contact_of_an_unlike_pin_is_hertzs():
    contact = hertz.line_contact(10, 25 * 25.25 / 0.25, CONTACT_MODULUS)
    found = one_mesh("pin-bushing", 0.8, pin_radius=25, radial_clearance=0.25, line_load=10, **UNLIKE).values
    expected = {"peak_pressure": contact.peak_pressure, "contact_half_angle": math.degrees(contact.half_width / 25)}
    assert found == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize("load", [{}, {"line_load": 500}])
def test_a_press_fit_of_an_unlike_pin_is_lames(load):
    pressure = 0.01 / 25 / (1.25 * 0.5 / 210_000 + 1.4 / 70_000) + load.get("line_load", 0) / (25 * math.pi)
    result = run("pin-bushing", pin_diameter=50, radial_clearance=-0.01, **load, **UNLIKE)
    assert {name: found.value for name, found in result.fem.items()} == pytest.approx(
        {"peak_pressure": pressure, "contact_half_angle": 180}, rel=0.002
    )
    assert [(found.id, found.verdict) for found in result.formulas] == [("lame", "agrees")] * 2


def test_only_a_press_fit_needs_no_load():
    with pytest.raises(InputError, match="line_load"):
        run("pin-bushing", pin_radius=25, radial_clearance=0.01)
    with pytest.raises(InputError, match="line_load"):
        run("roller", layers=[2, 2], line_load=0, **RING)


def test_each_face_of_two_layers_shrunk_together_has_lames_stress():
    a, b, c = 30, 40, 50
    of_outer, of_inner = (c**2 + b**2) / (c**2 - b**2), (b**2 + a**2) / (b**2 - a**2)
    pressure = 0.004 / b * 210_000 / (1 - 0.3**2) / (of_outer + of_inner)
    expected = {
        "outer_stress_1": pressure * (of_outer - 1),
        "bore_stress_1": pressure * of_outer,
        "outer_stress_2": pressure * of_inner,
        "bore_stress_2": pressure * (of_inner + 1),
    }
    result = run("roller", layers=[10, 10], layer_clearance=-0.004, **RING)
    assert {name: found.value for name, found in result.secondary.items()} == pytest.approx(expected, rel=0.002)
    assert entry(result, "lame").value == pytest.approx(expected["bore_stress_2"], rel=0.002)


@pytest.mark.parametrize(("seat_radius", "radius"), [(60, 300), ("flat", 50)])
def test_a_thick_roller_on_an_unlike_seat_is_hertzs(seat_radius, radius):
    contact = hertz.line_contact(5, radius, CONTACT_MODULUS)
    found = one_mesh("roller", 0.7, outer_radius=50, seat_radius=seat_radius, layers=[30], line_load=5, **UNLIKE).values
    expected = contact.peak_pressure, math.degrees(contact.half_width / 50)
    assert (found["peak_pressure"], found["contact_half_angle"]) == pytest.approx(expected, rel=0.01)


def test_a_soft_lining_on_a_rigid_cup_carries_an_even_pressure():
    disc = {"generatrix": [[0, 40], [0, 80]], "axial_force": 1000, "friction": 0.3, "holding": "rim"}
    lining = {"youngs_modulus": 3000, "poisson_ratio": 0, "youngs_modulus_2": "rigid", "poisson_ratio_2": 0.3}
    radius, pressure = 2 / 3 * (80**3 - 40**3) / (80**2 - 40**2), 1000 / (math.pi * (80**2 - 40**2))
    expected = {"torque": 300 * radius, "reduced_friction": 0.3, "friction_radius": radius}
    expected |= {f"{third}_pressure": pressure for third in ("inner", "middle", "outer")}
    assert one_mesh("clutch", 1, **disc, **lining).values == pytest.approx(expected, rel=1e-3)


SHIFT = {"force": 100, "contact_width": 100, "wheel_radius": 500, "mode": "shift", "poisson_ratio": 0.3}
SHIFT |= {"youngs_modulus": "rigid", "youngs_modulus_2": 210_000}
BETA = abs(dundurs_beta(elastic_constants(1e15, 0.3), elastic_constants(210_000, 0.3)))


def test_pressing_unlike_bodies_together_gives_spences_stick_zone():
    """Spence, on the Hertz problem with finite friction: K'(c) / K(c) = β / μ, with the pressure left as Hertz's."""
    beta = (1 - 2 * 0.45) / (2 * (1 - 0.45))  # so small that the shear hardly changes the pressure
    stuck = brentq(lambda c: ellipk(1 - c**2) / ellipk(c**2) - beta / 0.07, 0.01, 0.999)
    found = one_mesh("stick-slip", 1.0, friction=0.07, traction_ratio=0, poisson_ratio_2=0.45, **SHIFT).values
    assert found["stick_fraction"] == pytest.approx(stuck, abs=0.03)  # the load comes in twelve steps


def test_near_gross_slip_the_pressure_moves_as_bufler_found():
    """In sliding, p is (1 + x)^(1/2 + γ) (1 - x)^(1/2 - γ) about a centre 2γ away, so its resultant lies at 8γ / 3."""
    exponent = math.atan(BETA * 0.3) / math.pi
    found = one_mesh("stick-slip", 1.3, friction=0.3, traction_ratio=0.995, **SHIFT).values
    assert abs(found["pressure_offset"]) == pytest.approx(8 * exponent / 3, rel=0.03)


def test_like_bodies_that_roll_freely_hardly_creep():
    case = {"force": 17_890, "contact_width": 100, "wheel_radius": 500, "friction": 0.3, "traction_ratio": 0}
    carters_scale = 0.3 * 1 / 500  # μ b / R
    assert abs(one_mesh("stick-slip", 1.3, **case).values["residual_creepage"]) < 0.01 * carters_scale


def test_each_quantity_of_a_slender_belt_follows_from_beam_theory_and_statics():
    """Section B on a pulley of 4 m, at 10 m/s, with cords ten times as stiff as the rubber."""
    drive = {"section": "B", "pulley_diameter": 4000, "belts": 1, "belt_length": 30_000, "ratio": 1, "groove_angle": 40}
    service = {"power": 2, "speed": "5 rad/s", "traction_coefficient": 0.5}
    materials = {"youngs_modulus": 20, "poisson_ratio": 0.3, "youngs_modulus_2": 200, "poisson_ratio_2": 0.3}
    level = one_mesh("v-belt", 1.0, **drive, **service, **materials)
    section, radius = level.solution[0].belt.section, 2000
    depth = (np.arange(20_000) + 0.5) / 20_000 * section.height
    width = section.top_width - 2 * depth * math.tan(math.radians(20))
    strips, in_cord = width * section.height / 20_000, np.abs(depth - section.cord_depth) < section.cord_thickness / 2
    moduli = np.where(in_cord, 200, 20)
    neutral, centroid = np.average(depth, weights=moduli * strips), np.average(depth, weights=strips)
    tension = 2000 / 10 * (1 + 0.5) / (2 * 0.5)  # the tight side's, from the power and the traction coefficient
    spin = 1.27e-9 * 10_000**2
    bending = (neutral - depth) / radius
    stretch = (tension + spin * strips.sum()) / (moduli @ strips)
    # Poisson's contraction moves a point at height y and half-width z by -ν y z / R across, -ν (y² - z²) / 2R up.
    ends = np.array([0, section.height])
    y, z = neutral - ends, section.top_width / 2 - ends * math.tan(math.radians(20))
    across, up = z * (1 - 0.3 * y / radius), y - 0.3 * (y**2 - z**2) / (2 * radius)
    narrowing = 40 - 2 * math.degrees(math.atan2(across[0] - across[1], up[0] - up[1]))
    flank = section.height / math.cos(math.radians(20))
    expected = {
        "bending_stress": 20 * neutral / radius,
        "centrifugal_stress": spin,
        "pulley_centrifugal_stress": spin,
        "bending_modulus": (moduli * strips) @ (neutral - depth) ** 2 / (strips @ (centroid - depth) ** 2),
        "bent_wedge_angle": narrowing,
        "seated_mean_stress": tension / strips.sum() + spin,
        "seated_top_stress": 20 * (stretch + neutral / radius),
        "seated_cord_stress": 200 * (stretch + np.average(bending, weights=strips * in_cord)),
        "flank_pressure": tension / (2 * radius * flank * math.sin(math.radians(20))),
    }
    found = {**level.values, "bent_wedge_angle": 40 - level.values["bent_wedge_angle"]}
    assert found == pytest.approx(expected, rel=0.01)  # theory errs by about the height over the radius
