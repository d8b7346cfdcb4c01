"""The names that a user's expression may use: a study's numeric parameters, and the values of its built-in formulas."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from validation.core.parameters import Parameters
from validation.core.study import Formula, Limit, Prediction, Study

LIST_ITEMS = 9


class Variables:
    """The names that an expression may use.

    `units` holds every name with its unit.

    A list `layers` gives `layers_1`, `layers_2`, ..., `layers_sum` and `layers_count`. A built-in formula gives
    `id_quantity` for each of its quantities, and its bare id for `quantity`.
    """

    def __init__(self, study: Study[Any], quantity: str | None = None) -> None:
        model = study.parameters
        self.units = {name: unit for name in model.names() if (unit := model.unit_of(name)) is not None}
        self._parts: dict[str, tuple[str, str]] = {}
        for name in filter(model.is_list, model.names()):
            for part in ("sum", "count", *map(str, range(1, LIST_ITEMS + 1))):
                self._parts[f"{name}_{part}"] = name, part
                self.units[f"{name}_{part}"] = "" if part == "count" else self.units[name]
        self._formulas: dict[str, tuple[Formula[Any], str]] = {}
        for formula in study.formulas:
            for given in formula.quantities:
                for name in [f"{formula.id}_{given}", *([formula.id] if given == quantity else [])]:
                    if name not in model.model_fields:
                        self._formulas[name], self.units[name] = (formula, given), study.quantity(given).unit
        self._latest: dict[str, tuple[Parameters, Prediction]] = {}

    def values(self, parameters: Parameters, names: Iterable[str], numbers_only: bool = True) -> dict[str, Any]:
        """Raises ValueError for a name that is not one number in this case, unless `numbers_only` is off."""
        found = {name: self._value(parameters, name) for name in sorted(names)}
        return {name: _one_number(name, value) for name, value in found.items()} if numbers_only else found

    def limits(self, names: Iterable[str]) -> list[Limit[Any]]:
        """The ranges of validity of the built-in formulas among the names."""

        def holds(formula: Formula[Any], limit: Limit[Any], parameters: Parameters, _: Prediction) -> bool:
            return limit.holds(parameters, self._prediction(formula, parameters))

        used = [self._formulas[name] for name in sorted(names) if name in self._formulas]
        found = {f"{f.id}: {x.text}": partial(holds, f, x) for f, given in used for x in f.limits if x.bears_on(given)}
        return [Limit(text, test) for text, test in found.items()]

    def _value(self, parameters: Parameters, name: str) -> Any:
        if name in self._formulas:
            formula, quantity = self._formulas[name]
            return self._prediction(formula, parameters).values.get(quantity)
        if name in self._parts:
            whole, part = self._parts[name]
            items = getattr(parameters, whole) or []
            numbered = {str(number): item for number, item in enumerate(items, start=1)}
            return {"sum": sum(items), "count": len(items), **numbered}.get(part)
        return getattr(parameters, name)

    def _prediction(self, formula: Formula[Any], parameters: Parameters) -> Prediction:
        latest = self._latest.get(formula.id)
        if latest is None or latest[0] is not parameters:
            latest = self._latest[formula.id] = parameters, formula.function(parameters)
        return latest[1]


def _one_number(name: str, value: Any) -> float:
    if value is None:
        raise ValueError(f"this case has no {name}")
    if isinstance(value, list | tuple):
        if len(value) != 1:
            raise ValueError(f"{name} is a list here; use {name}_1, {name}_sum or {name}_count")
        return float(value[0])
    return float(value)
