"""Users' own formulas, as expressions or Python callables, turned into declarations like the built-in ones."""

import difflib
import inspect
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, FiniteFloat

from validation.core.errors import InputError, about, suggestion
from validation.core.parameters import Parameters
from validation.core.result_data import Claim
from validation.core.study import Formula, Limit, Prediction, Study
from validation.core.units import convert, to_number
from validation.inputs.expressions import Expression
from validation.inputs.groups import Groups
from validation.inputs.text import as_declared
from validation.inputs.variables import Variables

MAX_FORMULAS = 100
MAX_COEFFICIENTS = 20
_LONGEST_TYPESET = 150  # characters; a browser cannot break an equation, so a longer one stays text


class FormulaSettings(BaseModel):
    """One [[formula]] of a case file."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    id: str = Field(min_length=1, max_length=80, description="a name of your choice")
    quantity: str = Field(description="what the formula predicts; `verifem list STUDY` shows the quantities")
    expression: Any = None
    function: Any = None
    units: dict[str, str] = {}
    unit: str | None = None
    fit: dict[str, FiniteFloat] = Field({}, max_length=MAX_COEFFICIENTS)
    range: dict[str, tuple[Any, Any]] = {}
    source: str = "the case file"
    name: str = Field("", max_length=200, description="what the report calls it")
    claim: Claim = "estimate"
    caveat: str = Field("", max_length=200)


class Inputs(dict[str, Any]):
    """What a callable of one argument is given: `inputs["force"]` and `inputs.force` are the same."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"no parameter {name!r}; {suggestion(name, self)}") from None


class UserFormula:
    """A formula from a case file, or from Python.

    `start` holds the coefficients to be fitted, with their starting values. Its range may name `groups` as well as
    parameters. Raises InputError, naming the key.
    """

    def __init__(self, settings: FormulaSettings, study: Study[Any], groups: Groups | None = None) -> None:
        self.id, self.start, self.settings = settings.id, settings.fit, settings
        self.groups = groups or Groups(study, {})
        known = [quantity.id for quantity in study.quantities]
        if as_declared(settings.quantity, known) not in known:
            raise InputError(
                f"quantity: unknown quantity {settings.quantity!r}; {suggestion(settings.quantity, known)}"
            )
        self.quantity = study.quantity(as_declared(settings.quantity, known))
        if settings.claim != "estimate":
            self.quantity = replace(self.quantity, safe=None)
        self._model, self._variables = study.parameters, Variables(study, self.quantity.id)
        self._check_coefficient_names()
        with about("expression"):
            self.text, self._names, self._function = self._compiled()
        if unused := sorted(self.start.keys() - self._names):
            raise InputError(f"fit: the formula does not use {', '.join(unused)}; use it or remove it")
        self._input_units = dict(self._input_unit(name, unit) for name, unit in settings.units.items())
        with about("unit"):
            self._result_unit = 1.0 if settings.unit is None else convert(1, settings.unit, self.quantity.unit)
        self._check_angles()
        limits = [self._limit(name, *ends) for name, ends in settings.range.items()]
        if not limits and not self.start:
            limits = self._variables.limits(self._names)
        is_short = len(self.text) <= _LONGEST_TYPESET
        self.declared = Formula(
            self.id,
            settings.name or self.id,
            [self.quantity.id],
            self._predict,
            self.text,
            settings.source,
            "user",
            limits,
            math=[self._function.latex] if isinstance(self._function, Expression) and is_short else [],
            remark=self._units_in_words(),
            unclaimed=[self.quantity.id] * (settings.claim == "none"),
            ratings=[self.quantity.id] * (settings.claim == "rating"),
            caveat=settings.caveat,
        )

    @property
    def expression(self) -> Expression | None:
        """None for a Python function."""
        return self._function if isinstance(self._function, Expression) else None

    def inputs(self, parameters: Parameters) -> dict[str, Any]:
        """The variables that the formula reads, in its own units. Raises ValueError if an expression lacks one."""
        found = self._variables.values(
            parameters, self._names - self.start.keys(), isinstance(self._function, Expression)
        )
        for name in self._input_units.keys() & found.keys():
            value, size = found[name], self._input_units[name]
            if value is not None:
                found[name] = [item / size for item in value] if isinstance(value, list | tuple) else value / size
        return found

    def value(self, inputs: Mapping[str, Any], coefficients: Mapping[str, float]) -> float:
        """In the unit of the quantity. Raises ValueError or ArithmeticError where the formula has no value."""
        found = self._function({**inputs, **coefficients})
        if isinstance(found, bool | complex) or not hasattr(found, "__float__"):
            raise ValueError(f"the function returned {found!r:.40}, not a number")
        if not math.isfinite(value := float(found) * self._result_unit):
            raise ValueError("the value is not finite")
        return value

    def details(self, coefficients: Mapping[str, float]) -> dict[str, Any]:
        """What a result records, so that its number can be traced."""
        stated = {"units": self.settings.units, "unit": self.settings.unit, "coefficients": dict(coefficients)}
        return {"expression": self.text, "source": self.settings.source} | {k: v for k, v in stated.items() if v}

    def written_out(self, coefficients: Mapping[str, float]) -> str:
        """The expression with numbers in place of its coefficients."""

        def number(name: re.Match[str]) -> str:
            value = coefficients.get(name[0])
            return name[0] if value is None else f"({value!r})" if value < 0 else repr(value)

        is_text = isinstance(self._function, Expression)
        return re.sub(r"(?<![\w.])[^\W\d][^\W²³]*(?![\w]*\s*\()", number, self.text) if is_text else self.text

    def _units_in_words(self) -> str:
        stated = [f"{name} in {unit}" for name, unit in self.settings.units.items()]
        stated += [f"the result in {self.settings.unit}"] if self.settings.unit else []
        return f"With {', '.join(stated)}." if stated else ""

    def _predict(self, parameters: Parameters) -> Prediction:
        value = self.value(self.inputs(parameters), self.start)
        return Prediction({self.quantity.id: value}, self.details(self.start))

    def _check_coefficient_names(self) -> None:
        for name in self.start:
            if name in self._variables.units or name in self._model.model_fields:
                raise InputError(f"fit: {name} is already a parameter or a formula; rename the coefficient")

    def _compiled(self) -> tuple[str, frozenset[str], Callable[[dict[str, Any]], Any]]:
        given = [body for body in (self.settings.expression, self.settings.function) if body is not None]
        if len(given) != 1:
            raise InputError('give exactly one, like expression = "2 * sqrt(x)"; from Python it may be a function')
        if callable(given[0]):
            return f"Python function {_name_of(given[0])}", *self._bound(given[0])
        if not isinstance(given[0], str):
            raise InputError('must be text in quotes, like "2 * sqrt(x)"')
        expression = Expression(given[0], [*self._variables.units, *self.start])
        return " ".join(expression.text.split()), expression.names, expression

    def _bound(self, function: Callable[..., Any]) -> tuple[frozenset[str], Callable[[dict[str, Any]], Any]]:
        """A callable gets the variables that its arguments name, or every parameter if it takes one other argument."""
        everything = frozenset([*self._model.model_fields, *self.start])
        known = sorted(everything | self._variables.units.keys())
        arguments = [a for a in inspect.signature(function).parameters.values() if a.kind != a.VAR_POSITIONAL]
        named = [a for a in arguments if a.kind != a.VAR_KEYWORD]
        unknown = [a.name for a in named if a.name not in known and a.default is a.empty]
        names = frozenset(a.name for a in named if a.name in known)
        if len(unknown) == 1 and not names and not difflib.get_close_matches(unknown[0], known, cutoff=0.8):
            return everything, lambda values: function(Inputs(values))
        if unknown:
            raise InputError(f"the argument {unknown[0]!r} is not a parameter; {suggestion(unknown[0], known)}")
        return names | everything if len(named) < len(arguments) else names, lambda values: function(**values)

    def _input_unit(self, key: str, unit: str) -> tuple[str, float]:
        """A variable, and the size of the user's unit for it."""
        known = {name: native for name, native in self._variables.units.items() if name in self._names}
        name = as_declared(key, known)
        if name not in known:
            remedy = 'give the result\'s unit as unit = "..."' if key == self.quantity.id else suggestion(key, known)
            raise InputError(f"units: the formula uses no number called {key!r}; {remedy}")
        with about(f"units: {name}"):
            return name, convert(1, unit, known[name])

    def _check_angles(self) -> None:
        angles = self._function.taken_as_radians() if isinstance(self._function, Expression) else set()
        for name in sorted(angles):
            if self._variables.units.get(name) == "deg" and self._input_units.get(name, 1) == 1:
                raise InputError(
                    f"expression: {name} is in degrees, and sin, cos and tan take radians; "
                    f'write radians({name}), or add units = {{ {name} = "rad" }}'
                )

    def _limit(self, key: str, low: object, high: object) -> Limit[Any]:
        model = self._model
        known = [name for name in model.names() if model.unit_of(name) is not None and not model.is_list(name)]
        groups = self.groups.expressions
        name = as_declared(key, [*known, *groups])
        if name not in (*known, *groups):
            raise InputError(f"range: unknown parameter {key!r}; {suggestion(key, [*known, *groups])}")
        unit = "" if name in groups else model.unit_of(name) or ""
        with about(f"range: {name}"):
            least, most = sorted(to_number(end, unit) for end in (low, high))

        def holds(parameters: Parameters, _: Prediction) -> bool:
            value = self.groups.value(groups[name], parameters) if name in groups else getattr(parameters, name)
            return value is not None and least <= value <= most

        return Limit(f"{least:g} ≤ {name} ≤ {most:g} {unit}".strip(), holds)


def _name_of(function: object) -> str:
    return str(getattr(function, "__name__", type(function).__name__))


def safe_id(formula_id: str) -> str:
    """The id under which a sweep reports a fitted formula's never-unsafe variant."""
    return f"{formula_id}_safe"
