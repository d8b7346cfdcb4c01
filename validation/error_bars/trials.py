"""One problem through the ordinary refinement, and the tally over many."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from validation.core.convergence import grid_convergence_index
from validation.core.grid import Grid
from validation.core.refinement import refine
from validation.core.result_data import FemValue
from validation.error_bars.problems import KINDS, draw

LEAST_COVERAGE = 0.95
WIDEST = 10  # times the error, in the median: a bar that covers by being huge says nothing
ACCURACIES = (0.005, 0.02, 0.002)
"""Asked in turn; in 3-D the last would take minutes, and the first stands in for it."""


@dataclass(frozen=True)
class Trial:
    """An FE value with its error bar, beside the true value."""

    kind: str
    found: FemValue
    exact: float | None

    @property
    def error(self) -> float:
        return float("inf") if self.found.value is None or self.exact is None else abs(self.found.value - self.exact)

    @property
    def covered(self) -> bool:
        return self.error <= (self.found.uncertainty or 0)

    @property
    def width(self) -> float:
        """The uncertainty over the true error."""
        return (self.found.uncertainty or 0) / max(self.error, 1e-300)

    @property
    def covered_by_textbook(self) -> bool:
        sizes, values = [level.scale for level in self.found.levels], [level.value for level in self.found.levels]
        try:
            return abs(values[-1] - (self.exact or 0)) <= grid_convergence_index(sizes, values).uncertainty
        except (ArithmeticError, ValueError):
            return False


def run_trial(job: tuple[str, int, int]) -> Trial:
    """Problem `number` of a kind and seed. Of a study's several quantities, each is judged in turn."""
    kind, seed, number = job
    problem = draw(kind, seed, number)
    quantity = problem.quantities[number % len(problem.quantities)]
    accuracy = ACCURACIES[number // len(problem.quantities) % (2 if "point" in kind else 3)]
    found = refine(problem.solver, problem.scales, [quantity], accuracy).values[quantity.id]
    return Trial(kind, found, problem.exact[quantity.id])


def coverage_table(trials: Sequence[Trial], title: str = "Problems with exact answers") -> Grid:
    regular = [trial for trial in trials if trial.exact is not None]
    groups = _by_kind(regular) | {"all": regular}
    rows = [
        [
            kind,
            str(len(group)),
            f"{100 * statistics.mean(trial.covered for trial in group):.1f}",
            f"{statistics.median(trial.width for trial in group):.1f}",
            f"{100 * statistics.median(trial.error / abs(trial.exact or 1) for trial in group):.4f}",
            f"{100 * statistics.mean(trial.covered_by_textbook for trial in group):.1f}",
        ]
        for kind, group in groups.items()
        if group
    ]
    columns = [
        "Problem",
        "Count",
        "Covered [%]",
        "Median uncertainty / error",
        "Median error [%]",
        "Textbook index covers [%]",
    ]
    return Grid(columns, rows, title)


def _by_kind(trials: Sequence[Trial]) -> dict[str, list[Trial]]:
    kinds = [*KINDS, *sorted({trial.kind for trial in trials} - KINDS.keys())]
    return {kind: group for kind in kinds if (group := [trial for trial in trials if trial.kind == kind])}


def singular_table(trials: Sequence[Trial]) -> Grid:
    statuses, singular = ["singular", "unconverged", "converged"], [trial for trial in trials if trial.exact is None]
    rows = [
        [kind, *(str(sum(t.kind == kind and t.found.status == status for t in singular)) for status in statuses)]
        for kind in KINDS
        if any(trial.kind == kind for trial in singular)
    ]
    return Grid(["Problem", *(f"Called {status}" for status in statuses)], rows, "Singular problems")


def shortfalls(trials: Sequence[Trial]) -> list[str]:
    """Which of the suite's three promises about its error bars these trials break."""
    regular = [trial for trial in trials if trial.exact is not None]
    problems = [
        f"the uncertainty covers the error in fewer than {100 * LEAST_COVERAGE:g} % of the problems: {kind}"
        for kind, group in _by_kind(regular).items()
        if statistics.mean(trial.covered for trial in group) < LEAST_COVERAGE
    ]
    if regular and statistics.median(trial.width for trial in regular) > WIDEST:
        problems.append(f"the median uncertainty is more than {WIDEST} times the error")
    if any(trial.exact is None and trial.found.status == "converged" for trial in trials):
        problems.append("a singular problem was called converged")
    return problems
