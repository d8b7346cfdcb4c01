"""Opens a case with the built-in studies."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from validation import studies
from validation.core.errors import InputError
from validation.inputs.case import Case, CaseFile, CaseInput, read_case_file, read_toml


def load_case(case: CaseInput, formulas: Sequence[Mapping[str, Any]] = ()) -> Case:
    """One case, with more `formulas` than its own if they are given."""
    file = load_case_file(case, formulas)
    try:
        return file.case()
    except InputError as error:
        if file.settings.sweep:
            raise InputError(f"{error}\n{file.source}: has a [sweep]; run it with `verifem sweep`") from error
        if file.settings.has_domain:
            raise InputError(f"{error}\n{file.source}: has a [domain]; run it with `verifem assess`") from error
        raise


def load_case_file(case: CaseInput, formulas: Sequence[Mapping[str, Any]] = ()) -> CaseFile:
    if isinstance(case, Mapping):
        return parse_case_file(case, "case", "case", Path.cwd(), formulas)
    path = Path(case)
    return parse_case_file(read_toml(path), path.stem, str(path), path.resolve().parent, formulas)


def parse_case_file(
    data: Mapping[str, Any], name: str, source: str, folder: Path, formulas: Sequence[Mapping[str, Any]] = ()
) -> CaseFile:
    """`source` names the case in messages; paths in it are relative to `folder`."""
    return read_case_file(data, studies, name, source, folder, formulas)
