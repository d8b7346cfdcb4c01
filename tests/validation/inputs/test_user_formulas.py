"""The gear's F / (b m) is 5000 / (40 × 4) = 31.25 MPa, so four times that is 125 MPa."""

import re
import subprocess
import sys

import pytest

import validation
from validation.core.errors import InputError

GEAR = {"study": "gear-root", "parameters": {"teeth": 25, "module": 4, "face_width": 40, "tangential_force": 5000}}
FOUR_TIMES = "4 * tangential_force / (face_width * module)"


def entry(changes=(), **formula):
    case = {**GEAR, "parameters": {**GEAR["parameters"], **dict(changes)}}
    case["formula"] = [{"id": "mine", "quantity": "root_stress", **formula}]
    return validation.run(case, fem=False).formulas[-1]


@pytest.mark.parametrize(
    "formula",
    [
        {"expression": FOUR_TIMES},
        {"expression": f"10 * {FOUR_TIMES}", "units": {"tangential_force": "kN", "face_width": "cm", "module": "cm"}},
        {"expression": f"{FOUR_TIMES} / 1000", "unit": "GPa"},
        {"expression": "a * 31.25", "fit": {"a": 4}},
        {"expression": "250 * sin(1.5 * pressure_angle)", "units": {"pressure_angle": "rad"}},
        {"expression": lambda tangential_force, module, face_width: 4 * tangential_force / face_width / module},
        {"function": lambda gear: gear.teeth * gear["module"] * 1.25},
        {
            "function": lambda a, **gear: a * gear["tangential_force"],
            "units": {"tangential_force": "kN"},
            "fit": {"a": 25},
        },
    ],
)
def test_every_form_gives_the_hand_value(formula):
    assert entry(**formula).value == pytest.approx(125)


def test_a_built_in_formula_is_a_variable_and_brings_its_range():
    gost = (3.47 + 13.2 / 25) * 31.25  # GOST 21354's Y_FS with no shift
    assert entry(expression="2 * gost21354").value == pytest.approx(2 * gost)
    assert entry(expression="gost21354_root_stress").in_range
    assert entry({"load_diameter": 102}, expression="gost21354").out_of_range == ["gost21354: load at the tip"]


def test_a_stated_range_flags_the_case():
    assert entry(expression="1", range={"module": ["0.5 cm", 10]}).out_of_range == ["5 ≤ module ≤ 10 mm"]


@pytest.mark.parametrize("body", ["1 / (teeth - 25)", "depth", lambda teeth: float("nan"), lambda teeth: None])
def test_no_value_is_reported_and_never_a_number(body):
    found = entry(expression=body)
    assert (found.value, found.verdict, found.in_range) == (None, "no-reference", False)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ({"id": "Lewis", "expression": "1"}, "already the id of a built-in"),
        ({"quantity": "root_stres", "expression": "1"}, "did you mean 'root_stress'"),
        ({}, "expression: give exactly one"),
        ({"expresion": "1"}, "did you mean 'expression'"),
        ({"expression": "modul"}, "expression: unknown name 'modul'; did you mean 'module'"),
        ({"function": lambda modul: 1}, "did you mean 'module'"),
        ({"expression": "module", "units": {"module": "kN"}}, "units: module: the unit 'kN' has the wrong dimension"),
        ({"expression": "module", "units": {"face_width": "cm"}}, "uses no number called 'face_width'"),
        ({"expression": "module", "unit": "mm"}, "unit: the unit 'mm' has the wrong dimension"),
        ({"expression": "cos(pressure_angle)"}, "write radians(pressure_angle)"),
        ({"expression": "teeth", "fit": {"a": 1}}, "fit: the formula does not use a"),
        ({"expression": "teeth", "fit": {"teeth": 1}}, "rename the coefficient"),
    ],
)
def test_refusals_name_the_formula_and_the_remedy(formula, message):
    with pytest.raises(InputError, match=f"case: formula '.*{re.escape(message)}"):
        entry(**formula)


def test_a_copy_of_a_built_in_formula_is_judged_like_it():
    copy = {"id": "copy", "quantity": "root_stress", "function": lambda lewis: lewis}
    result = validation.run(GEAR, formulas=[copy | {"claim": "rating"}, copy | {"id": "as_an_estimate"}])
    entries = {found.id: (found.value, found.error, found.verdict) for found in result.formulas}
    assert entries["copy"] == entries["lewis"]
    assert (entries["copy"][2], entries["as_an_estimate"][2]) == ("differs", "unconservative")


def test_it_appears_in_the_report_as_text(tmp_path):
    parameters = "".join(f"{name} = {value}\n" for name, value in GEAR["parameters"].items())
    formula = '[[formula]]\nid = "=<b>&"\nquantity = "root_stress"\nexpression = "1 if 2<teeth else 3"\n'
    (tmp_path / "a.toml").write_text(f'study = "gear-root"\n[parameters]\n{parameters}{formula}')
    subprocess.run(
        [sys.executable, "-m", "verifem", "run", "a.toml", "--no-fem", "--out", "."], cwd=tmp_path, check=True
    )
    assert "=&lt;b&gt;&amp; = 1 if 2&lt;teeth else 3" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert ",'=<b>&," in (tmp_path / "errors.csv").read_text(encoding="utf-8")
