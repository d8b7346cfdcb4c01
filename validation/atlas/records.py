"""The atlas as Python objects, and as the JSON of `verifem atlas --json`."""

from typing import Literal

from validation.assessment.records import Assessment, DomainInfo
from validation.core.record import Record
from validation.core.result_data import FORMAT, QuantityInfo, Verdict
from validation.core.result_table import capitalised

Grade = Literal["unsafe", "low in places", "high in places", "differs", "undecided", "conservative", "agrees"]
"""A verdict of the atlas; the worst comes first."""


class Line(Record):
    """One formula on one quantity, over one domain. Errors are (formula - FE) / FE, as fractions.

    Attributes:
        domain: The name of an `AtlasDomain`.
        quantity: What is judged.
        assessment: As `verifem assess` gives it.
        bias, scatter: The mean and the standard deviation of the errors of the drawn cases in its range.
        drawn, searched: How many such cases have each verdict.
        far_off: How many drawn ones are off by more than twice the band on the unsafe side, for every model.
        grade: Over all of them.
        rough: In how many cases FE's own error bar is wider than the band.
        worst_of_the_rest: The lowest and the highest error without those. It is empty if no case is left.
    """

    domain: str
    quantity: QuantityInfo
    assessment: Assessment
    bias: float | None
    scatter: float | None
    drawn: dict[Verdict, int]
    searched: dict[Verdict, int]
    far_off: int
    grade: Grade
    rough: int
    worst_of_the_rest: list[float]

    @property
    def cases(self) -> int:
        return self.assessment.cases + self.assessment.searched

    @property
    def undecided(self) -> int:
        return self.drawn.get("undecided", 0) + self.searched.get("undecided", 0)

    @property
    def worst(self) -> tuple[float, float]:
        """The lowest and the highest error."""
        lowest, highest = self.assessment.lowest, self.assessment.highest
        assert lowest and highest  # noqa: PT018 - a line has a judged case
        return lowest.error, highest.error


class AtlasFormula(Record):
    """All that the atlas says of one formula.

    Attributes:
        sheet: The name of its data sheet's files.
        subject, part: The name of its study or template, and that one's title.
        id, name: Of the formula.
        of_a_paper: Whether it is from one of the five papers.
        lines: Those of its main quantity come first, and among them that of its own domain.
        caveat: What in it is ours or unsure.
        reason: Why it has no lines, if so.
    """

    sheet: str
    subject: str
    part: str
    id: str
    name: str
    of_a_paper: bool
    lines: list[Line]
    caveat: str
    reason: str

    @property
    def main_lines(self) -> list[Line]:
        """Those of its main quantity."""
        return [line for line in self.lines if line.assessment.quantity == self.lines[0].assessment.quantity]


class AtlasDomain(Record):
    """One population of parts.

    Attributes:
        name, label: Of its files, and for people.
        subject: The name of its study or template.
        population: What varies in it.
        cases, failed: How many were tried, and how many of those gave no FE value.
        made_by: The versions that solved them.
    """

    name: str
    label: str
    subject: str
    population: DomainInfo
    cases: int
    failed: int
    made_by: list[str]

    @property
    def title(self) -> str:
        return capitalised(self.label)


class Atlas(Record):
    """The five papers' formulas come first."""

    format: int = FORMAT
    band: float
    formulas: list[AtlasFormula]
    domains: dict[str, AtlasDomain]

    def formula(self, subject: str, id: str) -> AtlasFormula:
        return next(one for one in self.formulas if (one.subject, one.id) == (subject, id))
