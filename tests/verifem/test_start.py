"""What a command loads decides how soon it ends, and can be tested without a clock."""

import re
import subprocess
import sys

import pytest

from validation.core import units

GEAR = 'study = "gear-root"\n[parameters]\nteeth = 25\nmodule = 4\nface_width = "4 cm"\ntangential_force = "5 kN"'
SLOW = {
    "pint",
    "scipy.linalg",
    "scipy.optimize",
    "scipy.interpolate",
    "scipy.spatial",
    "scipy.special",
    "matplotlib",
    "rich",
    "jinja2",
}


@pytest.mark.parametrize(("flags", "more"), [([], set()), (["--no-fem"], {"skfem", "scipy.sparse", "shapely"})])
def test_a_plane_tooth_loads_no_library_that_it_does_not_need(verifem, tmp_path, flags, more):
    (tmp_path / "gear.toml").write_text(f"idealisations = false\n{GEAR}")
    done = verifem("run", "gear.toml", "--json", *flags, PYTHONPROFILEIMPORTTIME="1")
    loaded = re.findall(r"^import time:.*\| +(\S+)$", done.stderr, re.M)
    assert (done.returncode, "numpy" in loaded) == (0, True)
    assert not [name for name in loaded for slow in SLOW | more if f"{name}.".startswith(f"{slow}.")]


@pytest.mark.parametrize(
    "use",
    [
        "numpy.testing.assert_equal(1, 1)",
        "import fem.body, skfem; skfem.solve, skfem.MeshTri()",
        "import fem.contact; fem.contact.mortar.build_mortar, fem.contact.solve_contact",
        "from numpy.testing import *; assert_equal(1, 1)",
        "import numpy.testing.overrides; numpy.testing.assert_equal(1, 1)",
    ],
)
def test_a_deferred_module_works_when_a_plugin_needs_it(use):
    start = "from verifem.startup import tune_process; tune_process(); import sys, numpy, scipy.sparse"
    program = f"{start}; assert 'unittest' not in sys.modules; {use}"
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stderr == ""


def test_the_metric_table_is_pints(monkeypatch):
    pairs = [(given, wanted) for wanted, known in units._METRIC.items() for given in known]
    ours = [units.convert(1.2345, *pair) for pair in pairs]
    monkeypatch.setattr(units, "_METRIC", {})
    assert ours == [units.convert(1.2345, *pair) for pair in pairs]
