"""One cell of a table as a parameter's value. A mark that could be decimal or thousands is read from the whole file."""

import json
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from validation.core.errors import about
from validation.core.units import convert, is_unit, number_and_unit, to_number
from validation.inputs.number_formats import Shown

_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")


@dataclass(frozen=True)
class Notation:
    """The file's delimiter, and the decimal and thousands marks that its other numbers show beyond doubt."""

    marks: frozenset[str]
    delimiter: str
    thousands: frozenset[str] = frozenset()

    @classmethod
    def of(cls, cells: Iterable[Any], delimiter: str) -> "Notation":
        marks, thousands = set(), set()
        for cell in cells:
            parts = number_and_unit(cell) if isinstance(cell, str) else None
            found = re.findall("[.,]", parts[0]) if parts and not _EITHER.fullmatch(parts[0]) else []
            if found and found.count(found[-1]) == 1:
                marks.add(found[-1])
            if len(found) > 1:
                thousands.add(found[0])
        return cls(frozenset(marks), delimiter, frozenset(thousands))

    def is_decimal(self, mark: str) -> bool:
        """Semicolons come from locales with a decimal comma, where 5.000 may be five thousand."""
        shown = self.marks == {mark} or (mark == "." and not self.marks and self.delimiter != ";")
        return shown and mark not in self.thousands

    def is_thousands(self, mark: str) -> bool:
        return self.thousands == {mark} and mark not in self.marks


def read_number(cell: Any, column_unit: str, unit: str, notation: Notation) -> float:
    """In the parameter's `unit`. A unit in the cell goes before that of the column."""
    if isinstance(cell, Shown):
        return _read_shown(cell, column_unit, unit)
    parts = number_and_unit(cell) if isinstance(cell, str) else None
    if parts is None:
        parts = repr(to_number(cell, unit)), ""
    elif either := _EITHER.fullmatch(parts[0]):
        mark = either[1]
        if not notation.is_decimal(mark) and not notation.is_thousands(mark):
            raise ValueError(
                f"'{parts[0]}' is ambiguous, since '{mark}' may mark decimals or thousands; "
                f"write {parts[0].replace(mark, '')} or {parts[0]}0"
            )
        parts = parts[0].replace(mark, "." if notation.is_decimal(mark) else ""), parts[1]
    return to_number(f"{parts[0]} {parts[1] or column_unit}", unit)


def _read_shown(cell: Shown, column_unit: str, unit: str) -> float:
    """Text after a number is its unit, unless it only says what is counted. Text before it is one only if it fits."""
    if cell.after and (unit or is_unit(cell.after)):
        with about(f"the cell's number format shows {cell.shown:g} {cell.after}"):
            return convert(cell.shown, cell.after, unit)
    with suppress(ValueError):
        if cell.before:
            return convert(cell.shown, cell.before, unit)
    return convert(float(cell), column_unit or unit, unit)


def read_list(cell: Any, column_unit: str, unit: str, notation: Notation) -> list[float]:
    """Numbers between spaces, semicolons, plus signs or commas, with or without brackets. 1 1/2 is one number.

    >>> plain = Notation(frozenset(), ",")
    >>> [read_list(cell, "", "mm", plain) for cell in ("2 3.5", "[2,3.5]", "2 mm + 0.35 cm", "2; 3,5")]
    [[2.0, 3.5], [2.0, 3.5], [2.0, 3.5], [2.0, 3.5]]
    """
    if not isinstance(cell, str):
        return [read_number(cell, column_unit, unit, notation)]
    text = cell.strip("[]() ")
    items = re.split(r"\s*(?:[;|]|(?<![eE])\+|,\s)\s*|\s+(?=[-\d.])(?!\d+/)", text)
    if len(items) == 1 and "," in text:
        if "." in text or text.count(",") > 1 or (cell.startswith("[") and "," not in notation.marks):
            items = text.split(",")
        elif not notation.is_decimal(","):
            raise ValueError(
                f"'{text}' is ambiguous; write {text.replace(',', '.')} for one number "
                f"or {text.replace(',', ' ')} for two"
            )
    if len({bool((number_and_unit(item) or ("", ""))[1]) for item in items}) > 1:
        raise ValueError(f"'{text:.60}' gives a unit to only some items; give it to each, or in the header")
    return [read_number(item.strip("\"' "), column_unit, unit, notation) for item in items]


def read_option(cell: Any) -> Any:
    """A word, a path or an expression as it stands; a list of points in brackets."""
    if isinstance(cell, str) and cell.startswith("[["):
        try:
            return json.loads(cell)
        except (ValueError, RecursionError):
            raise ValueError(f"'{cell:.60}' is not a list of points; write it like [[0, 40], [25, 50]]") from None
    return cell
