"""The manual's examples of cases and sweeps, the published maps, and the correction that one of them gave."""

import re
import tomllib
from pathlib import Path

import pytest

import verifem
from validation.inputs.case import Case
from validation.sweep.plan import load_plan

ROOT = Path(__file__).parents[2]
PAGES = "cases", "own-formulas", "sweeps", "case-tables", "fitting"
MANUAL = "".join((ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8") for page in PAGES)
EXAMPLES = [tomllib.loads(text) for text in re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)]


@pytest.mark.parametrize("example", EXAMPLES)
def test_each_example_runs(example):
    if "sweep" in example:
        found = verifem.run_sweep(example, jobs=1)
        assert (len(found.results), found.failures) == (4, [])
        assert all(fit.held_out.max_error < 0.02 for fit in found.fits)
    else:
        result = verifem.run(example)
        assert all(check.passed for check in result.checks)
        own = {formula["id"] for formula in example.get("formula", [])}
        assert all(abs(entry.error) < 0.05 for entry in result.formulas if entry.id in own)
        assert own or result.checks


def test_the_example_table(tmp_path):
    (tmp_path / "table.csv").write_text(re.search(r"```\n(Second stage.*?)```", MANUAL, re.DOTALL)[1])
    cases = load_plan(EXAMPLES[0], tmp_path / "table.csv").cases()
    assert [(c.name, c.parameters.module, c.parameters.tangential_force) for c in cases] == [
        ("A", 4, 5000),
        ("B", 2.5, 3200),
    ]


@pytest.mark.parametrize("path", sorted((ROOT / "reports" / "maps").glob("*.toml")), ids=lambda path: path.stem)
def test_every_case_of_a_published_map_is_valid(path):
    assert all(isinstance(case, Case) for case in load_plan(path).cases())


def corrected(teeth, shift, fem):
    parameters = {"teeth": teeth, "profile_shift": shift, "module": 1, "face_width": 1, "tangential_force": 1}
    result = verifem.run({"study": "gear-root", "parameters": parameters}, fem=fem)
    return next(entry for entry in result.formulas if entry.id == "broken_sections_corrected")


@pytest.mark.parametrize(
    ("teeth", "shift", "stress"), [(12, 0, 4.835), (25, 0, 3.965), (100, 0, 3.695), (14, 0.5, 3.558)]
)
def test_the_correction_meets_a_separately_written_fe_prototype(teeth, shift, stress):
    assert corrected(teeth, shift, fem=False).value == pytest.approx(stress, rel=0.01)


@pytest.mark.parametrize(("teeth", "shift"), [(12, -0.3), (12, 0.6), (150, -0.3), (150, 0.6)])
def test_the_correction_is_within_2_percent_at_the_corners_which_the_fit_never_saw(teeth, shift):
    found = corrected(teeth, shift, fem=True)
    assert found.in_range
    assert abs(found.error) < 0.02


def test_the_correction_is_flagged_beyond_its_range():
    assert corrected(151, 0, fem=False).out_of_range == ["12 to 150 teeth, shift -0.3 to +0.6"]
