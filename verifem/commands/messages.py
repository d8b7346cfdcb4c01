"""Progress and warnings, which go to standard error."""

import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

WIDTH = 100  # columns, at most
_WARNING = "warning: "


def printable(text: str) -> str:
    return "".join(char if char.isprintable() else " " for char in text)


def tell(message: str, prefix: str = "") -> None:
    """Control characters in users' text are not passed to the terminal."""
    for line in message.split("\n"):
        print(prefix + printable(line), file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    wrapper = textwrap.TextWrapper(WIDTH, break_long_words=False, break_on_hyphens=False)
    wrapper.subsequent_indent = " " * len(_WARNING)
    for warning in warnings:
        for number, paragraph in enumerate(warning.split("\n")):
            wrapper.initial_indent = wrapper.subsequent_indent if number else _WARNING
            tell(wrapper.fill(paragraph))


def progress_bar(counted: bool = True) -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    count = [MofNCompleteColumn()] if counted else []
    columns = TextColumn("{task.description}", markup=False), BarColumn(), *count, TimeElapsedColumn()
    console = Console(stderr=True)
    return Progress(*columns, console=console, transient=True, redirect_stdout=False, disable=not console.is_terminal)


@contextmanager
def steps_shown(title: str) -> Iterator[Callable[[str], None] | None]:
    """What shows the present step on a terminal. A script has none, and is spared loading Rich."""
    if not sys.stderr.isatty():
        yield None
        return
    with progress_bar(counted=False) as bar:
        task = bar.add_task(title, total=None)
        yield lambda step: bar.update(task, description=f"{title}: {step}")
