"""Time, memory and error, beside our peers. Needs an idle Linux machine.

python tests/benchmarks/run.py [PART ...] [--out FILE]
"""

import argparse
import os
import platform
import re
import tempfile
from importlib.metadata import version
from pathlib import Path

from commands import commands, sweeps
from peers import calculix, ngsolve, release
from solvers import assembly, growth

PARTS = {part.__name__: part for part in (ngsolve, release, calculix, commands, sweeps, growth, assembly)}


def heading(title="Benchmarks"):
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    machine = f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}"
    software = f"verifem {version('verifem')}, Python {platform.python_version()}"
    return f"# {title}\n\nWritten by `make bench` on {machine}, with {software}. [The method](../docs/speed.md).\n"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(PARTS), help=f"default: all of {', '.join(PARTS)}")
    parser.add_argument("--out", type=Path)
    arguments = parser.parse_args()
    texts = [heading()]
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.parts:
            texts.append(PARTS[name](Path(folder)))
            print(texts[-1], flush=True)
    if arguments.out:
        arguments.out.parent.mkdir(parents=True, exist_ok=True)
        arguments.out.write_text("\n".join(texts))


if __name__ == "__main__":
    main()
