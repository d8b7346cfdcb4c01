"""Progress and warnings, which go to standard error."""

import sys
import textwrap
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

WIDTH = 100  # columns, at most
_WARNING = "warning: "
_HEARTBEAT = 5.0  # seconds between two lines of progress, at first
_SLOWING = 0.05  # of the time so far is added to that, so that a night's run fills no log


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


class _Heartbeat:
    """Where there is no terminal for a progress bar, a line every few seconds says what is going on."""

    def __init__(self, state: Callable[[], str]) -> None:
        self._state, self._stopped = state, threading.Event()

    def start(self) -> None:
        threading.Thread(target=self._beat, daemon=True).start()

    def stop(self) -> None:
        self._stopped.set()

    def _beat(self) -> None:
        started = time.monotonic()
        while not self._stopped.wait(_HEARTBEAT + _SLOWING * (time.monotonic() - started)):
            tell(f"{self._state()} ({time.monotonic() - started:.0f} s)")


def progress_bar(counted: bool = True) -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    class Bar(Progress):
        def start(self) -> None:
            super().start()
            if self.disable:
                heartbeat.start()

        def stop(self) -> None:
            heartbeat.stop()
            super().stop()

    count = [MofNCompleteColumn()] if counted else []
    columns = TextColumn("{task.description}", markup=False), BarColumn(), *count, TimeElapsedColumn()
    console = Console(stderr=True)
    bar = Bar(*columns, console=console, transient=True, redirect_stdout=False, disable=not console.is_terminal)
    heartbeat = _Heartbeat(lambda: "; ".join(f"{task.completed:g} of {task.total} done" for task in bar.tasks))
    return bar


@contextmanager
def steps_shown(title: str) -> Iterator[Callable[[str], None]]:
    """What shows the present step. A script gets plain lines, and is spared loading Rich."""
    if sys.stderr.isatty():
        with progress_bar(counted=False) as bar:
            task = bar.add_task(title, total=None)
            yield lambda step: bar.update(task, description=f"{title}: {step}")
        return
    steps = ["starting"]
    heartbeat = _Heartbeat(lambda: f"{title}: {steps[-1]}")
    heartbeat.start()
    try:
        yield steps.append
    finally:
        heartbeat.stop()
