"""The first screen, on results made up so that each sentence is known."""

import pytest

from validation.core.result import Result
from validation.core.result_data import FemValue, FormulaInfo, QuantityInfo, StudyInfo
from validation.core.study import Quantity
from validation.core.verdicts import comparison
from validation.report.sentences import answer, row_verdict, scope
from validation.report.summary import summarise_studies


def result(value, safe="high", span=(100, 100), broken=(), unclaimed=()):
    """The formula Rule gives `value` for a stress whose FE value is 100."""
    fem = FemValue(value=100, uncertainty=0.01, unit="MPa", status="converged", model_range=list(span))
    rule = FormulaInfo(name="Rule", equation="", source="", reading="user", limits=[], unclaimed=list(unclaimed))
    quantities = {"s": QuantityInfo(label="stress", unit="MPa", safe=safe)}
    entry = comparison("rule", value, fem, Quantity("s", "stress", "MPa", safe), 0.05, broken, {})
    case = {"study": "x", "name": "x", "title": "<b>", "band": 0.05, "accuracy": 0.005, "parameters": {"load": value}}
    about = StudyInfo(title="X", quantities=quantities, formulas={"rule": rule})
    return Result(**case, warnings=[], fem={"s": fem}, formulas=[entry], about=about, idealisations=True)


@pytest.mark.parametrize(
    ("results", "first"),
    [
        ([result(80), result(70)], "Unsafe on the stress: Rule (20 to 30 % low)."),
        ([result(80), result(101)], "Unsafe on the stress: Rule (up to 20 % low)."),
        ([result(120, safe="low")], "Unsafe on the stress: Rule (20 % high)."),
        ([result(99, span=(100, 110))], "Undecided, and may be unsafe on the stress: Rule (up to 10 % low)."),
        ([result(104, span=(90, 100))], "No formula is found unsafe within its range."),
        ([result(101), result(20, broken=["thin"])], "No formula is found unsafe within its range."),
        ([result(20, broken=["thin"])], "No verdict on the stress."),
        ([result(20, unclaimed=["s"])], "Not estimates of the stress: Rule."),
        ([result(80, safe=None)], "Off by more than 5 % on the stress: Rule (-20 %)."),
    ],
)
def test_the_first_sentence(results, first):
    (summary,) = summarise_studies(results)
    assert str(answer(summary)[0]) == first


def test_a_formula_has_the_verdict_of_its_worst_case_within_its_range():
    (summary,) = summarise_studies([result(80), result(100), result(130), result(10, broken=["thin"])])
    (row,) = summary.leading_rows
    assert (row_verdict(row), row.ends) == (
        "unsafe in 1 of 3; 1 more out of range",
        pytest.approx((-0.2, 0.3), abs=1e-3),
    )


def test_a_result_in_a_notebook():
    assert "<b>" not in result(80)._repr_html_()
    (row,) = result(80).to_frame().to_dict("records")
    assert (row["name"], row["fem"], row["error"], row["verdict"]) == ("Rule", 100, -0.2, "unconservative")


def test_a_statement_that_rests_on_fewer_cases_than_the_summary_says_so():
    (summary,) = summarise_studies([result(101), result(20, broken=["thin"])])
    assert str(answer(summary)[1]) == "Within 5 % on the stress, from 1 case: Rule."
    assert scope(summary).startswith("From 2 cases. Nothing is claimed for other cases")


def test_a_case_between_agreeing_and_conservative_leaves_a_formula_conservative():
    safe_side, either_side = result(104, span=(90, 100)), result(99, span=(100, 110))
    standings = [summarise_studies([result(130), other])[0].rows[0].standing for other in (safe_side, either_side)]
    assert standings == ["conservative", "may be unsafe"]


def test_a_verdict_carries_the_caveats_of_the_cases_that_decide_it():
    def with_caveat(value, caveat):
        found = result(value)
        return found.model_copy(update={"formulas": [found.formulas[0].model_copy(update={"caveat": caveat})]})

    (summary,) = summarise_studies([with_caveat(80, "on spokes"), with_caveat(101, "at the tip")])
    assert str(answer(summary)[0]) == "Unsafe on the stress: Rule (up to 20 % low) [on spokes]."
