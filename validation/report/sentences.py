"""A study's answer in a few sentences, and a row's in a few words."""

import statistics
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from validation.core.digits import fixed, plain
from validation.core.grid import Grid
from validation.core.result_data import QuantityInfo
from validation.core.result_table import capitalised, short_name
from validation.report.summary import Row, Standing, Summary, by_quantity

_WHOLE_PERCENT = 9.95  # from here on a summary drops the decimal


@dataclass(frozen=True)
class Sentence:
    """One sentence of a study's answer. `lead` is its first words, which are set in bold."""

    lead: str
    rest: str = ""
    alarming: bool = False

    def __str__(self) -> str:
        return f"{self.lead} {self.rest}".strip()


def _percent(error: float, sign: str = "") -> str:
    return fixed(100 * error, int(abs(100 * error) < _WHOLE_PERCENT), sign)


def span_in_percent(ends: Sequence[float], sign: str = "+") -> str:
    """
    >>> span_in_percent([-0.198, 0.031]), span_in_percent([0.0001, 0.0002])
    ('-20 to +3.1 %', '0.0 %')
    """
    return " to ".join(dict.fromkeys(_percent(end, sign) for end in ends)) + " %"


def row_errors(row: Row) -> str:
    return span_in_percent(row.ends) if row.standing else span_in_percent(row.outside.ends) if row.outside else ""


def row_verdict(row: Row) -> str:
    if row.standing is None:
        return row.lack
    count, kind = len(row.judged[row.standing]), "rating: " * (row.claim == "rating")
    verdict = f"{kind}{row.standing} in {count} of {row.cases}"
    outside = f"{len(row.outside)} more out of range" if row.outside else ""
    return "; ".join(filter(None, [verdict, row.caveat, outside]))


def _fewer_cases(row: Row) -> str:
    return f"{row.cases} case{'s' * (row.cases != 1)}" if row.cases < row.among else ""


def rating_in_words(errors: Sequence[float]) -> str:
    """Allowables absorb a rating's bias, but not its scatter, so both are said.

    >>> rating_in_words([-0.19, -0.15, -0.11])
    'reads 15 % below FE, ± 4.0 %'
    """
    bias = statistics.fmean(errors)
    scatter = f", ± {_percent(statistics.stdev(errors))} %" if len(errors) > 1 else ""
    return f"reads {_percent(abs(bias))} % {'below' if bias < 0 else 'above'} FE{scatter}"


def unsafe_by(row: Row) -> str:
    side = "low" if row.about.safe == "high" else "high"
    least, most = sorted(-end if side == "low" else end for end in row.ends)
    if row.judged.keys() == {"unsafe"}:
        return f"{span_in_percent([least, most], '')} {side}"
    return f"up to {_percent(most)} % {side}"


def _but_for_the_sign(row: Row, band: float) -> str:
    if any(abs(error) > band for error in row.judged["opposite sign"].errors):
        return f"{row_errors(row)} in size"
    is_in_doubt = max(map(abs, row.ends)) > band
    return "only the sign differs" + f", but over the model range the error in size is {row_errors(row)}" * is_in_doubt


def answer(summary: Summary) -> list[Sentence]:
    """What is unsafe comes first."""
    if not summary.solved:
        return [Sentence("No verdicts:", "no FE model was solved.")]
    band = band_in_words(summary)
    ratings = [row for row in summary.leading_rows if row.claim == "rating" and row.standing]
    rows = [row for row in summary.leading_rows if row not in ratings]
    unsafe = [
        *_listed(rows, "unsafe", "Unsafe", unsafe_by, alarming=True),
        *_listed(rows, "may be unsafe", "Undecided, and may be unsafe", unsafe_by, alarming=True),
    ]
    unjudged = [about for about, group in by_quantity(summary.rows) if not any(map(_has_a_say, group))]
    if not unsafe and any(row.standing and row.about.safe for row in rows) and not any(q.safe for q in unjudged):
        unsafe = [Sentence("No formula is found unsafe", "within its range.")]
    return [
        *unsafe,
        *_listed(rows, "opposite sign", "Of the opposite sign", lambda row: _but_for_the_sign(row, summary.band)),
        *_listed(rows, "differs", f"Off by more than {band}", row_errors),
        *_listed(rows, "undecided", "Undecided", row_errors),
        *_listed(rows, "conservative", f"Safe, but off by more than {band}", row_errors),
        *_listed(rows, "agrees", f"Within {band}", None),
        *_named(ratings, "Ratings, for use with their own allowables,", _as_a_rating),
        *_caveats(summary, unjudged),
    ]


def _listed(
    rows: Sequence[Row], standing: Standing, lead: str, amount: Callable[[Row], str] | None, alarming: bool = False
) -> Iterator[Sentence]:
    return _named([row for row in rows if row.standing == standing], lead, amount, alarming)


def _named(
    rows: Sequence[Row], lead: str, amount: Callable[[Row], str] | None, alarming: bool = False
) -> Iterator[Sentence]:
    """A statement that rests on fewer cases than the summary says on how many."""
    for quantity, group in by_quantity(rows):
        counts = {_fewer_cases(row) for row in group}
        shared = counts.pop() if len(counts) == 1 else ""
        names = [_with_notes(row, amount(row) if amount else "", "" if shared else _fewer_cases(row)) for row in group]
        basis = f", from {shared}" if shared else ""
        yield Sentence(lead, f"on the {short_name(quantity)}{basis}: {'; '.join(names)}.", alarming)


def _with_notes(row: Row, amount: str, cases: str) -> str:
    notes = ", ".join(filter(None, [cases, row.caveat]))
    return row.name + f" ({amount})" * bool(amount) + f" [{notes}]" * bool(notes)


def _as_a_rating(row: Row) -> str:
    return rating_in_words([error for spans in row.judged.values() for error in spans.errors])


def _caveats(summary: Summary, unjudged: Sequence[QuantityInfo]) -> Iterator[Sentence]:
    """The chart names each formula that has no verdict. A quantity that has none would go unnoticed."""
    if unjudged:
        yield Sentence("No verdict", f"on the {'; the '.join(map(short_name, unjudged))}.")
    for quantity, rows in by_quantity(row for row in summary.rows if row.lacks == {"not claimed"})[:1]:
        yield Sentence("Not estimates", f"of the {short_name(quantity)}: {'; '.join(row.name for row in rows)}.")
    if summary.without_model_range:
        which = "" if summary.without_model_range == summary.solved else f"In {summary.without_model_range} cases "
        yield Sentence(capitalised(f"{which}only one model of the part was solved,"), "and verdicts hold for it alone.")


def _has_a_say(row: Row) -> bool:
    return row.standing is not None or row.lack == "not claimed"


def band_in_words(summary: Summary) -> str:
    return " or ".join(f"{100 * band:g}" for band in sorted(summary.bands)) + " %"


def scope(summary: Summary) -> str:
    """What the answer rests on."""
    parts = [f"From {summary.cases} case{'s' * (summary.cases > 1)}"]
    if summary.warned:
        parts[0] += f", {summary.warned} with warnings" if summary.cases > 1 else ", with warnings"
    parts.append("Nothing is claimed for other cases; verifem assess tests a formula over a whole domain")
    if summary.yield_stresses:
        needed = " to ".join(map(plain, summary.yield_stresses))
        parts.append(f"Bodies that are solved as elastic need a yield stress of about {needed} MPa")
    if summary.unbounded:
        cases = "" if summary.unbounded == summary.cases else f" in {summary.unbounded} of the cases"
        parts.append(f"That leaves out singular points{cases}: there the stress, and so the need, has no bound")
    return ". ".join(parts) + "."


def summary_table(summary: Summary, rows: Sequence[Row]) -> Grid:
    """The chart of errors, in words."""
    cells: list[list[str]] = []
    for quantity, group in by_quantity(rows):
        cells.append([capitalised(short_name(quantity))])
        cells += [[row.name, row_errors(row).removesuffix(" %"), row_verdict(row)] for row in group]
    note = f"Error is (formula - FE) / FE, within each formula's range. The band is {band_in_words(summary)}."
    return Grid(["Formula", "Error [%]", "Verdict"], cells, summary.about.title, f"{note} {scope(summary)}")
