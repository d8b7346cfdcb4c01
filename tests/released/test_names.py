"""A program written against a release keeps working. Each names.json lists that release's functions and classes."""

import importlib
import inspect
import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

NAMES = {path.parent.name: json.loads(path.read_text()) for path in sorted(Path(__file__).parent.glob("*/names.json"))}


def python(*arguments):
    done = subprocess.run([sys.executable, "-P", *arguments], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def parameters_of(thing):
    if hasattr(thing, "model_fields"):
        return list(thing.model_fields)
    try:
        return list(inspect.signature(thing).parameters)
    except ValueError:  # an exception class has no signature
        return []


@pytest.mark.parametrize(("release", "path"), [(release, path) for release in NAMES for path in NAMES[release]])
def test_every_released_name_imports_with_its_parameters(release, path):
    module = importlib.import_module(path)
    for name, released in NAMES[release][path].items():
        thing = getattr(module, name)
        now = parameters_of(thing)
        if hasattr(thing, "model_fields"):  # its fields go by name alone
            assert set(released) <= {*now, *inspect.signature(thing).parameters}, name
        else:
            assert [parameter for parameter in now if parameter in released] == released, name
            positional = [p for p in released if inspect.signature(thing).parameters[p].kind.name.startswith("POSI")]
            assert now[: len(positional)] == positional, name


@pytest.mark.parametrize(
    "program",
    [
        "from analytic import hertz; hertz.line_contact",
        "import analytic.gear_tooth; analytic.gear_tooth.Tooth",
        "from analytic.clutch import *; wedge_factor, PRINTED_FIT",
        "from analytic.crane_wheel import handbook_1",
        "from fem.gear import *; gear_body",
        "import validation; validation.result.Result, validation.errors.InputError",
        "from validation.profiles import shapes; shapes.coned_wheel",
        "from validation.papers import clutch; clutch.PAPER",
        "from validation.studies.gear_root import SOLID_RIM, STUDY, GearParameters",
    ],
)
def test_each_way_to_import_works_as_a_programs_first_line(program):
    assert python("-c", f"{program}; print('done')") == "done\n"


def test_an_old_path_gives_the_same_object_and_opens_a_pickle_that_names_it():
    from analytic.gear.tooth import Tooth

    assert pickle.loads(b"canalytic.gear_tooth\nTooth\n.") is Tooth


def test_a_limit_set_through_an_old_path_takes_effect(monkeypatch):
    from validation.inputs import sheets

    monkeypatch.setattr("validation.sweep.sheets.MAX_SHEETS", 3)
    assert sheets.MAX_SHEETS == 3
    split = (
        "import validation.case as old, validation.inputs.case as new; old.MAX_PROBLEMS = 3; print(new.MAX_PROBLEMS)"
    )
    assert python("-c", split) == "3\n"


def test_what_never_existed_still_does_not():
    with pytest.raises(ImportError):
        from analytic.hertz import nothing  # noqa: F401
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("validation.nothing")


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        (["validation", "list"], "gear-root"),
        (["validation.evidence", "--help"], "--seed"),
        (["validation.formula_page"], "# Formulas"),
    ],
)
def test_the_released_entry_points_run(arguments, printed):
    assert printed in python("-m", *arguments)


def test_a_part_is_built_and_solved_in_the_words_of_release_0_2():
    """A bar in tension, by Hooke's law. It runs apart, since the old words change the classes in place."""
    program = """
from dataclasses import replace
import numpy as np
from fem.material import Material
from fem.parts.custom.gauges import read_at_point
from fem.parts.custom.model import Gauge, Hold, Load, Member, Part, Place
from fem.parts.custom.piloting import graded
from meshes.custom.region import checked_region
from meshes.custom.shapes import Section
from meshes.custom.sides import Arc

corners = np.array([(0.0, 0), (10, 0), (10, 2), (0, 2)])
bar = Section(checked_region([[Arc(corners[n - 1], corners[n]).side("") for n in range(4)]]))
member = Member("bar", bar, Material(100, 0), range(1, 5))
part = Part([[member]], "plane_stress", holds=[Hold(Place("", (1,)), (0, 1))])
end = Gauge("u", "u_x", Place("", point=(10, 1), members=("bar",)))
part = replace(part, loads=[Load(Place("", (3,)), force=np.array([4.0, 0]))], gauges=[end])
found = graded(part, scale=1.0)
print(round(read_at_point(solved=found.last, gauge=found.watches[0].gauge)[0].value, 6), len(part.holds))
"""
    assert python("-c", program) == "0.2 1\n"
