"""Puts fitted formulas into a sweep's results, in place of their starting values."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from validation.core.result import Result
from validation.core.result_data import Comparison
from validation.core.study import Prediction
from validation.core.verdicts import comparison
from validation.inputs.case import Case
from validation.inputs.user_formulas import UserFormula
from validation.sweep.calibration import Observation, calibrate
from validation.sweep.records import Fit
from validation.sweep.spool import Spool


@dataclass(frozen=True)
class SweptCase:
    """A result, its place on the axes of [map], and by formula to be fitted its inputs and the limits it breaks."""

    result: Result
    position: Mapping[str, Any]
    inputs: Mapping[str, tuple[Mapping[str, Any], list[str]]]

    @property
    def identity(self) -> int:
        return hash(json.dumps(self.result.parameters, sort_keys=True))


def inputs_to_fit(case: Case) -> dict[str, tuple[Mapping[str, Any], list[str]]]:
    found: dict[str, tuple[Mapping[str, Any], list[str]]] = {}
    for formula in case.formulas:
        if formula.start:
            broken = [x.text for x in formula.declared.limits if not x.holds(case.parameters, Prediction({}))]
            with suppress(ValueError, ArithmeticError):  # the result already says why there is no value
                found[formula.id] = formula.inputs(case.parameters), broken
    return found


def fit_formulas(formulas: Sequence[UserFormula], solved: Spool[SweptCase], never_unsafe: bool = True) -> list[Fit]:
    """With `never_unsafe`, each gets a variant that is safe in all these cases."""
    to_fit = [formula for formula in formulas if formula.start]
    fits = [(one, *calibrate(one, list(_observations(one, solved)), never_unsafe)) for one in to_fit]
    found = [(formula, fit, trained) for formula, fit, trained in fits if fit.problem is None]
    for index in solved.indices() if found else ():
        case = solved[index]
        entries = {(entry.id, entry.quantity): [entry] for entry in case.result.formulas}
        for formula, fit, trained in found:
            if formula.id in case.inputs:
                entries[formula.id, fit.quantity] = _comparisons(formula, fit, case, case.identity not in trained)
        result = case.result.model_copy(update={"formulas": [entry for group in entries.values() for entry in group]})
        solved[index] = replace(case, result=result)
    return [fit for _, fit, _ in fits]


def _observations(formula: UserFormula, solved: Spool[SweptCase]) -> Iterator[Observation]:
    """The cases within the formula's own range that have an FE value."""
    for case in solved:
        result, fem = case.result, case.result.reference(formula.quantity.id)
        if formula.id not in case.inputs or case.inputs[formula.id][1]:
            continue
        if fem is not None and fem.value and fem.uncertainty is not None and abs(fem.value) > fem.uncertainty:
            uncertainty = fem.uncertainty / abs(fem.value)
            sharp = fem.status == "converged" or uncertainty <= result.band / 2
            low, high = sorted(end / fem.value for end in fem.model_range or (fem.value, fem.value))
            inputs = case.inputs[formula.id][0]
            yield Observation(result.name, case.identity, inputs, fem.value, uncertainty, sharp, (low, high))


def _comparisons(formula: UserFormula, fit: Fit, case: SweptCase, held_out: bool) -> list[Comparison]:
    inputs, broken = case.inputs[formula.id]
    details = formula.details(fit.coefficients)
    variants = [(fit.id, 1.0, {**details, "held_out": held_out})]
    if fit.safe is not None:
        variants.append((fit.safe.id, fit.safe.factor, {**details, "factor": fit.safe.factor}))
    try:
        fitted = formula.value(inputs, fit.coefficients)
    except (ValueError, ArithmeticError) as cause:
        fitted, broken = None, [f"no value: {cause}"]
    reference, band, claim = case.result.reference(fit.quantity), case.result.band, formula.settings.claim
    return [
        comparison(
            name,
            None if fitted is None else factor * fitted,
            reference,
            formula.quantity,
            band,
            broken,
            noted,
            claim,
            caveat=formula.settings.caveat,
        )
        for name, factor, noted in variants
    ]
