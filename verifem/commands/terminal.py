"""Results go to standard output; progress and warnings go to standard error."""

import sys
import textwrap
from collections.abc import Iterable
from typing import TYPE_CHECKING

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.text import Text

if TYPE_CHECKING:
    from validation.core.grid import Grid
    from validation.report.summary import Summary

WIDTH = 100  # columns, at most
_WARNING = "warning: "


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
    for line in textwrap.wrap(_printable(text), console.width - indent):
        console.print(Text(" " * indent + line, style))


def show_answer(summary: "Summary") -> None:
    """The sentences with which the report opens."""
    from validation.report.sentences import answer, scope

    console = _console()
    _say(console, summary.about.title, "bold underline")
    for sentence in answer(summary):
        first, *rest = textwrap.wrap(_printable(str(sentence)), console.width - 2)
        line = Text("\n  ".join([f"- {first}", *rest]))
        line.stylize("bold red" if sentence.alarming else "bold", 2, 2 + len(sentence.lead))
        console.print(line)
    _say(console, scope(summary))
    console.print()


def _printable(text: str) -> str:
    return "".join(char if char.isprintable() else " " for char in text)


def tell(message: str, prefix: str = "") -> None:
    """Control characters in users' text are not passed to the terminal."""
    for line in message.split("\n"):
        print(prefix + _printable(line), file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    wrapper = textwrap.TextWrapper(WIDTH, break_long_words=False, break_on_hyphens=False)
    wrapper.subsequent_indent = " " * len(_WARNING)
    for warning in warnings:
        for number, paragraph in enumerate(warning.split("\n")):
            wrapper.initial_indent = wrapper.subsequent_indent if number else _WARNING
            tell(wrapper.fill(paragraph))


def progress_bar(counted: bool = True) -> Progress:
    count = [MofNCompleteColumn()] if counted else []
    columns = TextColumn("{task.description}", markup=False), BarColumn(), *count, TimeElapsedColumn()
    console = Console(stderr=True)
    return Progress(*columns, console=console, transient=True, redirect_stdout=False, disable=not console.is_terminal)
