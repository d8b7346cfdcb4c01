"""A sweep's tables, as rows of text."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import Any

from validation.core.body_table import body_table, material_in_words
from validation.core.digits import end_percent, plain
from validation.core.grid import Grid
from validation.core.result_table import VERDICT_WORDS, capitalised
from validation.core.signs import error_in_size, is_opposite
from validation.report.tables import flat_error_table
from validation.sweep.columns import Coordinate, worded_value
from validation.sweep.engine import Sweep
from validation.sweep.fitted import SweptCase
from validation.sweep.plan import Plan
from validation.sweep.records import CaseError, Fit, Summary

_MOST_WORDS, _MOST_MATERIALS = 12, 3  # that one cell of a table lists


def tidy_table(case: SweptCase, plan: Plan) -> Grid:
    """One row for each formula and quantity of a case, with the swept parameters in the suite's units."""
    flat, model = flat_error_table([case.result]), plan.file.study.parameters
    start, names = flat.columns.index("formula"), plan.rows.names
    # A parameter may share its name with a later column; an axis of [map] may be a bare parameter.
    columns = [f"{n} [{unit}]" if (unit := model.unit_of(n)) else f"{n} [-]" if n in flat.columns else n for n in names]
    axes = {label: value for label, value in case.position.items() if label not in columns}
    values = [_cell(value) for value in (*(case.result.parameters.get(name) for name in names), *axes.values())]
    rows = [[case.result.name, *values, *row[start:]] for row in flat.rows]
    return Grid(["case", *columns, *axes, *flat.columns[start:]], rows)


def _cell(value: Any) -> str:
    if isinstance(value, list):
        return str(value) if any(isinstance(item, list) for item in value) else " ".join(map(_cell, value))
    return "" if value is None else plain(value, 12)


def summary_table(sweep: Sweep) -> Grid:
    rows = [
        [
            _named(formula_name(sweep.plan, summary.id), summary.id),
            capitalised(sweep.plan.file.study.quantity(summary.quantity).label),
            _extremes(summary),
            _verdicts(summary),
            _worst(summary, {coordinate.name: coordinate.unit for coordinate in sweep.sample.swept}, sweep),
            _agreeing(summary, sweep.sample.coordinates),
        ]
        for summary in sweep.overview.summaries
        if sweep.plan.axes.shows(summary.id, summary.quantity)
    ]
    file = sweep.plan.file
    return Grid(
        ["Formula", "Quantity", "Error [%]", "Verdict (cases)", "Worst unsafe case", "Agrees in"],
        rows,
        f"{file.study.name}: {len(sweep.solved)} cases, with a band of {100 * file.settings.band:g} %",
        "Error is (formula - FE) / FE, over the models of the part and the mesh's uncertainty. For a quantity with no "
        "safe side, the worst case has the largest error. Every solved case within the last column's limits agrees; "
        "nothing is known between the cases or beyond them.",
    )


def _named(name: str, formula_id: str) -> str:
    return name if name == formula_id else f"{name} ({formula_id})"


def _end(case: CaseError, which: int) -> str:
    """One end of a case's error range: 0 the lower, 1 the upper."""
    return end_percent(case.error_range[which] if case.error_range else case.error, case.fem)


def _extremes(summary: Summary) -> str:
    cases = summary.lowest, summary.highest
    span = " to ".join(dict.fromkeys(_end(case, which) for which, case in enumerate(cases) if case))
    return span + (" (opposite sign)" if summary.highest and is_opposite(summary.highest.error) else "")


def _verdicts(summary: Summary) -> str:
    if summary.claim == "none":
        return "not claimed"
    ordered = sorted(summary.verdicts.items(), key=lambda pair: -pair[1])
    counts = "rating: " * (summary.claim == "rating") + ", ".join(
        f"{VERDICT_WORDS.get(v, v)} ({n})" for v, n in ordered
    )
    return counts + (f"; {summary.out_of_range} out of range" if summary.out_of_range else "")


def _worst(summary: Summary, units: Mapping[str, str], sweep: Sweep) -> str:
    safe = sweep.plan.file.study.quantity(summary.quantity).safe

    def worded(case: CaseError) -> str:
        is_upper = sum(case.error_range or [0]) > 0 if safe is None else safe == "low"
        if safe and is_opposite(case.error):
            size = end_percent(error_in_size(case.error), case.fem)
            return f"{size} % in size, with the opposite sign, at {_settings(case.parameters, 4, units)}"
        return f"{_end(case, is_upper)} % at {_settings(case.parameters, 4, units)}"

    worst, inside = summary.worst_unsafe, summary.worst_unsafe_in_range
    if worst is None:
        return "none" if summary.lowest and summary.claim in ("estimate", None) else ""
    return worded(worst) + (
        "" if worst.in_range else " (out of range)" + (f"; in range, {worded(inside)}" if inside else "")
    )


def _settings(values: Mapping[str, Any], digits: int, units: Mapping[str, str]) -> str:
    return ", ".join(
        f"{name} = {worded_value(value, digits)} {units.get(name, '')}".strip() for name, value in values.items()
    )


def _agreeing(summary: Summary, coordinates: Sequence[Coordinate]) -> str:
    found = summary.agreeing_range
    if found is None:
        return "no range" if summary.verdicts.get("agrees") else "no case"
    parts = []
    for coordinate in coordinates:
        limits = found.limits[coordinate.name]
        text = " or ".join(limits) if coordinate.words else _inwards(*limits)
        parts.append(f"{coordinate.name} {text} {coordinate.unit}".strip())
    caution = "" if found.corners_sampled else "; corners not sampled"
    return f"{'; '.join(parts)} ({found.cases} of {summary.cases}{caution})"


def _inwards(least: float, most: float) -> str:
    """Rounding must not widen a range.

    >>> _inwards(0.012341, 0.56789), _inwards(12, 150), _inwards(2.5, 2.5)
    ('0.01235 to 0.5678', '12 to 150', '2.5')
    """
    low = float(Context(4, ROUND_CEILING).create_decimal(repr(least)))
    high = float(Context(4, ROUND_FLOOR).create_decimal(repr(most)))
    ends = (low, high) if low < high else (least, most)
    return " to ".join(dict.fromkeys(plain(float(end), 12 if least < most else 6) for end in ends))


def fit_tables(fits: Sequence[Fit]) -> list[Grid]:
    return [
        Grid(["Item", "Value"], _fit_rows(fit), f"Fit of {fit.id} to {fit.quantity}", " ".join(fit.warnings))
        for fit in fits
    ]


def _fit_rows(fit: Fit) -> list[list[str]]:
    if fit.problem is not None:
        return [["not fitted", f"{fit.problem}. Its errors are those of the starting values."]]
    rows = [["coefficients", _settings(fit.coefficients, 12, {})], ["formula", fit.expression or ""]]
    for name, misfit in (("held-out", fit.held_out), ("training", fit.training)):
        if misfit is not None:
            errors = f"largest error {_upwards(misfit.max_error)}, rms {_upwards(misfit.rms_error)}"
            if _upwards(over_range := misfit.max_error_over_range or misfit.max_error) != _upwards(misfit.max_error):
                errors += f"; {_upwards(over_range)} over the model range"
            rows.append(
                [f"{misfit.cases} {name} cases", f"{errors}; FE uncertainty up to {_upwards(misfit.max_uncertainty)}"]
            )
    if fit.safe is not None:
        claim = f"never unsafe on this sample, and at most {_upwards(fit.safe.max_error)} on the safe side"
        rows.append([fit.safe.id, f"{fit.safe.factor!r} × {fit.id}: {claim}"])
    return rows


def _upwards(fraction: float) -> str:
    return f"{math.ceil(min(fraction, 1e100) * 1e4) / 100:.2f} %"


class _Span:
    """The values of one input over a sweep, in words. Only the ends of its numbers are kept."""

    def __init__(self) -> None:
        self._ends: list[float] = []
        self._words: dict[str, None] = {}

    def add(self, value: Any) -> None:
        single = value[0] if isinstance(value, list) and len(value) == 1 else value
        if type(single) in (int, float):
            self._ends = sorted({min([single, *self._ends]), max([single, *self._ends])})
        elif len(self._words) <= _MOST_WORDS:
            self._words["default" if value is None else worded_value(value, 9)] = None

    def __str__(self) -> str:
        numbers = " to ".join(dict.fromkeys(plain(end, 6 if len(self._ends) > 1 else 9) for end in self._ends))
        words = [*self._words][:_MOST_WORDS] + ["others"] * (len(self._words) > _MOST_WORDS)
        return " or ".join(filter(None, [numbers, *words]))


def material_table(sweep: Sweep) -> Grid:
    """Each body's material, as one of the cases has it or as it varies among them."""
    materials: dict[str, dict[str, None]] = defaultdict(dict)
    notes: dict[str, None] = {}
    for case in sweep.solved:
        notes[body_table(case.result.bodies).note] = None
        for body in case.result.bodies:
            if len(materials[body.name]) <= _MOST_MATERIALS:
                materials[body.name][material_in_words(body.material)] = None
    rows = [
        [name, "; or ".join(words) if len(words) <= _MOST_MATERIALS else "varies; each result gives its own"]
        for name, words in materials.items()
    ]
    return Grid(["Body", "Material"], rows, "Materials", " ".join(list(notes)[:_MOST_MATERIALS]))


def setup_table(sweep: Sweep) -> Grid:
    """The parameters that the case file gives, with the span of each that varies, as a derived one may."""
    file, swept = sweep.plan.file, [coordinate.name for coordinate in sweep.sample.swept]
    names = dict.fromkeys([*swept, *sweep.plan.rows.names, *file.settings.parameters])
    spans = {name: _Span() for name in names}
    for case in sweep.solved:
        for name, span in spans.items():
            span.add(case.result.parameters.get(name))
    rows = [[name, str(span), file.study.parameters.unit_of(name) or ""] for name, span in spans.items()]
    axes = [
        f"{label} = {' '.join(e.text.split())}." for label, e in sweep.plan.axes.expressions.items() if label != e.text
    ]
    note = f"Other parameters have their defaults. FE accuracy asked: {100 * file.settings.accuracy:g} %."
    return Grid(["Parameter", "Value", "Unit"], rows, "Inputs", " ".join([note, *axes]))


def formula_table(plan: Plan) -> Grid:
    formulas = [*plan.file.study.formulas, *(formula.declared for formula in plan.file.formulas)]
    rows = [[f.id, f.equation, f"{f.source}; {f.reading}", "; ".join(x.text for x in f.limits)] for f in formulas]
    return Grid(["Formula", "Equation", "Source", "Range"], rows, "Formulas")


def formula_name(plan: Plan, formula_id: str) -> str:
    """A fitted formula's safe variant has only its id."""
    formulas = [*plan.file.study.formulas, *(formula.declared for formula in plan.file.formulas)]
    return next((formula.name for formula in formulas if formula.id == formula_id), formula_id)
