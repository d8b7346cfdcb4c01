"""One case from its parameters to its result. SciPy and scikit-fem load only once a solve needs them."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any

from pydantic import Field

from fem.errors import CollapseError
from validation.core import elastic_limit
from validation.core.levels import FollowUp, Level, Solver
from validation.core.model_range import slow_ones_begun, with_model_ranges
from validation.core.record import Record
from validation.core.refinement import Progress, Refined, refine
from validation.core.result import Result
from validation.core.result_data import BodyStress, CheckOutcome, FemValue, Finding, Origin, Table
from validation.core.sketch import View
from validation.core.two_at_once import TwoAtOnce
from validation.core.verdicts import compare
from validation.inputs.case import Case, Check, Measurement

_NOT_IDEALISED = (
    "idealisations = false: no other model of the part was solved, so the verdicts hold for this model alone."
)


class Reference(Record):
    """All that the FE model contributes to a result. It depends on neither the formulas nor the band."""

    values: dict[str, FemValue] = Field(default_factory=dict)
    warnings: list[str] = Field(default_factory=list)
    findings: list[Finding] = Field(default_factory=list)
    tables: list[Table] = Field(default_factory=list)
    stresses: list[BodyStress] = Field(default_factory=list)
    singular_places: list[str] = Field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Outcome:
    """A case's result, and its finest level for the pictures."""

    result: Result
    finest: Level | None


def run_case(case: Case, fem: bool = True, progress: Progress | None = None) -> Outcome:
    if not fem:
        return Outcome(build_result(case, Reference(tables=list(case.study.tables(case.parameters, None)))), None)
    reference, finest = solve_reference(case, progress)
    result = build_result(case, reference)
    if finest is not None and (finest.bodies or finest.sampled_bodies):
        result = result.model_copy(update={"sketch": _sketch(case, finest)})
    return Outcome(result, finest)


def _sketch(case: Case, finest: Level) -> list[View]:
    from validation.core.model_sketch import sketch_of

    study, parameters = case.study, case.parameters
    if finest.bodies or study.preview is None:
        return sketch_of(finest, study.dimensions(parameters, [field.body for field in finest.bodies]), study.up)
    problem = study.preview(parameters).problem
    return sketch_of(problem, study.dimensions(parameters, problem.bodies), study.up)


def solve_reference(
    case: Case, progress: Progress | None = None, earlier: Reference | None = None
) -> tuple[Reference, Level | None]:
    """`earlier` is what an earlier release stored for this case. Its values are kept, and completed."""
    study, parameters = case.study, case.parameters
    scales = study.scales(parameters)
    if not scales:
        return Reference(tables=list(study.tables(parameters, None))), None
    if progress is not None:
        progress("adapting the mesh")
    others = case.idealisations
    with slow_ones_begun(others, scales) as their_values:
        try:
            solver = study.solver(parameters)
            refined = (earlier and _resumed(earlier, solver)) or _refine(case, solver, progress)
        except CollapseError as collapse:
            return Reference(warnings=[f"There is no equilibrium, and so no FE value: {collapse}."]), None
        if progress is not None:
            progress("other models of the part")
        known = their_values()
    others = [*others, *refined.finest.further_models()] if refined.values else []
    spanned = with_model_ranges(refined.values, study.quantities, others, lambda: solver, scales, progress, known)
    reference = Reference(
        values=spanned.values,
        warnings=list(dict.fromkeys([*refined.warnings, *spanned.warnings])),
        findings=list(study.findings(parameters, refined.finest, spanned.values)),
        tables=[*refined.finest.tables, *study.tables(parameters, _follow_up(case, progress))],
        stresses=elastic_limit.body_stresses(refined.finest, refined.values),
        singular_places=elastic_limit.singular_places(study, refined.finest, refined.values),
    )
    return reference, refined.finest


def _resumed(earlier: Reference, solver: Solver) -> Refined | None:
    """Only the finest mesh is solved again. None if that gives a new quantity, or another value than was stored."""
    scales = [level.scale for found in earlier.values.values() for level in found.levels]
    finest = solver(min(scales)) if scales else None
    if finest is None or not finest.values.keys() <= earlier.values.keys():
        return None
    if not all(_is_repeated(earlier.values[name], value) for name, value in finest.values.items()):
        return None
    return Refined(earlier.values, finest, earlier.warnings)


def _is_repeated(stored: FemValue, value: float) -> bool:
    """Meshes differ between releases, so two solves may be as far apart as the stored meshes were."""
    if stored.uncertainty is None:
        return True
    values = [level.value for level in stored.levels]
    return abs(value - values[-1]) <= 2 * stored.uncertainty + max(values) - min(values)


def build_result(case: Case, reference: Reference) -> Result:
    study, settings, parameters, values = case.study, case.settings, case.parameters, reference.values
    formulas = [*study.formulas, *(formula.declared for formula in case.formulas)]
    comparisons = compare(study, formulas, parameters, values, settings.band)
    stresses = reference.stresses if values else elastic_limit.estimated_stresses(study, comparisons)
    stresses = elastic_limit.of_elastic_bodies(study, parameters, stresses)
    warnings = [
        *study.warnings(parameters),
        *reference.warnings,
        *elastic_limit.yield_warnings(study, parameters, stresses, reference.singular_places),
        *([_NOT_IDEALISED] if values and not settings.idealisations else []),
    ]
    inputs = parameters.model_dump(mode="json", exclude_none=True)
    users_formulas = {formula.id: formula.declared.info for formula in case.formulas}
    return Result(
        study=study.name,
        name=case.name,
        title=settings.title or case.name,
        band=settings.band,
        accuracy=settings.accuracy,
        parameters=inputs,
        warnings=warnings,
        fem={name: value for name, value in values.items() if not study.quantity(name).secondary},
        secondary={name: value for name, value in values.items() if study.quantity(name).secondary},
        formulas=comparisons,
        findings=reference.findings,
        tables=[*reference.tables, *measurement_tables(settings.measurement, values)],
        checks=[_checked(check, values.get(check.quantity)) for check in settings.check] if values else [],
        idealisations=settings.idealisations and bool(values),
        required_yield_stress=max((stress.von_mises for stress in stresses), default=None),
        body_stresses=stresses,
        unbounded_stress_at=reference.singular_places if stresses else [],
        model=study.model(parameters) if values else None,
        about=study.info.model_copy(update={"formulas": study.info.formulas | users_formulas}),
        bodies=study.bodies_of(parameters),
        origins={name: _origin(case, name) for name in inputs},
    )


def _origin(case: Case, name: str) -> Origin:
    is_written, is_settled = case.settings.parameters.get(name) is not None, case.parameters.states(name)
    return "given" if is_written and is_settled else "derived" if is_written or is_settled else "default"


def _refine(case: Case, solver: Solver, progress: Progress | None, only: str | None = None) -> Refined:
    study = case.study
    quantities = study.quantities if only is None else [replace(study.quantity(only), secondary=False)]
    quantities = [replace(q, accuracy=case.eased_accuracies.get(q.id, q.accuracy)) for q in quantities]
    scales = study.scales(case.parameters)
    with solver.expecting(scales) if isinstance(solver, TwoAtOnce) else nullcontext():
        return refine(solver, scales, quantities, case.settings.accuracy, progress)


def measurement_tables(measurements: Sequence[Measurement], values: Mapping[str, FemValue]) -> list[Table]:
    """Each measured value beside the case's own model and its idealisations."""
    rows: list[list[Any]] = []
    for measured in measurements:
        found = values.get(measured.quantity)
        if found is None or found.value is None or not measured.value:
            continue
        text = f"{measured.value:g}" + (f" ± {measured.uncertainty:g}" if measured.uncertainty else "")
        models = {"as stated": found.value} | {other.name: other.value for other in found.idealisations}
        for model, value in models.items():
            difference = None if value is None else round(100 * (value / measured.value - 1), 1) + 0.0  # not -0
            rows.append([measured.quantity, found.unit, text, model, value, difference])
    columns = ["Quantity", "Unit", "Measured", "FE model", "FE", "(FE - measured) / measured [%]"]
    note = "Measured by: " + "; ".join(measured.source for measured in measurements) + "."
    return [Table(id="measured", title="Against experiment", columns=columns, rows=rows, note=note)] if rows else []


def _follow_up(case: Case, progress: Progress | None) -> FollowUp:
    """A value is found once, and further quantities of the last changed case cost no new solves."""

    @lru_cache(maxsize=1)
    def prepared(changes: tuple[tuple[str, Any], ...]) -> tuple[Case, Solver]:
        changed = case.changed(dict(changes))
        return changed, cache(case.study.solver(changed.parameters))

    @cache
    def refined(changes: tuple[tuple[str, Any], ...], quantity: str) -> FemValue:
        return _refine(*prepared(changes), progress, quantity).values[quantity]

    return lambda changes, quantity: refined(tuple(changes.items()), quantity)


def _checked(check: Check, found: FemValue | None) -> CheckOutcome:
    passed = found is not None and found.status == check.status
    expected: str = check.status
    if check.value is not None:
        expected = f"{check.value:g} within {100 * check.tolerance:g} %"
        value = None if found is None else found.value
        passed = passed and value is not None and abs(value - check.value) <= check.tolerance * abs(check.value)
    return CheckOutcome(quantity=check.quantity, expected=expected, source=check.source, passed=passed)
