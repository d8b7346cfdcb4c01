"""`import verifem`, beside whatever users keep next to their scripts."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import validation
import verifem
from validation.sweep.store import solver_version

ROOT = Path(__file__).parents[2]
PACKAGES = ["analytic", "fem", "meshes", "validation"]
SCRIPT = """
import verifem
from validation.sweep.store import solver_version
gear = {"teeth": 25, "module": 4, "face_width": 40, "tangential_force": 5000}
result = verifem.run({"study": "gear-root", "parameters": gear}, fem=False)
print(verifem.__file__, result.formulas[0].id, solver_version(), sep="\\n")
"""


def python(folder, *arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, env={**os.environ, **environment})


def beside_data_folders(folder, **environment):
    for name in [*PACKAGES, "verifem"]:
        (folder / name).mkdir(parents=True)
    (folder / "script.py").write_text(SCRIPT)
    done = python(folder, "script.py", **environment)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


def test_it_offers_the_objects_of_validation():
    assert all(getattr(verifem, name) is getattr(validation, name) for name in ("run", "run_sweep", "InputError"))
    assert [getattr(verifem, name).__name__ for name in verifem.__all__] == verifem.__all__


def test_it_loads_no_numerical_library(tmp_path):
    assert python(tmp_path, "-c", "import sys, verifem.cli; print('numpy' in sys.modules)").stdout == "False\n"


def test_this_install_works_beside_data_folders(tmp_path):
    assert beside_data_folders(tmp_path)[1:] == ["broken_sections", solver_version()]


def test_a_wheel_works_beside_data_folders_and_is_typed(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "out", "build", "reports", "tests", "*.egg-info"))
    done = python(
        tmp_path, "-m", "pip", "install", "--no-index", "--no-deps", "--no-build-isolation", "-t", site, source
    )
    assert done.returncode == 0, done.stderr
    found = beside_data_folders(tmp_path / "work", PYTHONPATH=str(site))
    assert found == [str(site / "verifem" / "__init__.py"), "broken_sections", solver_version()]
    data = [path.relative_to(ROOT) for name in [*PACKAGES, "verifem"] for path in (ROOT / name).rglob("*.*")]
    assert [path for path in data if path.suffix != ".pyc" and not (site / path).exists()] == []


@pytest.mark.parametrize("file", ["fem.py", "validation.py", "analytic.py", "meshes/__init__.py"])
def test_a_file_that_hides_a_package_is_named_and_not_run(tmp_path, file):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).write_text("print('was run')")
    imported, command = python(tmp_path, "-c", "import verifem"), python(tmp_path, "-m", "verifem", "list")
    for done in (imported, command):
        assert f"{tmp_path / Path(file).parts[0]} hides verifem's own package" in done.stderr
        assert "rename it" in done.stderr
        assert done.stdout == ""
    assert "ImportError" in imported.stderr
    assert (command.returncode, "Traceback" in command.stderr) == (2, False)


@pytest.mark.parametrize(
    ("text", "cause"),
    [('{"formulas": [', "not JSON"), ("[1]", "no result"), ('{"results": [], "format": 9}', "upgrade")],
)
def test_what_is_no_stored_result_is_refused(tmp_path, text, cause):
    (tmp_path / "r.json").write_text(text)
    with pytest.raises(verifem.InputError, match=cause):
        verifem.open_results(tmp_path / "r.json")


def test_a_result_is_reported_without_its_study(tmp_path):
    gear = {"teeth": 25, "module": 4, "face_width": 40, "tangential_force": 5000}
    result = verifem.run({"study": "gear-root", "parameters": gear}, fem=False)
    (tmp_path / "r.json").write_text(result.model_copy(update={"study": "gone"}).to_json())
    program = (
        "import sys, pathlib, verifem; from validation.report import page, writer; "
        "writer.write_report([page.Page(*verifem.open_results('r.json'))], pathlib.Path()); "
        "print('validation.studies' in sys.modules)"
    )
    assert python(tmp_path, "-c", program).stdout == "False\n"
    assert "ISO 6336-3:2006, method B" in (tmp_path / "report.html").read_text(encoding="utf-8")
