"""The tutorial and the notebook run as they are printed."""

import csv
import re
import shlex
from pathlib import Path

import nbformat
from documents import compiled, needs_latex
from nbclient import NotebookClient

ROOT = Path(__file__).parents[2]


@needs_latex
def test_the_tutorial(verifem, tmp_path):
    text = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    for language, block in re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL):
        if language != "sh":
            with (tmp_path / {"toml": "pin.toml", "latex": "thesis.tex"}[language]).open("a") as file:
                file.write(block)
        elif block.startswith("verifem"):
            done = verifem(*shlex.split(block)[1:])
            assert done.returncode == 0, done.stderr
            assert max(map(len, done.stdout.splitlines())) <= 100
    thesis = " ".join(compiled(tmp_path / "thesis.tex").split())
    assert re.search("Cosine rule is unsafe .* it agrees to 10 % for .* clearance.number", thesis)
    assert "Cosine rule" in compiled(tmp_path / "study" / "main.tex")
    with (tmp_path / "study" / "sweep.csv").open() as file:
        verdicts = [row["verdict"] for row in csv.DictReader(file) if row["formula"] == "cosine"]
    assert ("agrees" in verdicts[:3], verdicts[-1]) == (True, "unconservative")
    with (tmp_path / "study" / "pictures" / "peak_pressure-curves-1.csv").open() as file:
        assert sum(row["formula"] == "cosine" for row in csv.DictReader(file)) == 6


def test_the_notebook(tmp_path):
    notebook = nbformat.read(ROOT / "examples" / "sweep.ipynb", as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    table, frame, chart = (cell.outputs[-1].data for cell in notebook.cells if cell.cell_type == "code")
    assert "<td>Persson&#x27;s conforming contact</td>" in table["text/html"]
    assert re.findall("agrees|unconservative", frame["text/html"])[-1] == "unconservative"
    assert "image/png" in chart


def test_no_install_command_names_this_project_since_it_is_on_no_registry():
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("v*/**/*.py")]
    assert [page for page in pages if re.search(r"pip install ['\"]?verifem", page.read_text(encoding="utf-8"))] == []
