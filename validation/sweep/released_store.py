"""FE values that earlier releases stored. Their keys hold a digest of the source, so no later key can match them.

They are found by their inputs instead, and only for a study whose `revision` is still theirs. Raising it is how a
correction that changes a study's values retires them.
"""

import hashlib
import json
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from validation.core.study import Study
from validation.runner import Reference
from validation.sweep.store import STORE_FORMAT, Entry, key_of

_RELEASES = None, "0.2.0"  # the first one did not name itself


class ReleasedStore:
    """Reads one study's entries in a folder, and never writes there."""

    def __init__(self, folder: Path | None, study: Study[Any]) -> None:
        self._folder = folder
        self._defaults = {name: field.default for name, field in study.parameters.model_fields.items()}

    def get(self, inputs: Mapping[str, Any]) -> Reference | None:
        path = self._paths.get(self._identity(inputs))
        entry = None if path is None else _whole_entry(path)
        if entry is None or entry.inputs.get("eased_accuracies") not in (None, {}, inputs["eased_accuracies"]):
            return None  # it was refined less than is asked now
        return entry.reference

    @cached_property
    def _paths(self) -> dict[bytes, Path]:
        paths = {}
        for path in sorted(self._folder.glob("*.json")) if self._folder else ():
            entry = _whole_entry(path)
            if entry is not None and entry.inputs.get("release") in _RELEASES:
                paths[self._identity(entry.inputs)] = path
        return paths

    def _identity(self, inputs: Mapping[str, Any]) -> bytes:
        """Defaults are left out, since a parameter that came later has its default in an earlier case."""
        given = {name: value for name, value in inputs["parameters"].items() if value != self._defaults.get(name)}
        shared = [inputs.get(key) for key in ("study", "revision", "accuracy", "files", "definition")]
        return hashlib.sha256(json.dumps([shared, given], sort_keys=True).encode()).digest()


def _whole_entry(path: Path) -> Entry | None:
    try:
        entry = Entry.model_validate_json(path.read_bytes())
    except (OSError, ValueError):
        return None
    return entry if (entry.format, entry.key) == (STORE_FORMAT, key_of(entry.inputs)) else None
