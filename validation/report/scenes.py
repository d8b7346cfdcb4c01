"""Field pictures. VTK crashes the process where it finds no OpenGL, so it only ever runs in a child process."""

import pickle
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from validation.core.figures import Scene

_REMEDY = "On Debian or Ubuntu: apt-get install libegl1 libgl1-mesa-dri (or libosmesa6)"


def render_scenes(jobs: Sequence[tuple[Scene, Path]]) -> str | None:
    """Write each scene to its path. Returns a warning if that was impossible."""
    if not jobs:
        return None
    for _, path in jobs:
        path.unlink(missing_ok=True)
    command = [sys.executable, "-P", "-m", "validation.report.render"]
    try:
        child = subprocess.run(command, input=pickle.dumps(jobs), capture_output=True, timeout=60 + 20 * len(jobs))
    except (OSError, subprocess.TimeoutExpired) as error:
        cause = str(error)
    else:
        if child.returncode == 0:
            return None
        last_words = child.stderr.decode(errors="replace").strip().splitlines()[-1:] if child.returncode > 0 else []
        cause = "".join(last_words) or f"the renderer crashed with status {child.returncode}"
    return f"The field pictures could not be rendered ({cause}); everything else is written.\n{_REMEDY}"
