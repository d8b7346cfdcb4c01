from dataclasses import replace

import pytest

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
