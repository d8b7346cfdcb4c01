"""Which cases a [sweep] makes, and which range a set of verdicts supports."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from validation.core.errors import InputError
from validation.inputs.case import Case
from validation.sweep.columns import Coordinate
from validation.sweep.plan import load_plan
from validation.sweep.summary import agreeing_range

FIXED = {"teeth": 25, "module": 4, "face_width": 40, "tangential_force": 5000}


def swept(**sweep):
    plan = load_plan({"study": "gear-root", "parameters": FIXED, "sweep": sweep})
    return [tuple(row.changes.values()) for row in plan.rows.each()]


def test_a_grid_takes_every_combination_with_the_last_parameter_fastest():
    assert swept(teeth=[12, 17], Module=[2, 3]) == [(12, 2), (12, 3), (17, 2), (17, 3)]


@pytest.mark.parametrize(
    ("name", "span", "expected"),
    [
        ("profile_shift", {"from": -0.3, "to": 0.6, "count": 4}, [-0.3, 0, 0.3, 0.6]),
        ("module", {"From": 1, "To": "10 cm", "Count": 3, "Scale": "Logarithmic"}, [1, 10, 100]),
        ("teeth", {"from": 12, "to": 150, "count": 3, "scale": "log"}, [12, 42, 150]),  # sqrt(12 × 150) = 42.4
        ("mate_teeth", {"from": 20, "to": 22, "count": 9}, [20, 21, 22]),
    ],
)
def test_ranges(name, span, expected):
    assert swept(**{name: span}) == [(value,) for value in expected]


def test_a_sobol_sample_is_seeded_balanced_and_can_be_extended():
    axes = {"module": {"from": 1, "to": 9}, "teeth": {"from": 20, "to": 90}, "plane": ["strain", "stress"]}
    sample = swept(samples=8, seed=3, **axes)
    assert sorted(int(module) for module, _, _ in sample) == list(range(1, 9))  # one point in each eighth
    assert all(type(teeth) is int for _, teeth, _ in sample)
    assert sum(plane == "stress" for _, _, plane in sample) == 4
    assert swept(method="Sobol", samples=300, seed=3, **axes)[:8] == sample != swept(samples=8, seed=4, **axes)


def test_a_swept_parameter_needs_no_other_value_and_a_bad_value_costs_one_case():
    fixed = {name: value for name, value in FIXED.items() if name != "module"}
    good, bad = load_plan({"study": "gear-root", "parameters": fixed, "sweep": {"module": ["1 cm", -1]}}).cases()
    assert isinstance(good, Case)
    assert good.parameters.module == 10
    assert bad.error.startswith("module = -1: module: must be positive")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"sweep": {}}, "names no parameter"),
        ({"sweep": {"teth": [20]}}, "did you mean 'teeth'"),
        ({"sweep": {"teeth": []}}, "teeth: must be a list"),
        ({"sweep": {"teeth": {"from": 20, "to": 30}}}, "count: is missing"),
        ({"sweep": {"teeth": {"from": 20, "count": 3}}}, "to: is missing"),
        ({"sweep": {"teeth": {"from": 20, "to": 30, "step": 5}}}, "step: unknown key"),
        ({"sweep": {"module": {"from": 0, "to": 3, "count": 3, "scale": "log"}}}, "above zero"),
        ({"sweep": {"plane": {"from": 0, "to": 3, "count": 3}}}, "list its values"),
        ({"sweep": {"method": "sobol", "teeth": [20]}}, "samples: is missing"),
        ({"sweep": {"module": {"from": 1, "to": 3, "count": 10**15}}}, "the limit is 100,000"),
        ({"sweep": {"module": range(1, 1001), "teeth": range(20, 1020)}}, "has 1,000,000 cases"),
        ({"sweep": {"samples": 10**6, "teeth": [20]}}, "the limit is 100,000"),
        ({"sweep": {"teeth": [1, 2]}}, "no case is valid"),
        ({"parameters": {**FIXED, "module": -4}}, "module: must be positive"),
        ({"parameters": {}}, "module: is missing"),
        ({"map": {"x": "teth"}}, "map: x: unknown name 'teth'"),
        (
            {"formula": {"id": "f", "quantity": "root_stress", "expression": "a + b", "fit": {"a": 1, "b": 1}}},
            "3 cases",
        ),
    ],
)
def test_what_spoils_the_whole_sweep_is_refused_at_once(changes, message):
    with pytest.raises(InputError, match=f"case: .*{re.escape(message)}"):
        load_plan({"study": "gear-root", "parameters": FIXED, "sweep": {"teeth": [20, 30]}, **changes})


def test_the_agreeing_range_of_an_l_shaped_region_is_its_larger_arm():
    x, y = (axis.ravel().astype(float) for axis in np.mgrid[:5, :4])
    found = agreeing_range([Coordinate("x", "", x), Coordinate("y", "", y)], (x >= 2) | (y == 0))
    assert (found.limits, found.cases, found.corners_sampled) == ({"x": [2, 4], "y": [0, 3]}, 12, True)


def test_scattered_cases_leave_the_corners_of_the_range_unsampled():
    diagonal = [Coordinate(name, "", np.arange(3.0)) for name in "xy"]
    assert not agreeing_range(diagonal, np.ones(3, dtype=bool)).corners_sampled


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6), st.integers(0, 2), st.booleans()), min_size=1))
def test_every_case_within_the_agreeing_range_agrees(cases):
    x, y, word, agrees = np.array(cases, dtype=float).T
    found = agreeing_range(
        [Coordinate("x", "", x), Coordinate("y", "", y), Coordinate("w", "", word, "abc")], agrees > 0
    )
    if found is None:
        assert all((*case[:3], False) in cases for case in cases)
        return
    (left, right), (low, high), words = found.limits.values()
    inside = [ok for x, y, word, ok in cases if left <= x <= right and low <= y <= high and "abc"[word] in words]
    assert inside == [True] * found.cases
