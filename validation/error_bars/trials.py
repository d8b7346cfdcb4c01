"""One problem through the ordinary refinement, and the tally over many."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from validation.core.convergence import grid_convergence_index
from validation.core.refinement import refine
from validation.core.result import FemValue
from validation.error_bars.problems import KINDS, draw
from validation.report.tables import Grid

ACCURACIES = (0.005, 0.02, 0.002)
"""Asked in turn; in space the last would take minutes, and the first stands in for it."""


@dataclass(frozen=True)
class Trial:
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


def coverage_table(trials: Sequence[Trial]) -> Grid:
    regular = [trial for trial in trials if trial.exact is not None]
    groups = {kind: [trial for trial in regular if trial.kind == kind] for kind in KINDS} | {"all": regular}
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
    return Grid(columns, rows, "Problems with exact answers")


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
    broken = {
        "the uncertainty covers the error in fewer than 95 % of the problems": statistics.mean(
            t.covered for t in regular
        )
        < 0.95,
        "the median uncertainty is more than 10 times the error": statistics.median(t.width for t in regular) > 10,
        "a singular problem was called converged": any(
            t.exact is None and t.found.status == "converged" for t in trials
        ),
    }
    return [promise for promise, is_broken in broken.items() if is_broken]
