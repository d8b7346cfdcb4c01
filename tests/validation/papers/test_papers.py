import csv
import json
from dataclasses import replace
from pathlib import Path

import pytest

from validation.papers import PAPERS, audit
from validation.papers.report import write_audit
from validation.studies import CASES
from validation.studies.clutch import audit as clutch
from verifem.commands import papers as command
from verifem.commands.formula_page import PAPER_MODULES, formula_page, numbered_equations


@pytest.fixture(scope="module")
def results():
    return [command.solve_bundled(name) for name in ("gear-root/z025", "roller/one-layer", "clutch/paper")]


@pytest.fixture(scope="module")
def rows(results):
    return {(paper.id, row.id): row for paper in audit(PAPERS, results).papers for row in paper.rows}


def test_every_case_that_the_audit_needs_is_bundled():
    assert all((CASES / f"{case}.toml").exists() for paper in PAPERS for case in paper.cases)


def test_each_row_has_its_own_id_and_says_how_much_or_why(results, rows):
    assert len(rows) == sum(len(paper.rows) for paper in audit(PAPERS, results).papers)
    for row in rows.values():
        assert (row.cause is None) == (row.status == "reproduced")
        assert row.status == "reproduced" or row.note or row.difference is not None


def test_all_of_the_belt_table_is_there_with_the_gap_found_separately(rows):
    assert sum(row.table is not None for row in rows.values()) == 180
    assert rows["v-belt", "table_1"].difference == pytest.approx(-0.020, abs=5e-4)


@pytest.mark.parametrize(
    ("paper", "name", "status", "cause"),
    [
        ("clutch", "locking_boundary", "reproduced", None),
        ("clutch", "fit_negative", "differs", "paper"),
        ("clutch", "journal_factor", "not checkable", "our reading"),
        ("v-belt", "fatigue_limit", "differs", "paper"),
        ("v-belt", "example_1", "reproduced", None),
        ("v-belt", "example_2", "reproduced", None),
        ("v-belt", "bending", "not checkable", "beyond the model"),
        ("wheel-rail", "six_times", "differs", "our reading"),
        ("wheel-rail", "six_times_radii", "reproduced", None),
        ("wheel-rail", "hertz_point", "not checkable", "not solved"),
        ("gear-root", "beats_nominal_z025", "reproduced", None),
        ("gear-root", "near_true_z025", "differs", "paper"),
        ("roller", "two_patches", "reproduced", None),
        ("roller", "lift_off", "differs", "paper"),
    ],
)
def test_the_outcomes_are_those_of_a_separate_prototype_and_arithmetic(rows, paper, name, status, cause):
    assert (rows[paper, name].status, rows[paper, name].cause) == (status, cause)


def test_the_report_holds_only_the_papers_of_its_studies(results, tmp_path):
    assert write_audit(results, ["pin-bushing"], tmp_path) == []
    (section,) = write_audit(results, ["clutch"], tmp_path)
    with (tmp_path / "papers.csv").open(encoding="utf-8") as file:
        written = {row["id"]: row for row in csv.DictReader(file)}
    assert {row["paper"] for row in written.values()} == {"clutch"}
    assert float(written["fit_torque"]["computed"]) < 0 < float(written["fit_torque"]["uncertainty"])
    assert len(section.grids[1].rows) == len(written)


def test_the_command_prints_one_json_document_and_names_a_failed_solve(monkeypatch, capsys):
    monkeypatch.setattr(command, "PAPERS", [replace(clutch.PAPER, cases=["clutch/disc", "clutch/none"])])
    assert command.papers(as_json=True, jobs=1) == 1
    document = json.loads(capsys.readouterr().out)
    assert (document["format"], document["failures"][0]["name"]) == (1, "clutch/none")
    assert next(row for row in document["papers"][0]["rows"] if row["id"] == "disc")["fem"]["value"] == pytest.approx(1)


def test_every_numbered_equation_is_a_documented_public_function():
    expected = {
        "Crane wheels": "1 1a 2 2a 3 3a 4 4a 5 6",
        "Roller": "1 3 4 5 6 7",  # its (2) only defines an element of load
        "Clutch": "1 2 3 4 5",
        "V-belt": "1 2 3 4 5 6 7 8 9 10 11 12",
    }
    assert {paper: " ".join(numbered_equations(modules)) for paper, modules in PAPER_MODULES.items()} == expected


def test_the_page_of_formulas_is_current():
    page = (Path(__file__).parents[3] / "docs" / "formulas.md").read_text(encoding="utf-8")
    assert page == formula_page(), "run: verifem formulas > docs/formulas.md"
