"""The cores and the memory that this process may use. A container's limits count, from Linux's control groups."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

_OWN_GROUPS, _CONTROL_GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")
_BYTES_OF_A_WORKER = 2e9  # at the peak of an ordinary 3-D case


def available_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(math.ceil(min(cores, _cpu_quota())), 1)


def default_jobs() -> int:
    """The number of worker processes: one for each core, as far as the memory holds them."""
    return max(int(min(available_cores(), _memory() / _BYTES_OF_A_WORKER)), 1)


@cache
def _cpu_quota() -> float:
    """In cores."""
    quotas = []
    for group in _groups("cpu"):
        numbers = _numbers(group / "cpu.max") or _numbers(group / "cpu.cfs_quota_us", group / "cpu.cfs_period_us")
        if numbers:
            quotas.append(numbers[0] / numbers[1])
    return min(quotas, default=math.inf)


def _memory() -> float:
    """In bytes."""
    limits: list[float] = []
    for group in _groups("memory"):
        limits += _numbers(group / "memory.max") or _numbers(group / "memory.limit_in_bytes")
    with suppress(AttributeError, ValueError, OSError):  # Windows has no sysconf
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    return min(limits, default=math.inf)


def _groups(controller: str) -> Iterator[Path]:
    """The folders of this process's group and of all above it, in version 1 and 2 of the control groups."""
    with suppress(OSError):
        for line in _OWN_GROUPS.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                own = Path(path.lstrip("/"))
                yield from (_CONTROL_GROUPS / (controllers and controller) / group for group in (own, *own.parents))


def _numbers(*files: Path) -> list[int]:
    """None if a file is missing, or says that there is no limit: "max" or -1."""
    try:
        numbers = [int(word) for file in files for word in file.read_text().split()]
    except (OSError, ValueError):
        return []
    return numbers if all(number > 0 for number in numbers) else []
