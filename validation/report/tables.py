"""The tables of a report, as rows of text."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from validation.core.digits import NONE, measured, percent, plain, rounded
from validation.core.result import Comparison, Result, Table


@dataclass(frozen=True)
class Grid:
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    title: str = ""
    note: str = ""


def of_table(table: Table) -> Grid:
    return Grid(table.columns, [[plain(cell) for cell in row] for row in table.rows], table.title, table.note)


def error_table(result: Result) -> Grid:
    rows = []
    for entry in result.formulas:
        reference = result.reference(entry.quantity)
        unconverged = reference is not None and reference.status == "unconverged" and reference.value is not None
        rows.append(
            [
                entry.id,
                entry.quantity,
                result.quantity(entry.quantity).unit,
                plain(entry.value),
                measured(reference) + (" (unconverged)" if unconverged else ""),
                percent(entry.error, reference),
                entry.verdict,
                "yes" if entry.in_range else "no: " + "; ".join(entry.out_of_range),
            ]
        )
    columns = ["Formula", "Quantity", "Unit", "Value", "FE", "Error [%]", "Verdict", "In range"]
    return Grid(columns, rows, f"{result.study}: {result.title}")


def flat_error_table(results: Sequence[Result]) -> Grid:
    """One row for each case, formula and quantity, with one number in a cell: the form that CSV needs."""
    rows = []
    for result in results:
        for entry in result.formulas:
            reference, pair = result.reference(entry.quantity), (NONE, NONE)
            if reference is not None and reference.value is not None and reference.uncertainty is not None:
                pair = rounded(reference.value, reference.uncertainty)
            numbers = plain(entry.value, 6), *pair, percent(entry.error, reference).lstrip("+")
            names = result.study, result.name, result.title, entry.id, entry.quantity
            outcome = reference.status if reference else "", entry.verdict, str(entry.in_range).lower()
            rows.append(
                [*names, result.quantity(entry.quantity).unit, *("" if n == NONE else n for n in numbers), *outcome]
            )
    columns = "study case title formula quantity unit value fem uncertainty error_percent status verdict in_range"
    return Grid(columns.split(), rows)


def findings_table(results: Sequence[Result]) -> Grid:
    """For each formula and quantity, the range of its error over the cases and how often each verdict fell."""
    groups: dict[tuple[str, str, str], list[tuple[Comparison, Result]]] = defaultdict(list)
    for result in results:
        for entry in result.formulas:
            groups[result.study, entry.id, entry.quantity].append((entry, result))
    rows = []
    for names, members in groups.items():
        judged = sorted((pair for pair in members if pair[0].error is not None), key=lambda pair: pair[0].error or 0)
        inside = [pair for pair in judged if pair[0].in_range]
        outside = [pair for pair in judged if not pair[0].in_range]
        counts = Counter(entry.verdict for entry, _ in inside or outside or members)
        verdicts = ", ".join(f"{verdict} ({count})" for verdict, count in counts.most_common())
        flag = ", all out of range" if outside and not inside else ""
        rows.append([*names, _error_range(inside), verdicts + flag, _error_range(outside)])
    return Grid(
        ["Study", "Formula", "Quantity", "Error in range [%]", "Verdict (cases)", "Error out of range [%]"],
        rows,
        "Findings",
        "Error is (formula - FE) / FE. Unconservative means on the unsafe side by more than the band.",
    )


def _error_range(judged: Sequence[tuple[Comparison, Result]]) -> str:
    ends = [percent(entry.error, result.reference(entry.quantity)) for entry, result in (*judged[:1], *judged[-1:])]
    return " to ".join(dict.fromkeys(ends))


def reference_table(result: Result) -> Grid:
    rows = [
        [name, result.quantity(name).label, measured(value), value.unit, value.status, str(len(value.levels))]
        for name, value in result.fem.items()
    ]
    rows += [
        [name, result.quantity(name).label, measured(value), value.unit, "secondary", str(len(value.levels))]
        for name, value in result.secondary.items()
    ]
    return Grid(["Quantity", "Meaning", "FE", "Unit", "Status", "Meshes"], rows, "Finite-element values")


def input_table(result: Result) -> Grid:
    units = result.study_info.units
    given = [name for name in {**units, **result.parameters} if name in result.parameters]
    rows = [[name, plain(result.parameters[name], 9), units.get(name, "")] for name in given]
    return Grid(["Parameter", "Value", "Unit"], rows, "Inputs")


def details_table(result: Result) -> Grid:
    details = {entry.id: entry.details for entry in result.formulas if entry.details}
    return Grid(["Formula", "Intermediate factors"], [[name, plain(factors)] for name, factors in details.items()])


def supporting_tables(result: Result) -> list[Grid]:
    """The study's own tables, its findings on claims, and the checks against outside values."""
    claims = [[finding.claim, finding.outcome, finding.evidence] for finding in result.findings]
    checks = [
        [
            check.quantity,
            check.expected,
            measured(result.reference(check.quantity)),
            "passed" if check.passed else "FAILED",
            check.source,
        ]
        for check in result.checks
    ]
    grids = [
        *map(of_table, result.tables),
        Grid(["Claim", "Finding", "Evidence"], claims, "Claims"),
        Grid(["Quantity", "Expected", "FE", "Check", "Source"], checks, "Checks of the FE model"),
    ]
    return [grid for grid in grids if grid.rows]
