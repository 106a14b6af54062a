"""The parts of an instance. Each checks and normalises its own values."""

import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

from frccp_fast.model import fields, limits
from frccp_fast.model.fields import Hours
from frccp_fast.model.links import After, Link, LinkLike, as_links, checked_after, seen_from
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, blamed_on, unknown


class Costs(NamedTuple):
    """The price of one hour above regular capacity. A tier that has no hours may have None."""

    overtime: float | None
    hired: float | None
    subcontracted: float | None


TIERS = Costs._fields
HOUR_KINDS = ("regular", "overtime", "hired")
ALL_HOUR_KINDS = ("regular", *TIERS)


class Replaceable:
    def replace(self, **changes: Any) -> Self:
        """A changed copy, checked afresh."""
        return dataclasses.replace(self, **changes)  # type: ignore[type-var]


@dataclass(frozen=True, init=False)
class Resource(Replaceable):
    """A trade or machine group. Hours are one number, or one for each period.

    `subcontracted` is None for no limit; in a list, a period without one holds infinity. The price
    of hours beyond all tiers is given as `costs["unmet"]` or as `unmet_price`.
    """

    name: str
    regular: Hours
    overtime: Hours
    hired: Hours
    costs: Costs
    subcontracted: Hours | None
    unmet_price: float | None

    def __init__(
        self,
        name: str,
        regular: float | Iterable[float],
        overtime: float | Iterable[float] = 0.0,
        hired: float | Iterable[float] = 0.0,
        subcontracted: float | Iterable[float | None] | None = None,
        *,
        costs: Mapping[str, float | None] | Sequence[float | None],
        unmet_price: float | None = None,
    ) -> None:
        with blamed_on(f"resource {name!r}"):
            if isinstance(costs, Mapping):
                unmet_price = costs.get("unmet", unmet_price)
            vars(self).update(
                name=values.name("name", name),
                regular=fields.hours("regular", regular),
                overtime=fields.hours("overtime", overtime),
                hired=fields.hours("hired", hired),
                costs=_costs(costs),
                subcontracted=fields.hours_or_no_limit("subcontracted", subcontracted),
                unmet_price=_price("unmet", unmet_price),
            )
            self._check_prices()

    def offers(self, tier: str) -> bool:
        """Whether the tier has hours in any period."""
        hours = getattr(self, tier)
        return hours is None or (any(hours) if isinstance(hours, tuple) else hours > 0)

    def _check_prices(self) -> None:
        prices = self.costs._asdict()
        if missing := [tier for tier in TIERS if prices[tier] is None and self.offers(tier)]:
            hint = "; add it, or set subcontracted to 0" if missing == ["subcontracted"] else ""
            raise InputError(f"costs lack a price for {' and '.join(missing)}{hint}")
        dearest = max(TIERS, key=lambda tier: prices[tier] or 0)
        if self.unmet_price is not None and self.unmet_price < (prices[dearest] or 0):
            raise InputError(
                f"the unmet price, {self.unmet_price:g}, is below the {dearest} price, "
                f"{prices[dearest]:g}; raise it, or leave it out"
            )


@dataclass(frozen=True, init=False)
class Task(Replaceable):
    """A piece of work. `work` takes one to four points and is stored as four.

    `after` holds a name for each plain link, and a `Link` for each other one.
    """

    name: str
    work: tuple[float, float, float, float]
    shares: Mapping[str, float] = field(hash=False)
    min_duration: float
    after: After
    release: int | None
    deadline: int | None

    def __init__(
        self,
        name: str,
        work: float | Iterable[float],
        shares: Mapping[str, float] | None = None,
        min_duration: float = 1.0,
        after: Iterable[LinkLike] = (),
        release: int | None = None,
        deadline: int | None = None,
    ) -> None:
        with blamed_on(f"task {name!r}"):
            points = fields.work(work)
            vars(self).update(
                name=values.name("name", name),
                work=points,
                shares=fields.shares({} if shares is None else shares, points[-1] > 0),
                min_duration=values.number("min_duration", min_duration, 1, limits.MAX_PERIODS),
                after=checked_after(after),
                release=fields.period("release", release),
                deadline=fields.period("deadline", deadline),
            )

    @property
    def links(self) -> tuple[Link, ...]:
        """All of `after`, as links."""
        return as_links(self.after)


@dataclass(frozen=True, init=False)
class Milestone(Replaceable):
    """A moment without work: the earliest that its links and its release allow."""

    name: str
    after: After
    release: int | None
    deadline: int | None
    due: int | None
    lateness_price: float

    def __init__(
        self,
        name: str,
        after: Iterable[LinkLike] = (),
        release: int | None = None,
        deadline: int | None = None,
        due: int | None = None,
        lateness_price: float = 0.0,
    ) -> None:
        with blamed_on(f"milestone {name!r}"):
            vars(self).update(
                name=values.name("name", name),
                after=checked_after(after),
                release=fields.period("release", release),
                deadline=fields.period("deadline", deadline),
                due=fields.period("due", due),
                lateness_price=fields.lateness_price(lateness_price, due),
            )

    @property
    def links(self) -> tuple[Link, ...]:
        """All of `after`, as links."""
        return as_links(self.after)

    @property
    def due_period(self) -> int | None:
        """`due`, under the name that it has in a project."""
        return self.due


_NOT_GIVEN: Any = object()


@dataclass(frozen=True, init=False)
class Project(Replaceable):
    """Tasks and milestones with a common release and deadline. No deadline means the horizon's end.

    The argument `due` is kept as `due_period`, since `due` is a method.
    """

    name: str
    tasks: tuple[Task, ...]
    release: int
    deadline: int | None
    milestones: tuple[Milestone, ...]
    due_period: int | None
    lateness_price: float

    def __init__(
        self,
        name: str,
        tasks: Iterable[Task] = (),
        release: int = 1,
        deadline: int | None = None,
        milestones: Iterable[Milestone] = (),
        due: int | None = _NOT_GIVEN,
        lateness_price: float = 0.0,
        *,
        due_period: int | None = None,
    ) -> None:
        with blamed_on(f"project {name!r}"):
            due = due_period if due is _NOT_GIVEN else due
            vars(self).update(
                name=values.name("name", name),
                tasks=_members(name, "task", tasks, Task),
                release=fields.period("release", release) or 1,
                deadline=fields.period("deadline", deadline),
                milestones=_members(name, "milestone", milestones, Milestone),
                due_period=fields.period("due", due),
                lateness_price=fields.lateness_price(lateness_price, due),
            )
            if both := {m.name for m in self.milestones} & {task.name for task in self.tasks}:
                raise InputError(f"a task and a milestone are named {min(both)!r}; rename one")

    def last_period(self, periods: int) -> int:
        """Its hard deadline within a horizon of this length."""
        return min(periods, self.deadline or periods)

    def due(self, periods: int) -> int:
        """The older name of `last_period`. The due date is `due_period`."""
        return self.last_period(periods)


def _members(project: str, kind: str, parts: Iterable[Any], expected: type) -> tuple[Any, ...]:
    return tuple(
        part.replace(after=seen_from(project, part.after))
        if any(isinstance(entry, Link) and entry.project == project for entry in part.after)
        else part
        for part in fields.named_parts(kind, parts, expected)
    )


def _price(tier: str, price: object) -> float | None:
    return None if price is None else fields.amount(f"the {tier} price", price)


def _costs(costs: Any) -> Costs:
    if isinstance(costs, Mapping):
        for tier in costs:
            if tier not in (*TIERS, "unmet"):
                raise unknown("key in costs", tier, (*TIERS, "unmet"))
        costs = [costs.get(tier) for tier in TIERS]
    prices = tuple(costs) if values.is_list(costs) else ()
    if len(prices) != len(TIERS):
        raise InputError(f"costs need three prices: {', '.join(TIERS)}")
    return Costs(*map(_price, TIERS, prices))
