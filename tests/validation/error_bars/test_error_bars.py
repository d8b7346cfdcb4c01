from dataclasses import replace

import pytest

from validation.error_bars.finer_meshes import run_finer_trials
from validation.error_bars.problems import KINDS, draw
from validation.error_bars.random_cases import attempt, draw_case, families, robustness_shortfalls
from validation.error_bars.trials import coverage_table, run_trial, shortfalls, singular_table

SAMPLE = {
    "thick ring": 10,
    "hole in a plate": 10,
    "ring under two forces": 10,
    "Hertz line contact": 5,
    "Persson's pin": 4,
    "Hertz point contact": 1,
    "sharp notch": 4,
    "sharp punch": 2,
}


@pytest.fixture(scope="module")
def trials():
    """The first few problems of each kind in the published run."""
    return [run_trial((kind, 0, number)) for kind, count in SAMPLE.items() for number in range(count)]


def test_a_sample_keeps_the_promises_and_narrowed_bands_would_not(trials):
    assert shortfalls(trials) == []
    assert coverage_table(trials).rows[-1][:2] == ["all", "40"]
    assert sum(int(row[1]) for row in singular_table(trials).rows) >= 5  # a re-entrant corner is called singular
    narrowed = [
        replace(t, found=t.found.model_copy(update={"uncertainty": (t.found.uncertainty or 0) / 10})) for t in trials
    ]
    assert "95 %" in shortfalls(narrowed)[0]


@pytest.mark.parametrize("kind", KINDS)
def test_each_quantity_that_is_judged_in_turn_has_an_exact_answer(kind):
    """The sample does not reach the later ones. A wheel's limit forces need a yield stress, and are left out."""
    problem = draw(kind, 0, 0)
    assert {quantity.id for quantity in problem.quantities} <= problem.exact.keys()
    assert len(problem.quantities) == {"Hertz line contact": 5, "Hertz point contact": 6, "Persson's pin": 2}.get(
        kind, 1
    )


@pytest.mark.parametrize("name", families())
def test_each_family_draws_valid_and_different_cases(name):
    first, again, second = (draw_case((name, 0, number)).settings.parameters for number in (0, 0, 1))
    assert first == again != second


def test_a_failure_or_too_few_converged_cases_are_shortfalls():
    good = attempt(("clutch", 0, 0))
    assert robustness_shortfalls([good] * 49 + [replace(good, unconverged=["torque"])]) == []
    assert "98 %" in robustness_shortfalls([good] * 40 + [replace(good, unconverged=["torque"])])[0]
    assert "no result" in robustness_shortfalls([good] * 99 + [replace(good, failure="crashed")])[0]


def test_a_part_is_checked_against_a_finer_mesh():
    (trial,) = run_finer_trials(("gear in the plane", 0, 1))
    assert 0 < trial.error <= trial.found.uncertainty


def test_a_regular_stress_that_is_called_singular_counts_as_a_miss(monkeypatch):
    monkeypatch.setattr("validation.core.refinement.diverges", lambda *_: True)
    monkeypatch.setattr("validation.core.refinement._CLEAR_GROWTH", 0)
    (trial,) = run_finer_trials(("gear in the plane", 0, 1))
    assert (trial.found.status, trial.covered) == ("singular", False)
