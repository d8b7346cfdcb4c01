"""The result of a case, as Python objects and as the JSON that users store."""

import platform
from collections.abc import Callable
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, model_serializer

FORMAT = 1
Status = Literal["converged", "unconverged", "singular"]
Verdict = Literal["agrees", "conservative", "unconservative", "differs", "undecided", "no-reference"]


def added_later(default: Any = None) -> Any:
    """A key that older documents lack. Unless it was set it is left out, so that they are written back unchanged."""
    return Field(default, json_schema_extra={"added_later": True})


class Record(BaseModel):
    model_config = ConfigDict(frozen=True)

    @model_serializer(mode="wrap")
    def _without_unset_later_keys(self, serialize: Callable[[Any], dict[str, Any]]) -> dict[str, Any]:
        fields = type(self).model_fields
        unset = [name for name in fields.keys() - self.model_fields_set if fields[name].json_schema_extra]
        return {name: value for name, value in serialize(self).items() if name not in unset}

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(mode="json")

    def to_json(self) -> str:
        return self.model_dump_json(indent=2, ensure_ascii=True)


class LevelValue(Record):
    """`scale` multiplies every element size."""

    scale: float
    unknowns: int
    value: float


class IdealisedValue(Record):
    """A quantity by another defensible model of the part. It has no value if that model could not be solved.

    `uncertainty` is that of its ratio to the case's own model. Stating `settled_by` rules the other model out.
    """

    name: str
    value: float | None
    uncertainty: float | None
    settled_by: str = ""


class FemValue(Record):
    """The value extrapolated to zero element size, with an absolute uncertainty. A singular quantity has neither.

    `model_range` spans the value and those of the `idealisations`, with their own uncertainties.
    `accuracy` is given if the quantity was refined to another one than the result's.
    """

    value: float | None
    uncertainty: float | None
    unit: str
    status: Status
    order: float | None = None
    levels: list[LevelValue] = []
    accuracy: float | None = added_later()
    model_range: list[float] | None = added_later()
    idealisations: list[IdealisedValue] = added_later([])

    @property
    def bounds(self) -> tuple[float, float] | None:
        """Where the real part's value lies: the model range, with the mesh's uncertainty added."""
        if self.value is None or self.uncertainty is None:
            return None
        low, high = self.model_range or (self.value, self.value)
        return low - self.uncertainty, high + self.uncertainty


class Comparison(Record):
    """`error` is (formula - FE) / FE; `out_of_range` lists the conditions of validity that the case breaks.

    `error_range` is the error over the FE value's `bounds`. `reason` says why a verdict is undecided.
    """

    id: str
    quantity: str
    value: float | None
    error: float | None
    verdict: Verdict
    in_range: bool
    out_of_range: list[str] = []
    details: dict[str, Any] = {}
    error_range: list[float] | None = added_later()
    reason: str | None = added_later()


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


class BodyStress(Record):
    """A body's largest von Mises stress, away from singular points, on the finest mesh. It has no error bar."""

    body: str
    von_mises: float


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
    """`fem` holds the quantities that were refined to the asked accuracy, and `secondary` those measured on the way.

    `idealisations` says whether the other models of the part were solved. The answer holds for a part whose yield
    stress [MPa] is at least `required_yield_stress`.
    """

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
    idealisations: bool | None = added_later()
    required_yield_stress: float | None = added_later()
    body_stresses: list[BodyStress] = added_later([])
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
