"""What the command does to its own process so as to start and end quickly. A user's Python is left alone."""

import atexit
import gc
import os
import sys

from _verifem_imports.deferring import defer_unused_imports

_OBJECTS_BETWEEN_COLLECTIONS = 50_000  # imports make half a million and no garbage; Python's default is 700
_TURN = 2e-4  # seconds; at Python's 5 ms, the threads that feed our children wait longer than the children work


def tune_process() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads spin as they start, on the core that meshes
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # it would search every installed package
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    sys.setswitchinterval(_TURN)
    atexit.register(gc.freeze)  # the last collection would only free memory that the system takes back anyway
    defer_unused_imports()


def prepare_for_run(arguments: list[str]) -> None:
    """For `run`, gmsh loads on the spare core from the first moment. A wrong guess costs only an idle child."""
    if arguments[:1] == ["run"] and not {"--no-fem", "--help"} & {*arguments}:
        from meshes.helpers import MESHERS
        from meshes.process import keep_freed_memory

        MESHERS.start()
        keep_freed_memory()
