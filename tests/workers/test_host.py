"""Our processes on somebody else's machine: its limits, its start-up files, and its signals."""

import os
import subprocess
import sys
import time

import numpy as np
import psutil
import pytest

from _verifem_workers import host, pool
from _verifem_workers.process import Worker
from verifem.commands import messages

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")


def eventually(condition):
    deadline = time.monotonic() + 60  # only so that a failure ends
    while not (holds := condition()) and time.monotonic() < deadline:
        time.sleep(0.05)
    return holds


@pytest.mark.parametrize(
    ("own", "files", "cores", "jobs"),
    [
        ("0::/a/b", {"a/cpu.max": "250000 100000", "a/b/cpu.max": "max 100000"}, 3, 3),
        ("0::/", {"memory.max": "4100000000", "cpu.max": "max 100000"}, 64, 2),
        ("2:cpu,cpuacct:/docker/x", {"cpu/cpu.cfs_quota_us": "50000", "cpu/cpu.cfs_period_us": "100000"}, 1, 1),
        ("1:cpu:/\n4:memory:/", {"cpu/cpu.cfs_quota_us": "-1", "memory/memory.limit_in_bytes": "100"}, 64, 1),
    ],
)
def test_a_containers_limits_count(tmp_path, monkeypatch, own, files, cores, jobs):
    for name, text in {**files, "own": own}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(host, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(host, "_CONTROL_GROUPS", tmp_path)
    monkeypatch.setattr(host, "_cpu_quota", host._cpu_quota.__wrapped__)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(os, "sysconf", lambda _: 2**20, raising=False)
    assert (host.available_cores(), host.default_jobs()) == (cores, jobs)


def test_a_start_up_file_may_print(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("print('Welcome\\n' * 20_000, end='no end of line', flush=True)")
    monkeypatch.syspath_prepend(tmp_path)
    child = Worker()
    assert child.call(len, bytes(10**6)) == 10**6
    child.close()


@on_linux
def test_a_child_ends_with_its_parent_even_while_a_library_holds_pythons_lock(tmp_path):
    program = (
        "import ctypes, os; from _verifem_workers.process import Worker\n"
        "child = Worker(); print(child.call(os.getpid), flush=True)\n"
        "child.call(lambda: (open('busy', 'w').close(), ctypes.PyDLL(None).sleep(600)))"
    )
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE, cwd=tmp_path) as parent:
        child = psutil.Process(int(parent.stdout.readline()))
        assert eventually((tmp_path / "busy").exists)
        time.sleep(0.2)
        parent.terminate()
    assert eventually(lambda: not child.is_running() or child.status() == psutil.STATUS_ZOMBIE)


@on_linux
def test_an_idle_child_gives_its_memory_back_and_then_ends(monkeypatch):
    with pool.WorkerPool().borrowed() as child:
        process = psutil.Process(child.call(os.getpid))
        child.call(lambda: np.ones(40_000_000).sum())
        assert eventually(lambda: process.memory_info().rss < 2e8)
        monkeypatch.setattr(pool, "_LONGEST_WAIT", 0.1)
    assert eventually(lambda: not process.is_running())


def test_progress_reaches_a_pipe(monkeypatch, capsys):
    monkeypatch.setattr(messages, "_HEARTBEAT", 0.01)
    with messages.steps_shown("part") as progress:
        progress("mesh 3")
        assert eventually(lambda: "part: mesh 3 (" in capsys.readouterr().err)
    with messages.progress_bar() as bar:
        bar.add_task("", total=7, completed=2)
        assert eventually(lambda: "2 of 7 done" in capsys.readouterr().err)
