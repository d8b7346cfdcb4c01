"""What a formula's data sheet says, before it gets a format."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from validation.assessment.engine import Campaign, all_formulas
from validation.assessment.model_factor import FEWEST_CASES
from validation.assessment.population import derived_parameters
from validation.assessment.records import Assessment, AssessmentResult, DomainInfo, WorstCase
from validation.assessment.wording import rule_sentence
from validation.core.digits import end_percent, measured, percent, plain
from validation.core.grid import Grid
from validation.core.parameters import Parameters
from validation.core.result_table import VERDICT_WORDS, short_name
from validation.core.study import Formula
from validation.inputs.case import CaseFile
from validation.inputs.expressions import Expression
from validation.inputs.user_formulas import UserFormula
from validation.report.files import slug

CLAIMS = {
    "estimate": "It estimates the {quantity}.",
    "rating": "It is a rating: a nominal value of the {quantity}, for use with its own allowables. Those absorb its "
    "bias, but not its scatter.",
}


@dataclass(frozen=True)
class Sheet:
    """`math` is in LaTeX; a formula with none has only its `equation`.

    `facts` and `remarks` are paragraphs, each under a word. They stand before and after the figures.
    """

    name: str
    title: str
    verdict: str
    is_alarming: bool
    math: Sequence[str]
    equation: str
    symbols: Sequence[tuple[str, str]]
    facts: Sequence[tuple[str, str]]
    table: Grid
    remarks: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Equations:
    """A formula as a sheet shows it: in LaTeX if it has `math`, and else as `text`."""

    formula: Formula[Any]
    math: Sequence[str]
    text: str
    symbols: Sequence[tuple[str, str]]


def equations_of(file: CaseFile, formula_id: str) -> Equations:
    formula = next(one for one in all_formulas(file) if one.id == formula_id)
    if own := next((one for one in file.formulas if one.id == formula_id), None):
        return Equations(formula, _typeset(own, file.study.parameters), own.written_out(own.start), [])
    symbols = [pair for pair in file.study.symbols.items() if _is_used(pair[0], formula.math)]
    return Equations(formula, formula.math, formula.equation, symbols)


def left_out(file: CaseFile) -> str:
    model = " Only one model of each part was solved." * (not file.settings.idealisations)
    return f"The FE model leaves out {file.study.leaves_out or 'all that its study does not describe'}.{model}"


def data_sheets(campaign: Campaign, result: AssessmentResult) -> list[tuple[Sheet, Assessment]]:
    """One for each assessment that has a verdict. Their names differ even where the formulas' ids look alike."""
    sheets: dict[str, tuple[Sheet, Assessment]] = {}
    for found in result.assessments:
        if found.verdict not in (None, "no-reference"):
            name = slug(*(part.encode("ascii", "ignore").decode() for part in (found.id, found.quantity))) or "formula"
            name += f"-{len(sheets) + 1}" * (name.casefold() in sheets)
            sheets[name.casefold()] = _sheet(campaign, result, found, name), found
    return list(sheets.values())


def _sheet(campaign: Campaign, result: AssessmentResult, found: Assessment, name: str) -> Sheet:
    file, first = campaign.solves.file, result.results[0]
    written, quantity = equations_of(file, found.id), short_name(first.quantity(found.quantity))
    formula = written.formula
    return Sheet(
        name=name,
        title=f"{formula.name}: {quantity}",
        verdict=found.sentence,
        is_alarming=found.verdict == "unconservative",
        math=written.math,
        equation=written.text,
        symbols=written.symbols,
        facts=[
            ("Source", source_of(formula)),
            ("Claim", CLAIMS[found.claim].format(quantity=quantity)),
            (
                "Range",
                "; ".join(limit.text for limit in formula.limits if limit.bears_on(found.quantity))
                or "None is stated.",
            ),
            ("Population", population_in_words(result.domain)),
            ("Statistics", _statistics(found, file.study.quantity(found.quantity).safe)),
            ("Rule", rule_sentence(found.rule, file.settings.band, campaign.prepared.presentation.unit)),
        ],
        table=_worst_cases(found, first.quantity(found.quantity).unit),
        remarks=[
            *((side, varied_in(case, result.domain)) for side, case in _extremes(found)),
            ("Left out", left_out(file)),
            *(("Note", note) for note in [*found.notes, *_of_the_search(result)]),
        ],
    )


def _is_used(symbols: str, math: Sequence[str]) -> bool:
    """A key may list several symbols. A letter inside a command, a longer name or a subscript does not count."""
    patterns = [
        rf"(?<![\\A-Za-z_])(?<!_{{){re.escape(one.strip())}(?![A-Za-z_])" for one in symbols.split(",") if one.strip()
    ]
    return any(re.search(pattern, line) for pattern in patterns for line in math)


def _typeset(formula: UserFormula, model: type[Parameters]) -> list[str]:
    """With its fitted numbers, and then each derived parameter that it rests on."""
    if formula.expression is None or not formula.declared.math:
        return []
    needed, derived = set(formula.expression.names), derived_parameters(model)
    for name in reversed([*derived]):
        needed |= derived[name].names if name in needed else set()
    defined = [name for name in model.names() if name in needed & derived.keys()]
    definitions = [f"{Expression(name, [name]).latex} = {derived[name].latex}" for name in defined]
    numbers = {name: float(f"{value:.7g}") for name, value in formula.start.items()}
    fitted = Expression(formula.written_out(numbers), formula.expression.names)
    return [rf"\text{{{formula.quantity.id}}} = {fitted.latex}", *definitions]


def source_of(formula: Formula[Any]) -> str:
    reading = "" if formula.reading == "user" else f"; {formula.reading}"
    return " ".join(filter(None, [f"{formula.source.rstrip('.')}{reading}.", formula.remark]))


def population_in_words(domain: DomainInfo) -> str:
    parts = [
        f"The bundled domain ‘{domain.name}’" if domain.name else "",
        "Varied: " + "; ".join(f"{name} {values}" for name, values in domain.varied.items()),
        "Only where " + ", and ".join(domain.where) if domain.where else "",
        "Fixed: " + "; ".join(f"{name} {value}" for name, value in domain.fixed.items()) if domain.fixed else "",
        f"The study refuses {100 * domain.refused:.2g} % of these, which are left out" if domain.refused else "",
        f"{domain.samples} cases were drawn, with the seed {domain.seed}",
    ]
    return ". ".join(filter(None, parts)) + "."


def _statistics(found: Assessment, safe: str | None) -> str:
    if found.mean is None:
        return "None: no drawn case in its range gives a ratio FE / formula."
    scatter = "" if found.cov is None else f" and the coefficient of variation {found.cov:.3f}"
    said = f"In the {found.cases} drawn cases in its range, θ = FE / formula has the mean {found.mean:.3f}{scatter}."
    if found.factor_95 is not None:
        return f"{said} Multiplied by {found.factor_95:.3f}, it is safe in 95 % of such parts. That is no bound."
    if found.claim == "estimate" and safe:
        cause = (
            f"it needs {FEWEST_CASES} cases" if found.cases < FEWEST_CASES else "its sign or our reading is in doubt"
        )
        return f"{said} There is no 95 % factor: {cause}."
    return said


def _extremes(found: Assessment) -> list[tuple[str, WorstCase]]:
    return [(side, case) for side, case in (("Lowest", found.lowest), ("Highest", found.highest)) if case]


def _worst_cases(found: Assessment, unit: str) -> Grid:
    def row(side: str, case: WorstCase) -> list[str]:
        ends = " to ".join(dict.fromkeys(end_percent(end, case.fem) for end in case.error_range or [case.error]))
        verdict = VERDICT_WORDS.get(case.verdict, case.verdict)
        return [f"{side}: {case.name}", measured(case.fem), percent(case.error, case.fem), ends, verdict]

    columns = ["Case", f"FE [{unit}]" if unit else "FE", "Error [%]", "Over the model range [%]", "Verdict"]
    rows = [row(side, case) for side, case in _extremes(found)]
    note = (
        f"Error is (formula - FE) / FE. They are the worst of {found.cases} drawn and {found.searched} searched cases "
        "in its range. The folder ‘cases’ has a file that repeats each."
    )
    return Grid(columns, rows, "Worst cases", note)


def varied_in(case: WorstCase, domain: DomainInfo) -> str:
    return ", ".join(f"{name} = {plain(case.parameters[name])}" for name in domain.varied if name in case.parameters)


def _of_the_search(result: AssessmentResult) -> Iterator[str]:
    if not result.domain.search_finished:
        yield f"The budget of {result.domain.budget} solves ended before the search did, so worse cases may exist."
    if result.failures:
        yield f"{len(result.failures)} case(s) could not be solved, and enter none of this."
    if warned := sum(bool(one.warnings) for one in result.results):
        yield f"{warned} of {len(result.results)} solved cases have warnings; the report lists them."
