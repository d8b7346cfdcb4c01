import pytest
from running import entry, one_mesh, run

from validation import InputError

PAPER = {"force": "50 kN", "wheel_radius": 100}
FACTORS = {"tangential_factor": 1.05, "dynamic_factor": 1.3, "uneven_load_factor": 2}
BRONZE = {"youngs_modulus_2": 110_000, "poisson_ratio_2": 0.34}


def errors(result):
    return {e.quantity: abs(e.error) for e in result.formulas if e.id == "hertz"}


def test_the_papers_example_gives_all_eight_values():
    line = run("wheel-rail-line", fem=False, contact_width=40, **PAPER, **FACTORS)
    point = run("wheel-rail-point", fem=False, rail_crown_radius=200, **PAPER, **FACTORS)
    found = [entry(result, f"handbook_{n}{a}").value for result, a in ((line, ""), (point, "a")) for n in range(1, 5)]
    # The printed formulas worked out by hand
    assert found == pytest.approx([677.2, 670.8, 455.1, 270.6, 1891, 1931, 644, 464], rel=1e-3)
    assert [entry(point, f"handbook_{n}a").details["alternative_reading"] for n in (2, 4)] == pytest.approx(
        [708, 737], rel=1e-3
    )


@pytest.mark.parametrize(
    "case",
    [
        {"force": 0.9, "wheel_radius": 25},
        {"force": 90, "wheel_radius": 25},
        {"force": 9000, "wheel_radius": 300, "rail_radius": 3000, **BRONZE},
        {"force": 500, "wheel_radius": 400, "rail_radius": 40, "youngs_modulus": 70_000, **BRONZE},
        {"force": 1e-3, "wheel_radius": 100},
    ],
)
def test_a_small_line_contact_is_hertzs(case):
    result = run("wheel-rail-line", contact_width=10, **case)
    assert {found.status for found in result.fem.values()} == {"converged"}
    assert errors(result)["peak_pressure"] < 0.001
    assert max(errors(result).values()) < 0.005


@pytest.mark.parametrize(
    "case",
    [
        {"force": 5, "wheel_radius": 25, "rail_crown_radius": 250},
        {"force": "50 kN", "wheel_radius": 1000, "rail_crown_radius": 300, **BRONZE},
    ],
)
def test_a_small_point_contact_is_hertzs(case):
    result = run("wheel-rail-point", accuracy=0.02, **case)
    assert errors(result)["peak_pressure"] < 0.003
    assert max(errors(result)[name] for name in ("semi_axis_rolling", "semi_axis_lateral", "max_von_mises")) < 0.01


def test_the_handbooks_are_told_apart_and_their_wheels_are_solved():
    result = run("wheel-rail-line", contact_width=40, solve_sized_wheels=True, **PAPER)
    assert [finding.outcome for finding in result.findings] == ["confirmed", "confirmed", "refuted", "refuted"]
    assert entry(result, "handbook_4", "peak_pressure").verdict == "differs"  # it does not claim the peak pressure
    assert entry(result, "handbook_4", "surface_von_mises").verdict == "agrees"
    rows = {row[0]: row for row in result.tables[0].rows}
    # By Hertz the pressure is the allowable 750 MPa on the first wheel, and 0.418 / 0.167 times that on the fourth
    assert [rows[name][3].value for name in ("handbook_1", "handbook_4")] == pytest.approx([750, 1877], rel=0.004)


def test_hertzs_error_grows_with_the_patch_and_a_large_one_is_flagged():
    soft = {
        "wheel_radius": 25,
        "contact_width": 100,
        "youngs_modulus": 10,
        "poisson_ratio": 0.48,
        "youngs_modulus_2": 210_000,
    }
    results = [run("wheel-rail-line", force=force, **soft) for force in (20, 800, 3000)]
    small, middle, large = (errors(result)["peak_pressure"] for result in results)
    assert small < 0.001 < middle < large
    assert [any("not small" in warning for warning in result.warnings) for result in results] == [False, True, True]
    assert not entry(results[2], "hertz").in_range
    with pytest.raises(InputError, match="small-strain"):
        run("wheel-rail-line", force=20_000, **soft)


def test_a_sharp_rail_edge_is_singular():
    result = run("wheel-rail-line", force="10 kN", wheel_radius=100, contact_width=8, rail_corner_radius=0)
    assert result.fem["peak_pressure"].status == "singular"
    assert {e.verdict for e in result.formulas} == {"no-reference"}


def test_a_rounded_rail_edge_has_a_finite_peak_above_hertzs():
    case = {"force": "10 kN", "wheel_radius": 100, "contact_width": 8, "rail_corner_radius": 20}
    coarse, fine = (one_mesh("wheel-rail-line", scale, **case).values["peak_pressure"] for scale in (1.1, 0.7))
    assert fine == pytest.approx(coarse, rel=0.03)
    assert fine > 1.3 * 677.57
