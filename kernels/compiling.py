"""How kernels are compiled and cached, and how long that takes."""

import hashlib
import inspect
import threading
import time
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar

import numba

from .internals import COMPILER_LOCKED, enable_cache, event, jit

Function = TypeVar("Function", bound=Callable[..., Any])

_ROOT = Path(__file__).resolve().parent
_jit = partial(jit, error_model="numpy")


def inline(function: Function) -> Function:
    """A small part of a kernel, merged into its callers. Python cannot call it."""
    return _jit(function, allocates=False, from_python=False, forceinline=True)


def part(function: Function) -> Function:
    """A larger part of a kernel. Python cannot call it."""
    return _jit(function, allocates=False, from_python=False)


def kernel(function: Function) -> Function:
    """An entry from Python: serial, cached, free of the GIL, and unable to allocate."""
    return _entry(function, allocates=False)


def allocating_kernel(function: Function) -> Function:
    """Like `kernel`, but it may allocate, and so counts references. Keep hot loops out of it."""
    return _entry(function, allocates=True)


def public(function: Function) -> Function:
    """What users call, from Python or their own jitted code. It may allocate, and is not cached."""
    return jit(function, allocates=True, from_python=True, nogil=True)


def _entry(function: Function, **options: bool) -> Function:
    dispatcher = _jit(function, from_python=True, nogil=True, **options)
    enable_cache(dispatcher, _fingerprint(Path(inspect.getfile(function)).resolve().parent))
    return dispatcher


@cache
def _fingerprint(folder: Path) -> str:
    """Covers all that a kernel in this folder can call: its own folder, and the common files.

    Numba's own cache misses changes to callees in other files, and to compile options.
    """
    digest = hashlib.sha256(f"{numba.config.BOUNDSCHECK}".encode())
    for path in sorted({*_ROOT.glob("*.py"), *folder.glob("*.py")}):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


class _Stopwatch(threading.local, event.Listener):
    """Time that this thread has spent compiling, loading from the cache, or waiting for either."""

    depth = 0
    since = 0.0
    seconds = 0.0

    def on_start(self, _: object) -> None:
        if self.depth == 0:
            self.since = time.perf_counter()
        self.depth += 1

    def on_end(self, _: object) -> None:
        self.depth -= 1
        if self.depth == 0:
            self.seconds += time.perf_counter() - self.since


_stopwatch = _Stopwatch()
event.register(COMPILER_LOCKED, _stopwatch)


def seconds_compiling() -> float:
    return _stopwatch.seconds
