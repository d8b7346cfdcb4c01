import csv
import json
import subprocess
import sys
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest
from documents import needs_chromium, opened
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from validation.core.digits import rounded
from validation.core.result import Result
from validation.studies import CASES, study_names

TITLE = r"=1+1 <script>alert(1)</script> 50% $x_1$ & \input{f} | [a](b)"
GEAR = (CASES / "gear-root" / "z025.toml").read_text()


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    lines = [f"title = {json.dumps(TITLE)}" if line.startswith("title") else line for line in GEAR.splitlines()]
    (folder / "gear.toml").write_text("\n".join(lines))
    subprocess.run([sys.executable, "-m", "verifem", "run", "gear.toml"], cwd=folder, check=True, capture_output=True)
    return folder / "out" / "gear"


def test_users_text_stays_text(report):
    assert "<script>" not in (report / "report.html").read_text() + (report / "errors.md").read_text()
    assert r"50\% \$x\_1\$ \& \textbackslash{}input\{f\}" in (report / "errors.tex").read_text()
    with (report / "errors.csv").open(encoding="utf-8") as file:
        assert {row["title"] for row in csv.DictReader(file)} == {"'" + TITLE}


def test_the_stored_result_opens_and_the_fields_hold_its_stress(report):
    result = Result.model_validate_json((report / "result.json").read_text())
    fields = meshio.read(report / "fields" / "gear-root-gear-gear.vtu")
    near = np.linalg.norm(fields.points - [4.5, 0.7, 0], axis=1) < 1.5
    xx, yy, _, xy, *_ = fields.point_data["stress_MPa"][near].T
    assert ((xx + yy) / 2 + np.hypot((xx - yy) / 2, xy)).max() == pytest.approx(
        result.fem["root_stress"].value, rel=0.01
    )


def test_the_render_shows_tension_in_colour(report):
    red, _, blue = np.asarray(Image.open(report / "pictures" / "gear-root-gear-root.png").convert("RGB"), dtype=int).T
    assert (red > blue + 40).mean() > 0.1


@needs_chromium
def test_the_page_of_one_case_shows_it_unfolded_and_prints(report):
    with opened(report / "report.html", width=680) as page:  # the text width of A4
        assert page.inner_text("details.case[open] h3") == TITLE
        assert page.locator("figure.sketch").count() == 2
        inputs = {
            row.split("\t")[0]: row.split("\t")[3]
            for row in page.locator("tr:has(td.id:first-child)").all_inner_texts()
        }
        page.emulate_media(media="print")
        assert page.evaluate("document.documentElement.scrollWidth - innerWidth") == 0
    assert (inputs["teeth"], inputs["pressure_angle"]) == ("given", "default")


def test_each_chart_comes_as_pdf_and_svg_with_its_data(report):
    pictures = report / "pictures"
    for name in ("pictures/gear-root-gear-fillet", "pictures/gear-root-gear-convergence", "summary/gear-root-errors"):
        assert (report / f"{name}.pdf").read_bytes().startswith(b"%PDF")
        assert len((report / f"{name}.csv").read_text(encoding="utf-8").splitlines()) > 4
        assert ElementTree.parse(report / f"{name}.svg").getroot().tag.endswith("svg")
    with (pictures / "gear-root-gear-face.csv").open(encoding="utf-8") as file:
        highest = max(float(row["stress [MPa]"]) for row in csv.DictReader(file))
    assert highest == pytest.approx(129.4, rel=0.01)  # NGSolve's peak, as in the case's own check


def test_a_stored_result_is_reported_with_its_pictures_and_without_solving(verifem, report, tmp_path):
    (tmp_path / "gmsh.py").write_text("raise SystemExit('it solves')")
    done = verifem("report", report / "result.json", "--out", "again", PYTHONPATH=str(tmp_path))
    assert done.returncode == 0, done.stderr
    for name in ("errors.csv", "errors.tex", "summary.md"):
        assert (tmp_path / "again" / name).read_text() == (report / name).read_text()
    assert (tmp_path / "again" / "report.html").read_text() == (report / "report.html").read_text()


def test_the_tables_survive_a_renderer_that_crashes(verifem, tmp_path):
    (tmp_path / "pyvista.py").write_text("import os\nos.abort()")
    done = verifem("run", CASES / "gear-root" / "z025.toml", "--out", "o", PYTHONPATH=str(tmp_path))
    assert (done.returncode, "apt-get install" in done.stderr) == (0, True)
    assert "iso6336_b" in (tmp_path / "o" / "errors.csv").read_text()
    assert "could not be rendered" in (tmp_path / "o" / "report.html").read_text()


@given(value=st.floats(1e-6, 1e6), share=st.floats(1e-4, 0.3))
def test_rounding_keeps_the_value_and_never_narrows_the_band(value, share):
    shown, band = rounded(value, share * value)
    assert share * value * (1 - 1e-8) <= float(band) <= 1.6 * share * value
    assert abs(float(shown) - value) <= 0.3 * float(band)
    assert len(band.replace(".", "").strip("0")) <= 2


@pytest.mark.parametrize("study", study_names())
def test_a_new_case_file_runs_as_it_is_and_json_writes_no_file(verifem, tmp_path, study):
    (tmp_path / "case.toml").write_text(verifem("new", study).stdout)
    result = json.loads(verifem("run", "case.toml", "--json", "--no-fem").stdout)
    assert (result["format"], result["study"], result["fem"]) == (1, study, {})
    assert {formula["verdict"] for formula in result["formulas"]} == {"no-reference"}
    assert [path.name for path in tmp_path.iterdir()] == ["case.toml"]


def test_a_failed_check_exits_1_with_the_result(verifem, tmp_path):
    (tmp_path / "case.toml").write_text(GEAR.replace("value = 129.4", "value = 150"))
    done = verifem("run", "case.toml", "--json")
    assert (done.returncode, json.loads(done.stdout)["checks"][0]["passed"]) == (1, False)


def test_validate_writes_every_format(verifem, tmp_path):
    done = verifem("validate", "gear-root", "pin-bushing", "--quick", "--no-pictures", "--out", "o")
    assert done.returncode == 0, done.stderr
    assert {"report.html", "errors.csv", "errors.md", "errors.tex", "results.json", "fields"} <= {
        p.name for p in (tmp_path / "o").iterdir()
    }
    assert [r["study"] for r in json.loads((tmp_path / "o" / "results.json").read_text())["results"]] == [
        "gear-root",
        "pin-bushing",
    ]


def test_help_loads_no_numerical_library():
    code = "import sys, validation.cli; sys.exit(bool({'numpy', 'pydantic', 'pint'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
