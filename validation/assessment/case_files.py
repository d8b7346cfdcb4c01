"""A case of an assessment as a case file of its own."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w

from validation.inputs.case import Case, CaseFile
from validation.report.formats import one_line


def tables_of(file: CaseFile, case: Case) -> dict[str, Any]:
    """What repeats the case from any folder. A formula that is a Python function cannot be written, and is left out."""
    settings = case.settings
    stated = settings.model_dump(include=settings.model_fields_set & {"band", "accuracy", "idealisations"})
    files = {name: str(path.resolve()) for name, path in case.parameters.files().items() if name in settings.parameters}
    written = [formula for formula in file.formulas if formula.expression is not None]
    own_groups = written[0].groups.texts if written else {}
    uses_a_group = any(name in own_groups for formula in written for name in formula.settings.range)
    tables = {
        "study": settings.study,
        "title": settings.title,
        **stated,
        "parameters": {**settings.parameters, **files},
        **_with_whole_paths(file.own_tables, file.folder),
        "formula": [formula.settings.model_dump(exclude_defaults=True) for formula in written] or None,
        "domain": {"groups": _needed(own_groups, file)} if uses_a_group else None,
    }
    return _plain(tables)


def _needed(groups: Mapping[str, str], file: CaseFile) -> dict[str, str]:
    """Without those that the study itself declares."""
    bundled = {pair for domain in file.study.random_cases for pair in domain.groups.items()}
    return {name: text for name, text in groups.items() if (name, text) not in bundled}


def as_toml(tables: Mapping[str, Any], remark: str) -> str:
    return f"# {one_line(remark)}\n{tomli_w.dumps(tables)}"


def _with_whole_paths(table: Any, folder: Path) -> Any:
    if isinstance(table, list | tuple):
        return [_with_whole_paths(item, folder) for item in table]
    if not isinstance(table, Mapping):
        return table
    return {
        key: str((folder / value.replace("\\", "/")).resolve())
        if key.casefold() == "file" and isinstance(value, str)
        else _with_whole_paths(value, folder)
        for key, value in table.items()
    }


def _plain(value: Any) -> Any:
    """As both TOML and JSON can hold it."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    is_plain = isinstance(value, str | int) or (isinstance(value, float) and np.isfinite(value))
    return value if is_plain else str(value)
