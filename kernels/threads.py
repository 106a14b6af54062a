"""When a `prange` driver may run.

Numba's workqueue aborts on concurrent parallel calls, and GNU OpenMP kills a forked child of a
process that used it. So every driver has a serial twin, and this module chooses between them.
"""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import numba

_pool = threading.Lock()


def _close_pool_in_child() -> None:
    try:
        numba.threading_layer()
    except ValueError:
        return  # The parent never started it, so the child may.
    _pool.acquire(blocking=False)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_close_pool_in_child)


def available_threads() -> int:
    return numba.config.NUMBA_NUM_THREADS


@contextmanager
def parallel_section(threads: int) -> Iterator[bool]:
    """Yield True if a `prange` driver may run now, on up to `threads`; else run serially."""
    threads = min(threads, available_threads())
    if threads <= 1 or not _pool.acquire(blocking=False):
        yield False
        return
    try:
        before = numba.get_num_threads()
        numba.set_num_threads(threads)
        try:
            yield True
        finally:
            numba.set_num_threads(before)
    finally:
        _pool.release()
