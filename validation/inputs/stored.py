"""Results that a command stored as JSON."""

import json
import os
from pathlib import Path

from validation.core.errors import InputError
from validation.core.result import Result, Results
from validation.core.result_data import FORMAT
from validation.inputs.case import validated
from validation.inputs.text import read_text

MAX_STORED_BYTES = 2_000_000_000  # about what the largest sweep writes


def open_results(path: str | os.PathLike[str]) -> list[Result]:
    """Open what this release or an earlier one stored, without solving anything.

    Args:
        path: the `result.json` of a run, or the `results.json` of a sweep or of `verifem validate`.

    Returns:
        Its results, in the order of the file.

    Raises:
        InputError: the file cannot be read, holds something else, or comes from a later release.
    """
    return open_stored(Path(path)).results


def open_stored(file: Path) -> Results:
    """The same, with the cases that failed."""
    try:
        document = json.loads(read_text(file, MAX_STORED_BYTES))
    except (json.JSONDecodeError, RecursionError) as error:
        raise InputError(f"{file}: is not JSON ({error}); it may be cut short") from error
    if not isinstance(document, dict) or not {"results", "formulas"} & document.keys():
        raise InputError(f"{file}: holds no result; give a result.json or results.json that verifem wrote")
    if document.get("format", FORMAT) != FORMAT:
        raise InputError(f"{file}: has format {document['format']!r:.20}, and this release reads {FORMAT}; upgrade")
    if "results" in document:
        return validated(Results, document, str(file), file.parent)
    return Results(results=[validated(Result, document, str(file), file.parent)], failures=[])
