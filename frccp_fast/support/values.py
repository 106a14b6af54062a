"""Checks of single values. Each returns the value as a plain Python type."""

import math
import reprlib
from numbers import Real

from frccp_fast.support.errors import InputError


def number(what: str, value: object, low: float = 0.0, high: float = math.inf) -> float:
    """A finite number within inclusive bounds."""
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
    return result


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
