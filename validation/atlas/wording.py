"""The words and rounded figures of the atlas, which its index, its sheets and its headlines share."""

from collections.abc import Sequence

from validation.atlas.grades import worst_grade
from validation.atlas.records import Atlas, AtlasDomain, AtlasFormula, Grade, Line
from validation.core.result_table import capitalised, short_name
from validation.report.sentences import span_in_percent


def percent(error: float, sign: str = "+") -> str:
    return span_in_percent([error], sign)


def bias_and_scatter(line: Line) -> str:
    """In percent, without the sign for that."""
    if line.bias is None:
        return ""
    scatter = "" if line.scatter is None else f" ± {percent(line.scatter, '')}"
    return (percent(line.bias) + scatter).replace(" %", "")


def worst_of(lines: Sequence[Line]) -> tuple[float, float]:
    return min(line.worst[0] for line in lines), max(line.worst[1] for line in lines)


def worst_of_the_rest(lines: Sequence[Line]) -> str:
    """Without the cases that FE gives only roughly; or "" if that changes nothing, or leaves nothing."""
    ends = [end for line in lines for end in line.worst_of_the_rest]
    span = span_in_percent([min(ends), max(ends)]) if ends else ""
    return span if any(line.rough for line in lines) and span != span_in_percent(worst_of(lines)) else ""


def grade_of_all(lines: Sequence[Line]) -> Grade:
    return worst_grade(line.grade for line in lines)


def verdict_of(lines: Sequence[Line]) -> str:
    """A rating is neither right nor wrong by its distance from FE."""
    return "rating" if lines[0].assessment.claim == "rating" else grade_of_all(lines)


def cases_of(lines: Sequence[Line]) -> int:
    return sum(line.cases for line in lines)


def by_quantity(formula: AtlasFormula) -> dict[str, list[Line]]:
    """By the quantity's name; the main one is first."""
    groups: dict[str, list[Line]] = {}
    for line in formula.lines:
        groups.setdefault(short_name(line.quantity), []).append(line)
    return groups


def quoted(line: Line, atlas: Atlas) -> str:
    """The name of its domain."""
    return in_quotes(atlas.domains[line.domain])


def in_quotes(domain: AtlasDomain) -> str:
    return f"‘{domain.label}’"


def all_quoted(lines: Sequence[Line], atlas: Atlas) -> str:
    return " and ".join(quoted(line, atlas) for line in lines)


def subject_of(line: Line, formula: AtlasFormula, atlas: Atlas) -> str:
    """Its quantity, and its domain if the formula has several."""
    has_several = len({one.domain for one in formula.lines}) > 1
    return capitalised(short_name(line.quantity)) + f", on {quoted(line, atlas)}" * has_several


def counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count != 1)}"


def scope(atlas: Atlas) -> str:
    cases = sum(domain.cases - domain.failed for domain in atlas.domains.values())
    judged = sum(bool(formula.lines) for formula in atlas.formulas)
    return (
        f"{judged} formulas against {cases} finite-element solutions, from {len(atlas.domains)} populations of parts."
    )
