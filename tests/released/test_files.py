"""What users stored with each release opens whole. Its values here are regression values."""

import json
import shutil
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest

import verifem
from validation.loading import load_case
from validation.report import tables
from validation.report.page import Page
from validation.report.writer import write_report
from validation.runner import Reference, solve_reference
from validation.sweep.released_store import ReleasedStore
from validation.sweep.store import inputs_of

HERE = Path(__file__).parent
RESULTS = sorted(HERE.glob("*/results/*.json"))
CASES = [path for path in sorted(HERE.glob("*/cases/*.toml")) if path.stem != "sweep"]
each_release = pytest.mark.parametrize("release", [HERE / "0.1.0", HERE / "0.2.0"], ids=lambda path: path.name)


def with_its_release(path):
    return f"{path.parents[1].name}-{path.stem}"


def keys_of(document, prefix=""):
    """Every path of keys in a document, except those that a study or a formula chooses."""
    if isinstance(document, list):
        return {key for item in document for key in keys_of(item, prefix)}
    if not isinstance(document, dict) or prefix.endswith(".rows"):
        return set()
    return {key for name, item in document.items() for key in (f"{prefix}.{name}", *keys_of(item, f"{prefix}.{name}"))}


@pytest.mark.parametrize("path", RESULTS, ids=with_its_release)
def test_a_result_opens_whole_and_is_reported(path, tmp_path):
    (result,) = verifem.open_results(path)
    assert result.to_dict() == json.loads(path.read_text())
    write_report([Page(result)], tmp_path)
    assert result.study_info.problem[:30] in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(label != name for name, label, *_ in tables.reference_table(result).rows)


@pytest.mark.parametrize("path", CASES, ids=with_its_release)
def test_a_case_gives_its_stored_values_and_keys(path):
    stored_path = path.parents[1] / "results" / f"{path.stem}.json"
    (stored,) = verifem.open_results(stored_path)
    quicker = {} if stored.idealisations else {"idealisations": False}
    result = verifem.run(tomllib.loads(path.read_text(encoding="utf-8")) | quicker)
    assert keys_of(json.loads(stored_path.read_text())) <= keys_of(result.to_dict())
    for name, before in stored.fem.items():
        assert result.fem[name].value == pytest.approx(before.value, abs=before.uncertainty), name
    now = {(entry.id, entry.quantity): entry.value for entry in result.formulas}
    for entry in stored.formulas:
        expected = None if entry.value is None else pytest.approx(entry.value, rel=1e-6)
        assert now[entry.id, entry.quantity] == expected, entry.id


@each_release
def test_a_sweep_resumes_and_loses_no_file(release, tmp_path):
    out = Path(shutil.copytree(release / "sweep", tmp_path / "out"))
    files = {path.relative_to(out) for path in out.rglob("*")}
    store = {path: path.read_bytes() for path in (out / "store").iterdir()}
    stored = verifem.open_results(out / "results.json")
    resumed = verifem.run_sweep(release / "cases" / "sweep.toml", out=out, pictures=False)
    assert (resumed.reused, resumed.solved, resumed.failures) == (4, 0, [])
    assert [r.fem["root_stress"].value for r in resumed.results] == [r.fem["root_stress"].value for r in stored]
    assert all(r.fem["root_stress"].idealisations and r.required_yield_stress for r in resumed.results)
    assert files <= {path.relative_to(out) for path in out.rglob("*")}
    assert {path: path.read_bytes() for path in store} == store


@each_release
def test_a_stored_value_is_not_taken_for_another_case_or_after_a_correction(release):
    gear = {"teeth": 20, "module": 4, "face_width": 40, "tangential_force": 5000}
    case = load_case({"study": "gear-root", "parameters": gear})
    store = ReleasedStore(release / "sweep" / "store", case.study)
    corrected = replace(case, study=replace(case.study, revision=case.study.revision + 1))
    found = [store.get(inputs_of(other)) for other in (case, case.changed({"profile_shift": 0.1}), corrected)]
    assert [reference is not None for reference in found] == [True, False, False]


def test_a_stored_value_that_todays_model_does_not_repeat_is_solved_again():
    case = load_case(HERE / "0.2.0" / "cases" / "gear-root.toml")
    (stored,) = verifem.open_results(HERE / "0.2.0" / "results" / "gear-root.json")
    values = stored.fem | stored.secondary
    stronger = case.changed({"tangential_force": 1.1 * case.parameters.tangential_force})
    found = [solve_reference(one, earlier=Reference(values=values))[0].values for one in (case, stronger)]
    assert found[0]["root_stress"].value == values["root_stress"].value
    assert found[1]["root_stress"].value == pytest.approx(1.1 * values["root_stress"].value, rel=0.005)
