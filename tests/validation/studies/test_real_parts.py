"""Verdicts hold for the real part: solid teeth, rims on spokes, every study's model range, and the elastic limit."""

import math

import pytest
from running import entry, one_mesh, run

import verifem
from validation.studies import CASES

GEAR = {"teeth": 25, "module": 1}
RIM = {"teeth": 60, "module": 4, "face_width": 40, "tangential_force": 5000, "rim_thickness": 6}
CONE = {
    "generatrix": "x + 2",
    "x_start": 0,
    "x_end": 10,
    "axial_force": 1000,
    "friction": 0.3,
    "compare_holdings": False,
}


def wide(modules):
    """So that the stress is σ b m / F_t."""
    return {"face_width": modules, "tangential_force": modules}


# NGSolve, in tetrahedra of order 6: the peak, and its place from the middle (0) to the end face (1)
@pytest.mark.parametrize(("width", "peak", "place"), [(2, 4.18, 0), (6, 4.265, 0), (20, 4.10, 0.7)])
def test_a_solid_tooth_is_ngsolves(width, peak, place):
    result = run("gear-root", plane="solid", **GEAR, **wide(width))
    assert result.fem["root_stress"].status == "converged"
    assert result.fem["root_stress"].value == pytest.approx(peak, rel=0.005)
    assert result.secondary["peak_face_position"].value == pytest.approx(place, abs=0.05)


def test_a_solid_tooth_loaded_at_the_hpstc_is_the_prototypes():
    pair = {"teeth": 19, "profile_shift": 0.3, "load_point": "hpstc", "mate_teeth": 57, "module": 1}
    found = one_mesh("gear-root", 0.7, plane="solid", **pair, **wide(6)).values["root_stress"]
    assert found == pytest.approx(2.673, rel=0.005)


def test_a_very_narrow_face_is_in_plane_stress():
    solid, plane = (
        one_mesh("gear-root", 0.45, plane=p, depth=0.2, **GEAR, **wide(0.02)).values for p in ("solid", "stress")
    )
    assert {name: solid[name] for name in plane} == pytest.approx(plane, rel=0.002)


def test_a_plane_run_keeps_its_value_and_gives_no_verdict_that_the_solid_contradicts():
    result = run("gear-root", idealisations=True, **GEAR, **wide(4))
    found, iso = result.fem["root_stress"], entry(result, "iso6336_b")
    assert found.value == pytest.approx(3.965, rel=0.001)  # the plane prototype
    assert found.model_range[0] <= found.value < 4.278 <= found.model_range[1] <= 1.02 * 4.278  # NGSolve
    assert (iso.verdict, "solid tooth" in iso.reason, 'plane = "solid"' in iso.reason) == ("undecided", True, True)
    assert entry(result, "broken_sections_corrected").verdict == "undecided"
    assert entry(result, "broken_sections").verdict == "unconservative"


def test_what_is_stated_is_not_varied_and_skipping_is_said():
    stated = run("gear-root", idealisations=True, plane="strain", sector_teeth=5, **GEAR, **wide(4))
    skipped = run("gear-root", **GEAR, **wide(4))
    for result in (stated, skipped):
        found = result.fem["root_stress"]
        assert (found.idealisations, found.model_range) == ([], [found.value] * 2)
    assert (stated.idealisations, skipped.idealisations) == (True, False)
    assert [any("idealisations = false" in w for w in result.warnings) for result in (stated, skipped)] == [False, True]


@pytest.mark.parametrize(
    ("teeth", "shift", "width", "solid"), [(25, 0, 2, 4.18), (25, 0, 4, 4.278), (25, 0, 10, 4.14), (25, 0, 20, 4.1)]
)
def test_the_correction_with_the_face_width_is_ngsolves(teeth, shift, width, solid):
    result = run("gear-root", fem=False, teeth=teeth, profile_shift=shift, module=1, **wide(width))
    assert entry(result, "broken_sections_solid").value == pytest.approx(solid, rel=0.015)


def test_lisles_tooth_is_compared_as_it_is():
    result = verifem.run(CASES / "gear-root" / "lisle.toml")
    rows = {row[3]: row[4:] for row in next(table for table in result.tables if table.id == "measured").rows}
    # The FE model of OpenPhysicsAI gives 127.6 and 112 MPa; the gauge read 118.8
    assert rows["as stated"] == pytest.approx([127.6, 7], abs=0.8)
    assert rows["friction of 0.125 toward the root"][0] == pytest.approx(112, rel=0.01)


def test_a_thin_rim_without_spokes_keeps_its_sector_and_spans_real_wheels():
    result = run("gear-root", accuracy=0.05, idealisations=True, plane="strain", **{**RIM, "teeth": 30})
    tension, swing = result.fem["root_stress"], result.fem["root_stress_range"]
    assert [other.name for other in tension.idealisations] == ["the ring on 3 spokes", "the ring on 8 spokes"]
    assert tension.model_range[1] > 1.25 * tension.value
    assert swing.value > 1.5 * tension.value
    assert entry(result, "iso6336_b", "root_stress").verdict == "conservative"
    assert entry(result, "iso6336_b", "root_stress_range").claim == "none"


def test_a_sectors_root_stress_is_the_released_one():
    assert one_mesh("gear-root", 0.6, **RIM).values["root_stress"] == pytest.approx(
        98.8, rel=0.002
    )  # a regression value


def test_on_a_thinner_rim_the_bore_carries_the_largest_tension():
    found = one_mesh("gear-root", 1.27, spokes=4, **{**RIM, "teeth": 40, "rim_thickness": 3}).values
    assert found["rim_stress"] > found["root_stress"]


def test_a_thick_rim_on_spokes_is_a_solid_gear():
    found = one_mesh("gear-root", 0.9, spokes=6, rim_thickness=7, **GEAR, **wide(1)).values
    assert found["root_stress"] == pytest.approx(3.965, rel=0.03)  # the prototype, which is held otherwise


@pytest.mark.parametrize(
    ("changes", "cause"),
    [({"rim_thickness": None}, "rim_thickness"), ({"spoke_width": 200}, "spoke_width"), ({"teeth": 400}, "at most")],
)
def test_impossible_spokes_are_refused(changes, cause):
    with pytest.raises(verifem.InputError, match=cause):
        run("gear-root", fem=False, spokes=4, **{**RIM, **changes})


def test_the_clutchs_holding_decides_until_it_is_stated():
    unstated = run("clutch", idealisations=True, **CONE)
    assert (entry(unstated, "uniform_pressure").verdict, "holding" in entry(unstated, "uniform_pressure").reason) == (
        "undecided",
        True,
    )
    on_rim = run("clutch", idealisations=True, holding="rim", wall_thickness=50**0.5, **CONE).fem["torque"]
    cheap = next(other for other in unstated.fem["torque"].idealisations if "rim" in other.name)
    assert on_rim.idealisations == []
    assert cheap.value == pytest.approx(on_rim.value, abs=cheap.uncertainty + on_rim.uncertainty)


@pytest.mark.parametrize(
    ("study", "parameters", "models"),
    [
        (
            "wheel-rail-line",
            {"force": 5e4, "wheel_radius": 100, "contact_width": 15},
            ["held only at the hub", "plane stress"],
        ),
        (
            "roller",
            {"outer_radius": 50, "seat_radius": 50.5, "layers": [2.5], "line_load": 2},
            ["a seat of the roller's material"],
        ),
    ],
)
def test_other_studies_have_model_ranges(study, parameters, models):
    result = run(study, accuracy=0.05, idealisations=True, **parameters)
    found = result.fem["peak_pressure"]
    assert [other.name for other in found.idealisations] == models
    # By Hertz the pressure goes with the root of E*, which plane stress lowers by 1 - ν², and a like seat by half
    expected = math.sqrt(0.91) if study == "wheel-rail-line" else math.sqrt(0.5)
    assert found.idealisations[-1].value == pytest.approx(
        expected * found.value, rel=0.003 if study != "roller" else 0.2
    )


def test_the_yield_stress_that_a_press_fit_needs_is_lames():
    fit = {"pin_radius": 25, "radial_clearance": -0.01, "youngs_modulus": "rigid", "youngs_modulus_2": 70_000}
    result = run("pin-bushing", accuracy=0.05, yield_stress_2=30, **fit)
    pressure = 0.01 / 25 * 70_000 / 1.3
    assert result.required_yield_stress == pytest.approx(math.sqrt(3) * pressure, rel=0.02)  # from one mesh's nodes
    assert [stress.body for stress in result.body_stresses] == ["bushing"]
    assert any("above its yield_stress_2 of 30 MPa" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("changes", "warns"),
    [
        ({"tangential_force": 100}, False),
        ({"tangential_force": 100, "yield_stress": 350}, True),
        ({"tangential_force": 300}, True),
        ({"tangential_force": 300, "yield_stress": "1.6 GPa"}, False),
        ({"tangential_force": 30, "youngs_modulus": 3000}, False),
    ],
)
@pytest.mark.parametrize("fem", [True, False])
def test_a_tooth_warns_of_yield_but_not_of_its_point_load(changes, warns, fem):
    result = run("gear-root", accuracy=0.05, fem=fem, face_width=1, **GEAR, **changes)
    # The compression behind the tooth is about a quarter above the tension, and plane strain takes a ninth off
    assert result.required_yield_stress == pytest.approx(4.2 * changes["tangential_force"], rel=0.12)
    assert any("von Mises" in warning for warning in result.warnings) == warns
