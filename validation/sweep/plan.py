"""A sweep, read and checked before anything is solved. What would spoil every case is refused here."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from validation.core.errors import InputError
from validation.core.result import Failure
from validation.inputs.case import Case, CaseFile, CaseInput, has_stand_in, worded
from validation.inputs.case_rows import CaseRow, CaseRows
from validation.loading import load_case_file
from validation.sweep.axes import MapAxes
from validation.sweep.sampling import sampled_rows


@dataclass(frozen=True)
class Plan:
    """A sweep that has been read and checked."""

    file: CaseFile
    rows: CaseRows
    axes: MapAxes
    warnings: Sequence[str]

    def cases(self) -> Iterator[Case | Failure]:
        """In order, each case or the reason why its row is bad."""
        width = len(str(self.rows.count))
        for number, row in enumerate(self.rows.each(), start=1):
            yield self._case(row, row.name or f"case-{number:0{width}}")

    def _case(self, row: CaseRow, name: str) -> Case | Failure:
        if row.problem:
            return Failure(name=name, error=f"{row.place}: {row.problem}")
        given = self.file.study.parameters.merged(self.file.settings.parameters, row.changes)
        changes = {"parameters": given, "title": row.place, "check": [], "measurement": []}
        try:
            file = replace(self.file, settings=self.file.settings.model_copy(update=changes))
            return replace(file, name=name, source=row.place).case()
        except InputError as error:
            return Failure(name=name, error=str(error))
        except (ArithmeticError, RuntimeError) as error:  # a study's own geometry checks, on absurd values
            return Failure(name=name, error=f"{row.place}: {error}")


def load_plan(case: CaseInput, table: Path | None = None, formulas: Sequence[Mapping[str, Any]] = ()) -> Plan:
    file = load_case_file(case, formulas)
    if table is None:
        rows = sampled_rows(file)
    else:
        from validation.inputs.case_table import table_rows

        rows = table_rows(table, file.study.parameters)
    check_fixed_parameters(file, rows.names)
    for formula in file.formulas:
        if rows.count <= len(formula.start):
            raise InputError(
                f"{file.source}: formula {formula.id!r}: fit: {len(formula.start)} coefficient(s) need at least "
                f"{len(formula.start) + 1} cases, one of them held out, and the sweep has {rows.count}; add cases"
            )
    notes = {
        "The domain belongs to `verifem assess`, and a sweep ignores it.": file.settings.has_domain,
        "--table takes the place of [sweep], which is ignored.": table is not None and bool(file.settings.sweep),
        "[[check]] describes one case, and a sweep ignores it.": bool(file.settings.check),
        "[[measurement]] describes one case, and a sweep ignores it.": bool(file.settings.measurement),
    }
    plan = Plan(file, rows, MapAxes(file), [*(note for note, applies in notes.items() if applies), *rows.warnings])
    if table is None:
        _check_some_case_is_valid(plan)
    return plan


def first_case(file: CaseFile) -> Case:
    """To be drawn: the file's own case, with whatever only its sweep gives taken from the first row of that."""
    if file.settings.sweep:
        given = file.study.parameters.merged(next(sampled_rows(file).each()).changes, file.settings.parameters)
        file = replace(file, settings=file.settings.model_copy(update={"parameters": given}))
    return file.case(to_solve=False)


def check_fixed_parameters(file: CaseFile, swept: Sequence[str]) -> None:
    """Conditions between parameters depend on the swept values, so they are left to each case."""
    model = file.study.parameters
    fixed = {name: value for name, value in file.settings.parameters.items() if name not in swept}
    try:
        model.model_validate(fixed, context={"folder": file.folder})
    except ValidationError as error:
        problems = [problem for problem in error.errors() if problem["loc"] and problem["loc"][0] not in swept]
        problems = [problem for problem in problems if not has_stand_in(problem, model, swept)]
        if problems:
            raise InputError(worded(problems, model, file.source)) from error


def _check_some_case_is_valid(plan: Plan) -> None:
    first = ""
    for case in plan.cases():
        if isinstance(case, Case):
            return
        first = first or case.error
    raise InputError(f"{plan.file.source}: sweep: no case is valid. The first is {first}")
