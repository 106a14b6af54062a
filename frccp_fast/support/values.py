"""Checks of single values. Each returns the value as a plain Python type."""

import math
import reprlib
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

from frccp_fast.support.errors import InputError


def number(what: str, value: object, low: float = 0.0, high: float = math.inf) -> float:
    """A finite number within inclusive bounds."""
    if (type(value) is float or type(value) is int) and low <= value <= high < math.inf:
        return value + 0.0
    if isinstance(value, bool) or not isinstance(value, float | int | Real):
        raise InputError(f"{what} must be a number, not {reprlib.repr(value)}")
    try:
        result = float(value)
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise InputError(f"{what} must be a finite number, not {result}")
    if result < low:
        raise InputError(f"{what} must be at least {low:,.15g}, not {value}")
    if result > high:
        raise InputError(f"{what} must be at most {high:,.15g}, not {value}")
    return result + 0.0  # -0.0 becomes 0.0


def whole_number(what: str, value: object, low: float = 0, high: float = math.inf) -> int:
    """An integer within inclusive bounds; 3.0 counts as 3."""
    checked = number(what, value, low, high)
    if not checked.is_integer():
        raise InputError(f"{what} must be a whole number, not {value}")
    return int(value)  # type: ignore[call-overload]


def name(what: str, value: object) -> str:
    """Text that is not blank."""
    if not isinstance(value, str) or not value.strip():
        raise InputError(f"{what} must be text that is not empty, not {reprlib.repr(value)}")
    return value


def is_list(value: object) -> bool:
    """Whether it holds several values: any iterable but text and mappings."""
    if isinstance(value, list | tuple):
        return True
    is_single = isinstance(value, str | bytes | Mapping) or getattr(value, "ndim", 1) == 0
    return isinstance(value, Iterable) and not is_single


def listed(what: str, value: Any) -> tuple[Any, ...]:
    if not is_list(value):
        raise InputError(f"{what} must be a list, not {reprlib.repr(value)}")
    return tuple(value)
