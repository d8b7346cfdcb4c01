"""`--table`: one case a row, in columns named for parameters, as people save such tables."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from validation.core.errors import InputError, about, suggestion
from validation.core.parameters import Parameters
from validation.core.units import convert, is_unit, number_and_unit
from validation.inputs.case_rows import MAX_CASES, CaseRow, CaseRows
from validation.inputs.cells import Notation, read_list, read_number, read_option
from validation.inputs.sheets import Line, Sheet, Unreadable, read_sheets
from validation.inputs.text import as_declared

MAX_TITLE_LINES = 50
MAX_COLUMNS = 200
LABELS = ("name", "case", "title", "id")
IGNORED = ("note", "notes", "comment", "comments", "remark", "remarks", "no", "no.", "№")
TOTALS = ("total", "totals", "sum", "average", "mean", "summe", "итого", "всего", "разом", "усього")
_NAME_AND_UNIT = re.compile(r"([^\[(,/]*)(?:\[(.*)\]|\((.*)\)|[,/](.*))")


@dataclass(frozen=True)
class Column:
    """A column of a table of cases. `name` is a parameter, a label, or whatever else the header says."""

    name: str
    unit: str = ""


def table_rows(path: Path, model: type[Parameters]) -> CaseRows:
    sheets = read_sheets(path)
    with about(str(path)):
        sheet, (header_line, header) = _find_header(sheets, model)
        columns = [_column(cell, model) for cell in header]
        lines = list(itertools.islice(_below(sheet, header_line, header), MAX_CASES + 2))
        if lines and (with_units := _with_units(columns, lines[0][1], model)):
            columns, lines = with_units, lines[1:]
        totals = [line for line in lines[-3:] if _is_total(line[1])]
        lines = [line for line in lines if line not in totals]
        remarks = [
            column.name for i, column in enumerate(columns[:MAX_COLUMNS]) if _holds_remarks(column, i, lines, model)
        ]
        with about(f"row {header_line}"):
            _check_columns([column for column in columns if column.name not in remarks], model)
        if len(lines) > MAX_CASES:
            raise InputError(f"has more than the limit of {MAX_CASES:,} cases; split the table")
        if not lines:
            raise InputError("has no rows below its header; add one case a row")
        notes = [
            *(f"{path}: {note}" for note in _notes(sheet, header_line, columns, lines, model)),
            *(f"{path}: row {number} is a total, and is ignored." for number, _ in totals),
            *(f"{path}: the text column {name!r} is not a parameter, and is ignored." for name in remarks),
        ]
    scalar = [i for i, column in enumerate(columns) if _is_number(column, model) and not model.is_list(column.name)]
    notation = Notation.of((cells[i] for _, cells in lines for i in scalar if i < len(cells)), sheet.delimiter)

    def each() -> Iterator[CaseRow]:
        return (_row(f"{path.name}: row {number}", cells, columns, model, notation) for number, cells in lines)

    return CaseRows([column.name for column in columns if column.name in model.model_fields], len(lines), each, notes)


def _find_header(sheets: Sequence[Sheet], model: type[Parameters]) -> tuple[Sheet, Line]:
    """Among the first lines of every reading of the file, the one that names the most parameters."""
    best = [
        (sheet, max(top, key=lambda line: _score(line[1], model)))
        for sheet in sheets
        if (top := list(itertools.islice(sheet.lines(), MAX_TITLE_LINES)))
    ]
    if not best:
        raise InputError("is empty; write a header of parameter names, and one case a row")
    found = [(sheet, line) for sheet, line in best if any(_score(line[1], model))]
    if not found:
        first = str(max((line[1] for _, line in best), key=len)[0])
        raise InputError(
            f"has no header that names a parameter in its first {MAX_TITLE_LINES} lines; "
            f"for the column {first!r:.60}, {suggestion(first[:60], model.names())}"
        )
    sheet, line = max(found, key=lambda pair: _score(pair[1][1], model))
    if (
        len(rivals := [s.name for s, other in found if s.name and _score(other[1], model) == _score(line[1], model)])
        > 1
    ):
        raise InputError(
            f"the sheets {', '.join(map(repr, rivals))} each hold a table of cases; hide or remove all but one"
        )
    return sheet, line


def _score(cells: Sequence[Any], model: type[Parameters]) -> tuple[int, int]:
    """The number of parameters with a fitting unit; then, to break a tie, of all known names."""
    columns = [_column(cell, model) for cell in cells[:MAX_COLUMNS]]
    parameters = [column for column in columns if column.name in model.model_fields]
    known = len(parameters) + sum(column.name in (*LABELS, *IGNORED) for column in columns)
    return sum(not _unit_problem(column, model) for column in parameters), known if parameters else 0


def _column(cell: Any, model: type[Parameters]) -> Column:
    """`Module [mm]`, `module (mm)`, `Module, mm` and `module / mm` are the same."""
    text = " ".join(str(cell)[:200].split())
    match = _NAME_AND_UNIT.fullmatch(text)
    name = as_declared(match[1] if match else text, [*model.model_fields, *LABELS, *IGNORED])
    if match and name in model.model_fields:
        return Column(name, _unit_text(match[2] or match[3] or match[4] or ""))
    return Column(text if match else name)


def _unit_text(text: str) -> str:
    return "" if (unit := text.strip("[]() ")) in ("-", "–", "—", "1") else unit


def _is_number(column: Column, model: type[Parameters]) -> bool:
    return column.name in model.model_fields and model.unit_of(column.name) is not None


def _unit_problem(column: Column, model: type[Parameters]) -> str:
    try:
        if column.unit:
            convert(1, column.unit, model.unit_of(column.name) or "")
    except ValueError as error:
        return str(error)
    return ""


def _below(sheet: Sheet, header_line: int, header: list[Any]) -> Iterator[Line]:
    """Without comments, and without the header that a joined file repeats."""
    for number, cells in sheet.lines():
        if number > header_line and cells != header and not re.match(r"#(\s|$)", str(cells[0])):
            yield number, cells


def _with_units(columns: Sequence[Column], cells: Sequence[Any], model: type[Parameters]) -> list[Column] | None:
    """The columns with the units of a second header line, or None if the line is a case.

    A unit of the wrong kind still counts: were its line only a bad row, the others would be read in the default units.
    """
    under = {i: cell for i, cell in enumerate(cells[: len(columns)]) if _is_number(columns[i], model) and cell != ""}
    if not all(isinstance(cell, str) and not re.match(r"[\[(]?[-+−]?[.,]?\d(?!/)", cell) for cell in under.values()):
        return None
    units = {i: unit for i, cell in under.items() if (unit := _unit_text(cell))}
    only_dashes = len(under) > 1 and not units
    if not only_dashes and not any(
        is_unit(unit) or is_unit(unit.lower()) or under[i][0] in "[(" for i, unit in units.items()
    ):
        return None
    return [replace(column, unit=units.get(i, column.unit)) for i, column in enumerate(columns)]


def _is_total(cells: Sequence[Any]) -> bool:
    return str(next(cell for cell in cells if cell != "")).casefold().rstrip(":") in TOTALS


def _is_unknown(column: Column, model: type[Parameters]) -> bool:
    return column.name not in ("", *model.model_fields, *LABELS, *IGNORED) and not column.name.startswith("#")


def _holds_remarks(column: Column, index: int, lines: Sequence[Line], model: type[Parameters]) -> bool:
    """An unknown column of numbers, or one named like a parameter, may be a misspelt parameter, and is refused."""
    if not _is_unknown(column, model) or suggestion(column.name, model.names()).startswith("did"):
        return False
    filled = [cells[index] for _, cells in lines if index < len(cells) and cells[index] != ""]
    return not filled or 2 * sum(number_and_unit(str(cell).lstrip("[")) is not None for cell in filled) < len(filled)


def _check_columns(columns: Sequence[Column], model: type[Parameters]) -> None:
    if len(columns) > MAX_COLUMNS and any(column.name for column in columns[MAX_COLUMNS:]):
        raise InputError(f"has more than the limit of {MAX_COLUMNS} columns; remove those that are not parameters")
    names = [column.name for column in columns]
    for column in columns:
        if column.name in model.model_fields:
            if names.count(column.name) > 1:
                raise InputError(f"{column.name}: has two columns; keep one")
            if problem := _unit_problem(column, model):
                raise InputError(f"{column.name}: {problem}")
        elif _is_unknown(column, model):
            remedy = suggestion(column.name, model.names())
            raise InputError(f"{column.name}: unknown column; {remedy} (a column whose name begins with # is ignored)")


def _notes(
    sheet: Sheet, header_line: int, columns: Sequence[Column], lines: Sequence[Line], model: type[Parameters]
) -> Iterator[str]:
    """What was read in a way that its author may not expect."""
    for number, cells in itertools.takewhile(lambda line: line[0] < header_line, sheet.lines()):
        if any(_score(cells, model)):
            yield f"row {number} lies above the header and is ignored; give fixed values in the case file."
    used = [i for i, column in enumerate(columns) if column.name in model.model_fields]
    gaps = [number for number, cells in lines if any(i >= len(cells) or cells[i] == "" for i in used)]
    if gaps:
        yield f"{len(gaps)} row(s), first row {gaps[0]}, have empty cells, which take the case file's value or default."


def _row(
    place: str, cells: Sequence[Any], columns: Sequence[Column], model: type[Parameters], notation: Notation
) -> CaseRow:
    changes: dict[str, Any] = {}
    filled = [(i, columns[i] if i < len(columns) else Column(""), cell) for i, cell in enumerate(cells) if cell != ""]
    name = next((str(cell)[:120] for _, column, cell in filled if column.name in LABELS), "")
    try:
        for i, column, cell in filled:
            if isinstance(cell, Unreadable) and (column.name in model.model_fields or len(cells) == 1):
                raise ValueError(f"{column.name}: {cell.cause}")
            if column.name in model.model_fields:
                with about(column.name):
                    changes[column.name] = _value(cell, column, model, notation)
            elif not column.name and i > 0:  # a first column with no name is a row index
                hint = "; write decimals with a point, or put the cell in quotes" if notation.delimiter == "," else ""
                raise ValueError(f"the cell {cell!r:.40} has no column name above it{hint}")
        if not changes:
            raise ValueError("gives no parameter; fill it in, or begin it with '# ' to make it a comment")
    except ValueError as error:
        return CaseRow(place, {}, name, str(error))
    return CaseRow(place, changes, name)


def _value(cell: Any, column: Column, model: type[Parameters], notation: Notation) -> Any:
    unit = model.unit_of(column.name)
    if unit is None or model.is_infinite(column.name, cell):
        return read_option(cell)
    return (read_list if model.is_list(column.name) else read_number)(cell, column.unit, unit, notation)
