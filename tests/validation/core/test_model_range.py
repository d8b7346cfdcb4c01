"""Model ranges and the verdicts over them, on made-up models whose ratios are known."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fem.errors import SolveError
from validation.core.levels import Idealisation, Level
from validation.core.model_range import with_model_ranges
from validation.core.result_data import FemValue, LevelValue
from validation.core.study import Quantity
from validation.core.verdicts import comparison

STRESS = Quantity("stress", "stress", "MPa", "high")
SCALES = [2.0, 1.0]


def model(factor, drift=0.0):
    """Every mesh is too low by the same share as the case's own, but for a drift of second order."""
    return lambda: lambda scale: Level({"stress": factor * (100 - scale**2) * (1 + drift * scale**2)}, [])


def spanned(*idealisations, uncertainty=0.1):
    levels = [LevelValue(scale=scale, unknowns=1, value=100 - scale**2) for scale in SCALES]
    own = FemValue(value=100, uncertainty=uncertainty, unit="MPa", status="converged", levels=levels)

    def never():
        raise AssertionError("the case's own meshes are solved again")

    return with_model_ranges({"stress": own}, [STRESS], idealisations, never, SCALES).values["stress"]


def judged(value, reference):
    return comparison("f", value, reference, STRESS, 0.05, [], {})


def test_the_range_spans_the_ratios_and_leaves_the_value_alone():
    found = spanned(Idealisation("soft", "a", model(0.9)), Idealisation("stiff", "b", model(1.08)))
    assert (found.value, found.uncertainty, found.model_range) == (100, 0.1, pytest.approx([90, 108]))
    assert judged(99, found).error_range == pytest.approx([99 / 108.1 - 1, 99 / 89.9 - 1])


def test_a_ratios_own_error_is_allowed_for():
    found = spanned(Idealisation("drifting", "", model(1.1, drift=-0.002)))
    assert found.idealisations[0].value < 110 < found.model_range[1] < 112


def test_what_is_always_so_combines_with_the_rest():
    found = spanned(Idealisation("solid", "plane", model(1.1), always=True), Idealisation("held", "b", model(1.2)))
    assert found.model_range == pytest.approx([100, 132])
    assert "'held' moves" in judged(118, found).reason


@pytest.mark.parametrize(
    ("value", "verdict"),
    [(90, "unconservative"), (98, "undecided"), (104, "agrees"), (106, "undecided"), (114, "conservative")],
)
def test_a_verdict_holds_over_the_whole_range_or_names_what_decides(value, verdict):
    found = judged(value, spanned(Idealisation("wide", "", model(1.001)), Idealisation("solid", "plane", model(1.078))))
    assert found.verdict == verdict
    if verdict == "undecided":
        assert found.reason == "the idealisation 'solid' moves the FE value by +7.8 %; state plane to settle it"
    else:
        assert found.reason is None


def test_the_mesh_is_named_where_it_decides():
    assert "lower accuracy" in judged(105, spanned(Idealisation("alike", "", model(1.001)), uncertainty=1)).reason


def test_a_model_that_cannot_be_solved_keeps_the_value_and_withholds_the_verdict():
    def failing():
        raise SolveError("no solution")

    found = judged(100, spanned(Idealisation("hard", "x", failing)))
    assert (found.error, found.verdict, "could not be solved" in found.reason) == (0, "undecided", True)


@given(value=st.floats(50, 200), factors=st.lists(st.floats(0.7, 1.4), max_size=3), share=st.floats(0, 1))
def test_no_model_within_the_range_contradicts_a_verdict(value, factors, share):
    found = spanned(*(Idealisation(str(number), "", model(factor)) for number, factor in enumerate(factors)))
    low, high = found.model_range
    truth = FemValue(value=low + share * (high - low), uncertainty=1e-9, unit="MPa", status="converged")
    assert judged(value, found).verdict in ("undecided", judged(value, truth).verdict)
