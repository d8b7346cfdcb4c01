"""Tables as CSV, Markdown and terminal text. In each, users' text stays text."""

import csv
import io
import re
import textwrap
import unicodedata
from collections.abc import Iterable

from rich import box
from rich.console import JustifyMethod
from rich.table import Table
from rich.text import Text

from validation.core.grid import Grid

_NUMBER = re.compile(r"[-+]?\d+\.?\d*(e[-+]?\d+)?")
_FIGURES = rf"({_NUMBER.pattern}( ± | to )?)+"
NUMERIC_CELL = re.compile(rf"{_FIGURES}( \({_FIGURES}\))?")
_NARROWEST_PROSE = 18  # characters; a column of sentences that gets fewer cannot be read
_NUMBERS_HEADING = 9  # characters in a line of it, above a column of shorter numbers


def one_line(text: str) -> str:
    """Without line breaks and control characters, which a terminal would obey."""
    return "".join(" " if unicodedata.category(char) in ("Cc", "Zl", "Zp") else char for char in text)


def as_csv(grid: Grid) -> str:
    """A text cell that a spreadsheet would run as a formula gets a leading apostrophe."""

    def safe(cell: str) -> str:
        cell = one_line(cell)
        return "'" + cell if cell.lstrip()[:1] in tuple("=+-@") and not _NUMBER.fullmatch(cell) else cell

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([map(safe, row) for row in (grid.columns, *grid.rows)])
    return text.getvalue()


def markdown_text(text: str) -> str:
    escaped = re.sub(r"([\\`*|~$]|(?<![^\W_])_|_(?![^\W_])|\](?=[(\[:]))", r"\\\1", one_line(text))
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def as_markdown(grid: Grid, level: int = 2) -> str:
    def row(cells: Iterable[str]) -> str:
        return "| " + " | ".join(map(markdown_text, cells)) + " |"

    title = [f"{'#' * level} {markdown_text(grid.title)}", ""] if grid.title else []
    note = ["", markdown_text(grid.note)] if grid.note else []
    rows = [f"| **{markdown_text(cells[0])}** |" if grid.is_heading(cells) else row(cells) for cells in grid.rows]
    return "\n".join([*title, row(grid.columns), row("---" for _ in grid.columns), *rows, *note, ""])


def as_terminal(grid: Grid) -> Table:
    title, note = (Text(one_line(text)) if text else None for text in (grid.title, grid.note))
    table = Table(
        title=title,
        caption=note,
        box=box.SIMPLE_HEAD,
        title_justify="left",
        caption_justify="left",
        padding=(0, 0, 0, 1),
    )
    for number, column in enumerate(grid.columns):
        is_number = is_numeric(grid, number)
        side: JustifyMethod = "right" if is_number else "left"
        heading = one_line(column)
        if is_number:  # it cannot wrap later, and a column that Rich has to cut loses digits
            width = max([_NUMBERS_HEADING, *map(len, grid.cells(number))])
            heading = textwrap.fill(heading, width, break_long_words=False)
        table.add_column(Text(heading), justify=side, overflow="fold", no_wrap=is_number)
    for row in grid.rows:
        table.add_row(*(Text(one_line(cell), "bold" if grid.is_heading(row) else "") for cell in row))
    return table


def fits_in(grid: Grid, width: int) -> bool:
    """Whether its columns can stand side by side with no word broken."""

    def narrowest(number: int) -> int:
        cells = grid.cells(number)
        words = [word for cell in (grid.columns[number], *cells) for word in cell.split()]
        if is_numeric(grid, number):
            return max(min(len(grid.columns[number]), _NUMBERS_HEADING), *map(len, [*cells, *words]))
        return max(min(max(map(len, cells), default=0), _NARROWEST_PROSE), *map(len, words), 0)

    return sum(narrowest(number) + 2 for number in range(len(grid.columns))) <= width


def is_numeric(grid: Grid, column: int) -> bool:
    cells = [cell for cell in grid.cells(column) if cell not in ("", "n/a")]
    return 2 * sum(bool(NUMERIC_CELL.fullmatch(cell)) for cell in cells) > len(cells)
