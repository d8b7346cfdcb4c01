"""Runs an assessment: the drawn cases first, then rounds of searched ones until the budget or the search ends."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from validation.assessment.branches import add_narrow_branches
from validation.assessment.candidates import Candidates
from validation.assessment.outlook import add_faces
from validation.assessment.population import Population
from validation.assessment.presentation import Presentation
from validation.assessment.sample import Sample, draw_sample
from validation.assessment.search import Memory, Search
from validation.assessment.settings import DomainSettings
from validation.assessment.solving import Solves
from validation.assessment.surrogate import Landscape
from validation.core.errors import InputError
from validation.core.result import Result
from validation.sweep.engine import Progress, plan_solver

DRAWN, SEARCHED = "drawn", "searched"


@dataclass(frozen=True, eq=False)
class Prepared:
    """An assessment that has been read and checked, with nothing solved yet."""

    population: Population
    sample: Sample
    presentation: Presentation

    @property
    def budget(self) -> int:
        return self.population.settings.options.solves


@dataclass(frozen=True, eq=False)
class Campaign:
    """All that an assessment solved, and the last state of its search. `rows` has each case's among the candidates."""

    prepared: Prepared
    solves: Solves
    candidates: Candidates
    rows: dict[str, int]
    search: Search

    @property
    def results(self) -> list[Result]:
        return [case.result for case in self.solves.cases.values()]


def prepare(settings: DomainSettings) -> Prepared:
    """Raises InputError for whatever would spoil the assessment."""
    file = settings.file
    if not file.study.formulas and not file.formulas:
        raise InputError(f"{file.source}: formula: is missing; add a [[formula]] to assess")
    population = Population(settings)
    presentation = Presentation(population)
    sample = draw_sample(population)
    for formula in file.formulas:
        if (drawn := min(len(sample.drawn), settings.options.solves)) <= len(formula.start):
            raise InputError(
                f"{file.source}: formula {formula.id!r}: fit: {len(formula.start)} coefficient(s) need at least "
                f"{len(formula.start) + 1} drawn cases, and there are {drawn}; raise samples"
            )
    return Prepared(population, sample, presentation)


def run_campaign(
    prepared: Prepared,
    out: Path | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = lambda name, outcome: None,
    notify: Callable[[str], None] = lambda message: None,
) -> Campaign:
    """FE results are stored under `out`, and reused from there."""
    population, seed = prepared.population, prepared.population.settings.options.seed
    drawn = {f"{DRAWN}-{n}": member.changes for n, member in enumerate(prepared.sample.drawn[: prepared.budget], 1)}
    with plan_solver(out, jobs, scheduler, progress, notify) as solve_plan:
        solves = Solves(population.file, solve_plan)
        solves.solve(drawn)
        solves.fit()
        notify("Evaluating the formulas over the domain.")
        landscape = _landscape(prepared, solves)
        candidates = landscape.candidates
        rows = {name: row for name, changes in drawn.items() if (row := candidates.row_of(changes)) is not None}
        memory = Memory()
        for number in itertools.count():
            outcomes = {row: solves.cases[name].result if name in solves.cases else None for name, row in rows.items()}
            search = Search(landscape, outcomes, memory, np.random.default_rng([seed, number]))
            left = prepared.budget - len(rows) if solves.cases else 0
            chosen = list(itertools.islice(search.next_cases(at_any_promise=not number), left))
            if not chosen:
                break
            named = {f"{SEARCHED}-{n}": row for n, row in enumerate(chosen, len(rows) - len(drawn) + 1)}
            solves.solve({name: candidates.changes[row] for name, row in named.items()})
            rows |= named
        search.settle()
    return Campaign(prepared, solves, candidates, rows, search)


def _landscape(prepared: Prepared, solves: Solves) -> Landscape:
    file, rng = solves.file, np.random.default_rng(prepared.population.settings.options.seed)
    candidates = Candidates(prepared.population, [*file.study.formulas, *(one.declared for one in file.formulas)])
    candidates.add(prepared.sample.members, weight=1)
    add_faces(candidates, rng)
    add_narrow_branches(candidates, file, prepared.sample.members, rng)
    return Landscape(candidates)
