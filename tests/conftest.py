import gc
import os
import subprocess
import sys

import pytest
from hypothesis import settings

for threads in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):  # the tests run in parallel, so no core is spare
    os.environ.setdefault(threads, "1")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Most solves run in this process, so it treats memory as the command's workers do."""
    from _verifem_workers.process import (
        keep_freed_memory,  # not above: the threads are limited before any library loads
    )

    keep_freed_memory()
    gc.freeze()  # the modules and the collected tests stay to the end


@pytest.fixture
def verifem(tmp_path):
    """Runs the command as a user would, in an empty folder."""

    def run(*arguments, **environment):
        command = [sys.executable, "-m", "verifem", *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, env={**os.environ, **environment})

    return run
