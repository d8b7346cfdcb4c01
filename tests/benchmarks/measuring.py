"""Times a command from start to exit, and weighs it with all its children."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass, replace

import psutil

VERIFEM = [sys.executable, "-m", "verifem"]
BETWEEN_WEIGHINGS = 0.05  # seconds


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str

    @property
    def json(self):
        return json.loads(self.output)


def measure(command, folder, weigh=True):
    """The memory is the peak of the sum of the resident sizes, so libraries that processes share count in each."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as log:
        start, peak = time.perf_counter(), 0
        process = subprocess.Popen(list(map(str, command)), cwd=folder, stdout=output, stderr=log)
        while weigh and process.poll() is None:
            with suppress(psutil.Error):
                parent = psutil.Process(process.pid)
                peak = max(peak, sum(one.memory_info().rss for one in (parent, *parent.children(recursive=True))))
            time.sleep(BETWEEN_WEIGHINGS)
        status = process.wait()
        seconds = time.perf_counter() - start
        output.seek(0)
        log.seek(0)
        if status:
            raise SystemExit(f"failed: {command}\n{log.read()}")
        return Run(seconds, peak / 2**20, output.read())


def in_turn(commands, folder, rounds, first=None):
    """A `first` round weighs each command and warms the caches. The time is the median of the rounds after it."""
    first = first or [measure(command, folder) for command in commands]
    later = [[measure(command, folder, weigh=False).seconds for command in commands] for _ in range(rounds)]
    return [replace(run, seconds=statistics.median(times)) for run, *times in zip(first, *later, strict=True)]


def table(title, columns, rows, note=""):
    lines = ["| " + " | ".join(row) + " |" for row in (columns, ["---"] * len(columns), *rows)]
    return "\n".join([f"## {title}", "", *lines, "", *([note, ""] if note else [])])
