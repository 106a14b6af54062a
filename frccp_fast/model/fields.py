"""Checks of the values that the parts of an instance hold. Each returns the stored form."""

import math
import reprlib
from collections.abc import Iterable, Mapping
from typing import Any, NoReturn

from frccp_fast.model import limits
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, warn

_FOUR_POINTS = {1: (0, 0, 0, 0), 2: (0, 0, 1, 1), 3: (0, 1, 1, 2), 4: (0, 1, 2, 3)}

Hours = float | tuple[float, ...]


class _Shares(dict[str, float]):
    """A dict that cannot change, since an instance reads its tasks only once."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("a task cannot be changed; make a copy with task.replace(shares=...)")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type, tuple[dict[str, float]]]:
        return _Shares, (dict(self),)


def named_parts(kind: str, parts: Iterable[Any], expected: type) -> tuple[Any, ...]:
    """The parts as a tuple, each of the expected class and with a name of its own."""
    listed = values.listed(f"{kind}s", parts)
    seen = set()
    for part in listed:
        if not isinstance(part, expected):
            raise InputError(f"each {kind} must be a {expected.__name__}, not {reprlib.repr(part)}")
        name = part.name  # type: ignore[attr-defined]
        if name in seen:
            raise InputError(f"two {kind}s are named {name!r}; rename or remove one")
        seen.add(name)
    return listed


def amount(what: str, value: object) -> float:
    return values.number(what, value, 0, limits.MAX_AMOUNT)


def period(what: str, value: object) -> int | None:
    return None if value is None else values.whole_number(what, value, 1, limits.MAX_PERIODS)


def hours(what: str, value: Any) -> Hours:
    if not values.is_list(value):
        return amount(what, value)
    return tuple(amount(f"{what} in period {t}", entry) for t, entry in enumerate(value, 1))


def hours_or_no_limit(what: str, value: Any) -> Hours | None:
    """None if no period has a limit. In a list, a period without one holds infinity."""

    def limit(what: str, entry: Any) -> float:
        is_open = entry is None or (isinstance(entry, float) and entry == math.inf)
        return math.inf if is_open else amount(what, entry)

    if not values.is_list(value):
        return None if (single := limit(what, value)) == math.inf else single
    listed = tuple(limit(f"{what} in period {t}", entry) for t, entry in enumerate(value, 1))
    return None if listed and min(listed) == math.inf else listed


def lateness_price(price: object, due: int | None) -> float:
    checked = amount("lateness_price", price)
    if checked and due is None:
        raise InputError("it has a lateness_price but no due period; add one, or drop the price")
    return checked


def work(given: Any) -> tuple[float, ...]:
    points = [amount("work", point) for point in (given if values.is_list(given) else [given])]
    if len(points) not in _FOUR_POINTS:
        raise InputError(f"work must have one to four points, not {len(points)}")
    if points != sorted(points):
        raise InputError(f"work {points} is out of order; list the points from least to most")
    return tuple(points[k] for k in _FOUR_POINTS[len(points)])


def shares(given: object, has_work: bool) -> Mapping[str, float]:
    if not isinstance(given, Mapping):
        raise InputError(f"shares must map resource names to numbers, not {reprlib.repr(given)}")
    checked = _Shares(
        (values.name("a resource in shares", name), amount(f"the share of {name!r}", share))
        for name, share in given.items()
    )
    if not any(checked.values()):
        if has_work:
            raise InputError("it has work but no shares; name the resources that do the work")
        return checked
    total = math.fsum(checked.values())
    miss = abs(total - 1) - 1e-12
    if miss <= limits.SHARES_EXACT:
        return checked
    if miss > limits.SHARES_SCALED:
        raise InputError(f"its shares sum to {total:g}; make them sum to 1")
    warn(f"its shares sum to {total:g}, and were scaled to 1")
    return _Shares((name, share / total) for name, share in checked.items())
