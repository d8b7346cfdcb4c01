"""Expected values follow from the units' definitions: 1 in = 25.4 mm, 1 kgf = 9.80665 N."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from parts import part, rectangle
from running import run

import verifem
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
        *((f"1450 {unit}", "rpm", 1450) for unit in ("RPM", "r/min", "min⁻¹", "min-1", "1/min", "U/min", "об/мин")),
        ("152 rad/s", "rpm", 152 * 30 / math.pi),
        *((f"2 {unit}", "N·mm", 2000) for unit in ("Nm", "N.m", "N-m", "N m", "Н·м", "kN·mm")),
        ("1 lb-ft", "N·mm", 0.45359237 * 9.80665 * 304.8),
        ("1 lb", "N", 0.45359237 * 9.80665),
        ("2 тс", "N", 19613.3),
        *((f"10 {unit}", "kW", 7.3549875) for unit in ("PS", "л.с.")),
        ("2 mil", "mm", 0.0508),
        *((f"3 {unit}", "mm^4", 30_000) for unit in ("cm4", "cm⁴", "cm^4")),
        *((f"7850 {unit}", "t/mm^3", 7.85e-9) for unit in ("kg/m^3", "kg/m3", "kg/m³")),
        *((text, "mm", 38.1) for text in ("1 1/2 in", "1-1/2 in", "1½ in", '3/2"')),
        ("20 Grad", "deg", 20),
        ("20 gon", "deg", 18),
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
        ("5 t", "N", "kgf or tf"),
        ("20 grad", "deg", "ambiguous"),
        ("5 tons", "N", "ambiguous"),
        *((f"152 {unit}", "rpm", "ambiguous: write rad/s") for unit in ("s^-1", "1/s", "/s", "s⁻¹")),
        ("20 mil", "deg", "wrong dimension"),
        ("1/0", "", "not a known unit"),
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


def test_a_broken_pint_is_not_blamed_on_the_user(verifem, tmp_path):
    (tmp_path / "pint.py").write_text("raise ValueError('cannot inherit frozen dataclass')")
    gear = 'teeth = 20\nmodule = 4\nface_width = "2 in"\ntangential_force = 1'
    (tmp_path / "a.toml").write_text(f'study = "gear-root"\n[parameters]\n{gear}')
    done = verifem("run", "a.toml", "--no-fem")
    assert (done.returncode, "Pint does not load" in done.stderr, "not a known unit" in done.stderr) == (1, True, False)


def test_a_parts_parameters_take_a_second_moment_and_a_density():
    body = {"model": "plane-stress", "outline": rectangle(0, 0, 1, 1)}
    held, quantity = [{"on": "left"}], [("u_x", {"on": "right"})]
    case = part([body], held, [{"on": "right", "pressure": 1}], quantity)
    case["parameters"] = {"I": "3 cm4", "rho": "8e3 kg/m^3"}
    found = verifem.run(case, fem=False).parameters
    assert (found["I"], found["rho"]) == pytest.approx((30_000, 8e-9), rel=1e-12, abs=0)


@pytest.mark.parametrize("word", ["inf", "Infinity", "∞", math.inf])
def test_a_radius_may_be_infinite(word):
    assert run("curved-contact", fem=False, force=10, radius_1=5, radius_2=word).parameters["radius_2"] == "flat"
