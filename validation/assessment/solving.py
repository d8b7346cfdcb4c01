"""Solves the cases of an assessment with the engine of a sweep, a few at a time."""

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any

from validation.assessment.population import in_words
from validation.core.result import Failure
from validation.inputs.case import CaseFile
from validation.inputs.case_rows import CaseRow, CaseRows
from validation.inputs.user_formulas import UserFormula
from validation.sweep.axes import MapAxes
from validation.sweep.engine import PlanSolver
from validation.sweep.fitted import SweptCase, fit_formulas
from validation.sweep.plan import Plan
from validation.sweep.records import Fit
from validation.sweep.spool import Spool

Named = Mapping[str, Mapping[str, Any]]
"""By the name of each case, the parameters that the domain gives it."""


def plan_of(file: CaseFile, cases: Named) -> Plan:
    rows = [CaseRow(in_words(changes), changes, name) for name, changes in cases.items()]
    return Plan(file, CaseRows([], len(rows), lambda: iter(rows)), MapAxes(file), [])


class Solves:
    """All that was solved so far. `file` holds the fitted coefficients, once there are any."""

    def __init__(self, file: CaseFile, solve_plan: PlanSolver) -> None:
        self.file, self._solve_plan = file, solve_plan
        self.cases: dict[str, SweptCase] = {}
        self.failures: list[Failure] = []
        self.fits: list[Fit] = []
        self.counts: Counter[str] = Counter()

    def solve(self, cases: Named) -> None:
        with closing(Spool[SweptCase](len(cases))) as solved, closing(Spool[Failure](len(cases))) as failures:
            self.counts += self._solve_plan(plan_of(self.file, cases), solved, failures)
            self.cases |= {case.result.name: case for case in solved}
            self.failures += failures

    def fit(self) -> None:
        """Coefficients are fitted to the cases so far, and then stay. A formula whose fit fails is dropped."""
        with closing(Spool[SweptCase](len(self.cases))) as solved:
            for index, case in enumerate(self.cases.values()):
                solved[index] = case
            self.fits = fit_formulas(self.file.formulas, solved, never_unsafe=False)
            self.cases = {case.result.name: case for case in solved}
        self.file = replace(self.file, formulas=_with_coefficients(self.file, self.fits))


def _with_coefficients(file: CaseFile, fits: Sequence[Fit]) -> list[UserFormula]:
    fitted = {fit.id: fit.coefficients for fit in fits}
    return [
        UserFormula(formula.settings.model_copy(update={"fit": fitted[formula.id]}), file.study, formula.groups)
        if formula.start
        else formula
        for formula in file.formulas
        if fitted.get(formula.id, True)
    ]
