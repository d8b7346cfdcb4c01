"""What a sweep adds to its results, as Python objects and as JSON. Errors are fractions, (formula - FE) / FE."""

from typing import Any

from pydantic import Field

from validation.core.record import Record, added_later
from validation.core.result import Results
from validation.core.result_data import Claim, FemValue, Verdict


class CaseError(Record):
    """A formula's error in one case. `parameters` are those that the sweep varies, and the axes of its [map]."""

    name: str
    parameters: dict[str, Any]
    error: float
    verdict: Verdict
    in_range: bool
    fem: FemValue
    error_range: list[float] | None = added_later()


class AgreeingRange(Record):
    """Every solved case within these limits agrees. A number has [least, most]; anything else lists its values.

    Scattered cases leave the corners of the box unsampled, and a formula may well fail there.
    """

    limits: dict[str, list[Any]]
    cases: int
    corners_sampled: bool


class Summary(Record):
    """One formula and quantity over a sweep. Extremes are those of the cases' error ranges.

    With no safe side, the worst case is that with the largest error. Only an estimate has a worst case.
    """

    id: str
    quantity: str
    cases: int
    out_of_range: int
    verdicts: dict[str, int]
    lowest: CaseError | None
    highest: CaseError | None
    worst_unsafe: CaseError | None
    worst_unsafe_in_range: CaseError | None
    agreeing_range: AgreeingRange | None
    claim: Claim | None = added_later()


class Misfit(Record):
    """A fitted formula's errors over some cases.

    `max_error` is the largest in size, and `max_uncertainty` the largest relative uncertainty of the FE values.

    `max_error_over_range` is the largest against any model of the part.
    """

    cases: int
    max_error: float
    rms_error: float
    max_uncertainty: float
    max_error_over_range: float | None = added_later()


class SafeVariant(Record):
    """The fitted formula times `factor` is on the safe side of every case's model range and uncertainty."""

    id: str
    factor: float
    expression: str
    max_error: float


class Fit(Record):
    """The coefficients come from the training cases alone. `problem` says why there are none."""

    id: str
    quantity: str
    coefficients: dict[str, float] = Field(default_factory=dict)
    expression: str | None = None
    training: Misfit | None = None
    held_out: Misfit | None = None
    held_out_cases: list[str] = Field(default_factory=list)
    safe: SafeVariant | None = None
    warnings: list[str] = Field(default_factory=list)
    problem: str | None = None


class Least(Record):
    """The case with the least FE value of a quantity. The error bars of the `tied` cases reach down to its own."""

    quantity: str
    name: str
    parameters: dict[str, Any]
    fem: FemValue
    tied: list[str]


class Overview(Record):
    """What a sweep found over all its cases.

    `solved` and `reused` count the FE results that were computed in this run and taken from the store.
    """

    summaries: list[Summary]
    fits: list[Fit]
    solved: int
    reused: int
    warnings: list[str]
    least: list[Least] | None = added_later()


class SweepResult(Overview, Results):
    """The whole of `verifem sweep --json`."""
