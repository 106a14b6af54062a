"""A factor: a list of levels, or a range on a linear or logarithmic scale."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from frccp_fast.support import values
from frccp_fast.support.errors import InputError, unknown

Level = bool | int | float | str | None

_RANGE_KEYS = ("low", "high", "log", "integer", "steps")
_MOST_STEPS = 1_000_000
_DIGITS = 12  # hides rounding, which may differ between machines


def plain(value: Any) -> Level:
    """One spelling for each value, so that 1 and 1.0 name the same run."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    if value is None or isinstance(value, int | float | str):
        return value
    raise InputError(f"a value must be a number, text, true or false, not {value!r}")


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def is_range(spec: object) -> bool:
    """Tells `{low = 1, high = 2}` from a table of factors, where one may be named `low`."""
    return isinstance(spec, Mapping) and any(
        key in spec and not values.is_list(spec[key]) and not isinstance(spec[key], Mapping)
        for key in _RANGE_KEYS
    )


def switch(what: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{what} must be true or false, not {value!r}")
    return value


@dataclass(frozen=True)
class Levels:
    """Numbers or categories, as listed."""

    levels: tuple[Level, ...]

    def grid(self) -> tuple[Level, ...]:
        return tuple(dict.fromkeys(self.levels))

    def samples(self) -> tuple[Level, ...]:
        """Values that stand for all others when the study is checked."""
        return self.grid()

    def at(self, share: float) -> Level:
        """The level at this share of the way, from 0 to 1; each level gets an equal part."""
        return self.levels[min(int(share * len(self.levels)), len(self.levels) - 1)]


@dataclass(frozen=True)
class Range:
    """Any number from `low` to `high`. A full factorial takes `steps` of them."""

    low: float
    high: float
    log: bool = False
    integer: bool = False
    steps: int = 2

    @classmethod
    def of(cls, spec: Mapping[str, Any], whole: bool) -> "Range":
        for key in spec:
            if key not in _RANGE_KEYS:
                raise unknown("key in a range", key, _RANGE_KEYS)
        if "low" not in spec or "high" not in spec:
            raise InputError("a range needs both low and high")
        integer = switch("integer", spec.get("integer", False)) or whole
        check = values.whole_number if integer else values.number
        low, high = (check(key, spec[key], -math.inf) for key in ("low", "high"))
        log = switch("log", spec.get("log", False))
        if low >= high:
            raise InputError(f"low ({low:g}) must be below high ({high:g})")
        if log and low <= 0:
            raise InputError(f"a logarithmic range must start above 0, not at {low:g}")
        steps = values.whole_number("steps", spec.get("steps", 2), 2, _MOST_STEPS)
        return cls(low, high, log, integer, steps)

    def grid(self) -> tuple[Level, ...]:
        shares = (step / (self.steps - 1) for step in range(self.steps))
        return tuple(dict.fromkeys(self.between(share) for share in shares))

    def samples(self) -> tuple[Level, ...]:
        return plain(self.low), plain(self.high)

    def between(self, share: float) -> Level:
        """The value at this share of the way from `low` to `high`."""
        return self._on_scale(self.low, self.high, share)

    def at(self, share: float) -> Level:
        """As `between`, but the two ends of an integer range get their fair part."""
        margin = 0.5 if self.integer else 0.0
        return self._on_scale(self.low - margin, self.high + margin, share)

    def _on_scale(self, low: float, high: float, share: float) -> Level:
        if self.log:
            value = float(f"{low * (high / low) ** share:.{_DIGITS}g}")
        else:
            places = _DIGITS - math.ceil(math.log10(high - low))
            value = round(low + (high - low) * share, places)
        return plain(min(max(round(value) if self.integer else value, self.low), self.high))


Factor = Levels | Range
