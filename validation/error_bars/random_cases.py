"""Seeded random cases of every study, in their own models: do they solve, and converge at the default accuracy?"""

import statistics
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from validation.core.errors import InputError
from validation.core.grid import Grid
from validation.core.study import Domain
from validation.inputs.case import Case
from validation.loading import load_case
from validation.runner import run_case
from validation.studies import all_studies, get_study

PLANE_CASES, SOLID_CASES = 40, 10
LEAST_CONVERGED = 0.98
_DRAWS = 50  # in a row that the study may refuse, such as teeth that come out pointed

CaseKey = tuple[str, int, int]
"""A family's name, a seed, and the case's number."""


@dataclass(frozen=True)
class Attempt:
    """The outcome of one random case.

    `failure` says why there is no result; `unconverged` names the quantities that missed their accuracy.

    A quantity that the model knows to be unbounded, as the pressure on a sharp tip is, misses nothing.
    """

    key: CaseKey
    unlike: bool = False
    unconverged: Sequence[str] = ()
    failure: str = ""

    @property
    def converged(self) -> bool:
        return not self.failure and not self.unconverged


def families() -> dict[str, tuple[str, Domain]]:
    """By name, each with its study."""
    return {family.name: (study.name, family) for study in all_studies() for family in study.random_cases}


def keys_of(seed: int, studies: Sequence[str], count: Callable[[Domain], int]) -> list[CaseKey]:
    """The first `count` cases of each family. The solid ones come first, since they take longest."""
    chosen = [family for study, family in families().values() if study in studies]
    ordered = sorted(chosen, key=lambda family: not family.solid)
    return [(family.name, seed, number) for family in ordered for number in range(count(family))]


def case_keys(seed: int, studies: Sequence[str]) -> list[CaseKey]:
    return keys_of(seed, studies, lambda family: SOLID_CASES if family.solid else PLANE_CASES)


def draw_case(key: CaseKey) -> Case:
    name, seed, number = key
    study, family = families()[name]
    rng = np.random.default_rng([seed, zlib.crc32(name.encode()), number])
    for _ in range(_DRAWS):
        tables = family.draw(rng) if get_study(study).own_tables else {"parameters": family.draw(rng)}
        try:
            return load_case({"study": study, **tables, "idealisations": False})
        except InputError as error:
            refusal = error
    raise refusal


def attempt(key: CaseKey) -> Attempt:
    case = draw_case(key)
    outcome = run_case(case)
    unbounded = outcome.finest.unbounded if outcome.finest else ()
    bounded = {name: found for name, found in outcome.result.fem.items() if name not in unbounded}
    missed = [name for name, found in bounded.items() if found.status != "converged"]
    unlike = case.parameters.material != case.parameters.material_2
    return Attempt(key, unlike, missed)


def robustness_table(attempts: Sequence[Attempt]) -> Grid:
    groups = {name: [one for one in attempts if one.key[0] == name] for name in families()} | {"all": list(attempts)}
    rows = [
        [
            name,
            str(len(group)),
            str(sum(one.unlike for one in group)),
            str(sum(bool(one.failure) for one in group)),
            f"{100 * statistics.mean(one.converged for one in group):.1f}",
        ]
        for name, group in groups.items()
        if group
    ]
    columns = ["Family", "Cases", "Of unlike materials", "Failed", "Converged [%]"]
    missed = [f"{a.key[0]} {a.key[2]} ({', '.join(a.unconverged)})" for a in attempts if a.unconverged]
    note = f"Not converged: {'; '.join(sorted(missed))}." if missed else ""
    return Grid(columns, rows, "Random cases at the default accuracy", note)


def robustness_shortfalls(attempts: Sequence[Attempt]) -> list[str]:
    problems = [f"{one.key[0]} number {one.key[2]} gave no result: {one.failure}" for one in attempts if one.failure]
    if attempts and statistics.mean(one.converged for one in attempts) < LEAST_CONVERGED:
        problems.append(f"fewer than {100 * LEAST_CONVERGED:g} % of the random cases converge")
    return problems
