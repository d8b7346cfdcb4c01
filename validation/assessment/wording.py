"""An assessment's verdict in one sentence, and its rule in words."""

from collections.abc import Callable

from validation.assessment.records import Rule
from validation.core.digits import plain
from validation.core.result_table import short_name
from validation.report.sentences import rating_in_words, span_in_percent, unsafe_by
from validation.report.summary import Row

_LACKS = {
    "outside its range": "no solved case lies in its range",
    "not claimed": "its source does not claim this quantity",
    "no FE value": "the FE model gives no value",
    "no value": "it gives no value in this domain",
}


def verdict_sentence(row: Row, drawn: Row, band: float) -> str:
    """`row` holds every solved case. Searched ones say nothing of how often, so the `drawn` are counted apart."""
    quantity, tolerance = f"the {short_name(row.about)}", f"{100 * band:g} %"
    if row.standing is None:
        return f"{row.name} gets no verdict on {quantity}: {_LACKS[row.lack]}."
    of_drawn, searched = len(drawn.judged.get(row.standing, ())), row.cases - drawn.cases
    every = f"{drawn.cases} drawn and {searched} searched cases in its range"
    some = f"{of_drawn} of {drawn.cases} drawn and {len(row.judged[row.standing]) - of_drawn} of {searched} searched"
    some, errors = f"in {some} cases in its range", f"its error is {span_in_percent(row.ends)}"
    bias = [error for spans in drawn.judged.values() for error in spans.errors]
    reads = f"it {rating_in_words(bias)}, and " if bias else ""
    said = {
        "rating": f"is a rating, for use with its own allowables: on {quantity} {reads}{errors} in {every}",
        "agrees": f"agrees with FE on {quantity}, within {tolerance}, in all {every}: {errors}",
        "unsafe": f"is unsafe on {quantity} {some}: it is {unsafe_by(row)}",
        "may be unsafe": f"is undecided on {quantity}, and may be unsafe, {some}: {errors}",
        "undecided": f"is undecided on {quantity} {some}: {errors}",
        "conservative": f"errs on the safe side by more than {tolerance} on {quantity} {some}: {errors}",
        "differs": f"differs from FE on {quantity} by more than {tolerance} {some}: {errors}",
        "opposite sign": f"has the opposite sign on {quantity} {some}: in size {errors}",
    }["rating" if row.claim == "rating" else row.standing]
    return f"{row.name} {said}{f' ({row.caveat})' if row.caveat else ''}."


def limits_in_words(rule: Rule, unit_of: Callable[[str], str]) -> str:
    def limit(name: str, low: float, high: float) -> str:
        span = f"{name} = {plain(low, 6)}" if low == high else f"{plain(low, 6)} ≤ {name} ≤ {plain(high, 6)}"
        return f"{span} {unit_of(name)}".strip()

    return " and ".join(limit(name, *ends) for name, ends in rule.limits.items())


def rule_sentence(rule: Rule | None, band: float, unit_of: Callable[[str], str]) -> str:
    tolerance = f"{100 * band:g} %"
    if rule is None:
        return f"None: no limits on three numbers or fewer were found within which it always agrees to {tolerance}."
    meanings = "".join(f", with {name} = {text}" for name, text in rule.groups.items())
    return (
        f"In this domain it agrees to {tolerance} for {limits_in_words(rule, unit_of)}{meanings}. That is "
        f"{100 * rule.share:.0f} % of the domain. All {rule.cases} cases solved there agree, and {rule.searched} of "
        "them were chosen by the search."
    )
