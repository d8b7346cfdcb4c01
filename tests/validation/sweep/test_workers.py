"""The pool of local processes. Its jobs here are functions of the standard library."""

import itertools
import operator
import os
import subprocess
import sys
from contextlib import closing
from functools import partial

from _verifem_workers.batch import run_all
from _verifem_workers.process import WorkerCrashError


def test_a_crash_or_an_exception_costs_only_its_own_job():
    jobs = [partial(abs, -1), partial(os._exit, 9), partial(abs, -2), partial(int, "x"), partial(print, "noise")]
    outcomes = dict(run_all(operator.call, jobs, 1))
    assert [type(outcomes[job]) for job in jobs] == [int, WorkerCrashError, int, ValueError, type(None)]
    assert "exit status 9" in str(outcomes[jobs[1]])


def test_items_are_drawn_only_a_little_ahead():
    endless = itertools.count()
    with closing(run_all(abs, endless, 2)) as outcomes:
        next(outcomes)
    assert next(endless) <= 4


def test_workers_have_one_blas_thread():
    assert dict(run_all(os.getenv, ["OPENBLAS_NUM_THREADS"], 1)) == {"OPENBLAS_NUM_THREADS": "1"}


def test_a_script_needs_no_main_guard_and_its_folder_is_not_imported_from(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "queue.py").write_text("raise SystemExit")
    (tmp_path / "script.py").write_text(
        "from _verifem_workers.batch import run_all\nprint(list(run_all(abs, [-3], 1)))"
    )
    done = subprocess.run([sys.executable, "../script.py"], cwd=tmp_path / "data", capture_output=True, text=True)
    assert done.stdout.strip() == "[(-3, 3)]"
