"""Expected values are hand arithmetic."""

import math
import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from validation.core.errors import InputError
from validation.inputs.expressions import Expression


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2 + 3 * x", 14),
        ("2 * x^2", 32),  # Python's own ^ would bind more weakly than the product
        ("-x**2", -16),
        ("2^3^2", 512),
        ("1 / 2", 0.5),
        ("3·x² − 1", 47),
        ("x – 1", 3),
        ("sqrt(x) +\n cbrt(-27)", -1),
        ("sin(radians(30)) + cos(pi)", -0.5),
        ("ln(e) + log(e) + log10(100) + log(8, 2)", 7),
        ("max(1, x, 3) + min(x, 0) + abs(-2) + floor(1.5)", 7),
        ("1 if 0 < x <= 4 else 2", 1),
    ],
)
def test_arithmetic(text, expected):
    assert Expression(text, ["x"])(x=4) == pytest.approx(expected)


@pytest.mark.parametrize(
    "text",
    [
        *["__import__('os').getcwd()", "x.real", "(1).__class__", "open('f')", "'a' * 9", "f'{x}'", "[x][0]"],
        *["[i for i in (1, 2)]", "lambda: 1", "(y := 1)", "x = 1", "1; 2", "1 << 9999", "True", "None", "1j", ""],
        *["sqrt(x=1)", "max(*x, 1)", "x > 1", "x # + 1", "1e999", "9" * 400, "\0", "sqrt", "x(2)", "2x"],
        *["(" * 900 + "1" + ")" * 900, "-" * 1900 + "1", "1+" * 900 + "1", "1+" * 5000 + "1"],
    ],
    ids=lambda text: repr(text[:20]),
)
def test_all_but_arithmetic_is_refused_before_evaluation(text):
    with pytest.raises(InputError):
        Expression(text, ["x"])


@pytest.mark.parametrize(
    "text", ["9**9**9**9", "floor(1e300)^ceil(1e300)", "1 / (x - 4)", "sqrt(-x)", "(-x)^0.5", "1 / (1e300 * 1e300)"]
)
def test_no_value_is_an_error_and_never_a_number(text):
    expression = Expression(text, ["x"])
    with pytest.raises(ValueError, match="expression"):
        expression(x=4)


@pytest.mark.parametrize(
    ("text", "remedy"),
    [("teth", "did you mean 'teeth'"), ("sqr(4)", "did you mean 'sqrt'"), ("0,418 * teeth", "with a point")],
)
def test_messages_give_a_remedy(text, remedy):
    with pytest.raises(InputError, match=remedy):
        Expression(text, ["teeth"])


def test_a_variable_hides_a_constant_and_the_expression_can_be_sent_to_a_worker():
    expression = pickle.loads(pickle.dumps(Expression("e * sqrt(x)", ["x", "e", "unused"])))
    assert expression.names == {"x", "e"}
    assert expression(x=9, e=2) == 6


def test_angles_that_are_not_converted_are_found():
    text = "cos(a) + tan(b / 2) + sin(radians(c)) + sin(d * pi / 180) + sin(f / 57.3)"
    assert Expression(text, "abcdf").taken_as_radians() == {"a", "b"}


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.sampled_from([*"x19.()+-*/^,'[]e ", "sqrt(", "exp(", "max(", " if ", " else ", "<"]), max_size=9))
def test_any_text_gives_a_finite_float_or_a_value_error(pieces):
    try:
        value = Expression("".join(pieces), ["x"])(x=2)
    except ValueError:
        return
    assert type(value) is float
    assert math.isfinite(value)
