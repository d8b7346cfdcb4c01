"""Dimensionless groups: named expressions of a case's parameters, in which a range or a rule may be stated."""

import keyword
from collections.abc import Mapping
from typing import Any

from validation.core.errors import InputError, about
from validation.core.parameters import Parameters
from validation.core.study import Study
from validation.inputs.expressions import Expression
from validation.inputs.variables import Variables


class Groups:
    """A group may use those before it. `names` are all that a further expression may use. Raises InputError."""

    def __init__(self, study: Study[Any], texts: Mapping[str, str]) -> None:
        self._variables = Variables(study)
        self.expressions: dict[str, Expression] = {}
        for name, text in texts.items():
            with about(f"{name:.60}"):
                if not name.isidentifier() or keyword.iskeyword(name):
                    raise InputError("a name must begin with a letter, and have only letters, digits and _")
                if name in self._variables.units or name in study.parameters.model_fields:
                    raise InputError("is already a parameter or a formula; rename the group")
                if not isinstance(text, str):
                    raise InputError('must be text in quotes, like "a / b"')
                self.expressions[name] = self.expression(text)

    @property
    def texts(self) -> dict[str, str]:
        return {name: expression.text for name, expression in self.expressions.items()}

    @property
    def names(self) -> list[str]:
        return [*self._variables.units, *self.expressions]

    def expression(self, text: str) -> Expression:
        expression = Expression(text, self.names)
        expression.refuse_degrees(self._variables.units)
        return expression

    def value(self, expression: Expression, parameters: Parameters) -> float | None:
        """None where the expression has no value."""
        try:
            return self._value(expression, parameters)
        except (ValueError, ArithmeticError):
            return None

    def _value(self, expression: Expression, parameters: Parameters) -> float:
        groups = {
            name: self._value(self.expressions[name], parameters)
            for name in expression.names
            if name in self.expressions
        }
        return expression(self._variables.values(parameters, expression.names - groups.keys()) | groups)
