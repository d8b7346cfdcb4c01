"""A result in words for people: formulas and quantities under their names."""

from collections import defaultdict
from collections.abc import Sequence

from validation.core.digits import end_percent, measured, percent, plain
from validation.core.grid import Grid
from validation.core.result_data import Claim, Comparison, QuantityInfo, ResultData

VERDICT_WORDS = {"unconservative": "unsafe", "no-reference": "no verdict"}
"""Where people read a verdict, these stand for the words of the JSON."""


def capitalised(text: str) -> str:
    """Only a Latin letter is changed, since a Greek one may be a symbol."""
    return text[:1].upper() + text[1:] if text[:1].isascii() else text


def short_name(quantity: QuantityInfo) -> str:
    """Its label without the explanation in brackets."""
    return quantity.label.partition(" (")[0]


def claim_of(result: ResultData, entry: Comparison) -> Claim:
    """A result of an earlier release states only what is unclaimed."""
    known = result.study_info.formulas.get(entry.id)
    return "none" if known and entry.quantity in known.unclaimed else entry.claim or "estimate"


def is_claimed(result: ResultData, entry: Comparison) -> bool:
    return claim_of(result, entry) != "none"


def verdict_in_words(result: ResultData, entry: Comparison) -> str:
    return worded_verdict(claim_of(result, entry), entry.verdict)


def worded_verdict(claim: Claim, verdict: str) -> str:
    """The one wording of a verdict for people."""
    word = VERDICT_WORDS.get(verdict, verdict)
    return {"estimate": word, "rating": f"rating: {word}", "none": "not claimed"}[claim]


def span_of_errors(judged: Sequence[tuple[Comparison, ResultData]]) -> str:
    """From the least to the largest end of their error ranges, in percent."""
    ends = [
        (error, result.reference(entry.quantity))
        for entry, result in judged
        for error in entry.error_range or [entry.error or 0]
    ]
    ends.sort(key=lambda end: end[0])
    return " to ".join(dict.fromkeys(end_percent(*end) for end in (*ends[:1], *ends[-1:])))


def comparison_table(result: ResultData, with_ids: bool = False) -> Grid:
    """Under each quantity and its FE value, the formulas that give it. Remarks are numbered, and follow the table."""
    by_quantity: dict[str, list[Comparison]] = defaultdict(list, {name: [] for name in result.fem})
    for entry in result.formulas:
        by_quantity[entry.quantity].append(entry)
    rows: list[list[str]] = []
    notes: dict[str, int] = {}
    for quantity, entries in by_quantity.items():
        rows.append([_heading(result, quantity)])
        for entry in entries:
            numbers = [str(notes.setdefault(text, len(notes) + 1)) for text in _remarks(result, entry)]
            verdict = verdict_in_words(result, entry)
            rows.append(
                [
                    result.formula_name(entry.id),
                    *([entry.id] if with_ids else []),
                    plain(entry.value),
                    percent(entry.error, result.reference(quantity)),
                    span_of_errors([(entry, result)]) if entry.error_range else "",
                    verdict + (f" ({', '.join(numbers)})" if numbers else ""),
                ]
            )
    columns = ["Formula", *(["Id"] if with_ids else []), "Value", "Error [%]", "Its range [%]", "Verdict"]
    note = " ".join(f"({number}) {text}." for text, number in notes.items())
    return Grid(columns, rows, f"{result.study_info.title}: {result.title}", note)


def _heading(result: ResultData, quantity: str) -> str:
    about, found = result.quantity(quantity), result.reference(quantity)
    name = capitalised(short_name(about)) + (f" [{about.unit}]" if about.unit else "")
    if found is None:
        return name
    doubt = ", unconverged" if found.status == "unconverged" and found.value is not None else ""
    return f"{name}: FE {measured(found)}{doubt}"


def _remarks(result: ResultData, entry: Comparison) -> list[str]:
    broken = "; ".join(entry.out_of_range)
    remarks = {
        capitalised(broken) if entry.value is None else f"Outside its range, which is: {broken}": broken,
        capitalised("undecided, since " * (entry.verdict == "undecided") + str(entry.reason)): entry.reason
        and is_claimed(result, entry),
        capitalised(entry.caveat): entry.caveat and entry.error is not None,
    }
    return [text.rstrip(".") for text, applies in remarks.items() if applies]
