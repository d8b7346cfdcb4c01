"""What a command loads decides how soon it ends, and can be tested without a clock."""

import re

import pytest

from validation.core import units

GEAR = 'study = "gear-root"\n[parameters]\nteeth = 25\nmodule = 4\nface_width = "4 cm"\ntangential_force = "5 kN"'
SLOW = {"pint", "matplotlib", "rich", "jinja2"}


@pytest.mark.parametrize("flags", [[], ["--no-fem"]])
def test_a_plane_tooth_loads_no_library_that_it_does_not_need(verifem, tmp_path, flags):
    (tmp_path / "gear.toml").write_text(f"idealisations = false\n{GEAR}")
    done = verifem("run", "gear.toml", "--json", *flags, PYTHONPROFILEIMPORTTIME="1")
    loaded = re.findall(r"^import time:.*\| +(\S+)$", done.stderr, re.M)
    assert (done.returncode, "numpy" in loaded) == (0, True)
    assert not [name for name in loaded for slow in SLOW if f"{name}.".startswith(f"{slow}.")]


def test_the_metric_table_is_pints(monkeypatch):
    pairs = [(given, wanted) for wanted, known in units._METRIC.items() for given in known]
    ours = [units.convert(1.2345, *pair) for pair in pairs]
    monkeypatch.setattr(units, "_METRIC", {})
    assert ours == [units.convert(1.2345, *pair) for pair in pairs]
