"""The rows of the audit, as Python objects and as JSON."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import Field

from validation.core.record import Record
from validation.core.result import Failure, Result
from validation.core.result_data import FORMAT, Comparison, FemValue, package_versions

Status = Literal["reproduced", "differs", "not checkable"]
Cause = Literal["paper", "our reading", "beyond the model", "not solved"]
"""Why a row is not reproduced. Only `paper` is the paper's fault; `our reading` is a doubt about our damaged copy."""

ResultsByCase = Mapping[str, Result]
"""Bundled cases by `study/case`."""


class AuditRow(Record):
    """One number or claim. `computed` is what the paper's own formulas give.

    `difference` is relative: of `computed` from `printed`, or from `fem` where the claim is about the real part.
    """

    id: str
    claim: str
    status: Status
    cause: Cause | None = None
    printed: float | str | None = None
    computed: float | str | None = None
    fem: FemValue | None = None
    unit: str = ""
    difference: float | None = None
    note: str = ""
    table: str | None = None


class PaperAudit(Record):
    """The checked claims of one paper."""

    id: str
    source: str
    rows: list[AuditRow]


class Audit(Record):
    """The checked claims of all papers."""

    format: int = FORMAT
    papers: list[PaperAudit]
    failures: list[Failure] = Field(default_factory=list)
    versions: dict[str, str] = Field(default_factory=package_versions)


@dataclass(frozen=True)
class Paper:
    """A paper whose numbers and claims are checked.

    `cases` names the bundled cases whose FE values `rows` uses. It must do without any that is not solved.
    """

    id: str
    source: str
    cases: Sequence[str]
    rows: Callable[[ResultsByCase], Sequence[AuditRow]]

    @property
    def studies(self) -> set[str]:
        return {case.split("/")[0] for case in self.cases}


def printed_number(
    name: str, claim: str, printed: str, computed: float, cause: Cause = "paper", **more: Any
) -> AuditRow:
    """A printed number is reproduced if the computed one rounds to it.

    >>> printed_number("x", "boundary", "9.9", 9.86).status, printed_number("x", "limit", "5.9", 5.81).status
    ('reproduced', 'differs')
    """
    value, half_digit = float(printed), 0.5 * 10.0 ** -len(printed.partition(".")[2])
    holds = abs(computed - value) <= half_digit * (1 + 1e-9)
    return statement(
        name, claim, holds, cause, printed=value, computed=computed, difference=computed / value - 1, **more
    )


def statement(name: str, claim: str, holds: bool, cause: Cause = "paper", **more: Any) -> AuditRow:
    return AuditRow(
        id=name, claim=claim, status="reproduced" if holds else "differs", cause=None if holds else cause, **more
    )


def unchecked(name: str, claim: str, cause: Cause, note: str, **more: Any) -> AuditRow:
    return AuditRow(id=name, claim=claim, status="not checkable", cause=cause, note=note, **more)


def not_solved(name: str, claim: str, case: str) -> AuditRow:
    return unchecked(name, claim, "not solved", f"It needs the case {case}, which this run did not solve.")


def reference(solved: ResultsByCase, case: str, quantity: str) -> FemValue | None:
    return solved[case].reference(quantity) if case in solved else None


def comparison(result: Result, formula: str, quantity: str) -> Comparison:
    return next(entry for entry in result.formulas if (entry.id, entry.quantity) == (formula, quantity))


def against_fem(
    name: str,
    claim: str,
    solved: ResultsByCase,
    case: str,
    formula: str,
    quantity: str,
    cause: Cause = "paper",
    note: str = "",
) -> AuditRow:
    """The claim that a formula gives a quantity, judged with the case's band."""
    if case not in solved:
        return not_solved(name, claim, case)
    entry, fem = comparison(solved[case], formula, quantity), solved[case].reference(quantity)
    found = {"computed": entry.value, "fem": fem, "difference": entry.error, "unit": fem.unit if fem else ""}
    reason = f", since {entry.reason}" if entry.reason else ""
    note = f"Case {case}, band {100 * solved[case].band:g} %: {entry.verdict}{reason}. {note}".strip()
    if entry.verdict in ("undecided", "no-reference"):
        return unchecked(name, claim, "beyond the model", note, **found)
    return statement(name, claim, entry.verdict == "agrees", cause, note=note, **found)
