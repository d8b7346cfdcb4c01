"""The tables of a report, as rows of text."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from validation.core.body_table import body_table
from validation.core.digits import NONE, end_percent, fixed, for_its_ends, measured, percent, plain, rounded
from validation.core.elastic_limit import places_in_words
from validation.core.grid import Grid
from validation.core.result import Result
from validation.core.result_data import Comparison, FemValue, Table
from validation.core.result_table import capitalised, span_of_errors, verdict_in_words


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
                span_of_errors([(entry, result)]) if entry.error_range else "",
                verdict_in_words(result, entry),
                "yes" if entry.in_range else "no: " + "; ".join(entry.out_of_range),
            ]
        )
    columns = ["Formula", "Quantity", "Unit", "Value", "FE", "Error [%]", "Error range [%]", "Verdict", "In range"]
    return Grid(columns, rows, f"{result.study}: {result.title}", _reasons(result))


def _reasons(result: Result) -> str:
    """Formulas that have the same reason share a sentence."""
    groups: dict[tuple[str, str], list[str]] = defaultdict(list)
    for entry in result.formulas:
        if entry.reason:
            lead = "Undecided on" if entry.verdict == "undecided" else "On"
            groups[f"{lead} {entry.quantity}", entry.reason].append(entry.id)
    return " ".join(f"{lead} ({', '.join(ids)}): {reason}." for (lead, reason), ids in groups.items())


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
                [
                    *names,
                    result.quantity(entry.quantity).unit,
                    *("" if n == NONE else n for n in numbers),
                    *outcome,
                    *_range_cells(entry, reference),
                ]
            )
    columns = "study case title formula quantity unit value fem uncertainty error_percent status verdict in_range"
    of_ranges = "model_low model_high error_low_percent error_high_percent reason"
    return Grid([*columns.split(), *of_ranges.split()], rows)


def _range_cells(entry: Comparison, reference: FemValue | None) -> list[str]:
    models = model_ends(reference) or ["", ""]
    errors = [end_percent(end, reference).lstrip("+") for end in entry.error_range or ()] or ["", ""]
    return [*models, *errors, entry.reason or ""]


def model_ends(found: FemValue | None) -> list[str]:
    if found is None or found.model_range is None or found.uncertainty is None:
        return []
    return [rounded(end, for_its_ends(found).uncertainty or 0)[0] for end in found.model_range]


def findings_table(results: Sequence[Result]) -> Grid:
    """For each formula and quantity, the range of its error over the cases and how often each verdict fell."""
    groups: dict[tuple[str, str, str], list[tuple[Comparison, Result]]] = defaultdict(list)
    for result in results:
        for entry in result.formulas:
            groups[result.study, entry.id, entry.quantity].append((entry, result))
    rows = []
    for names, members in groups.items():
        judged = [pair for pair in members if pair[0].error is not None]
        inside = [pair for pair in judged if pair[0].in_range]
        outside = [pair for pair in judged if not pair[0].in_range]
        counts = Counter(verdict_in_words(result, entry) for entry, result in inside or outside or members)
        verdicts = ", ".join(f"{verdict} ({count})" for verdict, count in counts.most_common())
        caveat = "; ".join(dict.fromkeys(entry.caveat for entry, _ in inside if entry.caveat))
        flag = ", all out of range" if outside and not inside else ""
        rows.append(
            [
                *names,
                span_of_errors(inside),
                verdicts + flag + (f"; {caveat}" if caveat else ""),
                span_of_errors(outside),
            ]
        )
    return Grid(
        ["Study", "Formula", "Quantity", "Error in range [%]", "Verdict (cases)", "Error out of range [%]"],
        rows,
        "Findings",
        "Error is (formula - FE) / FE, over the models of the part and the mesh's uncertainty. Unconservative means on "
        "the unsafe side by more than the band.",
    )


def reference_table(result: Result) -> Grid:
    rows = []
    for name, found in (result.fem | result.secondary).items():
        status = found.status if name in result.fem else "secondary"
        models = " to ".join(dict.fromkeys(model_ends(found))) if found.idealisations else ""
        label = capitalised(result.quantity(name).label)
        rows.append([label, measured(found), found.unit, models, status, str(len(found.levels)), name])
    columns = ["Quantity", "FE", "Unit", "Model range", "Status", "Meshes", "Id"]
    return Grid(columns, rows, "Finite-element values", yield_note(result))


def yield_note(result: Result) -> str:
    if result.required_yield_stress is None:
        return ""
    origin = "" if result.fem else ", by the formulas"
    need = f"a yield stress of about {result.required_yield_stress:g} MPa or more{origin}."
    if not result.unbounded_stress_at:
        return f"These answers need {need}"
    places = places_in_words(result.unbounded_stress_at)
    return f"The stress has no bound at {places}, so no yield stress is enough there. Elsewhere the part needs {need}"


def idealisation_table(result: Result) -> Grid:
    """How far each other model of the part moves each quantity."""
    changes: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for name, found in result.fem.items():
        for other in found.idealisations:
            if other.value is not None and found.value:
                changes[other.name, other.settled_by][name] = fixed(100 * (other.value / found.value - 1), 1, "+")
    names = [name for name in result.fem if any(name in row for row in changes.values())]
    rows = [[model, *(row.get(name, NONE) for name in names), key] for (model, key), row in changes.items()]
    return Grid(["Model", *(f"{name} [%]" for name in names), "Settled by"], rows, "Other models of the part")


def input_table(result: Result) -> Grid:
    """What the case gave comes first. A result of the first release does not tell which that was."""
    about, origins = result.study_info, result.origins
    names = [name for name in {**about.units, **result.parameters} if name in result.parameters]
    names.sort(key=lambda name: origins.get(name) == "default")
    columns = {
        "Parameter": names,
        "Value": [plain(result.parameters[name], 9) for name in names],
        "Unit": [about.units.get(name, "") for name in names],
        "Origin": [origins.get(name, "") for name in names],
        "Meaning": [about.meanings.get(name, "") for name in names],
    }
    filled = {title: cells for title, cells in columns.items() if any(cells) or title == "Unit"}
    return Grid(list(filled), list(zip(*filled.values(), strict=True)), "Inputs")


def details_table(result: Result) -> Grid:
    details = {entry.id: entry.details for entry in result.formulas if entry.details}
    rows = [[result.formula_name(name), plain(factors)] for name, factors in details.items()]
    return Grid(["Formula", "Intermediate factors"], rows, "Intermediate factors")


def supporting_tables(result: Result) -> list[Grid]:
    """The bodies, the study's own tables, its findings on claims, and the checks against outside values."""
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
        body_table(result.bodies),
        idealisation_table(result),
        *map(of_table, result.tables),
        Grid(["Claim", "Finding", "Evidence"], claims, "Claims"),
        Grid(["Quantity", "Expected", "FE", "Check", "Source"], checks, "Checks of the FE model"),
    ]
    return [grid for grid in grids if grid.rows]
