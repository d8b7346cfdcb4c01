"""What the command does to its own process so as to start and end quickly. A user's Python is left alone."""

import atexit
import gc
import os
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_IMPORTED_BUT_SELDOM_USED = {
    *("numpy.f2py", "numpy.testing"),  # by SciPy, which copies all of numpy's names
    "skfem",  # we use its parts; the whole loads SciPy's solvers too
}
_OBJECTS_BETWEEN_COLLECTIONS = 50_000  # imports make half a million and no garbage; Python's default is 700
_TURN = 2e-4  # seconds; at Python's 5 ms, the threads that feed our children wait longer than the children work


def tune_process() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads spin as they start, on the core that meshes
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # it would search every installed package
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    sys.setswitchinterval(_TURN)
    atexit.register(gc.freeze)  # the last collection would only free memory that the system takes back anyway
    sys.meta_path.insert(0, _Deferring())


def start_mesher(arguments: list[str]) -> None:
    """For `run`, gmsh loads on the spare core from the first moment. A wrong guess costs only an idle child."""
    if arguments[:1] == ["run"] and not {"--no-fem", "--help"} & {*arguments}:
        from meshes.helpers import MESHERS

        MESHERS.start()


class _Deferring:
    """An import hook: a seldom used package is run when one of its own names is first read. Its parts load as ever.

    The standard `LazyLoader` runs it at the second `import`, which reads the module's `__spec__`.
    """

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        if name not in _IMPORTED_BUT_SELDOM_USED:
            return None
        specs = (finder.find_spec(name, path, target) for finder in sys.meta_path if not isinstance(finder, _Deferring))
        spec: Any = next(filter(None, specs), None)
        if spec is not None:
            spec.loader_state, spec.loader = spec.loader, self
        return spec

    def create_module(self, _: ModuleSpec) -> None:
        return None

    def exec_module(self, module: Any) -> None:
        spec = module.__spec__
        module.__loader__ = spec.loader = spec.loader_state
        module.__class__ = _Deferred


class _Deferred(ModuleType):
    def __getattr__(self: Any, name: str) -> Any:
        self.__class__ = ModuleType
        self.__loader__.exec_module(self)
        return getattr(self, name)
