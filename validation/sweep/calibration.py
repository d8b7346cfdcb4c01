"""Fit a user's coefficients to the FE values, by least squares on the relative error."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from meshes.mesh import Floats
from validation.inputs.user_formulas import UserFormula, safe_id
from validation.sweep.records import Fit, Misfit, SafeVariant

HELD_OUT_SHARE = 0.25
MAX_TRAINING_CASES = 1000
MAX_STEPS = 200
DIGITS = 7
_NOTICEABLE_RANGE = 0.02  # of the value; a narrower model range is within a good fit's own misfit
_TINY = 1e-9  # stands for a model range that reaches zero
_NO_VALUE = 1e6  # the residual of a case in which trial coefficients give no value


@dataclass(frozen=True, slots=True)
class Observation:
    """One case. `identity` is the same for repeats of it; `uncertainty` is relative; only `sharp` ones are fitted.

    `span` is the model range over the value.
    """

    name: str
    identity: int
    inputs: Mapping[str, Any]
    value: float
    uncertainty: float
    sharp: bool
    span: tuple[float, float] = (1.0, 1.0)


def calibrate(
    formula: UserFormula, observations: Sequence[Observation], never_unsafe: bool = True
) -> tuple[Fit, set[int]]:
    """The fit, and the identities of the cases that it was trained on."""
    usable = list({case.identity: case for case in observations if case.sharp}.values())
    try:
        training, held_out = _split(usable, len(formula.start))
        coefficients, warnings = _least_squares(formula, training)
        misfits = [_misfit(formula, coefficients, cases) for cases in (training, held_out)]
    except ValueError as error:
        return Fit(id=formula.id, quantity=formula.quantity.id, problem=str(error)), set()
    if vague := sum(not case.sharp for case in observations):
        warnings.append(f"{vague} case(s) were left out, because their FE value is too uncertain.")
    if len(held_out) < 5:
        warnings.append(f"Only {len(held_out)} case(s) were held out, which says little; sweep 20 cases or more.")
    if (widest := max(case.span[1] - case.span[0] for case in usable)) > _NOTICEABLE_RANGE:
        remedy = "the never-unsafe variant" if never_unsafe else "factor_95"
        warnings.append(
            f"The fit follows each case's own model, and other models of the part move that by up to "
            f"{100 * widest:.1f} %. State the parameters that settle them, or use {remedy}."
        )
    safe = _safe_variant(formula, coefficients, observations) if never_unsafe else None
    if safe is None and never_unsafe:
        cause = "the quantity has no safe side" if formula.quantity.safe is None else "no factor makes every case safe"
        warnings.append(f"There is no never-unsafe variant: {cause}.")
    fit = Fit(
        id=formula.id,
        quantity=formula.quantity.id,
        coefficients=coefficients,
        expression=formula.written_out(coefficients),
        training=misfits[0],
        held_out=misfits[1],
        held_out_cases=[case.name for case in held_out],
        safe=safe,
        warnings=warnings,
    )
    return fit, {case.identity for case in training}


def _split(cases: Sequence[Observation], unknowns: int) -> tuple[list[Observation], list[Observation]]:
    """At random, but the same at every run."""
    if len(cases) <= unknowns:
        raise ValueError(
            f"{unknowns} coefficient(s) need {unknowns + 1} distinct cases with an FE value, not {len(cases)}"
        )
    count = min(max(len(cases) - math.ceil(HELD_OUT_SHARE * len(cases)), unknowns), MAX_TRAINING_CASES)
    order = np.random.default_rng(0).permutation(len(cases))
    return [cases[i] for i in sorted(order[:count])], [cases[i] for i in sorted(order[count:])]


def _errors(formula: UserFormula, coefficients: Mapping[str, float], cases: Sequence[Observation]) -> Floats:
    """NaN where the formula has no value."""
    errors = np.full(len(cases), np.nan)
    for number, case in enumerate(cases):
        try:
            errors[number] = formula.value(case.inputs, coefficients) / case.value - 1
        except (ValueError, ArithmeticError):
            continue
    return errors


def _least_squares(formula: UserFormula, cases: Sequence[Observation]) -> tuple[dict[str, float], list[str]]:
    """The coefficients are rounded before they are judged, so that the printed ones give the printed errors."""
    names = list(formula.start)

    def residuals(values: Floats) -> Floats:
        errors = _errors(formula, dict(zip(names, values.tolist(), strict=True)), cases)
        return np.nan_to_num(errors, nan=_NO_VALUE).clip(-1e30, 1e30)

    if np.isnan(_errors(formula, formula.start, cases)).all():
        raise ValueError("the formula has no value with its starting coefficients; choose others in fit")
    start = np.array(list(formula.start.values()))
    with np.errstate(all="ignore"):
        found = scipy.optimize.least_squares(residuals, start, x_scale="jac", max_nfev=MAX_STEPS, gtol=1e-14)
    if not found.success:
        raise ValueError(f"the fit did not settle in {MAX_STEPS} steps; give better starting values in fit")
    sensitivity = found.jac / np.maximum(np.linalg.norm(found.jac, axis=0), 1e-300)
    warnings = []
    if np.linalg.matrix_rank(sensitivity, tol=1e-6) < len(names):
        warnings.append("The cases do not determine every coefficient: other values fit as well. Do not quote them.")
    return {name: float(f"{value:.{DIGITS}g}") for name, value in zip(names, found.x, strict=True)}, warnings


def _misfit(formula: UserFormula, coefficients: Mapping[str, float], cases: Sequence[Observation]) -> Misfit:
    errors = _errors(formula, coefficients, cases)
    if np.isnan(errors).any():
        raise ValueError(f"the fitted formula has no value in {cases[int(np.isnan(errors).argmax())].name}")
    spans = np.array([case.span for case in cases])
    return Misfit(
        max_error_over_range=float(np.abs((1 + errors[:, None]) / np.maximum(spans, _TINY) - 1).max()),
        cases=len(cases),
        max_error=float(np.abs(errors).max()),
        rms_error=math.hypot(*errors) / math.sqrt(len(errors)),
        max_uncertainty=max(case.uncertainty for case in cases),
    )


def _safe_variant(
    formula: UserFormula, coefficients: Mapping[str, float], cases: Sequence[Observation]
) -> SafeVariant | None:
    ratios = 1 + _errors(formula, coefficients, cases)
    if formula.quantity.safe is None or not (ratios > 1e-9).all():
        return None
    uncertainties = np.array([case.uncertainty for case in cases])
    lowest, highest = np.array([case.span for case in cases]).T
    if formula.quantity.safe == "high":
        factor = math.ceil(1e4 * ((highest + uncertainties) / ratios).max()) / 1e4
    else:
        factor = math.floor(1e4 * ((lowest - uncertainties) / ratios).min()) / 1e4
    return SafeVariant(
        id=safe_id(formula.id),
        factor=factor,
        expression=f"{factor!r} * ({formula.written_out(coefficients)})",
        max_error=float(np.abs(factor * ratios / np.maximum([lowest, highest], _TINY) - 1).max()),
    )
