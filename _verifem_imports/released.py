"""Serves the import paths in the table of moves."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import CodeType, ModuleType
from typing import Any

from _verifem_imports.moves import MOVED, PROGRAMS, RENAMED, REWORDED_IN
from _verifem_imports.rewording import with_released_words

_PATHS = {*MOVED, *RENAMED, *PROGRAMS}
_PARENTS = {path.rpartition(".")[0] for path in _PATHS}
_SERVED = _PATHS | _PARENTS


class _Forwarding(ModuleType):
    """A module that looks for the names it lacks where the table says they went."""

    def __getattr__(self, name: str) -> Any:
        if name == "__all__" and self.__name__ in MOVED:
            return [public for public in dir(self) if not public.startswith("_")]
        if f"{self.__name__}.{name}" in MOVED:
            return import_module(f"{self.__name__}.{name}")
        if (home := _home(self, name)) is not None:
            return with_released_words(getattr(*home))
        raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")

    def __setattr__(self, name: str, value: object) -> None:
        """A limit that a program sets on the old module must reach the code that reads it."""
        is_own = name in vars(self) or isinstance(value, ModuleType)
        if not is_own and (home := _home(self, name)) is not None:
            setattr(*home, value)
        else:
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        homes = [path for path in MOVED.get(self.__name__, ()) if path != self.__name__]
        moved = [name for path in homes for name in dir(import_module(path))]
        return sorted({*vars(self), *moved, *RENAMED.get(self.__name__, ())})


def _home(module: ModuleType, name: str) -> tuple[ModuleType, str] | None:
    """The module that holds a released name now, and the name that it has there."""
    is_package = "__path__" in vars(module)
    if name.startswith("__") or (is_package and PathFinder.find_spec(name, module.__path__)):
        return None  # the import system is asking, and must not be made to import more
    name = RENAMED.get(module.__name__, {}).get(name, name)
    for path in MOVED.get(module.__name__, [module.__name__]):
        home = import_module(path)
        if name in vars(home) or (home is not module and name in dir(home)):
            return home, name
    return None


class _KeptLoader(SourceFileLoader):
    """For a module that still has a file, but lost some names."""

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _Forwarding(spec.name)


class _GoneLoader:
    """For a module that has no file any more."""

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _Forwarding(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__
        homes = [import_module(path) for path in MOVED.get(name, ())]
        if len(homes) == 1 and name not in {*RENAMED, *_PARENTS} and not name.startswith(REWORDED_IN):
            sys.modules[name] = homes[0]  # moved whole, so the old path is the very same module

    def get_code(self, name: str) -> CodeType | None:
        """What `python -m` asks for."""
        if name not in PROGRAMS:
            return None
        program = f"import sys, verifem.cli; sys.argv[1:1] = {PROGRAMS[name]!r}; verifem.cli.main()"
        return compile(program, name, "exec")


class _Finder:
    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if path is None or name not in _SERVED:
            return None
        kept = PathFinder.find_spec(name, path)
        if kept is not None and kept.origin is not None:
            kept.loader = _KeptLoader(name, kept.origin)
            return kept
        loader: Any = _GoneLoader()
        return ModuleSpec(name, loader, is_package=name in _PARENTS)


def keep_released_paths(package: str) -> None:
    """Each top-level package calls this with its name."""
    if _Finder not in sys.meta_path:
        sys.meta_path.insert(0, _Finder)
    sys.modules[package].__class__ = _Forwarding
