"""The jobs of a sweep on a Dask cluster. Dask moves the job of a lost worker to another one."""

import asyncio
import itertools
import logging
import time
import uuid
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any

from _verifem_workers.process import WorkerCrashError
from validation.core.errors import InputError
from validation.runner import Reference
from validation.sweep.job import Job, solve
from validation.sweep.store import solver_version

CONNECT_SECONDS = 5
NO_WORKER_SECONDS = 600
_LOST = "the Dask scheduler was lost; finished cases are stored under --out, so run the sweep again to resume"


@contextmanager
def connected(address: str) -> Iterator[Any]:
    try:
        import distributed
    except ImportError as error:
        raise InputError("--scheduler needs Dask; install it with pip install distributed") from error
    remedy = "start one with `dask scheduler`, and give the address that it prints, like tcp://HOST:8786"
    levels = {log: log.level for log in map(logging.getLogger, ("distributed", "distributed.client"))}
    _set_levels(dict.fromkeys(levels, logging.CRITICAL))  # they log tracebacks for what is reported here in a line
    try:
        with ThreadPoolExecutor(1) as thread:  # in a notebook, this thread already runs an event loop
            thread.submit(asyncio.run, _ask_identity(address)).result()
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:  # a malformed address, a refused connection and another server each raise their own
        _set_levels(levels)
        cause = str(error) or f"no reply in {CONNECT_SECONDS:g} s"
        raise InputError(f"--scheduler {address}: no Dask scheduler answers there ({cause}); {remedy}") from error
    try:
        yield client
    finally:
        with suppress(OSError):
            client.close(timeout=CONNECT_SECONDS)
    _set_levels(levels)  # only after a clean end: a client that lost its scheduler goes on logging in its own thread


def _set_levels(levels: dict[logging.Logger, int]) -> None:
    for log, level in levels.items():
        log.setLevel(level)


async def _ask_identity(address: str) -> None:
    """Dask's own timeout ends once a connection is open, so it would wait for ever on a server of another kind."""
    import distributed

    if not distributed.comm.get_address_host_port(address)[0]:
        raise ValueError("the address names no host")
    credentials = distributed.Security().get_connection_args("client")
    async with asyncio.timeout(CONNECT_SECONDS), distributed.rpc(address, connection_args=credentials) as peer:
        if (kind := (await peer.identity()).get("type")) != "Scheduler":
            raise ValueError(f"it is a {kind}")


def run_on_cluster(
    client: Any, jobs: Iterable[Job], notify: Callable[[str], None]
) -> Generator[tuple[Job, Reference | Exception], None, None]:
    """Like `workers.run_all`. One job is out for each thread of the cluster, so none waits behind one that crashes."""
    import distributed

    remaining, running = iter(jobs), dict[Any, Job]()
    idle_since: float | None = None
    while True:
        threads = _thread_count(client)
        for job in itertools.islice(remaining, max(max(threads, 1) - len(running), 0)):
            expected = solver_version(), job.its_study().revision
            running[client.submit(_solve, job, expected, key=f"verifem-{uuid.uuid4().hex}")] = job
        if not running:
            return
        if threads:
            idle_since = None
        elif idle_since is None:
            idle_since = time.monotonic()
            notify(f"The scheduler has no workers. Waiting up to {NO_WORKER_SECONDS} s for `dask worker ADDRESS`.")
        elif time.monotonic() - idle_since > NO_WORKER_SECONDS:
            raise RuntimeError("the Dask scheduler has no workers; start some, and run the sweep again to resume")
        with client.as_current(), suppress(TimeoutError, CancelledError):
            distributed.wait(list(running), timeout=1, return_when="FIRST_COMPLETED")
        for future in [future for future in running if future.done()]:
            try:
                outcome = future.result()
            except distributed.KilledWorker:
                outcome = WorkerCrashError("every worker that took this case died; it may need more memory")
            except CancelledError as error:
                raise RuntimeError(_LOST) from error
            except Exception as error:
                outcome = error
            yield running.pop(future), outcome


def _thread_count(client: Any) -> int:
    try:
        return sum(client.nthreads().values())
    except Exception as error:  # a closed client raises other kinds than a closed connection
        raise RuntimeError(_LOST) from error


def _solve(job: Job, expected: tuple[str, int]) -> Reference:
    """A worker with another solver would put its numbers under our key."""
    import cvxopt.cholmod  # noqa: F401 - each library must be loaded before its threads can be limited
    import scipy.linalg  # noqa: F401
    from threadpoolctl import threadpool_limits

    if (solver_version(), job.its_study().revision) != expected:
        raise RuntimeError("the worker has another version of verifem, gmsh or scikit-fem; install the same everywhere")
    threadpool_limits(1)
    return solve(job)
