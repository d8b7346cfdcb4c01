import math

import pytest
from running import entry, one_mesh, run

from analytic.contact.persson import clearance_parameter
from validation import InputError

ROLLER = {"outer_radius": 50, "seat_radius": 50.5}


# A separately written FE prototype; 1 % is to be expected from how each linearises the gap
@pytest.mark.parametrize(
    ("layers", "load", "approach", "stress", "angle"),
    [([2.5], 2, 0.1152, 30.1, 0), ([2.5], 12, 0.4083, 82.5, 31.5), ([2.5, 2.5], 30, 0.4230, 100.1, 34.5)],
)
def test_the_prototype_table(layers, load, approach, stress, angle):
    result = run("roller", layers=layers, line_load=load, **ROLLER)
    assert {found.status for found in result.fem.values()} == {"converged"}
    found = [result.fem[name].value for name in ("approach", "bore_stress", "peak_angle")]
    assert found == pytest.approx([approach, stress, angle], rel=0.015)
    outcomes = {finding.id: finding.outcome for finding in result.findings}
    split = ("confirmed", "refuted", "confirmed") if angle else ("not applicable",) * 3
    assert (outcomes["two_patches"], outcomes["lift_off"], outcomes["angle_grows"]) == split
    if len(layers) == 2:
        assert (outcomes["layers_part"], outcomes["admissible"]) == ("confirmed", "refuted")
        assert (entry(result, "collocation").value, entry(result, "collocation").in_range) == (None, False)


def test_as_the_wall_thins_fe_tends_to_the_thin_ring():
    gaps = []
    for wall in (4, 1, 0.25):
        case = {"layers": [wall], "line_load": 12 * (wall / 2.5) ** 3, **ROLLER}
        ring, solved = run("roller", fem=False, **case), one_mesh("roller", 0.9, **case).values
        theory = {name: entry(ring, "thin_ring", name).value for name in ("approach", "peak_angle")}
        theory["interior_pressure"] = entry(ring, "thin_ring").details["interior_pressure"]
        gaps.append([abs(solved[name] / value - 1) for name, value in theory.items()])
    assert all(thick > thin for thick, thin in zip(gaps[0], gaps[2], strict=True))
    assert max(gaps[2]) < 0.012  # the rest is the clearance over the radius, which ring theory drops


def test_the_pressure_under_a_thin_wall_does_not_follow_the_oscillation_of_the_nodes():
    case = {"layers": [0.25], "line_load": 0.012, **ROLLER}
    coarse, fine = (one_mesh("roller", scale, **case).values["interior_pressure"] for scale in (0.9, 0.6))
    assert coarse == pytest.approx(fine, rel=3e-4)


def test_thin_layers_part_too_although_their_gap_is_minute():
    result = run("roller", accuracy=0.05, layers=[1, 1], line_load=1.9, **ROLLER)
    assert {finding.id: finding.outcome for finding in result.findings}["layers_part"] == "confirmed"


def test_a_layer_that_is_never_reached_carries_nothing():
    alone = one_mesh("roller", 0.9, layers=[2.5], line_load=5, **ROLLER).values
    loose = one_mesh("roller", 0.9, layers=[2.5, 2], layer_clearance=0.4, line_load=5, **ROLLER).values
    assert (loose["approach"], loose["bore_stress_2"]) == pytest.approx((alone["approach"], 0), rel=1e-4, abs=1e-9)


def test_an_interference_gives_lames_shrink_fit():
    level = one_mesh("roller", 0.9, layers=[3, 3], layer_clearance=-0.01, line_load=0.01, **ROLLER)
    outer, inner = (50**2 + 47**2) / (50**2 - 47**2), (47**2 + 44**2) / (47**2 - 44**2)
    pressure = 0.01 / 47 * 210_000 / (1 - 0.3**2) / (outer + inner)
    assert level.solution.arcs[1].pressure == pytest.approx(pressure, rel=0.01)
    assert 0 < level.values["approach"] < 1e-3


def test_a_very_stiff_seat_is_a_rigid_one():
    rigid, stiff = (
        one_mesh("roller", 0.9, layers=[2.5], line_load=12, **ROLLER, **seat).values
        for seat in ({}, {"youngs_modulus_2": 1e9})
    )
    assert [stiff[name] for name in ("approach", "peak_pressure")] == pytest.approx(
        [rigid["approach"], rigid["peak_pressure"]], rel=0.005
    )


def test_five_layers_solve_near_the_thin_ring():
    case = {"layers": [1.6, 1.5, 1.4, 1.3, 1.2], "line_load": 10, **ROLLER}
    theory = entry(run("roller", fem=False, **case), "thin_ring", "approach").value
    assert one_mesh("roller", 1.2, **case).values["approach"] == pytest.approx(theory, rel=0.02)


def test_the_contact_angle_may_be_prescribed():
    result = run("roller", fem=False, layers=[2.5], contact_angle=30, **ROLLER)
    by_load = run("roller", fem=False, layers=[2.5], line_load=result.parameters["line_load"], **ROLLER)
    assert entry(by_load, "collocation", "peak_angle").value == pytest.approx(30, abs=0.1)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"seat_radius": 49}, "seat_radius"),
        ({"layers": [30, 25]}, "thicker than the radius"),
        ({"layers": [1] * 6}, "layers"),
        ({"line_load": None}, "line_load"),
    ],
)
def test_an_impossible_roller_is_refused_by_name(changes, cause):
    with pytest.raises(InputError, match=cause):
        run("roller", **{"layers": [2.5], "line_load": 12, **ROLLER, **changes})


def test_a_load_beyond_small_displacements_is_flagged():
    warnings = [run("roller", fem=False, layers=[2.5], line_load=load, **ROLLER).warnings for load in (12, 200)]
    assert warnings[0] == []
    assert "beyond small displacements" in warnings[1][0]


@pytest.mark.parametrize("angle", [10, 25, 60, 84.82])
def test_the_pin_is_perssons(angle):
    clearance = clearance_parameter(math.radians(angle)) * 100 * (1 - 0.3**2) / 210_000
    result = run("pin-bushing", pin_radius=25, radial_clearance=round(clearance, 6), line_load=100)
    assert abs(entry(result, "persson", "peak_pressure").error) < 0.005
    assert result.fem["contact_half_angle"].value == pytest.approx(angle, abs=0.5)
