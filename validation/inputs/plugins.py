"""Studies from outside this package: from a Python file, or from an installed package's entry point."""

import ast
import hashlib
import sys
import traceback
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from types import ModuleType
from typing import Any

import cloudpickle

from validation.core.errors import InputError
from validation.core.study import Study
from validation.inputs.text import read_bytes

GROUP = "verifem.studies"
_LOADED: dict[str, Study[Any]] = {}


def spelt(name: str) -> str:
    return name.strip().lower().replace("_", "-")


@cache
def _entry_points() -> dict[str, EntryPoint]:
    return {spelt(entry.name): entry for entry in entry_points(group=GROUP)}


def names() -> list[str]:
    return [*_LOADED, *_entry_points()]


def get(name: str) -> Study[Any]:
    return _LOADED[name] if name in _LOADED else _installed(name)


@cache
def _installed(name: str) -> Study[Any]:
    entry = _entry_points()[name]
    try:
        found = entry.load()
    except Exception as error:  # another package's code may raise anything
        raise InputError(f"the installed study {name!r} ({entry.value}) does not load: {_in_words(error)}") from error
    study = getattr(found, "STUDY", found)
    if not isinstance(study, Study) or spelt(study.name) != name:
        raise InputError(f"the entry point {entry.name} = {entry.value!r} must lead to a Study of that name")
    package = sys.modules[entry.module.partition(".")[0]]
    files = [file for folder in getattr(package, "__path__", ()) for file in Path(folder).rglob("*.py")]
    files = files or [Path(file) for file in [getattr(package, "__file__", None)] if file]
    version = entry.dist.version if entry.dist else ""
    return replace(study, fingerprint=_digest(version.encode() + _contents(files)))


def load(path: Path, taken: Collection[str]) -> list[str]:
    source, folder = read_bytes(path), str(path.resolve().parent)
    if folder not in sys.path:  # for the modules beside it; workers inherit the path
        sys.path.append(folder)
    studies = _run(source, str(path))
    for name in studies.keys() & taken:
        raise InputError(f"{path}: {name!r} is the name of a built-in study; choose another")
    fingerprint = _digest(source + _contents(_neighbours(source, Path(folder))))
    _LOADED.update({name: replace(study, fingerprint=fingerprint) for name, study in studies.items()})
    return list(studies)


@cache
def _run(source: bytes, path: str) -> dict[str, Study[Any]]:
    """A worker gets the source itself, so it needs no copy of the file."""
    module = ModuleType(f"verifem_plugin_{_digest(source)[:12]}")
    module.__file__ = path
    sys.modules[module.__name__] = module
    cloudpickle.register_pickle_by_value(module)  # the process that meshes cannot import it by that name
    try:
        exec(compile(source, path, "exec"), vars(module))
    except Exception as error:  # a user's code may raise anything
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == path]
        raise InputError(f"{path}: {f'line {lines[-1]}: ' if lines else ''}{_in_words(error)}") from error
    imported = {
        id(getattr(other, "STUDY", None))
        for name, other in list(sys.modules.items())
        if name.startswith("validation.studies.")
    }
    studies = {spelt(v.name): v for v in vars(module).values() if isinstance(v, Study) and id(v) not in imported}
    if not studies:
        raise InputError(f"{path}: defines no study; it needs a line STUDY = Study(...)")
    return {name: replace(study, recipe=partial(_from_source, source, path, name)) for name, study in studies.items()}


def _from_source(source: bytes, path: str, name: str) -> Study[Any]:
    return _run(source, path)[name]


def _neighbours(source: bytes, folder: Path) -> set[Path]:
    """The files in a folder that this source imports, directly or through each other."""
    found: set[Path] = set()
    unread = [source]
    while unread:
        for name in _imported_by(unread.pop()):
            files = {*folder.glob(f"{name}.py"), *folder.glob(f"{name}/**/*.py")} - found
            found |= files
            unread += map(read_bytes, files)
    return found


def _imported_by(source: bytes) -> Iterator[str]:
    """The top-level names. A file that is no valid Python imports nothing."""
    with suppress(SyntaxError, ValueError):
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                yield node.module.partition(".")[0]


def _contents(files: Iterable[Path]) -> bytes:
    return b"".join(map(read_bytes, sorted(files)))


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _in_words(error: Exception) -> str:
    return f"{type(error).__name__}: {error}"
