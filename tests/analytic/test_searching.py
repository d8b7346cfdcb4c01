"""Our root and minimum against SciPy's."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq, minimize_scalar

from analytic.searching import least_between, root_between


@given(st.floats(1e-6, 1e3), st.floats(0.2, 9), st.booleans())
def test_a_root_is_brents(target, power, backward):
    calls = []

    def function(x):
        calls.append(x)
        return math.tan(x) ** power - target if target > 1 else x**power - target

    ends = (0, math.pi / 2)
    found = root_between(function, *ends[:: -1 if backward else 1])
    assert len(calls) < 80
    assert found == pytest.approx(brentq(function, *ends, xtol=1e-16, maxiter=500), abs=4e-15)


@pytest.mark.parametrize("function", [math.cosh, lambda _: math.nan, lambda x: x if abs(x) == 1 else math.nan])
def test_no_root_is_a_value_error(function):
    with pytest.raises(ValueError, match="the equation has no"):
        root_between(function, -1, 1)


def test_a_root_at_an_end_or_at_a_jump_is_found():
    assert (root_between(math.sin, 0, 1), root_between(math.sin, -1, 0)) == (0, 0)
    assert root_between(lambda x: math.copysign(1, x - 0.3), 0, 1) == pytest.approx(0.3, abs=1e-14)


@given(st.floats(-1, 3), st.booleans())
def test_a_minimum_is_scipys_even_at_an_end(place, backward):
    def function(x):
        return math.exp(x - place) - x

    theirs = minimize_scalar(function, bounds=(0, 2), options={"xatol": 1e-9}).x
    assert least_between(function, *(0, 2)[:: -1 if backward else 1], 1e-8) == pytest.approx(theirs, abs=1e-6)
