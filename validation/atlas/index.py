"""The index of the atlas: a line for each formula."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass

from validation.assessment.wording import limits_in_words
from validation.atlas import wording
from validation.atlas.compilation import Shelf
from validation.atlas.records import Atlas, AtlasFormula, Line
from validation.core.grid import Grid
from validation.core.result_table import short_name
from validation.report.sentences import span_in_percent

COLUMNS = "Formula", "Claim", "Verdict", "Bias ± scatter [%]", "Worst cases [%]", "Where it holds", "Cases"
PAPERS = "The five papers"
NOTE = (
    "Errors are (formula - FE) / FE, within each formula's stated range. A line is about the formula's main quantity; "
    "its sheet has the others. Bias, scatter and where it holds are those of its own domain, which the sheet lists "
    "first. The verdict, the worst cases and their number include every domain. Worst cases in brackets leave out the "
    "cases in which FE's own error bar is wider than the band."
)


@dataclass(frozen=True)
class Cells:
    """In the order of `COLUMNS`."""

    formula: str
    claim: str
    verdict: str
    bias: str = ""
    worst: str = ""
    holds: str = ""
    cases: str = ""


@dataclass(frozen=True)
class Row:
    formula: AtlasFormula
    cells: Cells

    @property
    def words(self) -> str:
        """By which it is found: the names of its formula and of its part."""
        return " ".join([self.formula.name, self.formula.id, self.formula.part, self.formula.subject]).lower()


def index_rows(atlas: Atlas, shelves: Mapping[str, Shelf]) -> dict[str, list[Row]]:
    """By the heading that they stand under: the papers, and then each part."""
    groups: dict[str, list[Row]] = {}
    for formula in atlas.formulas:
        heading = f"{PAPERS}: {formula.part}" if formula.of_a_paper else formula.part
        groups.setdefault(heading, []).append(Row(formula, _cells(formula, atlas, shelves)))
    return groups


def index_grid(groups: Mapping[str, Sequence[Row]], title: str = "", note: str = NOTE) -> Grid:
    rows = [cells for heading, group in groups.items() for cells in ([heading], *(astuple(row.cells) for row in group))]
    return Grid(COLUMNS, rows, title, note)


def matching(groups: Mapping[str, Sequence[Row]], words: Sequence[str]) -> dict[str, list[Row]]:
    """The rows that have every one of the words."""
    found = {
        heading: [row for row in group if all(word.lower() in row.words for word in words)]
        for heading, group in groups.items()
    }
    return {heading: group for heading, group in found.items() if group}


def _cells(formula: AtlasFormula, atlas: Atlas, shelves: Mapping[str, Shelf]) -> Cells:
    if not formula.lines:
        return Cells(formula.name, "", "not judged", holds=formula.reason)
    lines, home = formula.main_lines, formula.lines[0]
    return Cells(
        formula=formula.name,
        claim=f"{'rates' if home.assessment.claim == 'rating' else 'estimates'} the {short_name(home.quantity)}",
        verdict=_verdict(formula, atlas),
        bias=wording.bias_and_scatter(home),
        worst=_worst_cases(lines),
        holds=_where_it_holds(lines, atlas, shelves[home.domain]),
        cases=str(wording.cases_of(lines)),
    )


def _worst_cases(lines: Sequence[Line]) -> str:
    rest = wording.worst_of_the_rest(lines)
    return (span_in_percent(wording.worst_of(lines)) + f" ({rest})" * bool(rest)).replace(" %", "")


def _verdict(formula: AtlasFormula, atlas: Atlas) -> str:
    """A verdict that another domain earns says so, and so does another quantity's worse one."""
    (_, lines), *others = wording.by_quantity(formula).items()
    verdict, own = wording.verdict_of(lines), wording.verdict_of(lines[:1])
    if verdict != own:
        elsewhere = [line for line in lines if line.grade == verdict]
        verdict = f"{own}; {verdict} on {wording.all_quoted(elsewhere, atlas)}"
    elif verdict == "undecided":
        verdict += f" in {wording.counted(sum(line.undecided for line in lines), 'case')}"
    unsafe = [name for name, group in others if wording.verdict_of(group) == "unsafe"]
    if unsafe and wording.verdict_of(lines) != "unsafe":
        verdict += f"; unsafe on the {unsafe[0]}"
    return verdict + f" ({formula.caveat})" * bool(formula.caveat)


def _where_it_holds(lines: Sequence[Line], atlas: Atlas, shelf: Shelf) -> str:
    home, title = lines[0], atlas.domains[lines[0].domain].title
    if home.assessment.claim == "rating":
        return "with its own allowables"
    if all(line.grade == "agrees" for line in lines):
        return "wherever it was tried in its range"
    place = f"{title}: " * (shelf.entry.domain is not None)
    if home.grade == "agrees":
        return f"{place}all of its range"
    if (rule := home.assessment.rule) is None:
        return _how_often_it_holds(home)
    return f"{place}{limits_in_words(rule, shelf.unit)}"


def _how_often_it_holds(line: Line) -> str:
    """For want of a rule. An undecided case does not count against the formula."""
    agreeing, undecided, cases = line.drawn.get("agrees", 0), line.drawn.get("undecided", 0), line.assessment.cases
    drawn = wording.counted(cases, "drawn case")
    if not cases:
        return "only the search found cases in its range"
    if agreeing == cases:
        return f"in all {drawn}, but not in all searched ones"
    if undecided == cases:
        return f"undecided in all {drawn}"
    counts = f"in {agreeing or 'none'} of {drawn}" + f", with {undecided} undecided" * bool(undecided)
    return counts + "; no rule was found" * bool(agreeing)
