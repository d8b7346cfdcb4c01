import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

PLUGIN = Path(__file__).parents[2] / "support" / "synthetic_study.py"


@pytest.fixture(scope="session")
def command():
    """Runs verifem in a folder, with the synthetic study. Text in place of a file's name is saved as case.toml."""

    def run(folder, name, case, *options):
        if "\n" in case:
            (folder / "case.toml").write_text(case, encoding="utf-8")
        arguments = [name, "case.toml" if "\n" in case else case, "--plugin", PLUGIN, *options]
        environment = {**os.environ, "PYTHONUTF8": "1"}
        line = [sys.executable, "-m", "verifem", *map(str, arguments)]
        return subprocess.run(line, cwd=folder, capture_output=True, encoding="utf-8", env=environment)

    return run


@pytest.fixture(scope="session")
def assess(command):
    """The JSON, with each assessment also under its formula and quantity."""

    def run(folder, case, *options, status=0):
        done = command(folder, "assess", case, "--json", *options)
        assert done.returncode == status, done.stderr
        found = json.loads(done.stdout)
        return found | {(one["id"], one["quantity"]): one for one in found["assessments"]}

    return run
