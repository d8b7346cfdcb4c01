"""Two solids side by side: the second is assembled, factored and solved in a child process.

Threads would not do, since CHOLMOD holds Python's lock while it works.
"""

import weakref
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

from scipy import sparse

from _verifem_workers.pool import WorkerPool
from _verifem_workers.process import Worker, WorkerCrashError
from _verifem_workers.spare_core import has_spare_core
from fem.body import MAX_UNKNOWNS, Body, Elasticity
from fem.errors import SolveError
from meshes.mesh import Floats

_SOLVERS = WorkerPool(__name__)
_WORTH_SENDING = 10_000  # degrees of freedom; a smaller solid is factored in less time than a worker takes to start
_held: list[Elasticity] = []  # in the worker


def begin_elasticities(bodies: Sequence[Body]) -> Callable[[], list[Elasticity]]:
    """A function that gives each body's. If that saves time, a worker starts on the last one at once."""
    *others, last = bodies
    if others and last.mesh.dimension == 3 and has_spare_core():
        if last.unknowns >= _WORTH_SENDING:
            remote = RemoteElasticity(last)
            return lambda: [*map(Elasticity, others), remote.ready()]
        _SOLVERS.start()  # for the finer meshes to come
    return lambda: [*map(Elasticity, bodies)]


class RemoteElasticity(Elasticity):
    """The factored stiffness of a body, in a worker process.

    Its matrix and factor live in a worker, for as long as this object does.
    """

    def __init__(self, body: Body) -> None:
        self.body, self._worker = body, _SOLVERS.take()
        weakref.finalize(self, _release, self._worker).atexit = False
        self._factoring = self._begin(_hold, replace(body, load=None), MAX_UNKNOWNS)

    @cached_property
    def stiffness(self) -> sparse.csr_array:
        """A copy, for the few who need more than responses."""
        return self._begin(_matrix)()

    def ready(self) -> "RemoteElasticity":
        """Wait for the factor, and raise what kept the worker from it."""
        self._factoring()
        return self

    def begin_response(self, forces: Floats) -> Callable[[], Floats]:
        return self._begin(_ask, "response", forces)

    def response(self, forces: Floats) -> Floats:
        return self.begin_response(forces)()

    def compliance(self, patterns: sparse.csr_array) -> Floats:
        return self._begin(_ask, "compliance", patterns)()

    def check_equilibrium(self, displacement: Floats, forces: Floats) -> None:
        self._begin(_ask, "check_equilibrium", displacement, forces)()

    def _begin(self, work: Callable[..., Any], *arguments: Any) -> Callable[[], Any]:
        name = self.body.name
        outcome = _unless_crashed(name, self._worker.begin, work, *arguments)
        return lambda: _unless_crashed(name, outcome)


def _unless_crashed(name: str, step: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return step(*arguments)
    except WorkerCrashError as error:
        raise SolveError(f"the {name} was not solved: {error}; memory may have run out") from None


def _release(worker: Worker) -> None:
    if worker.is_usable:
        with suppress(WorkerCrashError):
            worker.call(_drop)
    _SOLVERS.give_back(worker)


def _hold(body: Body, limits: dict[int, int]) -> None:
    MAX_UNKNOWNS.update(limits)  # a user's program may have changed them
    _held.append(Elasticity(body))


def _ask(method: str, *arguments: Any) -> Any:
    return getattr(_held[0], method)(*arguments)


def _matrix() -> sparse.csr_array:
    return _held[0].stiffness


def _drop() -> None:
    _held.clear()
