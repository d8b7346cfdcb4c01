"""Bare elastic bodies against Hertz's closed forms, and each model against another where Hertz fails."""

import math

import pytest
from running import entry, one_mesh, run

import verifem
from analytic.contact import hertz

STUDY = "curved-contact"
STEEL = 210_000 / 0.91
RIGID = [
    ({}, STEEL / 2),
    ({"youngs_modulus": "rigid", "youngs_modulus_2": 210_000}, STEEL),
    ({"youngs_modulus_2": "rigid"}, STEEL),
]
UNLIKE = {"youngs_modulus_2": 70_000, "poisson_ratio_2": 0.33}, 1 / (1 / STEEL + (1 - 0.33**2) / 70_000)


@pytest.mark.parametrize(("materials", "modulus"), [*RIGID, UNLIKE])
@pytest.mark.parametrize("radii", [(10, 25), (10, math.inf), (10, -15), (-15, 10)])
def test_spheres_and_cylinders_give_hertz(radii, materials, modulus):
    case = {"radius_1": radii[0], "radius_2": "flat" if radii[1] == math.inf else radii[1], **materials}
    radius = hertz.effective_radius(*radii)
    ball, exact = one_mesh(STUDY, 0.8, force=2, **case).values, hertz.elliptic_contact(2, radius, radius, modulus)
    assert ball["peak_pressure"] == ball["centre_pressure"] == pytest.approx(exact.peak_pressure, rel=0.001)
    assert ball["semi_major"] == ball["semi_minor"] == pytest.approx(exact.semi_axis_rolling, rel=0.003)
    assert ball["approach"] == pytest.approx(exact.approach, rel=0.004)
    roller, exact = one_mesh(STUDY, 0.8, force=100, length=10, **case).values, hertz.line_contact(10, radius, modulus)
    assert roller["peak_pressure"] == pytest.approx(exact.peak_pressure, rel=0.001)
    assert roller["semi_minor"] == pytest.approx(exact.half_width, rel=0.003)
    assert "semi_major" not in roller


@pytest.mark.parametrize(
    ("radii", "materials"),
    [((5, 5, 20, -6), {}), ((5, 5, -6, -30), {"youngs_modulus_2": "rigid"}), ((40, 8, "flat", "flat"), UNLIKE[0])],
)
def test_an_ellipse_gives_hertz(radii, materials):
    case = dict(zip(("radius_1", "cross_radius_1", "radius_2", "cross_radius_2"), radii, strict=True)) | materials
    values, theory = one_mesh(STUDY, 1.0, force=3, **case).values, run(STUDY, fem=False, force=3, **case)
    tolerances = {"peak_pressure": 0.002, "semi_major": 0.006, "semi_minor": 0.004, "max_von_mises": 0.006}
    for name, tolerance in (tolerances | {"approach": 0.012}).items():  # one mesh is too stiff by about 0.7 %
        assert values[name] == pytest.approx(entry(theory, "hertz", name).value, rel=tolerance)


def test_the_approach_of_a_roller_between_rigid_plates_is_that_of_a_disc():
    """Johnson's compression of a cylinder's radius: q (2 ln(4R/b) - 1) / (π E*)."""
    values = one_mesh(STUDY, 0.7, force=500, length=10, radius_1=10, radius_2="flat", youngs_modulus_2="rigid").values
    exact = 50 * (2 * math.log(40 / hertz.line_contact(50, 10, STEEL).half_width) - 1) / (math.pi * STEEL)
    assert values["approach"] == pytest.approx(exact, rel=0.03)  # ours is that of a mid-plane that stays flat


def test_a_line_on_an_elastic_flat_has_no_approach_and_says_why():
    level = one_mesh(STUDY, 1.0, force=500, length=10, radius_1=10, radius_2="flat")
    assert "approach" not in level.values
    assert "grows without bound" in level.warnings[0]


def test_a_close_socket_is_alike_as_a_solid_and_as_a_section_and_unlike_hertz():
    case = {"force": 8000, "radius_1": 10, "radius_2": -10.05, "youngs_modulus_2": "rigid"}
    section = one_mesh(STUDY, 0.8, **case).values
    solid = one_mesh(STUDY, 1.1, **case, cross_radius_2=-10.050001).values
    for name in ("peak_pressure", "semi_major", "semi_minor", "approach"):
        assert solid[name] == pytest.approx(section[name], rel=0.006)
    assert abs(entry(run(STUDY, fem=False, **case), "hertz", "approach").value / section["approach"] - 1) > 0.05


def test_a_body_without_a_yield_stress_or_below_it_keeps_nothing():
    result = run(STUDY, accuracy=0.01, force=5, radius_1=10, radius_2="flat", yield_stress=400)
    assert (result.fem["residual_approach"].value, result.fem["residual_approach"].status) == (0, "converged")
    assert result.required_yield_stress == pytest.approx(0.62 * entry(result, "hertz").value, rel=0.01)


def test_an_ellipse_beyond_yield_says_that_it_is_elastic():
    result = run(STUDY, fem=False, force=900, radius_1=10, radius_2="flat", cross_radius_1=30, yield_stress=400)
    assert "solved as elastic" in result.warnings[0]
    assert "above its yield_stress of 400" in result.warnings[1]
    assert entry(result, "hertz").out_of_range == ["no yield"]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"radius_1": "flat"}, "do not curve away"),
        ({"radius_2": -9}, "concave one must be the larger"),
        ({"radius_1": 0}, "radius_1: cannot be 0"),
        ({"cross_radius_1": "flat"}, "give length"),
        ({"cross_radius_2": -10}, "give length"),
        ({"cross_radius_2": -8}, "do not curve away"),
        ({"length": 5, "cross_radius_1": 7}, "flat along its length"),
        ({"force": 1e8}, "reduce force"),
        ({"force": 1e5, "radius_2": -10.001}, "conform so closely"),
        ({"coating_thickness": 0.1}, "coating_modulus: is missing"),
        ({"coating_modulus": 10}, "coating_thickness: is missing"),
        ({"coating_thickness": 1e-6, "coating_modulus": 5e5}, "coating_thickness"),
        ({"coating_thickness": 4, "coating_modulus": 5e5, "radius_2": 5}, "of the second body's radius"),
        ({"coating_thickness": 0.1, "coating_modulus": "rigid"}, "make the second body rigid"),
        ({"tangent_modulus": 1000}, "needs the yield_stress"),
        ({"tangent_modulus": 3e5, "yield_stress": 300}, "must be below"),
        ({"youngs_modulus": "rigid", "youngs_modulus_2": 2e5, "yield_stress": 300}, "give yield_stress_2"),
        ({"youngs_modulus": "rigid"}, "every body would be rigid"),
        ({"youngs_modulus": "rigid", "coating_thickness": 0.1, "coating_modulus": 10}, "youngs_modulus_2"),
    ],
)
def test_an_impossible_case_is_refused_with_its_cause(changes, cause):
    with pytest.raises(verifem.InputError, match=cause):
        run(STUDY, fem=False, **{"force": 100, "radius_1": 10, "radius_2": "flat", **changes})
