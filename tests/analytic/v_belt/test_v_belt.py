import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013

from analytic.v_belt import equations, layout
from analytic.v_belt.design import design_drive
from analytic.v_belt.drive import Service
from analytic.v_belt.torque_table import table_candidates, table_entries

EXAMPLE = Service(power=6500, angular_speed=100, ratio=2, traction=0.5)


def test_the_papers_example_is_among_the_candidates():
    assert table_candidates(65, 0.5) == [("C", 224), ("C", 250), ("C", 280)]
    assert table_candidates(65, 0.5, 2) == [("B", 160), ("B", 180), ("B", 200), ("C", 200)]


def test_equation_11_lies_below_the_papers_table_by_the_gap_found_separately():
    gaps = [entry.computed / entry.printed - 1 for entry in table_entries()]
    assert (np.median(gaps), min(gaps)) == approx((-0.020, -0.077), abs=5e-4)


def test_the_papers_equations_agree_with_each_other_to_their_rounding():
    assert equations.limit_stress(12, 2500) == approx(
        equations.fatigue_limit(equations.effective_cycles(12, 2500)), 2e-3
    )
    diameter = equations.min_pulley_diameter(6500, 100, 2, 230, 19, 0.5)
    assert equations.allowable_torque(230, 19, diameter, 0.5, equations.speed_factor(2, 100)) == approx(65, rel=1e-3)
    useful, bending = equations.useful_stress(6500, diameter / 20, 230), equations.bending_stress(19, diameter)
    assert equations.max_stress(useful, bending, 0, 0.5) == approx(equations.estimated_limit_stress(2, 100), rel=3e-3)


def test_layout_matches_a_drive_with_a_wrap_of_120_degrees():
    length = 300 * math.sqrt(3) + 50 * 2 * math.pi / 3 + 200 * 4 * math.pi / 3
    assert layout.centre_distance(100, 400, length) == approx(300)


def test_a_given_drive_is_checked_as_the_equations_read():
    design = design_drive(Service(5000, 100, 1, 0.5), section="B", pulley_diameter=200, belts=1, belt_length=2000)
    drive = design.drive
    assert drive.safety_factor == approx(6.81 * 0.2 ** (1 / 11) / (1.5 * 500 / 138 + 7.5 * 14**1.57 / 200 + 0.127))
    assert (drive.centre_distance, drive.pre_tension, drive.shaft_load) == approx((1000 - 100 * math.pi, 500, 1000))
    assert not drive.workable
    assert "safety factor" in design.reasons[0]


def test_a_limit_on_the_pulley_adds_belts():
    free, limited = design_drive(EXAMPLE).drive, design_drive(EXAMPLE, max_pulley_diameter=400).drive
    assert free.large_pulley_diameter > 400 >= limited.large_pulley_diameter
    assert limited.belts > free.belts


@pytest.mark.parametrize(
    ("fixed", "cause"),
    [
        ({"max_pulley_diameter": 100}, "above the limit"),
        ({"section": "Z", "belts": 1, "max_pulley_diameter": 250}, "safety factor"),
        ({"section": "E", "belt_length": 1000}, "4500 to 18000"),
    ],
)
def test_no_workable_drive_comes_with_the_reason(fixed, cause):
    design = design_drive(EXAMPLE, **fixed)
    assert design.drive is None
    assert cause in design.reasons[0]


@settings(derandomize=True, deadline=None, max_examples=15)
@given(st.floats(5, 500), st.floats(30, 150), st.floats(1, 4))
def test_a_designed_drive_is_safe_and_has_no_belt_to_spare(torque, speed, ratio):
    service = Service(torque * speed, speed, ratio, 0.5)
    drive = design_drive(service).drive
    assert drive.safety_factor >= 1
    if drive.belts > 1:
        fixed = {"section": drive.section.name, "pulley_diameter": drive.pulley_diameter, "belts": drive.belts - 1}
        assert not design_drive(service, **fixed).drive.workable


def test_impossible_input_is_refused_by_name():
    with pytest.raises(ValueError, match="ratio"):
        Service(1000, 100, 0.5, 0.5)
    with pytest.raises(ValueError, match="does not go round"):
        design_drive(EXAMPLE, section="C", pulley_diameter=280, belts=1, belt_length=1800)
