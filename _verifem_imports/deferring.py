"""Puts off what our libraries import and we do not use. For our own processes, and never for a user's Python."""

import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_IMPORTED_BUT_SELDOM_USED = {
    *("numpy.f2py", "numpy.testing"),  # by SciPy, which copies all of numpy's names
    "skfem",  # we use its parts; the whole loads SciPy's solvers too
}


def defer_unused_imports() -> None:
    sys.meta_path.insert(0, _Deferring())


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
