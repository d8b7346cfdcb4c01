"""Formulas against the FE reference."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from validation.core.parameters import Parameters
from validation.core.result import Comparison, FemValue, Verdict
from validation.core.study import Formula, Quantity, Study


def judge(
    value: float | None, reference: FemValue | None, quantity: Quantity, band: float
) -> tuple[float | None, Verdict]:
    """The error (formula - FE) / FE and the verdict. An FE value that cannot be told from zero is no reference."""
    if value is None or reference is None or reference.value is None or reference.uncertainty is None:
        return None, "no-reference"
    if abs(reference.value) <= reference.uncertainty:
        return None, "no-reference"
    error, uncertainty = (value - reference.value) / reference.value, reference.uncertainty / abs(reference.value)
    if abs(error) + uncertainty <= band:
        return error, "agrees"
    if abs(error) - uncertainty <= band:
        return error, "undecided"
    if quantity.safe is None:
        return error, "differs"
    return error, "conservative" if (error > 0) == (quantity.safe == "high") else "unconservative"


def compare(
    study: Study[Any],
    formulas: Sequence[Formula[Any]],
    parameters: Parameters,
    references: Mapping[str, FemValue],
    band: float,
) -> list[Comparison]:
    """One entry for each formula and quantity. A formula outside its range is computed all the same, and flagged."""
    comparisons = []
    for formula in formulas:
        values, unmet, details = _evaluate(formula, parameters)
        for name, value in values.items():
            aside = {limit.text for limit in formula.limits if not limit.bears_on(name)}
            broken = [text for text in unmet if text not in aside]
            error, verdict = judge(value, references.get(name), study.quantity(name), band)
            comparisons.append(
                Comparison(
                    id=formula.id,
                    quantity=name,
                    value=value,
                    error=error,
                    verdict=verdict,
                    in_range=not broken,
                    out_of_range=broken,
                    details=details,
                )
            )
    return comparisons


def _evaluate(
    formula: Formula[Any], parameters: Parameters
) -> tuple[dict[str, float | None], list[str], dict[str, Any]]:
    try:
        prediction = formula.function(parameters)
        values = {name: float(prediction.values[name]) for name in formula.quantities if name in prediction.values}
        if not all(map(math.isfinite, values.values())):
            raise ValueError("the value is not finite")
    except (ValueError, ArithmeticError) as error:
        return dict.fromkeys(formula.quantities), [f"no value: {error}"], {"no_value": str(error)}
    broken = [limit.text for limit in formula.limits if values and not limit.holds(parameters, prediction)]
    return {**values}, broken, _plain(prediction.details)


def _plain(value: Any) -> Any:
    """Details as JSON can hold them."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
