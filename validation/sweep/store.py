"""FE results on disk, one file each, keyed by everything that they depend on."""

import hashlib
import json
import os
import uuid
from contextlib import suppress
from functools import cache
from pathlib import Path

from validation.core.record import Record
from validation.core.result_data import package_versions
from validation.inputs.case import Case
from validation.inputs.text import read_bytes
from validation.runner import Reference

STORE_FORMAT = 1
_SOLVING_CODE = "analytic", "fem", "meshes", "validation/core", "validation/inputs", "validation/studies"
"""With the runner, all that a stored value can depend on. `analytic` draws the outlines of gear teeth."""


class Entry(Record):
    """One stored FE result. `inputs` is what the key was made from, for whoever opens the file."""

    format: int
    key: str
    inputs: dict[str, object]
    reference: Reference


@cache
def solver_version() -> str:
    """A digest of the solver's own source and of its libraries' versions, which no one can forget to raise."""
    root = Path(__file__).parents[2]
    sources = [path for folder in _SOLVING_CODE for path in sorted((root / folder).rglob("*.py"), key=Path.as_posix)]
    digest = hashlib.sha256(" ".join(package_versions()[name] for name in ("verifem", "gmsh", "scikit-fem")).encode())
    for path in (*sources, root / "validation" / "runner.py"):
        digest.update(path.read_text(encoding="utf-8").encode())
    return digest.hexdigest()[:16]


def inputs_of(case: Case) -> dict[str, object]:
    """Neither the band nor any formula is among them."""
    return {
        "study": case.study.name,
        "revision": case.study.revision,
        "release": package_versions()["verifem"],
        "solver": solver_version(),
        "accuracy": case.settings.accuracy,
        "eased_accuracies": dict(case.eased_accuracies),
        "idealisations": [idealisation.name for idealisation in case.idealisations],
        "parameters": case.parameters.model_dump(mode="json"),
        "files": {name: hashlib.sha256(read_bytes(path)).hexdigest() for name, path in case.parameters.files().items()},
        **({"definition": case.study.fingerprint} if case.study.fingerprint else {}),
    }


def key_of(inputs: dict[str, object]) -> str:
    return hashlib.sha256(json.dumps([STORE_FORMAT, inputs], sort_keys=True).encode()).hexdigest()


class Store:
    """Several sweeps may share a store, even at once. With no folder it keeps nothing."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder

    def get(self, inputs: dict[str, object]) -> Reference | None:
        """A file that is cut short, damaged or of another format counts as absent."""
        if self._folder is None:
            return None
        key = key_of(inputs)
        try:
            entry = Entry.model_validate_json((self._folder / f"{key}.json").read_bytes())
        except (OSError, ValueError):
            return None
        return entry.reference if (entry.format, entry.key) == (STORE_FORMAT, key) else None

    def put(self, inputs: dict[str, object], reference: Reference) -> None:
        """The file gets its name only when it is whole and on the disk."""
        if self._folder is None:
            return
        entry = Entry(format=STORE_FORMAT, key=key_of(inputs), inputs=inputs, reference=reference)
        self._folder.mkdir(parents=True, exist_ok=True)
        partial = self._folder / f".{uuid.uuid4().hex}.part"
        try:
            with partial.open("wb") as file:
                file.write(entry.model_dump_json().encode())
                file.flush()
                os.fsync(file.fileno())
            partial.replace(self._folder / f"{entry.key}.json")
        finally:
            with suppress(OSError):
                partial.unlink()
