"""Work for the second core, which would be idle while one case runs alone."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from typing import TypeVar

from _verifem_workers.host import available_cores

R = TypeVar("R")


def has_spare_core() -> bool:
    """Our own workers, Dask's and most batch systems keep a job to one core by this variable."""
    return available_cores() > 1 and os.environ.get("OMP_NUM_THREADS") != "1"


def in_background(jobs: Sequence[Callable[[], R]]) -> list[Callable[[], R]]:
    """Start jobs that mostly wait for a worker, one after the other. Each function returned waits for one of them.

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
    """The results of jobs that mostly wait for a worker."""
    begun = [result for job in others for result in in_background([job])]
    return [first(), *(result() for result in begun)]
