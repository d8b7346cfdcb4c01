"""All assessments of a domain in one table."""

from validation.assessment.records import AssessmentResult
from validation.core.grid import Grid
from validation.core.result_table import capitalised, short_name, worded_verdict
from validation.report.sentences import span_in_percent


def overview(result: AssessmentResult) -> Grid:
    """One row for each formula and quantity that is claimed."""
    groups: dict[str, list[list[str]]] = {}
    for found in (one for one in result.assessments if one.claim != "none"):
        first = result.results[0]
        verdict = worded_verdict(found.claim, found.verdict or "")
        numbers = ["" if number is None else f"{number:.3f}" for number in (found.mean, found.cov, found.factor_95)]
        errors = span_in_percent(found.error_range).removesuffix(" %") if found.error_range else ""
        share = f"{100 * found.rule.share:.0f}" if found.rule else ""
        row = [first.formula_name(found.id), str(found.cases), *numbers, errors, verdict, share]
        groups.setdefault(short_name(first.quantity(found.quantity)), []).append(row)
    columns = ["Formula", "Drawn cases", "Mean θ", "CoV", "Factor 95", "Error [%]", "Verdict", "Rule covers [%]"]
    rows = [row for quantity, group in groups.items() for row in ([capitalised(quantity)], *group)]
    note = (
        "θ is FE / formula, over the drawn cases in the formula's range. Multiplied by the factor, it is safe in 95 % "
        "of such cases. The error, (formula - FE) / FE, and the verdict include the searched cases and model ranges."
    )
    return Grid(columns, rows, "Assessments", note)
