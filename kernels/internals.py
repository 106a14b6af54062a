"""Every use of what numba keeps private, and may change in any release.

Other files take these names from here, so that one which is gone gives one clear message.
"""

import hashlib
import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

import numba


def _gone(name: str) -> ImportError:
    return ImportError(
        f"frccp-fast needs numba's {name}, which numba {numba.__version__} lacks; "
        "upgrade frccp-fast, or install an older numba",
        name="numba",
    )


def _needed(owner: Any, *names: str) -> Any:
    for name in names:
        if not hasattr(owner, name):
            raise _gone(f"{getattr(owner, '__name__', type(owner).__name__)}.{name}")
    return owner


def _core(module: str, *names: str) -> Any:
    try:
        found = import_module(f"numba.core.{module}")
    except ImportError as error:
        raise _gone(f"module numba.core.{module}") from error
    return _needed(found, *names)


cgutils = _core("cgutils", "do_boundscheck", "get_or_insert_function", "unpack_tuple", "voidptr_t")
event = _core("event", "Listener", "install_listener", "register")

_templates = _core("typing.templates", "AbstractTemplate", "infer_global", "signature")
AbstractTemplate: Any = _templates.AbstractTemplate
infer_global = _templates.infer_global
signature = _templates.signature

# The methods that our intrinsics call on the context which numba hands them.
_needed(
    _core("base", "BaseContext").BaseContext,
    *("cast", "get_constant_null", "get_dummy_value", "get_value_type", "make_helper"),
    *("make_tuple", "pack_value", "unpack_value"),
)
_needed(_core("cgutils", "ValueStructProxy").ValueStructProxy, "_getvalue")
_needed(
    _core("cpu", "CPUTargetOptions").CPUTargetOptions,
    *("_nrt", "forceinline", "no_cfunc_wrapper", "no_cpython_wrapper"),
)

_caching = _core("caching", "FunctionCache", "IndexDataCacheFile")
_FunctionCache: Any = _needed(_caching.FunctionCache, "_load_overload", "save_overload")
_CacheFile: Any = _needed(_caching.IndexDataCacheFile, "flush", "load", "save")
_runtime = _needed(_core("runtime", "rtsys").rtsys, "initialize")
_compiler_lock = _core("compiler_lock", "global_compiler_lock").global_compiler_lock
_dumps = _core("serialize", "dumps").dumps

# Names of events: the lock is held to compile and to load from the cache.
COMPILING, COMPILER_LOCKED = "numba:compile", "numba:compiler_lock"


def struct_value(helper: Any) -> Any:
    """The value of a structure that `context.make_helper` made."""
    return helper._getvalue()


def jit(function: Callable[..., Any], *, allocates: bool, from_python: bool, **options: Any) -> Any:
    """`numba.njit`, also under NUMBA_DISABLE_JIT=1: our vectors and spans exist only compiled."""
    options |= {"_nrt": allocates, "no_cpython_wrapper": not from_python, "no_cfunc_wrapper": True}
    if not numba.config.DISABLE_JIT:
        return numba.njit(function, **options)
    with _jit_enabled():
        dispatcher = numba.njit(function, **options)
    dispatcher.compile = _jit_enabled()(dispatcher.compile)
    return dispatcher


@contextmanager
def _jit_enabled() -> Iterator[None]:
    """Numba's own implementations obey the setting too, so it is lifted while ours compile."""
    with _compiler_lock:
        before, numba.config.DISABLE_JIT = numba.config.DISABLE_JIT, 0
        try:
            yield
        finally:
            numba.config.DISABLE_JIT = before


class _CheckedFile(_CacheFile):
    """Takes an entry that is damaged, or that a race put in another's place, as missing."""

    def save(self, key: Any, data: Any) -> None:
        content = _dumps((key, data))
        entry = hashlib.sha256(content).digest(), content
        try:
            super().save(key, entry)
        except Exception:  # A damaged index fails to unpickle in any way at all.
            self.flush()
            super().save(key, entry)

    def load(self, key: Any) -> Any:
        with suppress(Exception):
            digest, content = super().load(key)
            if hashlib.sha256(content).digest() == digest:
                saved_key, data = pickle.loads(content)
                return data if saved_key == key else None
        return None


class _Cache(_FunctionCache):
    def __init__(self, function: Callable[..., Any], stamp: str) -> None:
        super().__init__(function)
        _needed(self, "_cache_file", "_cache_path", "_impl")
        name = f"{_needed(self._impl, 'filename_base').filename_base}-{stamp}"
        self._cache_file = _CheckedFile(self._cache_path, name, stamp)

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba would first import all its implementations, and SciPy: a third of a short command's
        # time. Compiled code needs only the runtime.
        _runtime.initialize(context)
        return self._load_overload(signature, context)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):  # A full disk costs only the next start-up.
            super().save_overload(signature, compiled)


def enable_cache(dispatcher: Any, stamp: str) -> None:
    """Keep the compiled code on disk for as long as `stamp` stays the same."""
    with suppress(RuntimeError):  # Raised where nothing is writable.
        _needed(dispatcher, "_cache")._cache = _Cache(dispatcher.py_func, stamp)
