"""One case from its parameters to its result."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from pydantic import Field

from validation.core.refinement import Progress, Refined, refine
from validation.core.result import CheckOutcome, FemValue, Finding, Record, Result, Table
from validation.core.study import FollowUp, Level
from validation.core.verdicts import compare
from validation.inputs.case import Case, Check


class Reference(Record):
    """All that the FE model contributes to a result. It depends on neither the formulas nor the band."""

    values: dict[str, FemValue] = Field(default_factory=dict)
    warnings: list[str] = Field(default_factory=list)
    findings: list[Finding] = Field(default_factory=list)
    tables: list[Table] = Field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Outcome:
    result: Result
    finest: Level | None


def run_case(case: Case, fem: bool = True, progress: Progress | None = None) -> Outcome:
    if not fem:
        return Outcome(build_result(case, Reference(tables=list(case.study.tables(case.parameters, None)))), None)
    reference, finest = solve_reference(case, progress)
    return Outcome(build_result(case, reference), finest)


def solve_reference(case: Case, progress: Progress | None = None) -> tuple[Reference, Level | None]:
    if not case.study.scales(case.parameters):
        return Reference(tables=list(case.study.tables(case.parameters, None))), None
    study, refined = case.study, _refine(case, progress)
    reference = Reference(
        values=refined.values,
        warnings=refined.warnings,
        findings=list(study.findings(case.parameters, refined.finest, refined.values)),
        tables=[*refined.finest.tables, *study.tables(case.parameters, _follow_up(case, progress))],
    )
    return reference, refined.finest


def build_result(case: Case, reference: Reference) -> Result:
    study, settings, values = case.study, case.settings, reference.values
    formulas = [*study.formulas, *(formula.declared for formula in case.formulas)]
    return Result(
        study=study.name,
        name=case.name,
        title=settings.title or case.name,
        band=settings.band,
        accuracy=settings.accuracy,
        parameters=case.parameters.model_dump(mode="json", exclude_none=True),
        warnings=[*study.warnings(case.parameters), *reference.warnings],
        fem={name: value for name, value in values.items() if not study.quantity(name).secondary},
        secondary={name: value for name, value in values.items() if study.quantity(name).secondary},
        formulas=compare(study, formulas, case.parameters, values, settings.band),
        findings=reference.findings,
        tables=reference.tables,
        checks=[_checked(check, values.get(check.quantity)) for check in settings.check] if values else [],
        model=study.model(case.parameters) if values else None,
        about=study.info,
    )


def _refine(case: Case, progress: Progress | None, only: str | None = None) -> Refined:
    study, parameters = case.study, case.parameters
    quantities = study.quantities if only is None else [replace(study.quantity(only), secondary=False)]
    quantities = [replace(q, accuracy=case.eased_accuracies.get(q.id, q.accuracy)) for q in quantities]
    return refine(study.solver(parameters), study.scales(parameters), quantities, case.settings.accuracy, progress)


def _follow_up(case: Case, progress: Progress | None) -> FollowUp:
    def solve(changes: Mapping[str, Any], quantity: str) -> FemValue:
        return _refine(case.changed(changes), progress, quantity).values[quantity]

    return solve


def _checked(check: Check, found: FemValue | None) -> CheckOutcome:
    passed = found is not None and found.status == check.status
    expected: str = check.status
    if check.value is not None:
        expected = f"{check.value:g} within {100 * check.tolerance:g} %"
        value = None if found is None else found.value
        passed = passed and value is not None and abs(value - check.value) <= check.tolerance * abs(check.value)
    return CheckOutcome(quantity=check.quantity, expected=expected, source=check.source, passed=passed)
