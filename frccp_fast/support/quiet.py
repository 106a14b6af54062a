"""Keep a library's warnings from the user, in a program whose other threads have their own."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any


@contextmanager
def ignoring_warnings(message: str = "", module: str = "") -> Iterator[None]:
    """Add one filter and take that one away. Both patterns match at the start.

    `catch_warnings` puts back the whole list, which undoes or revives other threads' filters.
    """
    filters: Any = warnings.filters
    entry = ("ignore", re.compile(message), Warning, re.compile(module), 0)
    filters.insert(0, entry)
    try:
        yield
    finally:
        with suppress(ValueError):  # The program has reset its filters.
            filters.remove(entry)
