"""What the atlas says, and that the published pages and the README say the same."""

import csv
import json
import re
import statistics
from pathlib import Path
from types import SimpleNamespace

import pytest
from documents import compiled, needs_chromium, needs_latex, opened

from validation.assessment.sheet import equations_of
from validation.atlas.catalogue import CAVEATS, NOT_JUDGED, OF_THE_PAPERS
from validation.atlas.compilation import points_of
from validation.atlas.grades import grade_of, is_far_off
from validation.atlas.headlines import as_list, headlines
from validation.atlas.index import index_rows, matching
from validation.atlas.sheets import sheet_of
from validation.atlas.writer import write_atlas
from validation.inputs.case import read_toml
from validation.studies import all_studies, templates

ROOT = Path(__file__).parents[3]
PUBLISHED = ROOT / "reports" / "atlas"
README = (ROOT / "README.md").read_text(encoding="utf-8")


def test_every_formula_has_a_sheet_and_the_papers_come_first(atlas):
    built_in = {(study.name, formula.id) for study in all_studies() for formula in study.formulas}
    written = {(name, one["id"]) for name, path in templates().items() for one in read_toml(path).get("formula", ())}
    assert {(one.subject, one.id) for one in atlas.formulas} == built_in | written
    assert len({one.sheet for one in atlas.formulas}) == len(atlas.formulas)
    of_papers = {(study, name) for study, names in OF_THE_PAPERS.items() for name in names}
    assert {(one.subject, one.id) for one in atlas.formulas[: len(of_papers)]} == of_papers


def test_every_formula_is_judged_unless_there_is_a_reason_against_it(atlas):
    assert {(one.subject, one.id): one.reason for one in atlas.formulas if not one.lines} == NOT_JUDGED


def test_a_caveat_of_the_cases_that_decide_a_verdict_reaches_the_sheet(atlas, shelves):
    for formula in atlas.formulas:
        for line in formula.lines:
            own = equations_of(shelves[line.domain].settings.file, formula.id).formula.caveat
            if line.assessment.sentence.endswith(").") and not line.assessment.sentence.endswith(f"({own})."):
                assert (formula.subject, formula.id) in CAVEATS, line.assessment.sentence


def test_a_worst_case_that_fe_gives_only_roughly_is_not_quoted_bare(atlas, shelves):
    """The counts are taken again from the stored error bars."""
    formula = atlas.formula("gear-pair", "iso6336_b")
    points = [
        point
        for line in formula.main_lines
        for point in points_of(shelves[line.domain].dataset, formula.id, "root_stress")
        if point.verdict
    ]
    firm = [point.error for point in points if point.fem.uncertainty <= 0.05 * point.fem.value]
    assert min(point.error for point in points) < 2 * min(firm)
    span = f"{100 * min(firm):.0f} to {100 * max(firm):+.0f}"
    sheet = sheet_of(formula, atlas, shelves)
    assert f"or {span} % without {len(points) - len(firm)} cases that FE gives only roughly" in sheet.verdict
    assert "a sharp tip touches" in dict(sheet.remarks)["Lowest"]
    ((row,),) = matching(index_rows(atlas, shelves), ["iso6336_b", "gear-pair"]).values()
    assert row.cells.worst.endswith(f"({span})")


def test_annex_e_is_not_called_unsafe_for_the_calibration_of_its_stiffness(atlas):
    names = "iso6336_1_annex_e", "iso6336_1_annex_e_elastic"
    as_given, elastic = (atlas.formula("gear-pair", name).lines[0] for name in names)
    assert as_given.far_off > 1 >= elastic.far_off
    assert as_given.grade == elastic.grade == "low in places"


def test_iso_is_judged_only_where_it_loads_the_tooth(atlas, shelves):
    for name in ("iso6336_b", "iso6336_2019"):
        domains = {line.domain for line in atlas.formula("gear-root", name).lines}
        assert {case.changes.get("load_point") for one in domains for case in shelves[one].dataset.cases} == {"hpstc"}


@pytest.mark.parametrize("edition", ["iso6336_b", "iso6336_2019"])
def test_what_is_said_of_thin_rims_holds(atlas, shelves, edition):
    judged = [one for one in points_of(shelves["thin-rim"].dataset, edition, "root_stress") if one.verdict]
    on_spokes = [one for one in judged if one.case.changes.get("spokes")]
    sectors = [one for one in judged if one not in on_spokes]
    assert "only on spokes" in atlas.formula("gear-root", edition).caveat
    assert "unconservative" in {one.verdict for one in on_spokes}
    assert {one.verdict for one in sectors} == {"undecided"}
    assert max(one.error for one in sectors) > max(one.error for one in on_spokes)


def test_only_a_formula_with_a_rim_factor_is_judged_on_thin_rims(atlas):
    judged = {one.id for one in atlas.formulas if "thin-rim" in {line.domain for line in one.lines}}
    assert judged == {"iso6336_b", "iso6336_2019"}


def test_the_index_names_the_domain_that_earns_a_worse_verdict(atlas, shelves):
    (row,) = matching(index_rows(atlas, shelves), ["iso6336_2019", "gear-root"])["Gear tooth root"]
    assert row.cells.verdict.startswith("low in places; unsafe on ‘thin rim’ (")


@pytest.mark.parametrize(
    ("words", "holds"),
    [
        (["pin-bushing", "lame"], r"undecided in all \d+ drawn cases"),
        (["finite-line", "half_space"], r"in all \d+ drawn cases, but not in all searched ones"),
        (["uniform_pressure"], r"in \d+ of 128 drawn cases, with \d+ undecided; no rule was found"),
        (["tangent_length_fit"], r"in none of 128 drawn cases"),
    ],
)
def test_without_a_rule_the_index_tells_undecided_cases_from_failing_ones(atlas, shelves, words, holds):
    ((row,),) = matching(index_rows(atlas, shelves), words).values()
    assert re.fullmatch(holds, row.cells.holds)


def test_the_counts_of_each_line_are_those_of_its_assessment(atlas):
    for line in (line for formula in atlas.formulas for line in formula.lines):
        found = line.assessment
        assert (sum(line.drawn.values()), sum(line.searched.values())) == (found.cases, found.searched)
        assert (line.grade == "agrees") == ({*line.drawn, *line.searched} == {"agrees"})


@pytest.mark.parametrize(
    ("far_off", "safe", "grade"), [(7, "high", "unsafe"), (6, "high", "low in places"), (0, "low", "high in places")]
)
def test_unsafe_is_kept_for_large_errors_in_more_than_a_twentieth_of_the_cases(atlas, far_off, safe, grade):
    found = atlas.formula("shoulder-tension", "peterson").lines[0].assessment
    assert grade_of(found.model_copy(update={"cases": 128}), far_off, safe) == grade


@pytest.mark.parametrize(("value", "far_off"), [(85, True), (-85, True), (89, False), (113, True)])
def test_an_error_is_large_only_if_it_is_so_at_both_ends_of_the_error_bar(value, far_off):
    assert is_far_off(value, SimpleNamespace(bounds=(98, 102)), 0.05) == far_off


def test_each_figure_in_the_readme_is_the_atlass(atlas):
    """The findings are the atlas's own words, and no other sentence has a percentage."""
    findings = as_list(atlas, "reports/atlas")
    assert len(list(headlines(atlas))) == 5
    assert findings in README, "run `make atlas`"
    assert re.findall(r"\d ?%", README.replace(findings, "")) == []


def test_the_words_of_the_headlines_hold(atlas):
    assert atlas.formula("clutch", "tangent_length_fit").lines[0].worst[0] < -1  # a negative torque
    for name in ("handbook_3", "handbook_4"):
        assert atlas.formula("wheel-rail-line", name).lines[0].assessment.claim == "rating"
    assert atlas.formula("gear-root", "broken_sections").lines[0].domain == "solid-tooth-loaded-at-the-tip"
    assert atlas.formula("gear-root", "iso6336_2019").lines[0].domain == "solid-gear"


def test_the_published_atlas_is_that_of_the_stored_data(atlas, shelves, tmp_path):
    def texts(folder):
        files = [path for kind in ("md", "csv") for path in folder.rglob(f"*.{kind}")]
        return {
            path.relative_to(folder): [one for one in path.read_text("utf-8").splitlines() if one and one[:2] != "!["]
            for path in files
        }

    write_atlas(atlas, shelves, tmp_path, ["md"], pictures=False)
    published, today = texts(PUBLISHED), texts(tmp_path)
    assert [path for path in published.keys() | today.keys() if published.get(path) != today.get(path)] == []


def test_the_plain_table_gives_the_sheets_statistics(atlas):
    with (PUBLISHED / "tables" / "shoulder-tension.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["case"].startswith("drawn")]
    rows = [row for row in rows if row["shoulder_tension.peterson.verdict"]]
    factors = [float(row["shoulder_tension.fem [MPa]"]) / float(row["shoulder_tension.peterson [MPa]"]) for row in rows]
    (line,) = atlas.formula("shoulder-tension", "peterson").lines
    assert (len(rows), statistics.fmean(factors)) == (line.assessment.cases, pytest.approx(line.assessment.mean))
    assert line.bias == pytest.approx(statistics.fmean(1 / factor - 1 for factor in factors))
    assert line.scatter == pytest.approx(statistics.stdev(1 / factor - 1 for factor in factors))


def test_no_plain_table_has_two_columns_of_one_name():
    for path in (PUBLISHED / "tables").glob("*.csv"):
        names = next(csv.reader(path.read_text("utf-8").splitlines()))
        assert len(set(names)) == len(names), path.name


def test_a_formula_is_found_by_its_name_or_its_part(verifem):
    found = json.loads(verifem("atlas", "TIPTON", "tension", "--json").stdout)
    assert [one["sheet"] for one in found["formulas"]] == ["shoulder-tension-tipton"]
    assert "Uniform pressure" in verifem("atlas", "clutch").stdout
    missing = verifem("atlas", "clucth")
    assert (missing.returncode, "clutch" in missing.stderr) == (2, True)


@pytest.fixture(scope="module")
def pages(atlas, shelves, tmp_path_factory):
    """The longest sheets, a template's, and one that is not judged."""
    chosen = "gear-root-iso6336_b", "wheel-rail-line-hertz", "shoulder-tension-peterson", "clutch-uniform_wear"
    some = atlas.model_copy(update={"formulas": [one for one in atlas.formulas if one.sheet in chosen]})
    write_atlas(some, shelves, out := tmp_path_factory.mktemp("atlas"))
    return out


@needs_latex
def test_each_sheet_is_one_page_of_the_document(pages):
    text = compiled(pages / "main.tex").strip("\f\n").split("\f")
    assert ["Source:" in page for page in text[-5:]] == [False, True, True, True, True]


@needs_chromium
@pytest.mark.parametrize("width", [1280, 400])
def test_the_index_filters_and_leads_to_a_sheet_and_nothing_overflows(pages, width):
    with opened(pages / "index.html", width) as page:
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        page.fill("#find", "hertz WHEEL")
        links = page.locator(".index a:visible")
        assert links.count() == 1
        links.click()
        assert "Worst cases" in page.inner_text("main")
        assert page.evaluate("document.documentElement.scrollWidth") <= width
