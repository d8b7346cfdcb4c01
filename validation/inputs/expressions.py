"""Users' arithmetic. An expression can neither run code nor take long.

Its syntax tree is checked once against a short list of what is allowed, and simpleeval then walks it. There are no
loops and every number is a float, so the time is bounded by the length: a huge power overflows at once.
"""

import ast
import math
import operator
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from simpleeval import SimpleEval

from validation.core.errors import InputError, suggestion
from validation.inputs.expression_latex import as_latex

MAX_LENGTH = 2000
MAX_DEPTH = 100

CONSTANTS = {"pi": math.pi, "e": math.e}
_OF_ONE = "sqrt cbrt exp log10 log2 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh radians degrees"
FUNCTIONS: dict[str, tuple[Callable[..., float], int, int]] = {  # the function, its fewest and most arguments
    **{name: (getattr(math, name), 1, 1) for name in _OF_ONE.split()},
    "abs": (math.fabs, 1, 1),
    "floor": (lambda x: float(math.floor(x)), 1, 1),
    "ceil": (lambda x: float(math.ceil(x)), 1, 1),
    "ln": (math.log, 1, 1),
    "log": (math.log, 1, 2),
    "pow": (math.pow, 2, 2),
    "atan2": (math.atan2, 2, 2),
    "hypot": (math.hypot, 2, 20),
    "min": (min, 2, 20),
    "max": (max, 2, 20),
}
_CALLABLES = {name: function for name, (function, _, _) in FUNCTIONS.items()}


def _finite(operation: Callable[[float, float], float]) -> Callable[[float, float], float]:
    """An overflow must not pass as infinity, which a later division would turn into a plausible zero."""

    def checked(left: float, right: float) -> float:
        result = operation(left, right)
        if not math.isfinite(result):
            raise OverflowError
        return result

    return checked


_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: _finite(operator.add),
    ast.Sub: _finite(operator.sub),
    ast.Mult: _finite(operator.mul),
    ast.Div: _finite(operator.truediv),
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
_LOGIC: dict[type, Callable[..., Any]] = {ast.Eq: operator.eq, ast.NotEq: operator.ne, ast.Not: operator.not_}
_AS_TYPED = str.maketrans({"^": "**", "−": "-", "–": "-", "×": "*", "·": "*", "²": "**2", "³": "**3", "π": "pi"})
_ALLOWED = "use numbers, names, + - * / ^, brackets and functions such as sqrt"


class Expression:
    """Arithmetic over named variables. `^` and `**` both mean a power, and angles are in radians.

    Raises InputError for a text that is not such arithmetic. `names` are the variables that it uses.

    >>> Expression("40 + 0.1 * x^2", ["x"])(x=10)
    50.0
    >>> Expression("x if x < 1 else sqrt(x)", ["x"])({"x": 9})
    3.0
    """

    def __init__(self, text: str, variables: Iterable[str]) -> None:
        self.text = text
        self._variables = tuple(variables)
        self.tree = _parse(text)
        self._check(self.tree, 1)
        self.names = frozenset(_names(self.tree)).intersection(self._variables)

    def __call__(self, values: Mapping[str, float] | None = None, /, **named: float) -> float:
        """The value, a finite float. Raises ValueError where there is none, as for the root of a negative number."""
        given = {**(values or {}), **named}
        if missing := self.names - given.keys():
            raise ValueError(f"{', '.join(sorted(missing))} has no value")
        names = CONSTANTS | {name: float(given[name]) for name in self.names}
        try:
            result = float(SimpleEval(_OPERATORS | _LOGIC, _CALLABLES, names).eval(self.text, self.tree))
        except ZeroDivisionError:
            raise ValueError("the expression divides by zero") from None
        except OverflowError:
            raise ValueError("a number in the expression is too large") from None
        except ValueError:
            raise ValueError("a root, power, logarithm or inverse function in the expression has no value") from None
        if not math.isfinite(result):
            raise ValueError("the expression is not finite")
        return result

    def __repr__(self) -> str:
        return f"Expression({self.text!r})"

    @property
    def latex(self) -> str:
        return as_latex(self.tree)

    @property
    def summands(self) -> frozenset[str]:
        """The variables that have the unit of the whole, if every number in it is a plain factor or has that unit too.

        >>> sorted(Expression("(a - 2 * b) / 2 + c * d", "abcd").summands)
        ['a', 'b']
        """
        return frozenset(_summands(self.tree)) & self.names

    def taken_as_radians(self) -> set[str]:
        """The variables that reach sin, cos or tan with nothing on the way that could convert them from degrees."""
        found: set[str] = set()
        for node in ast.walk(self.tree):
            if isinstance(node, ast.Call) and ast.unparse(node.func) in ("sin", "cos", "tan"):
                parts = list(ast.walk(node.args[0]))
                numbers = [part.value for part in parts if isinstance(part, ast.Constant)]
                names = set(_names(node.args[0]))
                plain = all(number in (0.5, 1, 2, 3, 4, 90) for number in numbers) and "pi" not in names
                if plain and not any(isinstance(part, ast.Call) for part in parts):
                    found |= names
        return found

    def refuse_degrees(self, units: Mapping[str, str]) -> None:
        """Raises InputError if a variable in degrees is `taken_as_radians`."""
        for name in sorted(self.taken_as_radians()):
            if units.get(name) == "deg":
                raise InputError(f"{name} is in degrees, and sin, cos and tan take radians; write radians({name})")

    def _check(self, node: ast.expr, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise InputError(f"the expression is nested deeper than the limit of {MAX_DEPTH}; simplify it")
        for part in self._parts(node):
            self._check(part, depth + 1)

    def _parts(self, node: ast.expr) -> list[ast.expr]:
        """The operands of a node that is allowed."""
        match node:
            case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
                if not value < 1e308:
                    raise InputError("a number in the expression is too large; keep it below 1e308")
                node.value = float(value)
                return []
            case ast.Name(id=name):
                known = [*self._variables, *CONSTANTS]
                if name in FUNCTIONS and name not in known:
                    raise InputError(f"{name} is a function; write {name}(...)")
                if name not in known:
                    raise InputError(f"unknown name {name!r:.60}; {suggestion(name, known)}")
                return []
            case ast.UnaryOp(op=sign, operand=operand) if type(sign) in _OPERATORS:
                return [operand]
            case ast.BinOp(op=sign, left=left, right=right) if type(sign) in _OPERATORS:
                return [left, right]
            case ast.IfExp(test=ast.Compare() as test) if all(type(sign) in _OPERATORS for sign in test.ops):
                return [test.left, *test.comparators, node.body, node.orelse]
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
                if name in self._variables and name not in FUNCTIONS:
                    raise InputError(f"{name} is not a function; write {name} * (...) for a product")
                if name not in FUNCTIONS:
                    raise InputError(f"unknown function {name!r:.60}; {suggestion(name, FUNCTIONS)}")
                _, fewest, most = FUNCTIONS[name]
                if not fewest <= len(arguments) <= most:
                    count = str(fewest) if fewest == most else f"{fewest} to {most}"
                    raise InputError(f"{name} takes {count} argument(s), not {len(arguments)}; decimals need a point")
                return arguments
            case ast.Tuple():
                raise InputError("the expression has a stray comma; write decimals with a point, like 0.418")
        raise InputError(f"only arithmetic is allowed in an expression, and {type(node).__name__} is not; {_ALLOWED}")


class Condition(Expression):
    """Comparisons of such expressions, joined by `and`, `or` and `not`. Its value is 1 if it holds, and otherwise 0.

    >>> Condition("x >= 17 or 0.2 < y < 1", "xy")(x=14, y=0.3)
    1.0
    """

    def __init__(self, text: str, variables: Iterable[str]) -> None:
        super().__init__(text, variables)
        if not _is_logic(self.tree):
            raise InputError(f"{text!r:.80} is no condition; write one like x >= 17 or y > 0.2")

    def _parts(self, node: ast.expr) -> list[ast.expr]:
        match node:
            case ast.BoolOp(values=values):
                return values
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return [operand]
            case ast.Compare() if all(type(sign) in _OPERATORS | _LOGIC for sign in node.ops):
                return [node.left, *node.comparators]
        return super()._parts(node)


def _is_logic(node: ast.expr) -> bool:
    match node:
        case ast.BoolOp(values=values):
            return all(map(_is_logic, values))
        case ast.UnaryOp(op=ast.Not(), operand=operand):
            return _is_logic(operand)
    return isinstance(node, ast.Compare)


def _parse(text: str) -> ast.expr:
    if len(text) > MAX_LENGTH:
        raise InputError(f"the expression is longer than the limit of {MAX_LENGTH} characters; shorten it")
    if "#" in text:  # Python would drop the rest as a comment
        raise InputError(f"'#' is not allowed in an expression; {_ALLOWED}")
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(" ".join(text.translate(_AS_TYPED).split()), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise InputError(
            f"{text!r:.80} cannot be read as arithmetic; {_ALLOWED}, write every product with *, and close each bracket"
        ) from None


def _names(tree: ast.expr) -> Iterator[str]:
    called = {node.func for node in ast.walk(tree) if isinstance(node, ast.Call)}
    return (node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and node not in called)


def _summands(node: ast.expr) -> Iterator[str]:
    parts: list[ast.expr] = []
    match node:
        case ast.Name(id=name):
            yield name
        case ast.UnaryOp(operand=operand):
            parts = [operand]
        case ast.BinOp(op=ast.Add() | ast.Sub(), left=left, right=right) | ast.IfExp(body=left, orelse=right):
            parts = [left, right]
        case ast.BinOp(op=ast.Mult() | ast.Div(), left=scaled, right=ast.Constant()):
            parts = [scaled]
        case ast.BinOp(op=ast.Mult(), left=ast.Constant(), right=scaled):
            parts = [scaled]
        case ast.Call(func=ast.Name(id="min" | "max" | "abs" | "hypot"), args=arguments):
            parts = arguments
    for part in parts:
        yield from _summands(part)
