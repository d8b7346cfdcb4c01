"""The cases of a sweep before they are checked, from a [sweep] or from a table."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

MAX_CASES = 100_000


@dataclass(frozen=True)
class CaseRow:
    """The parameters that one case changes. `place` names it in messages; `problem` says why it cannot be read."""

    place: str
    changes: Mapping[str, Any]
    name: str = ""
    problem: str = ""


@dataclass(frozen=True)
class CaseRows:
    """The cases of a sweep or a table. `each` makes the rows one at a time, in the same order at every call."""

    names: Sequence[str]
    count: int
    each: Callable[[], Iterator[CaseRow]]
    warnings: Sequence[str] = field(default_factory=list)
