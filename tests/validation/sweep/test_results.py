"""Fits, summaries, reports and the store. The store is filled with a known law in place of FE, so nothing is solved."""

import csv
import json
import pickle
import tracemalloc
from dataclasses import replace
from pathlib import Path

import pytest

import validation
from validation.core.parameters import option
from validation.core.result_data import FemValue
from validation.loading import load_case
from validation.runner import Reference
from validation.studies import all_studies
from validation.studies.gear_root.parameters import GearParameters
from validation.sweep import job, store
from validation.sweep.calibration import Observation, calibrate
from validation.sweep.engine import run_plan
from validation.sweep.plan import load_plan
from validation.sweep.store import Store, inputs_of, key_of

GEAR = {"study": "gear-root", "parameters": {"teeth": 25, "module": 4, "face_width": 40, "tangential_force": 5000}}
TEETH = {"teeth": list(range(20, 40))}
FIT = {"id": "fit", "quantity": "root_stress", "expression": "a + b / teeth", "fit": {"a": 1, "b": 0}}


def law(gear):
    return 100 + 600 / gear.teeth


def reference(value):
    return Reference(
        values={"root_stress": FemValue(value=value, uncertainty=value / 1000, unit="MPa", status="converged")}
    )


def fill(out, case, truth=law):
    for one in load_plan(case).cases():
        Store(out / "store").put(inputs_of(one), reference(truth(one.parameters)))


def sweep(out, truth=law, pictures=False, **settings):
    case = {**GEAR, "sweep": TEETH, **settings}
    fill(out, case, truth)
    found = validation.run_sweep(case, out=out, pictures=pictures)
    assert found.solved == 0
    return found


def errors(found, name):
    return [entry.error for result in found.results for entry in result.formulas if entry.id == name]


def test_a_fit_recovers_the_law_and_its_printed_formula_gives_the_same_values(tmp_path):
    found = sweep(tmp_path, lambda gear: 160 - 600 / gear.teeth, formula=[FIT])
    (fit,) = found.fits
    assert fit.coefficients == pytest.approx({"a": 160, "b": -600}, rel=1e-6)
    assert (fit.training.cases, fit.held_out.cases, fit.warnings) == (15, 5, [])
    printed = {"id": "printed", "quantity": "root_stress", "expression": fit.safe.expression}
    again = validation.run_sweep({**GEAR, "sweep": TEETH}, formulas=[printed], out=tmp_path, pictures=False)
    assert errors(again, "printed") == pytest.approx(errors(found, "fit_safe"))


def test_held_out_cases_do_not_move_the_fit_but_bind_the_safe_variant(tmp_path):
    clean = sweep(tmp_path, formula=[FIT])
    odd = next(r.parameters["teeth"] for r in clean.results if r.name == clean.fits[0].held_out_cases[0])
    found = sweep(tmp_path, lambda gear: law(gear) * (1.25 if gear.teeth == odd else 1), formula=[FIT])
    (fit,) = found.fits
    assert fit.coefficients == clean.fits[0].coefficients
    assert fit.held_out.max_error == pytest.approx(1 - 1 / 1.25, rel=1e-5)
    assert fit.safe.factor == pytest.approx(1.25 * 1.001, abs=1e-4)
    assert min(errors(found, "fit_safe")) >= 0.001  # the FE uncertainty


def test_the_safe_variant_of_a_quantity_that_is_safe_when_low():
    (formula,) = load_case({**GEAR, "formula": [{**FIT, "expression": "a", "fit": {"a": 1}}]}).formulas
    formula.quantity = replace(formula.quantity, safe="low")
    fit, _ = calibrate(
        formula, [Observation("", n, {}, value, 0.01, True) for n, value in enumerate([90, 100, 110, 95])]
    )
    assert 89.0 < fit.safe.factor * fit.coefficients["a"] <= 90 * 0.99


def test_a_callable_with_a_power_law_is_fitted(tmp_path):
    formula = {**FIT, "expression": lambda teeth, a, b: a * teeth**b}
    (fit,) = sweep(tmp_path, lambda gear: 300 * gear.teeth**-0.25, formula=[formula]).fits
    assert fit.coefficients == pytest.approx({"a": 300, "b": -0.25}, rel=1e-5)


def test_fits_that_cannot_be_trusted_say_so(tmp_path):
    formulas = [{**FIT, "expression": "a + b * module"}, {**FIT, "id": "root", "expression": "sqrt(b - a)"}]
    loose, failed = sweep(tmp_path, formula=formulas).fits
    assert "do not determine every coefficient" in loose.warnings[0]
    assert "no value with its starting coefficients" in failed.problem
    assert failed.coefficients == {}


def test_summary_against_hand_values(tmp_path):
    """120 against 100 + 600 / z is -7.7 % at 20 teeth, -5.7 % at 22, -4.8 % at 23 and +4 % at 39."""
    summary = sweep(tmp_path, formula=[{"id": "flat", "quantity": "root_stress", "expression": "120"}]).summaries[-1]
    assert summary.worst_unsafe.parameters == {"teeth": 20}
    assert (summary.worst_unsafe.error, summary.highest.error) == pytest.approx((-1 / 13, 0.04))
    assert summary.verdicts == {"agrees": 17, "unconservative": 3}
    assert summary.agreeing_range.limits == {"teeth": [23, 39]}


def test_a_function_that_raises_costs_one_case(tmp_path):
    formula = {"id": "f", "quantity": "root_stress", "function": lambda teeth: {20: 1.0}[teeth]}
    found = sweep(tmp_path, sweep={"teeth": [20, 21]}, formula=[formula])
    assert [failure.error for failure in found.failures] == ["teeth = 21: KeyError: 21"]
    assert len(found.results) == 1


@pytest.mark.parametrize(
    ("settings", "pictures"),
    [
        ({"sweep": {"teeth": [20, 40], "module": [1, 2, 30]}}, ["curves-1", "curves-2", "map"]),
        ({"sweep": {"teeth": [20, 40], "plane": ["strain", "stress"]}}, ["curves-1", "curves-2"]),
        ({"sweep": {"teeth": [20, 40]}, "map": {"x": "teeth * module", "x_label": "$\\bad<i>$"}}, ["curves-1"]),
    ],
)
def test_files_of_a_report(tmp_path, settings, pictures):
    name = "=$\\x<script>"
    settings = {**settings, "map": {**settings.get("map", {}), "formulas": [name]}}
    found = sweep(
        tmp_path, pictures=True, formula=[{"id": name, "quantity": "root_stress", "expression": "120"}], **settings
    )
    expected = [f"root_stress-{name}.{kind}" for name in pictures for kind in ("csv", "pdf", "png", "svg")]
    assert sorted(path.name for path in tmp_path.glob("pictures/*")) == expected
    assert json.loads((tmp_path / "results.json").read_text()) == found.to_dict()
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert (page.count("<img"), page.count("<script"), page.count("<i>")) == (len(pictures), 0, 0)
    assert r"=\$\textbackslash{}x" in (tmp_path / "summary.tex").read_text(encoding="utf-8")
    rows = list(csv.DictReader((tmp_path / "sweep.csv").read_text(encoding="utf-8").splitlines()))
    last = {key: rows[-1][key] for key in ("teeth", "formula", "fem", "error_percent")}
    assert last == {"teeth": "40", "formula": "'" + name, "fem": "115.00", "error_percent": "4.3"}


def test_memory_does_not_hold_the_results(tmp_path):
    def peak(count):
        case = {**GEAR, "sweep": {"face_width": range(1, count + 1)}}
        fill(tmp_path, case)
        tracemalloc.start()
        with run_plan(load_plan(case), tmp_path) as finished:
            assert finished.overview.reused == count
            held = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        return held

    peak(2)  # imports and caches
    assert (peak(30) - peak(3)) / 27 < 4000  # bytes a case; a result in memory takes over 10,000


def test_the_key_follows_what_the_fe_value_depends_on(monkeypatch):
    def key(**changes):
        return key_of(inputs_of(load_case({**GEAR, **changes})))

    original, case = key(), load_case(GEAR)
    assert key(band=0.1, title="x", formula=[FIT], parameters={**GEAR["parameters"], "module": "0.4 cm"}) == original
    others = [key(accuracy=0.001), key(parameters={**GEAR["parameters"], "poisson_ratio": 0.31})]
    others.append(key_of(inputs_of(replace(case, study=replace(case.study, revision=case.study.revision + 1)))))
    monkeypatch.setattr(store, "solver_version", lambda: "another")
    assert len({original, key(), *others}) == 5


@pytest.mark.parametrize("study", [study for study in all_studies() if study.example], ids=lambda study: study.name)
def test_a_case_of_every_study_can_be_sent_to_a_worker(study):
    case = load_case({"study": study.name, "parameters": study.example})
    arrived = pickle.loads(pickle.dumps(job.Job.of(0, case)))
    assert inputs_of(replace(case, parameters=arrived.parameters)) == inputs_of(case)


class GearWithFile(GearParameters):
    outline: str = option("")

    def files(self):
        return {"outline": Path(self.outline)}


def test_a_named_file_is_keyed_by_its_content_and_travels_with_the_job(tmp_path, monkeypatch):
    path, case = tmp_path / "outline.txt", load_case(GEAR)
    path.write_text("first")
    case = replace(case, study=replace(case.study, parameters=GearWithFile)).changed({"outline": str(path)})
    first, packed = key_of(inputs_of(case)), job.Job.of(0, case)
    path.write_text("other")
    assert key_of(inputs_of(case)) != first
    path.unlink()
    monkeypatch.setattr(job, "solve_reference", lambda c, earlier: [Path(c.settings.parameters["outline"]).read_text()])
    assert job.solve(replace(packed, files=pickle.loads(pickle.dumps(packed.files)))) == "first"


@pytest.mark.parametrize(
    "damage", [lambda text: text[:-20], lambda _: "", lambda text: text.replace('"format":1', '"format":2')]
)
def test_a_damaged_entry_counts_as_absent(tmp_path, damage):
    inputs = inputs_of(load_case(GEAR))
    Store(tmp_path).put(inputs, reference(123.0))
    assert Store(tmp_path).get(inputs) == reference(123.0)
    (path,) = tmp_path.iterdir()
    path.write_text(damage(path.read_text()))
    assert Store(tmp_path).get(inputs) is None


def test_summaries_and_the_safe_variant_use_the_model_range(tmp_path):
    case = {**GEAR, "sweep": TEETH, "formula": [FIT]}
    for one in load_plan(case).cases():
        value = law(one.parameters)
        found = reference(value).values["root_stress"].model_copy(update={"model_range": [value, 1.08 * value]})
        Store(tmp_path / "store").put(inputs_of(one), Reference(values={"root_stress": found}))
    swept = validation.run_sweep(case, out=tmp_path, pictures=False)
    (fit,), summary = swept.fits, next(summary for summary in swept.summaries if summary.id == "fit")
    assert fit.safe.factor == pytest.approx(1.081, abs=2e-4)
    assert fit.held_out.max_error_over_range == pytest.approx(1 - 1 / 1.08, rel=1e-3)
    assert (summary.verdicts, summary.agreeing_range) == ({"undecided": 20}, None)
    assert summary.worst_unsafe.error_range[0] == pytest.approx(1 / 1.081 - 1, rel=1e-3)
    assert "-7.5 to +0.1" in (tmp_path / "summary.md").read_text(encoding="utf-8")


def test_the_key_follows_which_models_are_solved():
    stated = {**GEAR, "parameters": {**GEAR["parameters"], "plane": "strain"}}
    assert len({key_of(inputs_of(load_case(case))) for case in (GEAR, stated, {**GEAR, "idealisations": False})}) == 3


def test_the_least_value_is_found_with_the_cases_that_its_error_bar_cannot_tell_from_it(tmp_path):
    """The parabola's neighbours lie 0.1 higher and the next 0.4, against error bars of 0.1 each."""
    least = {"least": ["root_stress"]}
    found = sweep(tmp_path, lambda gear: 100 + 0.1 * (gear.teeth - 27) ** 2, pictures=True, map=least)
    teeth = {result.name: result.parameters["teeth"] for result in found.results}
    (best,) = json.loads((tmp_path / "results.json").read_text("utf-8"))["least"]
    assert (best["parameters"], best["fem"]["value"]) == ({"teeth": 27}, 100)
    assert [teeth[name] for name in best["tied"]] == [26, 28]
    assert "teeth = 27" in (tmp_path / "summary.md").read_text("utf-8")
    assert (tmp_path / "pictures" / "root_stress-values.png").exists()


@pytest.mark.parametrize("source", ["analytic/gear/tooth.py", "validation/studies/gear_root/model.py", "fem/forms.py"])
def test_the_solvers_version_follows_all_code_that_shapes_a_value(monkeypatch, source):
    read, before = Path.read_text, store.solver_version.__wrapped__()
    monkeypatch.setattr(Path, "read_text", lambda path, **how: read(path, **how) + "#" * path.match(source))
    assert store.solver_version.__wrapped__() != before


def test_pictures_are_drawn_again_only_if_they_would_differ_or_were_changed(tmp_path):
    def drawn_at(**settings):
        sweep(tmp_path, pictures=True, **settings)
        return {path: path.stat().st_mtime_ns for path in (tmp_path / "pictures").iterdir()}

    first, page = drawn_at(), (tmp_path / "report.html").read_text(encoding="utf-8")
    assert (drawn_at(), (tmp_path / "report.html").read_text(encoding="utf-8")) == (first, page)
    min(first).unlink()
    mended = drawn_at()
    assert mended.keys() == first.keys()
    assert not drawn_at(band=0.2).items() & mended.items()


def test_an_interrupt_that_a_library_wraps_is_no_failed_case(tmp_path):
    def interrupted(teeth):
        raise TypeError('Error building "literal" validator: KeyboardInterrupt: ')

    with pytest.raises(KeyboardInterrupt):
        sweep(tmp_path, formula=[{"id": "own", "quantity": "root_stress", "function": interrupted}])
