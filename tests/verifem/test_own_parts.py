"""Users' own parts and studies through the command line."""

import json
import os
import re
from pathlib import Path

import ezdxf
import numpy as np
import pytest
from calculix import CCX, largest_principal, node_places, node_set, run_calculix
from PIL import Image

from validation.studies import CASES, study_names

ROOT = Path(__file__).parents[2]
PLUGIN = re.search(
    r"```python\n(.*?)```", (ROOT / "docs" / "adding-a-study.md").read_text(encoding="utf-8"), re.DOTALL
)[1]
RING = 'study = "thick-ring"\n[parameters]\nbore = 50\npressure = 10\n[sweep]\nwall = [25, 50]\n'
DISC = """study = "part"
parameters = { squeeze = 1 }
sweep = { squeeze = ["1 MPa", "20 bar"] }
body = [{ file = "disc.dxf", model = "plane-stress" }]
support = [{ at = [0, 0] }, { at = [5, 0], fix = "y" }]
load = [{ on = 1, pressure = "squeeze" }]
quantity = [{ id = "shrink", measure = "displacement", on = 1 }]
formula = [{ id = "mine", quantity = "shrink", expression = "k * squeeze", fit = { k = 1e-5 } }]
"""


def swept(verifem, *arguments, **environment):
    done = verifem("sweep", *arguments, "--json", "--out", "o", "--no-pictures", **environment)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_a_stored_sweep_is_reused_until_its_geometry_file_changes(verifem, tmp_path):
    (tmp_path / "disc.toml").write_text(DISC)
    for radius, is_new in ((10, True), (10, False), (20, True)):
        if is_new:
            drawing = ezdxf.new(units=4)
            drawing.modelspace().add_circle((0, 0), radius)
            drawing.saveas(tmp_path / "disc.dxf")
        found = swept(verifem, "disc.toml")
        assert found["solved"] == 2 * is_new
        assert found["fits"][0]["coefficients"]["k"] == pytest.approx(radius * 0.7 / 210_000, rel=1e-3)  # Hooke's law


def test_a_table_tells_capital_from_small_letters_and_converts_a_bare_length(verifem, tmp_path):
    (tmp_path / "rows.csv").write_text("d [cm];D [in]\n2,54;1,5\n")
    (result,) = swept(verifem, CASES / "part" / "shoulder-torsion.toml", "--table", "rows.csv")["results"]
    assert (result["parameters"]["d"], result["parameters"]["D"]) == (25.4, 38.1)
    assert result["fem"]["shoulder_torsion"]["value"] == pytest.approx(138.0, rel=0.002)  # NGSolve's factor


def test_a_plugin_runs_in_a_sweeps_workers_and_a_change_to_it_is_noticed(verifem, tmp_path):
    (tmp_path / "ring.toml").write_text(RING)
    for source, solved in ((PLUGIN, 2), (PLUGIN, 0), (PLUGIN + "# changed", 2)):
        (tmp_path / "ring.py").write_text(source, encoding="utf-8")
        found = swept(verifem, "ring.toml", "--plugin", "ring.py")
        assert found["solved"] == solved
    assert found["results"][1]["fem"]["hoop_stress"]["value"] == pytest.approx(10 * 5 / 3, rel=1e-3)  # Lamé
    assert "thick-ring" in verifem("--plugin", "ring.py", "new", "thick-ring").stdout


def test_an_installed_study_is_found_by_its_entry_point(verifem, tmp_path):
    record = tmp_path / "site" / "rings-1.0.dist-info"
    record.mkdir(parents=True)
    (record / "METADATA").write_text("Metadata-Version: 2.1\nName: rings\nVersion: 1.0\n")
    (record / "entry_points.txt").write_text("[verifem.studies]\nthick-ring = rings:STUDY\n")
    (record.parent / "rings.py").write_text(PLUGIN, encoding="utf-8")
    (tmp_path / "ring.toml").write_text(RING)
    path = os.pathsep.join([str(record.parent), *filter(None, [os.environ.get("PYTHONPATH")])])
    assert len(swept(verifem, "ring.toml", PYTHONPATH=path)["results"]) == 2


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("x = 1", "defines no study"),
        ("\n1 / 0", "line 2: ZeroDivisionError"),
        (PLUGIN.replace("thick-ring", "clutch"), "built-in"),
    ],
)
def test_a_faulty_plugin_is_bad_input(verifem, tmp_path, source, cause):
    (tmp_path / "mine.py").write_text(source, encoding="utf-8")
    done = verifem("list", "--plugin", "mine.py")
    assert (done.returncode, cause in done.stderr) == (2, True)


@pytest.mark.parametrize("study", study_names())
def test_every_study_is_shown_without_a_solve(verifem, tmp_path, study):
    (tmp_path / "case.toml").write_text(verifem("new", study).stdout, encoding="utf-8")
    (tmp_path / "sitecustomize.py").write_text("import cvxopt.cholmod\ncvxopt.cholmod.numeric = None")
    done = verifem("show", "case.toml", PYTHONPATH=os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")]))
    assert (done.returncode, "held in" in done.stdout) == (0, True), done.stderr
    assert np.asarray(Image.open(tmp_path / "out" / "case" / "show-1.png")).std() > 10


def test_a_part_whose_selector_finds_nothing_is_still_shown(verifem, tmp_path):
    body = f'study = "part"\n[[body]]\nfile = "{(CASES / "part" / "nafems-le10.step").as_posix()}"\n'
    (tmp_path / "plate.toml").write_text(body + "[[support]]\non = { x = 5 }")
    done = verifem("show", "plate.toml")
    assert (done.returncode, "finds nothing" in done.stderr) == (2, True)
    assert done.stdout.count(f"{round(np.pi / 4 * (3250 * 2750 - 2000 * 1000), -3):.0f}") == 2  # its top and bottom
    assert (tmp_path / "out" / "plate" / "show.html").read_text(encoding="utf-8").count("<img") >= 2


def exported(verifem, tmp_path, name, level):
    assert verifem("export", CASES / "part" / f"{name}.toml", "--out", "deck", "--level", level).returncode == 0
    deck = tmp_path / "deck" / f"{name}.inp"
    ours = json.loads(deck.with_suffix(".verifem.json").read_text())["on_this_mesh"]
    return deck, run_calculix(deck), next(iter(ours.values()))["value"]


needs_calculix = pytest.mark.skipif(CCX is None, reason="CalculiX is not installed (Debian: calculix-ccx)")


@needs_calculix
@pytest.mark.parametrize(("name", "nodes"), [("strip-with-hole", "STRIP_5"), ("shoulder-tension", "SHAFT_3")])
def test_calculix_agrees_on_a_notch(verifem, tmp_path, name, nodes):
    deck, results, ours = exported(verifem, tmp_path, name, 3)
    assert largest_principal(results, node_set(deck, nodes)) == pytest.approx(ours, rel=0.003)


@needs_calculix
def test_calculix_agrees_on_a_floating_punch_with_friction(verifem, tmp_path):
    deck, results, ours = exported(verifem, tmp_path, "nafems-punch", 1)
    places = node_places(deck, body=1)
    # CalculiX's contact dents the one element on the axis; beside it the face has sunk by as much as its centre.
    beside = min(node_set(deck, "FOUNDATION_6"), key=lambda node: abs(places[node][0] - 5))
    assert results["DISP"][beside][1] == pytest.approx(ours, rel=0.003)


def test_a_twisted_shaft_has_no_deck(verifem):
    done = verifem("export", CASES / "part" / "groove-torsion.toml")
    assert (done.returncode, "revolve = 360" in done.stderr) == (2, True)


OWN_SHAPE = """
from functools import partial
from meshes.session import generate
from meshes.sizing import Sizing
from validation.core.parameters import Parameters, number
from validation.core.levels import Level, halving_scales
from validation.core.study import Quantity, Study
from outlines import square

class Plate(Parameters):
    side: float = number("mm", "side")

def draw(plate, occ, factors):
    return {"rim": [1, 2, 3, 4]}, {"plate": [square(occ, plate.side / factors[0])]}

def solve(plate, scale):
    return Level({"width": generate(partial(draw, plate), Sizing(5 * scale), (1, 1)).points.max()}, [])

STUDY = Study(
    name="plate", title="Plate", problem="A plate.", parameters=Plate, example={"side": 10}, formulas=[], quick=[],
    quantities=[Quantity("width", "width", "mm")], model=lambda _: "", solver=lambda plate: partial(solve, plate),
    scales=lambda _: halving_scales(1, 4), figures=lambda *_: [],
)
"""


@pytest.mark.parametrize("cores", "12")
def test_a_plugin_draws_its_own_shape_with_a_module_beside_it(verifem, tmp_path, cores):
    (tmp_path / "plugins").mkdir()
    (tmp_path / "plugins" / "plate.py").write_text(OWN_SHAPE)
    (tmp_path / "plate.toml").write_text('study = "plate"\nparameters = { side = 10 }\nsweep = { side = [10] }')
    arguments = "plate.toml", "--plugin", "plugins/plate.py"
    for times in ("1", "1.5"):
        source = f"def square(occ, side):\n    return occ.addRectangle(0, 0, 0, {times} * side, side)"
        (tmp_path / "plugins" / "outlines.py").write_text(source)
        alone = json.loads(verifem("run", *arguments, "--json", OMP_NUM_THREADS=cores).stdout)
        (stored,) = swept(verifem, *arguments, OMP_NUM_THREADS=cores)["results"]
        assert [one["fem"]["width"]["value"] for one in (alone, stored)] == pytest.approx([10 * float(times)] * 2)
