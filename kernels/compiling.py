"""How kernels are compiled and cached, and how long that takes."""

import contextlib
import hashlib
import inspect
import threading
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import caching, event
from numba.core.runtime import rtsys

Function = TypeVar("Function", bound=Callable[..., Any])

_ROOT = Path(__file__).resolve().parent
_COMMON = {"error_model": "numpy", "no_cfunc_wrapper": True}
# Without numba's runtime a function cannot allocate, and counts no references.
_INNER = {**_COMMON, "no_cpython_wrapper": True, "_nrt": False}


def inline(function: Function) -> Function:
    """A small part of a kernel, merged into its callers. Python cannot call it."""
    return numba.njit(function, forceinline=True, **_INNER)


def part(function: Function) -> Function:
    """A larger part of a kernel. Python cannot call it."""
    return numba.njit(function, **_INNER)


def kernel(function: Function) -> Function:
    """An entry from Python: serial, cached, free of the GIL, and unable to allocate."""
    return _cached(numba.njit(function, nogil=True, _nrt=False, **_COMMON))


def allocating_kernel(function: Function) -> Function:
    """Like `kernel`, but it may allocate, and so counts references. Keep hot loops out of it."""
    return _cached(numba.njit(function, nogil=True, _nrt=True, **_COMMON))


@cache
def _fingerprint(folder: Path) -> str:
    """Covers all that a kernel in this folder can call: its own folder, and the common files."""
    digest = hashlib.sha256(f"{numba.config.BOUNDSCHECK}".encode())
    for path in sorted({*_ROOT.glob("*.py"), *folder.glob("*.py")}):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


class _Cache(caching.FunctionCache):
    """Numba's own cache misses changes to callees in other files, and to compile options."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = _fingerprint(Path(inspect.getfile(function)).resolve().parent)
        name = f"{self._impl.filename_base}-{stamp}"
        self._cache_file = caching.IndexDataCacheFile(self._cache_path, name, stamp)

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba would first import all its implementations, and SciPy: a third of a short command's
        # time. Compiled code needs only the runtime.
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with contextlib.suppress(OSError):  # A full disk costs only the next start-up.
            super().save_overload(signature, compiled)


def _cached(dispatcher: Any) -> Any:
    with contextlib.suppress(RuntimeError):  # Raised where nothing is writable.
        dispatcher._cache = _Cache(dispatcher.py_func)
    return dispatcher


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
event.register("numba:compiler_lock", _stopwatch)


def seconds_compiling() -> float:
    return _stopwatch.seconds
