"""The result of a case, as Python objects and as the JSON that users store."""

import platform
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter

FORMAT = 1
Status = Literal["converged", "unconverged", "singular"]
Verdict = Literal["agrees", "conservative", "unconservative", "differs", "undecided", "no-reference"]


def added_later() -> Any:
    """A key that older documents lack. It is left out while it is None, so that they are written back unchanged."""
    return Field(None, exclude_if=lambda value: value is None)


class Record(BaseModel):
    model_config = ConfigDict(frozen=True)

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(mode="json")

    def to_json(self) -> str:
        return self.model_dump_json(indent=2, ensure_ascii=True)


class LevelValue(Record):
    """`scale` multiplies every element size."""

    scale: float
    unknowns: int
    value: float


class FemValue(Record):
    """The value extrapolated to zero element size, with an absolute uncertainty. A singular quantity has neither.

    `accuracy` is there if the quantity was refined to another one than the result's.
    """

    value: float | None
    uncertainty: float | None
    unit: str
    status: Status
    order: float | None = None
    levels: list[LevelValue] = []
    accuracy: float | None = added_later()


class Comparison(Record):
    """`error` is (formula - FE) / FE; `out_of_range` lists the conditions of validity that the case breaks."""

    id: str
    quantity: str
    value: float | None
    error: float | None
    verdict: Verdict
    in_range: bool
    out_of_range: list[str] = []
    details: dict[str, Any] = {}


class Finding(Record):
    """What the FE solution says about a claim."""

    id: str
    claim: str
    outcome: Literal["confirmed", "refuted", "undecided", "not applicable"]
    evidence: str


class Table(Record):
    id: str
    title: str
    columns: list[str]
    rows: list[list[FemValue | float | int | str | None]]
    note: str = ""


class CheckOutcome(Record):
    """One of the suite's own checks against an outside value."""

    quantity: str
    expected: str
    source: str
    passed: bool


class QuantityInfo(Record):
    label: str
    unit: str
    safe: Literal["high", "low"] | None = None


class FormulaInfo(Record):
    name: str
    equation: str
    source: str
    reading: str
    limits: list[str]


class StudyInfo(Record):
    """What a report needs to know of a study. `units` holds each parameter's, in the order in which they are listed."""

    title: str
    problem: str = ""
    units: dict[str, str] = {}
    quantities: dict[str, QuantityInfo] = {}
    formulas: dict[str, FormulaInfo] = {}


@cache
def _studies_of_the_first_release() -> dict[str, StudyInfo]:
    """Its results did not describe their study, so the descriptions are kept as they were then."""
    kept = Path(__file__).with_name("first_release.json").read_bytes()
    return TypeAdapter(dict[str, StudyInfo]).validate_json(kept)


@cache
def package_versions() -> dict[str, str]:
    versions = {"python": platform.python_version()}
    for name in ("verifem", "numpy", "scipy", "scikit-fem", "gmsh", "cvxopt"):
        try:
            versions[name] = version(name)
        except PackageNotFoundError:
            versions[name] = "unknown"
    return versions


class Result(Record):
    """`fem` holds the quantities that were refined to the asked accuracy, and `secondary` those measured on the way."""

    format: int = FORMAT
    study: str
    name: str
    title: str
    band: float
    accuracy: float
    parameters: dict[str, Any]
    warnings: list[str]
    fem: dict[str, FemValue]
    secondary: dict[str, FemValue] = {}
    formulas: list[Comparison]
    findings: list[Finding] = []
    tables: list[Table] = []
    checks: list[CheckOutcome] = []
    versions: dict[str, str] = Field(default_factory=package_versions)
    model: str | None = added_later()
    about: StudyInfo | None = added_later()

    def reference(self, quantity: str) -> FemValue | None:
        """The FE value of a quantity, whether it is in `fem` or in `secondary`."""
        return self.fem.get(quantity) or self.secondary.get(quantity)

    @property
    def study_info(self) -> StudyInfo:
        """`about`, or what stands in for it in a result that was stored without it."""
        return self.about or _studies_of_the_first_release().get(self.study) or StudyInfo(title=self.study)

    def quantity(self, name: str) -> QuantityInfo:
        """A quantity's label, unit and safe side."""
        found = self.reference(name)
        return self.study_info.quantities.get(name) or QuantityInfo(label=name, unit=found.unit if found else "")


class Failure(Record):
    """A case that gave no result."""

    name: str
    error: str


class Results(Record):
    format: int = FORMAT
    results: list[Result]
    failures: list[Failure]
