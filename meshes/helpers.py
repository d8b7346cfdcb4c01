"""Work for the second core, which would be idle while one case runs alone."""

import atexit
import os
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import TypeVar

from meshes.host import available_cores
from meshes.process import Child

R = TypeVar("R")
_LONGEST_WAIT = 20.0  # seconds for an idle child; starting another costs one


def has_spare_core() -> bool:
    """Our own workers, Dask's and most batch systems keep a job to one core by this variable."""
    return available_cores() > 1 and os.environ.get("OMP_NUM_THREADS") != "1"


def in_background(jobs: Sequence[Callable[[], R]]) -> list[Callable[[], R]]:
    """Start jobs that mostly wait for a child, one after the other. Each function returned waits for one of them.

    With no spare core, it does that job instead.
    """
    if not has_spare_core():
        return list(jobs)
    futures = [Future[R]() for _ in jobs]

    def work() -> None:
        for job, future in zip(jobs, futures, strict=True):
            try:
                future.set_result(job())
            except BaseException as error:  # whoever waits must hear of it
                future.set_exception(error)

    threading.Thread(target=work, daemon=True).start()  # an executor's thread would hold up the exit, even on Ctrl-C
    return [future.result for future in futures]


def side_by_side(first: Callable[[], R], *others: Callable[[], R]) -> list[R]:
    """The results of jobs that mostly wait for a child."""
    begun = [result for job in others for result in in_background([job])]
    return [first(), *(result() for result in begun)]


def _taken(pop: Callable[[], R]) -> R | None:
    """From a list that threads share, and whose length therefore cannot be asked first."""
    try:
        return pop()
    except IndexError:
        return None


class Helpers:
    """Children that have imported some modules, and wait a while for the next job. They end with their parent."""

    def __init__(self, *modules: str) -> None:
        self._modules = modules
        self._idle: list[Child] = []
        self._retirement: threading.Timer | None = None
        atexit.register(self._close)

    def start(self) -> None:
        """Have one ready by the time that it is needed, if a core is spare to import on."""
        if has_spare_core() and not self._idle:
            self._keep(Child(*self._modules))

    def take(self) -> Child:
        while (child := _taken(self._idle.pop)) and not child.is_usable:
            child.close()
        return child or Child(*self._modules)

    def give_back(self, child: Child) -> None:
        if child.is_usable:
            self._keep(child)
        else:
            child.close()

    def _keep(self, child: Child) -> None:
        self._idle.append(child)
        timer = threading.Timer(_LONGEST_WAIT, self._close)
        timer.daemon = True
        earlier, self._retirement = self._retirement, timer
        if earlier is not None:
            earlier.cancel()
        with suppress(RuntimeError):  # no thread starts while Python shuts down
            timer.start()

    @contextmanager
    def borrowed(self) -> Iterator[Child]:
        child = self.take()
        try:
            yield child
        finally:
            self.give_back(child)

    def share(self, jobs: Sequence[Callable[[], object]]) -> None:
        """Do all the jobs: here from the last, and in a child from the first, until the two meet."""
        waiting = deque(jobs)

        def in_a_child() -> None:
            with self.borrowed() as child:
                while job := _taken(waiting.popleft):
                    child.call(job)

        (helped,) = in_background([in_a_child]) if has_spare_core() and len(jobs) > 1 else [lambda: None]
        while job := _taken(waiting.pop):
            job()
        helped()

    def _close(self) -> None:
        children = list(iter(lambda: _taken(self._idle.pop), None))
        for child in children:
            child.kill()  # all first, so that they die side by side
        for child in children:
            child.close()


MESHERS = Helpers("meshes.section", "meshes.traced", "gmsh")
"""Declared here, so that a command can start them before it imports numpy."""
