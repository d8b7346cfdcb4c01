"""What a formula's sheet in the atlas says."""

from collections.abc import Iterator, Mapping, Sequence

from validation.assessment.records import WorstCase
from validation.assessment.sheet import CLAIMS, Sheet, equations_of, left_out, source_of, varied_in
from validation.assessment.wording import rule_sentence
from validation.atlas import wording
from validation.atlas.compilation import Shelf
from validation.atlas.grades import LARGE, is_rough
from validation.atlas.records import Atlas, AtlasFormula, Line
from validation.core.digits import measured, percent
from validation.core.grid import Grid
from validation.core.result_table import capitalised, short_name
from validation.report.sentences import span_in_percent

_COLUMNS = (
    "Domain",
    "Verdict",
    "Drawn + searched",
    "Bias ± scatter [%]",
    "Worst cases [%]",
    "Model range [%]",
    "Mean θ",
    "CoV",
    "Factor 95",
)
_NOTE = (
    "Errors are (formula - FE) / FE, and θ is FE / formula. Only cases in its range count, and only drawn ones enter "
    "the statistics. The model range spans the errors against every defensible model of the part. Multiplied by the "
    "factor, the formula is safe in 95 % of such parts; that is no bound."
)
_MOST_COUNTS = 2  # of domains, in a verdict that must be read at a glance
_MOST_RULES = 4  # on one sheet, which must fit a page; `verifem assess` gives them all


def sheet_of(found: AtlasFormula, atlas: Atlas, shelves: Mapping[str, Shelf]) -> Sheet:
    file = next(shelf for shelf in shelves.values() if shelf.entry.subject == found.subject).settings.file
    written = equations_of(file, found.id)
    formula, groups = written.formula, wording.by_quantity(found)
    facts = [
        ("Source", source_of(formula)),
        ("Claim", _claims(groups)),
        ("Range", "; ".join(limit.text for limit in formula.limits) or "None is stated."),
    ]
    remarks = [*_worst_cases(found, atlas, shelves), *_rules(found, atlas, shelves), *_notes(found, atlas, shelves)]
    return Sheet(
        name=found.sheet,
        title=f"{found.name}. {found.part}",
        verdict=_verdict(found, atlas),
        is_alarming=bool(found.lines) and wording.verdict_of(found.lines[:1]) == "unsafe",
        math=written.math,
        equation=written.text,
        symbols=written.symbols,
        facts=[(lead, text) for lead, text in facts if text],
        table=_table(groups, atlas),
        remarks=[*remarks, ("Left out", left_out(file))] if found.lines else [],
    )


def _claims(groups: Mapping[str, Sequence[Line]]) -> str:
    names = {
        claim: "; the ".join(name for name, lines in groups.items() if lines[0].assessment.claim == claim)
        for claim in CLAIMS
    }
    return " ".join(CLAIMS[claim].format(quantity=text) for claim, text in names.items() if text)


def _verdict(found: AtlasFormula, atlas: Atlas) -> str:
    """That of its own domain comes first, if another domain earns a worse one."""
    if not found.lines:
        return f"Not judged. {found.reason}"
    lines, home = found.main_lines, found.lines[0]
    quantity, verdict, own = short_name(home.quantity), wording.verdict_of(lines), wording.verdict_of([home])
    if verdict == own:
        lead = "A rating" if verdict == "rating" else capitalised(verdict)
        said = [f"{lead} on the {quantity}: {_errors(lines)}.", _how_often(home, found, atlas)]
    else:
        worse = [line for line in lines if line.grade == verdict]
        said = [
            f"{capitalised(own)} on the {quantity} for {wording.quoted(home, atlas)}: {_errors([home])}.",
            f"{capitalised(verdict)} for {wording.all_quoted(worse, atlas)}: {_errors(worse)}.",
            *(_how_often(line, found, atlas) for line in worse[:_MOST_COUNTS]),
        ]
    return " ".join(filter(None, [*said, found.caveat and f"Caveat: {found.caveat}."]))


def _errors(lines: Sequence[Line]) -> str:
    cases = wording.counted(wording.cases_of(lines), "case")
    said = f"its error is {span_in_percent(wording.worst_of(lines))} in {cases}"
    if rest := wording.worst_of_the_rest(lines):
        rough = wording.counted(sum(line.rough for line in lines), "case")
        said += f", or {rest} without {rough} that FE gives only roughly"
    return said


def _how_often(line: Line, found: AtlasFormula, atlas: Atlas) -> str:
    assessment, verdict = line.assessment, wording.verdict_of([line])
    if verdict == "agrees" or not assessment.cases:
        return ""
    place = f" of {wording.quoted(line, atlas)}" * (len(found.main_lines) > 1)
    among = wording.counted(assessment.cases, "drawn case") + place
    if verdict == "rating":
        return f"In the {among} it reads {wording.bias_and_scatter(line)} %."
    if assessment.verdict == "unconservative":
        return _how_often_unsafe(line, among, atlas.band)
    said = f"It agrees to {100 * atlas.band:g} % in {line.drawn.get('agrees') or 'none'} of the {among}."
    if verdict == "undecided" and assessment.error_range:
        said += f" Over all defensible models of the part its error is {span_in_percent(assessment.error_range)}."
    return said


def _how_often_unsafe(line: Line, among: str, band: float) -> str:
    side, count = "low" if line.quantity.safe == "high" else "high", line.drawn.get("unconservative", 0)
    beyond = f"more than {100 * band:g} % too {side}"
    if not count:
        return f"Only the search found cases that are {beyond}; none of the {among} is."
    far_off = f"more than {100 * LARGE * band:g} % in {line.far_off or 'none'}"
    return f"Of the {among}, it is {beyond} in {count}, and {far_off}."


def _table(groups: Mapping[str, Sequence[Line]], atlas: Atlas) -> Grid:
    def row(line: Line) -> list[str]:
        found = line.assessment
        spans = [span_in_percent(ends).removesuffix(" %") if ends else "" for ends in (line.worst, found.error_range)]
        numbers = ["" if number is None else f"{number:.3f}" for number in (found.mean, found.cov, found.factor_95)]
        title, cases = atlas.domains[line.domain].title, f"{found.cases} + {found.searched}"
        return [title, wording.verdict_of([line]), cases, wording.bias_and_scatter(line), *spans, *numbers]

    rows = [cells for name, lines in groups.items() for cells in ([capitalised(name)], *map(row, lines))]
    return Grid(_COLUMNS, rows, "Over each domain", _NOTE)


def _worst_cases(found: AtlasFormula, atlas: Atlas, shelves: Mapping[str, Shelf]) -> Iterator[tuple[str, str]]:
    """A search ends in odd corners, so each case comes with what its study says of such a part."""
    if not found.lines:
        return
    lowest = min(found.main_lines, key=lambda line: line.worst[0])
    highest = max(found.main_lines, key=lambda line: line.worst[1])
    ends = {"Lowest": (lowest, lowest.assessment.lowest), "Highest": (highest, highest.assessment.highest)}
    for side, (line, case) in ends.items():
        if case is not None:
            domain, fem = atlas.domains[line.domain], f"{measured(case.fem)} {line.quantity.unit}".strip()
            where = f"{case.name} of {wording.quoted(line, atlas)}: {varied_in(case, domain.population)}"
            warnings = [f"The study warns: “{text}”" for text in _warnings(line, case, atlas, shelves[line.domain])[:1]]
            yield side, " ".join([f"{percent(case.error, case.fem)} % against {fem}, in {where}.", *warnings])


def _warnings(line: Line, case: WorstCase, atlas: Atlas, shelf: Shelf) -> list[str]:
    """If FE gives it only roughly, the reason comes first."""
    reference, solved = shelf.stored(case.name).reference, shelf.case(case.name)
    of_the_solve = reference.warnings if reference and is_rough(case.fem, atlas.band) else []
    reasons = [text for text in of_the_solve if text.startswith(f"{line.assessment.quantity} ")]
    return [*reasons, *solved.study.warnings(solved.parameters)]


def _rules(found: AtlasFormula, atlas: Atlas, shelves: Mapping[str, Shelf]) -> Iterator[tuple[str, str]]:
    """A line that agrees throughout needs none."""
    ruled = [line for line in found.lines if line.assessment.rule and line.grade != "agrees"]
    for line in ruled[:_MOST_RULES]:
        rule = rule_sentence(line.assessment.rule, atlas.band, shelves[line.domain].unit)
        yield "Rule", _place(line, found, atlas) + rule


def _place(line: Line, found: AtlasFormula, atlas: Atlas) -> str:
    """Which line a remark is about, if the sheet has several."""
    return f"{wording.subject_of(line, found, atlas)}. " * (len(found.lines) > 1)


def _rough_cases(quantity: str, lines: Sequence[Line]) -> str:
    said = f"in {sum(line.rough for line in lines)} of {wording.cases_of(lines)} cases of the {quantity}"
    rest = wording.worst_of_the_rest(lines)
    return said + f" (the others' errors are {rest})" * bool(rest)


def _notes(found: AtlasFormula, atlas: Atlas, shelves: Mapping[str, Shelf]) -> Iterator[tuple[str, str]]:
    if not found.lines:
        return
    home = found.lines[0]
    for note in home.assessment.notes:
        yield "Note", _place(home, found, atlas) + note.replace("; raise samples", "")
    groups = wording.by_quantity(found).items()
    if rough := [_rough_cases(name, lines) for name, lines in groups if any(line.rough for line in lines)]:
        yield "Rough FE values", f"The error bar is wider than {100 * atlas.band:g} % {'; '.join(rough)}."
    domains = [atlas.domains[name] for name in dict.fromkeys(line.domain for line in found.lines)]
    judged = {line.assessment.quantity for line in found.lines}
    for entry in (shelves[one.name].entry for one in domains):
        if entry.remark and entry.remark_on in {None, *judged}:
            yield "Note", entry.remark
    if unfinished := [wording.in_quotes(one) for one in domains if not one.population.search_finished]:
        yield "Note", f"The search ended on its budget for {', '.join(unfinished)}, so worse cases may exist there."
    if failed := sum(domain.failed for domain in domains):
        yield "Note", f"{wording.counted(failed, 'case')} of these domains gave no FE value, and enter none of this."
    shelf = shelves[home.domain]
    study = shelf.settings.file.study
    formula = equations_of(shelf.settings.file, found.id).formula
    if others := [short_name(study.info.quantities[name]) for name in formula.quantities if name not in judged]:
        yield "Not judged", f"The {'; the '.join(others)}: it is not claimed, or no case in its range has an FE value."
