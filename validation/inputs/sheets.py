"""A CSV or xlsx file as rows of cells. Every way to read the file is offered, and the table's header decides."""

import csv
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from validation.core.errors import InputError
from validation.inputs.number_formats import as_shown
from validation.inputs.text import read_bytes, read_text

MAX_UNPACKED_BYTES = 100_000_000
MAX_CELLS = 5_000_000
MAX_SHEETS = 50
_DELIMITERS = (";", "\t", ",", "|", " ")  # a single column reads as the first, which keeps its decimal commas whole

Line = tuple[int, list[Any]]
"""A line's number as the user's editor shows it, and its cells: text, numbers, or `Unreadable`."""


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds no usable value."""

    cause: str


@dataclass(frozen=True)
class Sheet:
    """A workbook's sheet has a `name`; a text file read one way has a `delimiter`. `lines` skips the empty ones."""

    lines: Callable[[], Iterator[Line]]
    name: str = ""
    delimiter: str = ""


def read_sheets(path: Path) -> list[Sheet]:
    """The content decides the format, not the file's name."""
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: is an old .xls file or has a password; save it as .xlsx or CSV with no password")
    if data.startswith(b"PK\x03\x04"):
        return _workbook(path, data)
    return text_sheets(read_text(path))


def text_sheets(text: str) -> list[Sheet]:
    """A text read with each delimiter in turn."""
    return [Sheet(partial(_text_lines, text, delimiter), delimiter=delimiter) for delimiter in _DELIMITERS]


def _text_lines(text: str, delimiter: str) -> Iterator[Line]:
    """Each line is parsed alone unless its quotes close on a later one, so that a stray quote swallows no rows."""
    lines, start = text.split("\n"), 0
    while start < len(lines):
        number, length = start + 1, 1
        cells: list[Any] = []
        if lines[start].strip():
            reader = csv.reader(
                (line + "\n" for line in lines[start : start + 20]), delimiter=delimiter, skipinitialspace=True
            )
            try:
                cells = next(reader)
                length = reader.line_num
                if length > 1 and "".join(lines[start : start + length]).count('"') % 2:
                    cells, length = [Unreadable("a quotation mark is not closed; close or remove it")], 1
            except csv.Error as error:
                cells = [Unreadable(f"is not CSV ({error})")]
        start += length
        yield from _unless_empty(number, cells)


def _unless_empty(number: int, cells: list[Any]) -> Iterator[Line]:
    trimmed = [cell.strip().strip("\u200b\ufeff") if isinstance(cell, str) else cell for cell in cells]
    if any(cell != "" for cell in trimmed):
        yield number, trimmed


def _workbook(path: Path, data: bytes) -> list[Sheet]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:  # zipfile never unpacks more than the size it declares
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(f"{path}: unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB; split it")
        with warnings.catch_warnings(action="ignore"):  # openpyxl warns of styles that it does not keep
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=cached) for cached in (True, False)
            )
    except InputError:
        raise
    except Exception as error:  # zipfile, the XML parser and openpyxl raise many kinds
        raise InputError(f"{path}: is not a readable xlsx workbook ({error}); save it as .xlsx or CSV") from error
    if len(values.worksheets) > MAX_SHEETS:
        raise InputError(f"{path}: has more than the limit of {MAX_SHEETS} sheets; copy the table to a new workbook")
    visible = [sheet for sheet in values.worksheets if sheet.sheet_state == "visible"]
    return [Sheet(partial(_sheet_lines, sheet, formulas[sheet.title]), sheet.title) for sheet in visible]


def _sheet_lines(sheet: Any, formulas: Any) -> Iterator[Line]:
    try:
        merged = _merged_downwards(sheet)
        for one in (sheet, formulas):
            one.reset_dimensions()  # some writers declare a wrong size, which would cut the table short
        seen, above = 0, list[Any]()
        for number, (row, typed) in enumerate(zip(sheet.rows, formulas.values, strict=True), start=1):
            if (seen := seen + len(row) + 1) > MAX_CELLS:
                raise InputError(f"has more than the limit of {MAX_CELLS:,} cells; copy the table to a new workbook")
            cells = [_cell(cell, formula) for cell, formula in zip(row, typed, strict=True)]
            for column in merged.get(number, ()):
                if column < len(above):
                    cells += [""] * (column + 1 - len(cells))
                    cells[column] = above[column]
            above = cells
            yield from _unless_empty(number, cells)
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"is not a readable xlsx workbook ({error}); save it again as .xlsx or CSV") from error


def _cell(cell: Any, formula: object) -> Any:
    value = cell.value
    if value is None and formula is not None and cell.data_type != "str":
        return Unreadable("is a formula with no stored value; open the workbook in a spreadsheet and save it")
    if value is not None and not isinstance(value, str | int | float):
        return Unreadable(f"is a date or time ({value}); format the cell as a number and type it again")
    if isinstance(value, int | float) and not isinstance(value, bool):
        try:
            return as_shown(value, cell.number_format or "")
        except ValueError as error:
            return Unreadable(str(error))
    return "" if value is None else value


def _merged_downwards(sheet: Any) -> dict[int, list[int]]:
    """For each row, the columns that continue the cell above. openpyxl's streaming reader does not tell."""
    from openpyxl.utils import range_boundaries

    with sheet._get_source() as source:
        ranges = re.findall(rb'mergeCell\s+ref="([A-Z]{1,3}\d+:[A-Z]{1,3}\d+)"', source.read())
    boxes = (range_boundaries(found.decode()) for found in ranges)
    cells = ((row, left - 1) for left, top, _, bottom in boxes for row in range(top + 1, bottom + 1))
    merged: dict[int, list[int]] = {}
    for row, column in itertools.islice(cells, MAX_CELLS // 5):
        merged.setdefault(row, []).append(column)
    return merged
