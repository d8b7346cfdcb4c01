"""Expected values follow from the units' definitions: 1 in = 25.4 mm, 1 kgf = 9.80665 N."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from validation.core.units import to_number


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("4 cm", "mm", 40),
        ("2in", "mm", 50.8),
        ("2,5 см", "mm", 25),
        ("100 kgf/cm2", "MPa", 9.80665),
        ("210 kN/mm²", "MPa", 210_000),
        ("1 rad", "deg", 180 / math.pi),
        ("25 Hz", "rpm", 1500),
        ("5 %", "", 0.05),
        ("−0.3", "", -0.3),
        ("0,125", "", 0.125),
        ("12\u00a0500,5 N", "N", 12500.5),
        ("1'250'000", "N", 1_250_000),
        ("12,500.5", "N", 12500.5),
        ("12.500,5", "N", 12500.5),
        ("1.250.000", "N", 1_250_000),
    ],
)
def test_values_as_people_type_them(text, unit, expected):
    assert to_number(text, unit) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("value", "unit", "cause"),
    [
        ("5 kg", "N", "wrong dimension"),
        ("20 deg", "", "wrong dimension"),
        ("5 KN", "N", "case matters"),
        ("1,234", "N", "'1,234' is ambiguous"),
        ("1.2.3", "N", "not a number"),
        ("2 3", "mm", "not a known unit"),
        ("1 mm**9**9**9", "mm", "not a known unit"),
        (True, "", "not a number"),
        (math.nan, "", "finite"),
        ("1e999", "", "finite"),
    ],
)
def test_refusals_name_the_cause(value, unit, cause):
    with pytest.raises(ValueError, match=cause):
        to_number(value, unit)


@settings(derandomize=True, deadline=None)
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_printed_float_reads_back_exactly(value):
    assert to_number(repr(value), "mm") == value


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.text("0123456789.,e-+ '/*^mkN%", max_size=12))
def test_any_text_gives_a_finite_number_or_a_value_error(text):
    try:
        value = to_number(text, "mm")
    except ValueError:
        return
    assert math.isfinite(value)
