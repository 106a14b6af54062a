"""Matplotlib's settings for one thread.

They belong to the whole process. `rc_context` would show ours to the host program's other threads,
take theirs into our charts, and put back stale ones.
"""

import os
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import matplotlib


class _Own(threading.local):
    settings: Mapping[str, Any] = {}


_own = _Own()
# Matplotlib's caches of fonts and text are not safe for threads either.
_drawing = threading.Lock()


class _OwnFirst(matplotlib.RcParams):
    def __getitem__(self, key: Any) -> Any:
        return _own.settings[key] if key in _own.settings else super().__getitem__(key)


@contextmanager
def default_settings(changes: Mapping[str, Any]) -> Iterator[None]:
    """This thread sees matplotlib's defaults with these changes. No stored setting is touched."""
    # Reading the backend would choose one.
    defaults: dict[Any, Any] = {
        key: value for key, value in dict.items(matplotlib.rcParamsDefault) if key != "backend"
    }
    with _drawing:
        usual = type(matplotlib.rcParams)
        _own.settings, matplotlib.rcParams.__class__ = {**defaults, **changes}, _OwnFirst
        try:
            yield
        finally:
            _own.settings, matplotlib.rcParams.__class__ = {}, usual


def _unlock_in_child() -> None:
    global _drawing
    _drawing = threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_unlock_in_child)
