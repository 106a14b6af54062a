"""The parts of an instance. Each checks and normalises its own values."""

import dataclasses
import math
import reprlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, NoReturn, Self

from frccp_fast.model import limits
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, blamed_on, unknown, warn

_FOUR_POINTS = {1: (0, 0, 0, 0), 2: (0, 0, 1, 1), 3: (0, 1, 1, 2), 4: (0, 1, 2, 3)}


class Costs(NamedTuple):
    """The price of one hour above regular capacity, for each tier."""

    overtime: float
    hired: float
    subcontracted: float


TIERS = Costs._fields
HOUR_KINDS = ("regular", "overtime", "hired")


class _Shares(dict[str, float]):
    """A dict that cannot change, since an instance reads its tasks only once."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("a task cannot be changed; make a copy with task.replace(shares=...)")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type, tuple[dict[str, float]]]:
        return _Shares, (dict(self),)


class Replaceable:
    def replace(self, **changes: Any) -> Self:
        """A changed copy, checked afresh."""
        return dataclasses.replace(self, **changes)  # type: ignore[type-var]


@dataclass(frozen=True, init=False)
class Resource(Replaceable):
    """A trade or machine group. Hours are one number, or one for each period."""

    name: str
    regular: float | tuple[float, ...]
    overtime: float | tuple[float, ...]
    hired: float | tuple[float, ...]
    costs: Costs

    def __init__(
        self,
        name: str,
        regular: float | Iterable[float],
        overtime: float | Iterable[float] = 0.0,
        hired: float | Iterable[float] = 0.0,
        *,
        costs: Mapping[str, float] | Sequence[float],
    ) -> None:
        with blamed_on(f"resource {name!r}"):
            vars(self).update(
                name=values.name("name", name),
                regular=_hours("regular", regular),
                overtime=_hours("overtime", overtime),
                hired=_hours("hired", hired),
                costs=_costs(costs),
            )


@dataclass(frozen=True, init=False)
class Task(Replaceable):
    """A piece of work. `work` takes one to four points and is stored as four."""

    name: str
    work: tuple[float, float, float, float]
    shares: Mapping[str, float] = field(hash=False)
    min_duration: float
    after: tuple[str, ...]
    release: int | None
    deadline: int | None

    def __init__(
        self,
        name: str,
        work: float | Iterable[float],
        shares: Mapping[str, float] | None = None,
        min_duration: float = 1.0,
        after: Iterable[str] = (),
        release: int | None = None,
        deadline: int | None = None,
    ) -> None:
        with blamed_on(f"task {name!r}"):
            points = _work(work)
            vars(self).update(
                name=values.name("name", name),
                work=points,
                shares=_Shares(_shares({} if shares is None else shares, points[-1] > 0)),
                min_duration=values.number("min_duration", min_duration, 1, limits.MAX_PERIODS),
                after=tuple(values.name("after", other) for other in values.listed("after", after)),
                release=_period("release", release),
                deadline=_period("deadline", deadline),
            )


@dataclass(frozen=True, init=False)
class Project(Replaceable):
    """Tasks with a common release and deadline. No deadline means the horizon's end."""

    name: str
    tasks: tuple[Task, ...]
    release: int
    deadline: int | None

    def __init__(
        self, name: str, tasks: Iterable[Task] = (), release: int = 1, deadline: int | None = None
    ) -> None:
        with blamed_on(f"project {name!r}"):
            vars(self).update(
                name=values.name("name", name),
                tasks=named_parts("task", tasks, Task),
                release=_period("release", release) or 1,
                deadline=_period("deadline", deadline),
            )

    def due(self, periods: int) -> int:
        """Its last period within a horizon of this length."""
        return min(periods, self.deadline or periods)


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


def _amount(what: str, value: object) -> float:
    return values.number(what, value, 0, limits.MAX_AMOUNT)


def _period(what: str, value: object) -> int | None:
    return None if value is None else values.whole_number(what, value, 1, limits.MAX_PERIODS)


def _hours(what: str, value: Any) -> float | tuple[float, ...]:
    if not values.is_list(value):
        return _amount(what, value)
    return tuple(_amount(f"{what} in period {t}", hours) for t, hours in enumerate(value, 1))


def _costs(costs: Any) -> Costs:
    if isinstance(costs, Mapping):
        for tier in costs:
            if tier not in TIERS:
                raise unknown("key in costs", tier, TIERS)
        if missing := [tier for tier in TIERS if tier not in costs]:
            raise InputError(f"costs lack a price for {' and '.join(missing)}")
        costs = [costs[tier] for tier in TIERS]
    elif not values.is_list(costs):
        costs = ()
    prices = tuple(costs)
    if len(prices) != len(TIERS):
        raise InputError(f"costs need three prices: {', '.join(TIERS)}")
    return Costs(*(_amount(f"the {t} price", p) for t, p in zip(TIERS, prices, strict=True)))


def _work(work: Any) -> tuple[float, ...]:
    points = [_amount("work", point) for point in (work if values.is_list(work) else [work])]
    if len(points) not in _FOUR_POINTS:
        raise InputError(f"work must have one to four points, not {len(points)}")
    if points != sorted(points):
        raise InputError(f"work {points} is out of order; list the points from least to most")
    return tuple(points[k] for k in _FOUR_POINTS[len(points)])


def _shares(shares: object, has_work: bool) -> dict[str, float]:
    if not isinstance(shares, Mapping):
        raise InputError(f"shares must map resource names to numbers, not {reprlib.repr(shares)}")
    checked = {
        values.name("a resource in shares", name): _amount(f"the share of {name!r}", share)
        for name, share in shares.items()
    }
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
    return {name: share / total for name, share in checked.items()}
