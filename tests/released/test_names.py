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
