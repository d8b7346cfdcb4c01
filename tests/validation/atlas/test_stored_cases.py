"""The shipped FE values against today's code, so that they cannot go stale unseen."""

import pytest

from validation.assessment.dataset import FOLDER, headers
from validation.assessment.digests import definitions_of, key_of
from validation.assessment.engine import prepare
from validation.atlas.catalogue import entries
from validation.runner import build_result, solve_reference

STORED = [header.name for header in headers()]
STUDIES = sorted({header.study for header in headers()})
RENEW = "renew it with `verifem renew-atlas`"


def test_every_domain_has_its_file_and_all_fit_in_10_mb():
    assert set(STORED) == {entry.name for entry in entries()}
    assert sum(path.stat().st_size for path in FOLDER.iterdir()) <= 10e6


@pytest.mark.parametrize("name", STORED)
def test_the_stored_cases_are_those_that_the_domain_draws_today(shelves, name):
    shelf = shelves[name]
    settings = shelf.entry.to_solve(samples=4, candidates=4)
    prepared = prepare(settings, stored=lambda _: None)
    drawn = [case for case in shelf.dataset.cases if not case.point]
    assert len(drawn) == shelf.entry.size.drawn
    for member, stored in zip(prepared.sample.drawn, drawn, strict=False):
        assert member.changes.keys() == stored.changes.keys(), RENEW
        assert all(
            value == stored.changes[key] or close(value, stored.changes[key]) for key, value in member.changes.items()
        )
        assert key_of(shelf.case(stored.name), settings.file) == stored.key, RENEW
    assert shelf.dataset.header.formulas == definitions_of(settings.file), f"{RENEW} --keep"
    assert prepare(shelf.entry.to_solve(samples=4, candidates=4, budget=None)).recall.is_whole


def close(one, other):
    """The last digits of a drawn number differ between machines."""
    return isinstance(one, float) and one == pytest.approx(other, rel=1e-9)


@pytest.mark.parametrize("name", STORED)
def test_todays_formulas_give_the_stored_values_and_verdicts(shelves, name):
    shelf = shelves[name]
    solved = [case for case in shelf.dataset.cases if case.reference]
    for stored in solved[:: len(solved) // (2 if shelf.entry.has_slow_formulas else 16)]:
        result = build_result(shelf.case(stored.name), stored.reference)
        assert [(one.id, one.quantity) for one in result.formulas] == [row[:2] for row in stored.judged], RENEW
        for one, (*_, value, verdict) in zip(result.formulas, stored.judged, strict=True):
            assert one.value == (None if value is None else pytest.approx(value, rel=1e-4, abs=1e-9)), RENEW
            assert (one.verdict if one.in_range and one.claim != "none" else None) == verdict, RENEW


def unknowns(stored):
    return sum(level.unknowns for found in stored.reference.values.values() for level in found.levels[-1:])


def cheapest(shelf):
    solved = [case for case in shelf.dataset.cases if case.reference and case.reference.values and not case.point]
    return min(solved, key=unknowns)


def assert_repeated(shelf):
    stored = cheapest(shelf)
    again, _ = solve_reference(shelf.case(stored.name))
    assert again.values.keys() == stored.reference.values.keys(), RENEW
    for quantity, old in stored.reference.values.items():
        new = again.values[quantity]
        assert (new.value is None) == (old.value is None), RENEW
        if old.value is not None:
            assert new.value == pytest.approx(old.value, rel=1e-6, abs=old.uncertainty + 1e-12), (quantity, RENEW)
            of_the_ends = old.uncertainty + 0.1 * (old.bounds[1] - old.bounds[0])  # they come from coarse meshes
            assert new.bounds == pytest.approx(old.bounds, rel=1e-6, abs=of_the_ends + 1e-12), (quantity, RENEW)


@pytest.mark.parametrize("study", STUDIES)
def test_a_stored_case_of_each_study_is_solved_again_within_its_error_bars(shelves, study):
    """A regression test: the reference is what this project stored."""
    assert_repeated(next(shelf for shelf in shelves.values() if shelf.dataset and shelf.entry.study == study))


@pytest.mark.evidence
@pytest.mark.parametrize("name", STORED)
def test_a_stored_case_of_each_domain_is_solved_again_within_its_error_bars(shelves, name):
    assert_repeated(shelves[name])
