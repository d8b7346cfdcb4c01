"""The parts of a result, as Python objects and as the JSON that users store."""

import platform
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, TypeAdapter

from validation.core.bodies import BodyInfo
from validation.core.record import Record, added_later
from validation.core.sketch import View

FORMAT = 1
Status = Literal["converged", "unconverged", "singular"]
Origin = Literal["given", "derived", "default"]
Claim = Literal["estimate", "rating", "none"]
"""What a source claims: the physical quantity, a nominal value for use with its own allowables, or nothing."""
Verdict = Literal["agrees", "conservative", "unconservative", "differs", "undecided", "no-reference"]


class LevelValue(Record):
    """A quantity's value on one mesh, which has `unknowns` degrees of freedom.

    `scale` multiplies every element size.
    """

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
    """One formula's value for one quantity, judged against the FE value.

    `error` is (formula - FE) / FE; `out_of_range` lists the conditions of validity that the case breaks.

    `error_range` is the error over the FE value's `bounds`. `reason` says why a verdict is undecided, or that the
    formula has the opposite sign. Only a formula whose `claim` is an estimate can be safe or unsafe. `caveat` says what
    in the formula is ours, or unsure.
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
    claim: Claim | None = added_later()
    caveat: str = added_later("")


class Finding(Record):
    """What the FE solution says about a claim."""

    id: str
    claim: str
    outcome: Literal["confirmed", "refuted", "undecided", "not applicable"]
    evidence: str


class Table(Record):
    """A study's own table."""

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
    """What a report needs to know of a quantity."""

    label: str
    unit: str
    safe: Literal["high", "low"] | None = None


class FormulaInfo(Record):
    """What a report needs to know of a formula.

    `math` holds the equations in LaTeX. The formula is compared with the `unclaimed` quantities only by us.
    """

    name: str
    equation: str
    source: str
    reading: str
    limits: list[str]
    math: list[str] = added_later([])
    remark: str = added_later("")
    unclaimed: list[str] = added_later([])


class StudyInfo(Record):
    """What a report needs to know of a study.

    `units` and `meanings` hold each parameter's, in the order in which they are listed. `symbols` gives the meaning of
    each that the equations use, in LaTeX. The `typical_cases` stand for the study in a summary.
    """

    title: str
    problem: str = ""
    units: dict[str, str] = {}
    quantities: dict[str, QuantityInfo] = {}
    formulas: dict[str, FormulaInfo] = {}
    meanings: dict[str, str] = added_later({})
    symbols: dict[str, str] = added_later({})
    typical_cases: list[str] = added_later([])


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


class ResultData(Record):
    """The data of one case's result. The fields are the keys of its JSON.

    Attributes:
        format: The version of the JSON format.
        study, name, title: Of the case.
        band: The tolerance: the relative error of a formula that still counts as agreement.
        accuracy: The target for the relative discretisation uncertainty of the FE values.
        parameters: Every input, in the suite's units.
        warnings: What to beware of.
        fem: The quantities that were refined to that accuracy.
        secondary: Those that were measured on the way.
        formulas: One comparison for each formula and quantity.
        findings, tables, checks: A paper's claims tested, the study's own tables, and outside values checked.
        versions: Of verifem, Python and the numerical libraries.
        idealisations: Whether the other defensible models of the part were solved.
        required_yield_stress: The answer holds for a part with at least this yield stress [MPa].
        body_stresses: The largest von Mises stress in each elastic body.
        model: The FE model in words.
        about: The study's own description, so that a report needs nothing else.
        origins: Where each parameter's value came from.
        sketch: The outlines of the model that was solved.
        bodies: The material of each, and the geometry that was read.
        unbounded_stress_at: The singular places, at which no yield stress is enough.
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
    origins: dict[str, Origin] = added_later({})
    sketch: list[View] = added_later([])
    bodies: list[BodyInfo] = added_later([])
    unbounded_stress_at: list[str] = added_later([])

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

    def formula_name(self, formula_id: str) -> str:
        known = self.study_info.formulas.get(formula_id)
        return known.name if known else formula_id
