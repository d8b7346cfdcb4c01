"""The manual's examples run, its links lead somewhere, and what earlier releases wrote still opens."""

import json
import re
import tomllib
from pathlib import Path

import pytest

import validation
from validation import studies
from validation.core.result import Result
from verifem.commands.describe import case_template

ROOT = Path(__file__).parents[2]


def fences(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("study", studies.study_names())
def test_each_studys_page_has_an_example_that_converges(study):
    result = validation.run(tomllib.loads(fences(f"docs/{study}.md", "toml")[0]))
    assert (result.study, {found.status for found in result.fem.values()}) == (study, {"converged"})


def test_the_python_example():
    names = {}
    exec(fences("docs/results.md", "python")[0], names)
    assert names["document"]["format"] == 1


def test_a_new_study_needs_only_its_own_file(tmp_path, monkeypatch):
    (tmp_path / "thick_ring.py").write_text(fences("docs/adding-a-study.md", "python")[0], encoding="utf-8")
    monkeypatch.setattr(studies, "__path__", [*studies.__path__, str(tmp_path)])
    result = validation.run(tomllib.loads(case_template(studies.get_study("thick-ring"))))
    assert [(e.verdict, e.in_range) for e in result.formulas] == [("unconservative", False), ("agrees", True)]


def test_every_link_leads_to_a_file():
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("reports/**/*.md")]
    links = [
        (page, link)
        for page in pages
        for link in re.findall(r"(?<!\\)\]\((?!https:)([^)#]+)", page.read_text(encoding="utf-8"))
    ]
    assert links
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []


def test_a_result_of_format_1_opens_whole():
    stored = json.loads((ROOT / "tests" / "stored" / "result-1.json").read_text())
    opened = Result.model_validate(stored).to_dict()
    assert {key: opened[key] for key in stored} == stored
