"""The [map] table of a case file: what a sweep's pictures and ranges are drawn against, and what they show."""

from typing import Any

from pydantic import BaseModel, ConfigDict

from validation.core.errors import InputError, about, suggestion
from validation.core.parameters import Parameters
from validation.inputs.case import CaseFile, validated
from validation.inputs.expressions import Expression
from validation.inputs.text import as_declared, keys_as_declared
from validation.inputs.user_formulas import safe_id
from validation.inputs.variables import Variables


class MapSettings(BaseModel):
    """The [map] table of a case file."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    x: str | None = None
    y: str | None = None
    x_label: str | None = None
    y_label: str | None = None
    quantities: list[str] = []
    formulas: list[str] = []
    least: list[str] = []


class MapAxes:
    """The axes of a sweep's pictures.

    `expressions` by label; none if the sweep is drawn against its own parameters.
    """

    def __init__(self, file: CaseFile) -> None:
        place = f"{file.source}: map"
        with about(place):
            table = keys_as_declared(file.settings.map, MapSettings.model_fields)
        settings = validated(MapSettings, table, place, file.folder)
        self._variables = Variables(file.study)
        self.expressions: dict[str, Expression] = {}
        for key, text, label in (("x", settings.x, settings.x_label), ("y", settings.y, settings.y_label)):
            with about(f"{place}: {key}"):
                if text is None and (label or (key == "x" and settings.y)):
                    raise InputError("is missing; give a parameter or an expression")
                if (label or text) in self.expressions:
                    raise InputError("is the same as x; give another expression or label")
                if text is not None:
                    self.expressions[label or text] = Expression(text, self._variables.units)
        ids = [formula.id for formula in file.study.formulas]
        ids += [name for formula in file.formulas for name in (formula.id, safe_id(formula.id))]
        self._quantities = _chosen(settings.quantities, [q.id for q in file.study.quantities], f"{place}: quantities")
        self.least = settings.least and _chosen(
            settings.least, [q.id for q in file.study.quantities], f"{place}: least"
        )
        self._formulas = _chosen(settings.formulas, ids, f"{place}: formulas")

    def values(self, parameters: Parameters) -> dict[str, Any]:
        """None where an expression has no value."""
        found: dict[str, Any] = dict.fromkeys(self.expressions)
        for label, expression in self.expressions.items():
            try:
                found[label] = float(f"{expression(self._variables.values(parameters, expression.names)):.9g}")
            except (ValueError, ArithmeticError):
                continue
        return found

    def shows(self, formula: str, quantity: str) -> bool:
        return formula in self._formulas and quantity in self._quantities


def _chosen(given: list[str], known: list[str], place: str) -> list[str]:
    names = [as_declared(name, known) for name in given]
    for name in names:
        if name not in known:
            raise InputError(f"{place}: unknown name {name!r}; {suggestion(name, known)}")
    return names or known
