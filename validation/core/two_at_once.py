"""Solves two meshes of a refinement side by side, where one solve keeps only one core busy."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Generic, TypeVar

from _verifem_workers.process import Worker
from _verifem_workers.spare_core import has_spare_core, in_background
from validation.core.levels import Level
from validation.core.solver_workers import SOLVER_WORKERS

S = TypeVar("S")


class TwoAtOnce(Generic[S]):
    """A solver whose meshes do not depend on each other. While it solves one, a worker solves the next.

    `solve` and what it returns travel between processes. `measure` reads that, and stays here.
    """

    def __init__(self, solve: Callable[[float], S], measure: Callable[[S], Level]) -> None:
        self._solve, self._measure = solve, measure
        self._next: dict[float, float] = {}
        self._ahead: dict[float, Callable[[], S]] = {}
        self._worker: Worker | None = None

    def __call__(self, scale: float) -> Level:
        if scale in self._ahead:
            return self._measure(self._ahead.pop(scale)())
        if self._worker is not None and scale in self._next:
            worker, finer = self._worker, self._next[scale]
            (self._ahead[finer],) = in_background([lambda: worker.call(self._solve, finer)])
        return self._measure(self._solve(scale))

    @contextmanager
    def expecting(self, scales: Sequence[float]) -> Iterator[None]:
        """These may be asked for in turn. A solve that is still running at the end is stopped."""
        if not has_spare_core():
            yield
            return
        self._next, self._worker = dict(zip(scales[::2], scales[1::2], strict=False)), SOLVER_WORKERS.take()
        try:
            yield
        finally:
            worker, self._worker = self._worker, None
            if self._ahead:
                self._ahead.clear()
                worker.close()
            else:
                SOLVER_WORKERS.give_back(worker)
