"""What one planning round hands to the next, and to its report. It is stored with the plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, get_args, get_origin, get_type_hints

from frccp_fast.model import limits
from frccp_fast.model.graph import Key
from frccp_fast.model.parts import ALL_HOUR_KINDS, TIERS
from frccp_fast.model.plan import Plan
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, blamed_on

LEDGER_KEY = "round"
LEDGER_VERSION = 1


class Past(NamedTuple):
    """How far a task has come, in parts of the whole task. A milestone has only 0 and 1."""

    periods: tuple[int, ...] = ()
    parts: tuple[float, ...] = ()  # done by the end of each of those periods
    left: float = 1.0  # of the estimate; it differs from 1 - done once the scope has changed
    is_rounded: bool = False  # someone has judged it, so it is good to a percent at best
    early_for: int = 0  # a release that it began ahead of
    # The four points and the minimum duration, while it is under way.
    whole: tuple[float, ...] = ()
    rest: tuple[float, ...] = ()

    @property
    def done(self) -> float:
        return self.parts[-1] if self.parts else 0.0

    @property
    def is_finished(self) -> bool:
        return self.left == 0


class Order(NamedTuple):
    """Hours for `period` that are ordered, and so paid for."""

    resource: str
    tier: str
    period: int
    hours: float


class MissedDeadline(NamedTuple):
    """`name` is a task or milestone, or empty for the project's own deadline."""

    project: str
    name: str
    deadline: int
    earliest: int  # the period to which it is moved
    chain: tuple[str, ...]  # the tasks and milestones that keep it from being sooner

    @property
    def periods_late(self) -> int:
        return self.earliest - self.deadline


class ShortenedLag(NamedTuple):
    """A link from the start of a task that is under way."""

    after: Key
    before: Key
    type: str
    whole: int
    rest: int


class ChangedHours(NamedTuple):
    """By orders or lead times. None is no limit."""

    resource: str
    kind: str
    period: int
    given: float | None
    planned: float | None


@dataclass(frozen=True)
class Ledger:
    now: int = 1
    date: str = ""  # of `now`, by which a shifted calendar shows
    lead_times: tuple[int, ...] = ()
    history: Mapping[Key, Past] = field(default_factory=dict)
    orders: tuple[Order, ...] = ()
    missed_deadlines: tuple[MissedDeadline, ...] = ()
    lags: tuple[ShortenedLag, ...] = ()
    waits: tuple[tuple[Key, int], ...] = ()  # the earliest ends that past links ask for
    hours: tuple[ChangedHours, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return {"version": LEDGER_VERSION, **vars(self), "history": list(self.history.items())}


def ledger_of(plan: Plan) -> Ledger | None:
    """None for a plan that no round has made."""
    if (stored := plan.record.get(LEDGER_KEY)) is None:
        return None
    with blamed_on(f"the plan's record {LEDGER_KEY!r}"):
        if not isinstance(stored, Mapping):
            raise InputError("it must be an object with keys")
        if values.whole_number("version", stored.get("version")) > LEDGER_VERSION:
            raise InputError("a later release wrote it; upgrade frccp-fast")
        hints = get_type_hints(Ledger) | {"history": tuple[tuple[Key, Past], ...]}
        fields = {name: _typed(name, hint, stored.get(name)) for name, hint in hints.items()}
        ledger = Ledger(history=dict(fields.pop("history")), **fields)
        if not _is_sound(ledger):
            raise InputError("it is damaged; repeat the round that made this plan")
    return ledger


def _typed(what: str, hint: Any, value: Any) -> Any:
    """A JSON value as the type that the hint names."""
    if hint in (str, bool):
        if not isinstance(value, hint):
            raise InputError(f"{what} holds {value!r:.40} in place of a {hint.__name__}")
        return value
    if hint is int:
        return values.whole_number(what, value, -limits.MAX_PERIODS, limits.MAX_PERIODS)
    if hint in (float, float | None):
        return None if value is None and hint is not float else values.number(what, value)
    items, is_plain = values.listed(what, value), get_origin(hint) is tuple
    hints = get_args(hint) if is_plain else tuple(hint.__annotations__.values())
    hints = hints[:1] * len(items) if hints[-1] is ... else hints
    if len(hints) != len(items):
        raise InputError(f"{what} has an entry of {len(items)} values in place of {len(hints)}")
    typed = [_typed(what, *pair) for pair in zip(hints, items, strict=True)]
    return tuple(typed) if is_plain else hint(*typed)


def _is_sound(ledger: Ledger) -> bool:
    return (
        all(len(past.periods) == len(past.parts) > 0 for past in ledger.history.values())
        and all(past.done <= 1 for past in ledger.history.values())
        and all(len(past.whole) == len(past.rest) in (0, 5) for past in ledger.history.values())
        and all(order.tier in TIERS and order.period > 0 for order in ledger.orders)
        and all(each.kind in ALL_HOUR_KINDS and each.period > 0 for each in ledger.hours)
    )
