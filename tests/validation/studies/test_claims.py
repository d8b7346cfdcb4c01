"""Each formula is judged on what its source claims, within the range that it was made for."""

import re
from pathlib import Path

import pytest
from running import entry, run

import verifem
from validation.report.writer import write_tables
from validation.studies import all_studies

GEAR = {"plane": "strain", "module": 4, "face_width": 40, "tangential_force": 5000}
LAYER = {"radius_2": "flat", "youngs_modulus": "rigid", "youngs_modulus_2": "rigid", "coating_modulus": 1}


def test_iso_claims_no_stress_range():
    result = run("gear-root", 0.02, teeth=60, rim_thickness=30, load_point="hpstc", mate_teeth=25, **GEAR)
    found = entry(result, "iso6336_b", "root_stress_range")
    assert (found.claim, found.verdict, found.error < -0.1) == ("none", "differs", True)


def test_our_correction_for_solid_teeth_is_not_for_a_rim_on_spokes_or_a_plane_model():
    on_spokes = run("gear-root", fem=False, teeth=150, rim_thickness=20, spokes=3, **GEAR | {"plane": "solid"})
    plane, solid = (run("gear-root", fem=False, teeth=25, **GEAR | {"plane": model}) for model in ("strain", "solid"))
    assert [entry(one, "broken_sections_solid").in_range for one in (on_spokes, plane, solid)] == [False, False, True]


def test_johnsons_incompressible_layer_must_be_incompressible_enough_for_its_thickness():
    layers = [{"coating_thickness": 0.01, "coating_poisson_ratio": ratio} for ratio in (0.49, 0.5)]
    results = [run("curved-contact", fem=False, force=0.001634, radius_1=100, **LAYER, **layer) for layer in layers]
    ids = [one.id for one in results[1].formulas if one.id.startswith("johnson") and one.in_range]
    assert ids
    assert not entry(results[0], ids[0]).in_range


@pytest.mark.parametrize("claim", ["rating", "none"])
def test_no_table_calls_a_rating_or_an_unclaimed_comparison_safe_or_unsafe(claim, tmp_path):
    formulas = [
        {"id": name, "quantity": "peak_pressure", "expression": f"{factor} * persson", "claim": claim}
        for name, factor in (("own_low", 0.5), ("own_high", 2))
    ]
    pin = {"pin_radius": 25, "radial_clearance": 0.05, "line_load": 100}
    result = verifem.run({"study": "pin-bushing", "parameters": pin, "idealisations": False}, formulas=formulas)
    assert [(one.claim, one.verdict) for one in result.formulas[-2:]] == [(claim, "differs")] * 2
    write_tables([result], tmp_path)
    lines = [line for path in tmp_path.glob("*.*") for line in path.read_text(encoding="utf-8").splitlines()]
    lines = [line for line in lines if re.search(r"own\\?_(low|high)", line)]
    assert len(lines) > 6
    assert [line for line in lines if re.search("safe|conservative", line, re.IGNORECASE)] == []


def test_the_ratings_are_those_that_the_manual_lists():

    page = (Path(__file__).parents[3] / "docs" / "claims.md").read_text(encoding="utf-8")
    ratings = {formula.id for study in all_studies() for formula in study.formulas if formula.ratings}
    assert {name for name in ratings if f"`{name}`" not in page} == set()
