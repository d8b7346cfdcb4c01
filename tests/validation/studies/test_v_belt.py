import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import validation
from validation.core.errors import InputError

EXAMPLE = {"power": 6.5, "speed": "100 rad/s", "ratio": 2, "traction_coefficient": 0.5}


def run(fem=False, **changes):
    return validation.run({"study": "v-belt", "parameters": EXAMPLE | changes}, fem=fem)


def entries(result):
    return {entry.quantity: entry for entry in result.formulas}


def drive(**changes):
    return entries(run(**changes))["safety_factor"].details


def test_the_papers_example_is_among_the_candidates():
    found = {(c["belts"], c["section"], c["pulley_diameter"]) for c in drive()["candidates"]}
    assert found >= {(1, "C", 224), (1, "C", 250), (1, "C", 280), (2, "B", 160), (2, "B", 180), (2, "B", 200)}
    assert (drive()["section"], drive()["pulley_diameter"]) == ("C", 280)


def test_a_limit_on_the_pulleys_adds_belts():
    limited = drive(max_pulley_diameter="40 cm")
    assert limited["belts"] > drive()["belts"]
    assert limited["large_pulley_diameter"] <= 400


def test_a_given_drive_is_checked_in_the_papers_units_even_if_too_weak():
    given = {"power": "5000 W", "ratio": 1, "section": "b", "pulley_diameter": 200, "belts": 1}
    result = run(**given, belt_length="2 m")
    by_hand = 6.81 * 0.2 ** (1 / 11) / (1.5 * 500 / 138 + 7.5 * 14**1.57 / 200 + 0.127)
    assert entries(result)["safety_factor"].value == pytest.approx(by_hand)
    assert "not workable" in result.warnings[0]
    assert drive(**given)["safety_factor"] < 1


@pytest.mark.parametrize("fem", [False, True])
def test_no_workable_drive_is_explained(fem):
    result = run(fem, max_pulley_diameter=100)
    assert all(entry.value is None for entry in result.formulas)
    assert "above the limit" in result.warnings[0]
    assert len(next(table for table in result.tables if table.id == "reasons").rows) == 6


@pytest.mark.parametrize("changes", [{}, {"power": 200, "speed": 700, "youngs_modulus": 8, "youngs_modulus_2": 5000}])
def test_the_spinning_ring_gives_rho_v_squared_and_assumed_moduli_give_no_verdict(changes):
    result = run(True, **changes)
    found, spin = entries(result), result.fem["centrifugal_stress"]
    assert abs(spin.value - 1.27e-3 * found["safety_factor"].details["belt_speed"] ** 2) <= spin.uncertainty
    assert found["centrifugal_stress"].in_range
    assert found["bending_stress"].in_range == bool(changes)
    assert found["safety_factor"].verdict == "no-reference"


@settings(derandomize=True, deadline=None, max_examples=10)
@given(st.floats(0.2, 60), st.floats(400, 2900), st.floats(1, 4))
def test_a_designed_drive_passes_its_own_check(power, speed, ratio):
    demand = {"power": power, "speed": speed, "ratio": ratio}
    chosen = drive(**demand)
    if "section" in chosen:
        checked = drive(
            **demand, **{key: chosen[key] for key in ("section", "pulley_diameter", "belts", "belt_length")}
        )
        assert checked["safety_factor"] == chosen["safety_factor"] >= 1
        assert chosen["belt_speed"] == pytest.approx(math.pi * chosen["pulley_diameter"] * speed / 60_000)
    else:
        assert "No drive is workable" in run(**demand).warnings[0]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"ratio": 0.5}, "ratio: must be 1 or more"),
        ({"section": "F"}, "section: must be 'Z'"),
        ({"shifts": 4}, "shifts"),
        ({"belts": 1.5}, "belts"),
        ({"pulley_diameter": 0.2}, "pulley_diameter: .*check the unit"),
        ({"section": "C", "pulley_diameter": 280, "belts": 1, "belt_length": 1800}, "belt_length: .*does not go round"),
    ],
)
def test_impossible_input_is_refused_by_name(changes, message):
    with pytest.raises(InputError, match=message):
        run(**changes)
