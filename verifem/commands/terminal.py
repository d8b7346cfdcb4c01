"""Results as text, which go to standard output."""

import sys
import textwrap
from collections.abc import Iterable
from typing import TYPE_CHECKING

from rich.console import Console
from rich.text import Text

from verifem.commands.messages import WIDTH, printable

if TYPE_CHECKING:
    from validation.core.grid import Grid
    from validation.report.summary import Summary


def _console() -> Console:
    return Console(width=min(Console().width, WIDTH) if sys.stdout.isatty() else WIDTH, highlight=False)


def show(grids: Iterable["Grid"]) -> None:
    from validation.report.formats import as_terminal, fits_in

    console = _console()
    for grid in grids:
        if grid.rows and fits_in(grid, console.width):
            console.print(as_terminal(grid))
        elif grid.rows:
            _show_as_list(grid, console)


def _show_as_list(grid: "Grid", console: Console) -> None:
    """Each row as a paragraph, for a table that is too wide."""
    _say(console, grid.title, "italic")
    for first, *cells in grid.rows:
        _say(console, first, "bold", indent=2)
        for name, cell in zip(grid.columns[1:], cells, strict=False):
            _say(console, f"{name}: {cell}" if cell else "", indent=6)
    _say(console, grid.note)
    console.print()


def _say(console: Console, text: str, style: str = "", indent: int = 0) -> None:
    for line in textwrap.wrap(printable(text), console.width - indent):
        console.print(Text(" " * indent + line, style))


def show_points(title: str, points: Iterable[str]) -> None:
    console = _console()
    _say(console, title, "bold underline")
    for point in points:
        console.print(Text(textwrap.fill(printable(point), console.width, initial_indent="- ", subsequent_indent="  ")))
    console.print()


def show_answer(summary: "Summary") -> None:
    """The sentences with which the report opens."""
    from validation.report.sentences import answer, scope

    console = _console()
    _say(console, summary.about.title, "bold underline")
    for sentence in answer(summary):
        first, *rest = textwrap.wrap(printable(str(sentence)), console.width - 2)
        line = Text("\n  ".join([f"- {first}", *rest]))
        line.stylize("bold red" if sentence.alarming else "bold", 2, 2 + len(sentence.lead))
        console.print(line)
    _say(console, scope(summary))
    console.print()
