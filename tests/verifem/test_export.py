import json

import numpy as np
import pytest
from calculix import CCX, node_set, peak_pressure, principal_stresses, run_calculix

from validation.studies import CASES

needs_calculix = pytest.mark.skipif(CCX is None, reason="CalculiX is not installed (Debian: calculix-ccx)")


def exported(verifem, tmp_path, case, level):
    assert verifem("export", CASES / f"{case}.toml", "--out", "deck", "--level", level).returncode == 0
    [deck] = (tmp_path / "deck").glob("*.inp")
    ours = json.loads(deck.with_suffix(".verifem.json").read_text())["on_this_mesh"]
    return deck, run_calculix(deck), {name: found["value"] for name, found in ours.items()}


@needs_calculix
def test_calculix_agrees_on_gear_root_stress(verifem, tmp_path):
    deck, results, ours = exported(verifem, tmp_path, "gear-root/z025", 3)
    assert principal_stresses(results, node_set(deck, "GEAR_ROOT"))[1].max() == pytest.approx(
        ours["root_stress"], rel=0.005
    )


@needs_calculix
@pytest.mark.parametrize("case", ["wheel-rail-line/unlike-cylinders", "wheel-rail-point/equal-radii"])
def test_calculix_agrees_on_contact_pressure(verifem, tmp_path, case):
    _, results, ours = exported(verifem, tmp_path, case, 1)
    assert peak_pressure(results) == pytest.approx(ours["peak_pressure"], rel=0.02)


@needs_calculix
def test_calculix_agrees_on_the_roller(verifem, tmp_path):
    deck, results, ours = exported(verifem, tmp_path, "roller/two-layers", 1)
    stress = np.abs(principal_stresses(results, node_set(deck, "LAYER_2_BORE"))).max()
    assert (stress, peak_pressure(results)) == pytest.approx((ours["bore_stress"], ours["peak_pressure"]), rel=0.02)


def test_a_title_cannot_add_keywords_to_the_deck(verifem, tmp_path):
    text = (CASES / "gear-root" / "z150.toml").read_text().replace('title = "', 'title = "x\\n*INCLUDE, INPUT=other\\n')
    (tmp_path / "my case; 1.toml").write_text(text)
    done = verifem("export", "my case; 1.toml", "--out", "a b", "--level", 1)
    assert done.stdout.strip().endswith("a b' && ccx -i my-case-1")
    assert "\n*INCLUDE" not in (tmp_path / "a b" / "my-case-1.inp").read_text()


def test_a_study_without_a_deck_is_refused(verifem):
    done = verifem("export", CASES / "stick-slip" / "carter.toml", "--out", "deck")
    assert (done.returncode, "cannot be exported" in done.stderr) == (2, True)
