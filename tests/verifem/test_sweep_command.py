"""`verifem sweep` with real solves: interrupted, resumed, and on a Dask cluster on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import time

import pytest

import validation
from validation.core.errors import InputError

CASES = 4
CASE = """study = "gear-root"
idealisations = false
[parameters]
module = 4
face_width = 40
tangential_force = 5000
[sweep]
teeth = [25, 17, 40, 100]
"""
posix_only = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")


def start(folder, *options):
    (folder / "case.toml").write_text(CASE)
    command = [sys.executable, "-m", "verifem", "sweep", "case.toml", "--json", "--no-pictures", *options]
    return subprocess.Popen(
        command,
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=(lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) if os.name == "posix" else None,
    )


def finish(process, status=0):
    output, messages = process.communicate(timeout=600)
    assert process.returncode == status, messages
    assert "Traceback" not in messages
    return json.loads(output) if output else messages


def wait_until(condition, process):
    while not condition():
        assert process.poll() is None, process.communicate()[1]
        time.sleep(0.02)


def stored(folder):
    return {path: path.stat().st_mtime_ns for path in folder.glob("out/store/*.json")}


def table(folder):
    return (folder / "out" / "sweep.csv").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    folder = tmp_path_factory.mktemp("local")
    return folder, finish(start(folder, "--jobs", "2", "--out", "out"))


def test_results_come_in_case_order_and_equal_a_single_run(local):
    _, found = local
    assert (found["format"], found["failures"], found["solved"], found["reused"]) == (1, [], CASES, 0)
    assert [result["parameters"]["teeth"] for result in found["results"]] == [25, 17, 40, 100]
    single = validation.run({"study": "gear-root", "parameters": found["results"][0]["parameters"]})
    assert found["results"][0]["fem"]["root_stress"]["value"] == pytest.approx(
        single.fem["root_stress"].value, rel=1e-8
    )


def test_a_new_formula_and_band_solve_nothing(local, tmp_path):
    folder, _ = local
    formula = '[[formula]]\nid = "new"\nquantity = "root_stress"\nexpression = "125"\n'
    (tmp_path / "new.toml").write_text(f"band = 0.5\n{CASE}{formula}")
    (tmp_path / "store").mkdir()
    for path in stored(folder):
        (tmp_path / "store" / path.name).write_bytes(path.read_bytes())
    found = validation.run_sweep(tmp_path / "new.toml", out=tmp_path, pictures=False)
    assert (found.solved, found.reused, found.summaries[-1].verdicts) == (0, CASES, {"agrees": CASES})


def test_a_bad_row_costs_that_case_alone_and_json_writes_no_file(tmp_path):
    (tmp_path / "gears.csv").write_text("Name;Teeth;Module [cm]\nbad;many;0,4\ngood;25;0,4\n")
    found = finish(start(tmp_path, "--table", "gears.csv"), status=1)
    assert [(result["name"], result["parameters"]["module"]) for result in found["results"]] == [("good", 4)]
    assert [failure["error"][:30] for failure in found["failures"]] == ["gears.csv: row 2: teeth: 'many"]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["case.toml", "gears.csv"]


@posix_only
@pytest.mark.parametrize(("name", "status"), [("SIGKILL", -9), ("SIGINT", 130)])
def test_a_killed_sweep_leaves_no_worker_and_resumes_to_the_same_table(local, tmp_path, name, status):
    process = start(tmp_path, "--jobs", "1", "--out", "out")
    wait_until(lambda: stored(tmp_path), process)
    os.killpg(process.pid, getattr(signal, name))
    finish(process, status)  # workers share the pipe of standard error, which closes only when all have ended
    before = stored(tmp_path)
    assert 0 < len(before) < CASES
    found = finish(start(tmp_path, "--jobs", "1", "--out", "out"))
    assert (found["reused"], found["solved"]) == (len(before), CASES - len(before))
    assert before.items() <= stored(tmp_path).items()
    assert table(tmp_path) == table(local[0])


@posix_only
def test_a_cluster_that_loses_one_of_two_workers_gives_the_local_table(local, tmp_path):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with distributed.LocalCluster(n_workers=0, processes=True, **options) as cluster, cluster.get_client() as client:
        address = cluster.scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--no-nanny", "--nthreads", "1"]
        command += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        (elsewhere := tmp_path / "elsewhere").mkdir()
        workers = [subprocess.Popen(command, cwd=elsewhere, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            client.wait_for_workers(2, timeout=600)
            process = start(tmp_path, "--scheduler", address, "--out", "out")
            wait_until(lambda: all(client.processing().values()), process)
            workers[0].kill()
            found = finish(process)
            assert len(client.nthreads()) == 1
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert (found["solved"], found["failures"]) == (CASES, [])
    assert table(tmp_path) == table(local[0])


@pytest.mark.parametrize("listening", [False, True])
@pytest.mark.parametrize("address", ["tcp://127.0.0.1:{port}", "tcp://127.0.0.1:port", ""])
def test_a_scheduler_that_does_not_answer_is_bad_input(tmp_path, monkeypatch, address, listening):
    pytest.importorskip("distributed")
    monkeypatch.setattr("validation.sweep.cluster.CONNECT_SECONDS", 0.2)
    (tmp_path / "case.toml").write_text(CASE)
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))  # the port is ours: it refuses, or accepts and stays silent
        if listening:
            own.listen()
        with pytest.raises(InputError, match=r"--scheduler .*`dask scheduler`"):
            validation.run_sweep(tmp_path / "case.toml", scheduler=address.format(port=own.getsockname()[1]))
