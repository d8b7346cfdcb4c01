"""What an assessment adds to its results, as Python objects and as JSON."""

from typing import Any

from validation.core.record import Record
from validation.core.result import Results
from validation.core.result_data import Claim, FemValue, Verdict
from validation.sweep.records import Fit


class WorstCase(Record):
    """A solved case within a formula's range. `error` is (formula - FE) / FE, as a fraction.

    `case` repeats it in `verifem.run`. `file` holds the same as a case file, if the assessment has a folder.
    """

    name: str
    error: float
    error_range: list[float] | None
    verdict: Verdict
    value: float
    fem: FemValue
    parameters: dict[str, Any]
    case: dict[str, Any]
    file: str | None


class Rule(Record):
    """Within these limits, and within the domain, no case was found in which the formula does not agree.

    Attributes:
        limits: The least and the largest value of at most three parameters or groups.
        groups: The expression of each group or derived parameter among them.
        cases: How many cases were solved inside the limits.
        searched: How many of those were chosen by the search.
        share: The part of the domain that lies inside the limits.
    """

    limits: dict[str, list[float]]
    groups: dict[str, str]
    cases: int
    searched: int
    share: float


class Assessment(Record):
    """One formula on one quantity, over a domain. The model factor is θ = FE / formula.

    Attributes:
        id, quantity, claim: The formula, the quantity, and what the formula's source claims for it.
        cases: How many drawn cases lie in the formula's range and have an FE value. The statistics rest on them alone.
        mean, cov: The mean of θ, and its coefficient of variation.
        factor_95: The formula times this is safe in 95 % of such cases. Only an estimate with a safe side has one.
        sample_95: The sample's own 95 % fractile. It is given only if θ is far from lognormal.
        searched: How many further cases in its range were chosen by the search.
        lowest, highest: The cases with the lowest and the highest error, drawn or searched.
        error_range: The span of the errors of all those cases, over their model ranges.
        verdict: Over all those cases. There is none for a quantity that the formula does not claim.
        sentence: The verdict in words.
        rule: Where it agrees, if that can be said.
        driver: The parameter or group that explains most of the error.
        notes: What to beware of.
    """

    id: str
    quantity: str
    claim: Claim
    cases: int
    mean: float | None
    cov: float | None
    factor_95: float | None
    sample_95: float | None
    searched: int
    lowest: WorstCase | None
    highest: WorstCase | None
    error_range: list[float] | None
    verdict: Verdict | None
    sentence: str
    rule: Rule | None
    driver: str | None
    notes: list[str]


class DomainInfo(Record):
    """The population that an assessment holds for.

    Attributes:
        name: Of the bundled domain that it starts from, if any.
        varied, fixed: The values of each parameter, in words.
        where: The conditions that every case meets.
        groups: The expression of each dimensionless group.
        refused: The share of the domain that the study refuses. It is no part of the population.
        seed, samples, budget: As they were used.
        candidates: At how many cases the formulas alone were evaluated, to choose those to solve.
        search_finished: False if the budget ended while the search still expected to find worse cases.
    """

    name: str | None
    varied: dict[str, str]
    fixed: dict[str, str]
    where: list[str]
    groups: dict[str, str]
    refused: float
    seed: int
    samples: int
    budget: int
    candidates: int
    search_finished: bool


class AssessmentResult(Results):
    """The whole of `verifem assess --json`. The results are named drawn-1, drawn-2, ... and searched-1, ..."""

    assessments: list[Assessment]
    domain: DomainInfo
    fits: list[Fit]
    solved: int
    reused: int
    warnings: list[str]
