"""Results go to standard output; progress and warnings go to standard error."""

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

if TYPE_CHECKING:
    from validation.report.tables import Grid


def show(grids: Iterable["Grid"]) -> None:
    from validation.report.formats import as_terminal

    console = Console(width=None if sys.stdout.isatty() else 200)
    for grid in grids:
        if grid.rows:
            console.print(as_terminal(grid))


def tell(message: str, prefix: str = "") -> None:
    """Control characters in users' text are not passed to the terminal."""
    for line in message.split("\n"):
        print(prefix + "".join(char if char.isprintable() else " " for char in line), file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        tell(warning, "warning: ")


def progress_bar(counted: bool = True) -> Progress:
    count = [MofNCompleteColumn()] if counted else []
    columns = TextColumn("{task.description}", markup=False), BarColumn(), *count, TimeElapsedColumn()
    console = Console(stderr=True)
    return Progress(*columns, console=console, transient=True, redirect_stdout=False, disable=not console.is_terminal)
