"""Time and memory of a gear sweep, as a Markdown table. Run it on an idle machine.

python tests/benchmarks/bench_sweep.py [--cases 100]
"""

import argparse
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

CASE = """study = "gear-root"
[parameters]
module = 4
face_width = 40
tangential_force = 5000
[sweep]
samples = {count}
teeth = {{ from = 12, to = 150, scale = "log" }}
profile_shift = {{ from = -0.3, to = 0.6 }}
"""


@dataclass(frozen=True)
class Measurement:
    """Peak resident megabytes, sampled ten times a second."""

    seconds: float
    main: float
    worker: float


def measure(folder: Path, count: int, jobs: int, *flags: str) -> Measurement:
    """The whole command, from start-up to the report. It resumes if `folder` has been used."""
    folder.mkdir(exist_ok=True)
    (folder / "case.toml").write_text(CASE.format(count=count))
    command = [sys.executable, "-m", "verifem", "sweep", "case.toml", "--jobs", str(jobs), "--out", "out", *flags]
    start, main, worker = time.perf_counter(), 0, 0
    with (folder / "log").open("w") as log:
        process = psutil.Popen(command, cwd=folder, stdout=log, stderr=log)
        while process.poll() is None:
            with suppress(psutil.Error):
                main = max(main, process.memory_info().rss)
                worker = max([worker, *(child.memory_info().rss for child in process.children())])
            time.sleep(0.1)
    if process.returncode:
        raise SystemExit((folder / "log").read_text())
    return Measurement(time.perf_counter() - start, main / 1e6, worker / 1e6)


def main() -> None:
    parser = argparse.ArgumentParser(description="Time and memory of a gear sweep.")
    parser.add_argument("--cases", type=int, default=100, help="the memory run takes ten times as many")
    count = parser.parse_args().cases
    with tempfile.TemporaryDirectory() as name:
        one = measure(Path(name, "one"), count, 1)
        two = measure(Path(name, "two"), count, 2)
        bare_one, bare_two = (measure(Path(name, f"bare-{jobs}"), count, jobs, "--no-pictures") for jobs in (1, 2))
        again = measure(Path(name, "two"), count, 2)
        many = measure(Path(name, "many"), 10 * count, 2)
    print("| Sweep | Time [s] | Main process [MB] | Largest worker [MB] |\n| --- | --- | --- | --- |")
    for label, found in (
        (f"{count} gear cases, 1 job", one),
        (f"{count} gear cases, 2 jobs", two),
        ("the same again, from the store", again),
        (f"{count} gear cases, 1 job, no pictures", bare_one),
        (f"{count} gear cases, 2 jobs, no pictures", bare_two),
        (f"{10 * count} gear cases, 2 jobs", many),
    ):
        print(f"| {label} | {found.seconds:.1f} | {found.main:.0f} | {found.worker:.0f} |")
    print(f"\nTwo jobs are {one.seconds / two.seconds:.2f} times as fast as one,", end=" ")
    print(
        f"and {bare_one.seconds / bare_two.seconds:.2f} times without the pictures, which one process draws.", end=" "
    )
    print(
        f"Ten times the cases take {(many.main + 2 * many.worker) / (two.main + 2 * two.worker):.2f} times the memory."
    )


if __name__ == "__main__":
    main()
