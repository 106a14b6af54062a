"""How many threads to use, and how to run kernels on them.

Kernels release the GIL, so plain threads run them side by side. Numba's own pools would spin while
they wait, which on a busy machine takes the time from the thread that they wait for. They also
survive neither concurrent calls nor a fork, and starting one fixes settings that are the host's.
"""

import math
import os
import threading
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from pathlib import Path, PurePosixPath
from typing import Any, TypeVar

import numba

Item = TypeVar("Item")
Value = TypeVar("Value")


def available_threads() -> int:
    """The cores that this process may use: by affinity, cgroup quota and NUMBA_NUM_THREADS."""
    has_affinity = hasattr(os, "sched_getaffinity")
    cores = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    return max(1, round(min(cores, cgroup_cores(), numba.config.NUMBA_NUM_THREADS)))


@cache
def cgroup_cores(root: Path = Path("/")) -> float:
    """The tightest CPU quota of this process's control groups and their ancestors, in cores."""
    return min(map(_quota, _cgroup_folders(root)), default=math.inf)


def _cgroup_folders(root: Path) -> Iterator[Path]:
    for line in _text(root / "proc/self/cgroup").splitlines():
        controllers, _, group = line.partition(":")[2].partition(":")
        if not controllers or "cpu" in controllers.split(","):
            # A container may see its own group at the top, whatever the path says.
            own = PurePosixPath(group.lstrip("/"))
            for mount in {controllers, "cpu"}:
                yield from (root / "sys/fs/cgroup" / mount / path for path in (own, *own.parents))


def _quota(folder: Path) -> float:
    version_1 = (_text(folder / f"cpu.cfs_{name}_us") for name in ("quota", "period"))
    try:
        quota, period = map(int, _text(folder / "cpu.max").split() or version_1)
    except ValueError:  # "max", or no such file
        return math.inf
    return quota / period if quota > 0 and period > 0 else math.inf


def _text(path: Path) -> str:
    try:
        return path.read_text("utf-8", "replace")
    except OSError:
        return ""


def map_in_threads(
    function: Callable[[Item], Value], items: Sequence[Item], threads: int
) -> list[Value]:
    """`function` of each item, on up to `threads` threads, of which the caller's is one.

    A thread takes the next item when it is free, so one that the system holds back delays little.
    After an error or Ctrl-C no item is begun, and those under way are waited for.
    """
    if min(threads, len(items)) <= 1:
        return [function(item) for item in items]
    results: list[Any] = [None] * len(items)
    waiting = list(reversed(range(len(items))))
    errors: list[BaseException] = []

    def work() -> None:
        try:
            while not errors and (index := _take(waiting)) is not None:
                results[index] = function(items[index])
        except BaseException as error:
            errors.append(error)

    others = started_threads([work] * (min(threads, len(items)) - 1))
    try:
        work()
    finally:
        waiting.clear()
        for thread in others:
            thread.join()
    if errors:
        raise errors[0]
    return results


def started_threads(targets: Sequence[Callable[[], None]]) -> list[threading.Thread]:
    """A running thread for each target, or for as many as the system allows."""
    threads = []
    for target in targets:
        thread = threading.Thread(target=target, name="frccp", daemon=True)
        try:
            thread.start()
        except RuntimeError:
            break
        threads.append(thread)
    return threads


def _take(waiting: list[int]) -> int | None:
    try:
        return waiting.pop()
    except IndexError:
        return None
