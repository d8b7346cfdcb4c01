"""How each formula fared over the cases of one study: what the first screen of a report is made from."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Literal, get_args

from validation.core.result import Result
from validation.core.result_data import Claim, Comparison, QuantityInfo, StudyInfo
from validation.core.result_table import claim_of
from validation.core.signs import error_in_size, is_opposite

Standing = Literal["unsafe", "may be unsafe", "opposite sign", "differs", "undecided", "conservative", "agrees"]
STANDINGS: tuple[Standing, ...] = get_args(Standing)
"""The worst comes first. A case `may be unsafe` if it is undecided, and reaches beyond the band on the unsafe side."""
Lack = Literal["outside its range", "not claimed", "no FE value", "no value"]
_LACKS: tuple[Lack, ...] = ("outside its range", "no FE value", "no value", "not claimed")  # the most telling first


@dataclass
class Spans:
    """Each case's least, own and largest error in size, as fractions. Arrays keep a large sweep small."""

    lows: "array[float]" = field(default_factory=lambda: array("d"))
    errors: "array[float]" = field(default_factory=lambda: array("d"))
    highs: "array[float]" = field(default_factory=lambda: array("d"))

    def add(self, error: float, ends: list[float] | None) -> None:
        sizes = [error_in_size(end) for end in ends or [error]]
        self.lows.append(min(sizes))
        self.errors.append(error_in_size(error))
        self.highs.append(max(sizes))

    def __len__(self) -> int:
        return len(self.errors)

    @property
    def ends(self) -> tuple[float, float]:
        return min(self.lows), max(self.highs)


@dataclass(eq=False)
class Row:
    """One formula on one quantity.

    Only cases within its range are `judged`, `among` so many of its study. Our reading of it may be `doubted`.
    """

    formula: str
    name: str
    quantity: str
    about: QuantityInfo
    equation: str = ""
    judged: dict[Standing, Spans] = field(default_factory=lambda: defaultdict(Spans))
    outside: Spans = field(default_factory=Spans)
    lacks: set[Lack] = field(default_factory=set)
    claim: Claim = "estimate"
    caveats: dict[Standing, dict[str, None]] = field(default_factory=lambda: defaultdict(dict))
    doubted: bool = False
    among: int = 0

    @property
    def identity(self) -> tuple[str, str]:
        """Of its formula. Two case files may give one id to different formulas, or one formula to different parts."""
        return self.formula, self.equation

    @property
    def safe(self) -> Literal["high", "low"] | None:
        """The safe side. A rating has none, since its allowables absorb its bias."""
        return self.about.safe if self.claim == "estimate" else None

    @property
    def standing(self) -> Standing | None:
        """That of its worst case. A case between agreeing and conservative takes nothing from the latter."""
        worst = next((standing for standing in STANDINGS if standing in self.judged), None)
        return "conservative" if worst == "undecided" and "conservative" in self.judged and not self.doubted else worst

    @property
    def caveat(self) -> str:
        """Those of the cases that decide its standing."""
        return ", or ".join(filter(None, self.caveats[self.standing])) if self.standing else ""

    @property
    def lack(self) -> Lack:
        """Why no case is judged."""
        return next(lack for lack in _LACKS if lack in self.lacks)

    @property
    def cases(self) -> int:
        return sum(map(len, self.judged.values()))

    @property
    def ends(self) -> tuple[float, float]:
        lows, highs = zip(*(spans.ends for spans in self.judged.values()), strict=True)
        return min(lows), max(highs)

    def add(self, result: Result, entry: Comparison) -> None:
        self.claim = claim_of(result, entry)
        if self.claim == "none":
            self.lacks.add("not claimed")
        elif entry.error is None:
            self.lacks.add("no value" if entry.value is None else "no FE value")
        elif not entry.in_range:
            self.lacks.add("outside its range")
            self.outside.add(entry.error, entry.error_range)
        else:
            standing = self._standing_of(entry, result.band)
            self.judged[standing].add(entry.error, entry.error_range)
            self.caveats[standing][entry.caveat] = None

    def _standing_of(self, entry: Comparison, band: float) -> Standing:
        match entry.verdict:
            case "unconservative":
                return "unsafe"
            case "differs" if is_opposite(entry.error or 0):
                return "opposite sign"
            case "agrees" | "conservative" | "differs":
                return entry.verdict
        if entry.reason and entry.error_range and _is_clear(entry.error_range, band):
            self.doubted = True
            return "undecided"
        toward_safety = {"high": 1, "low": -1, None: 0}[self.safe]
        ends = map(error_in_size, entry.error_range or [entry.error or 0])
        return "may be unsafe" if min(toward_safety * end for end in ends) < -band else "undecided"


def _is_clear(errors: list[float], band: float) -> bool:
    """Whether an error range lies wholly beyond the tolerance."""
    return min(errors) > band or max(errors) < -band


@dataclass
class Summary:
    """How the formulas fared over the cases of one study.

    `yield_stresses` are the least and the largest that the cases need. In `unbounded` cases that is so only away
    from a singular point.
    """

    study: str
    about: StudyInfo
    rows: list[Row]
    cases: int = 0
    bands: set[float] = field(default_factory=set)
    solved: int = 0
    warned: int = 0
    without_model_range: int = 0
    yield_stresses: list[float] = field(default_factory=list)
    unbounded: int = 0

    @property
    def band(self) -> float:
        return min(self.bands)

    @property
    def unsafe_formulas(self) -> set[tuple[str, str]]:
        return {row.identity for row in self.rows if row.standing == "unsafe"}

    @property
    def claimed_rows(self) -> list[Row]:
        """Each that is judged, and one for each formula that never is."""
        leading = self.leading_rows
        return [row for row in self.rows if row.standing or row in leading]

    @property
    def leading_rows(self) -> list[Row]:
        """One for each formula, on a quantity with a safe side if there is one; and each that is or may be unsafe."""
        chosen: dict[tuple[str, str], Row] = {}
        for row in sorted(self.rows, key=lambda row: 0 if row.standing else 1 + _LACKS.index(row.lack)):
            chosen.setdefault(row.identity, row)
        return [row for row in self.rows if row is chosen[row.identity] or row.standing in STANDINGS[:2]]

    def add(self, result: Result) -> None:
        self.cases += 1
        self.bands.add(result.band)
        self.solved += bool(result.fem)
        self.warned += bool(result.warnings)
        self.without_model_range += bool(result.fem) and not result.idealisations
        self.unbounded += bool(result.unbounded_stress_at)
        if result.required_yield_stress is not None:
            needed = [*self.yield_stresses, result.required_yield_stress]
            self.yield_stresses = sorted({min(needed), max(needed)})


def summarise_studies(results: Iterable[Result], shows: Callable[[str, str], bool] = lambda *_: True) -> list[Summary]:
    """One for each study. `shows` picks among the formulas and quantities, by their ids."""
    summaries: dict[str, Summary] = {}
    rows: dict[tuple[str, ...], Row] = {}
    for result in results:
        summary = summaries.setdefault(result.study, Summary(result.study, result.study_info, []))
        summary.add(result)
        for entry in result.formulas:
            if not shows(entry.id, entry.quantity):
                continue
            names = result.formula_name(entry.id), result.quantity(entry.quantity).label  # users' parts may share ids
            key = result.study, entry.id, entry.quantity, *names
            if key not in rows:
                known, about = result.study_info.formulas.get(entry.id), result.quantity(entry.quantity)
                equation = f"{known.equation} {about.label}" if known and known.reading == "user" else ""
                rows[key] = Row(entry.id, names[0], entry.quantity, about, equation)
                summary.rows.append(rows[key])
            rows[key].add(result, entry)
    for summary in summaries.values():
        _sort_by_quantity(summary)
        for row in summary.rows:
            row.among = summary.cases
    return list(summaries.values())


def _sort_by_quantity(summary: Summary) -> None:
    """Those with a safe side come first, and otherwise the study's own order holds."""
    order = list(dict.fromkeys([*summary.about.quantities, *(row.quantity for row in summary.rows)]))
    summary.rows.sort(key=lambda row: (row.about.safe is None, order.index(row.quantity)))


def by_quantity(rows: Iterable[Row]) -> list[tuple[QuantityInfo, list[Row]]]:
    groups: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        groups[row.about.label].append(row)
    return [(group[0].about, group) for group in groups.values()]
