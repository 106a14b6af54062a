"""A schedule as its file has it, whatever the format. Times are instants and minutes."""

from dataclasses import dataclass, field
from enum import Enum

from frccp_fast.files.schedules.ledger import Ledger
from frccp_fast.files.schedules.working_time import WorkingTime


@dataclass(eq=False)
class Order:
    """A project."""

    name: str
    start: int | None
    must_finish: int | None = None


@dataclass(eq=False)
class Trade:
    """A resource whose work is counted in hours."""

    name: str
    time: WorkingTime
    units: list[tuple[int, float]] = field(default_factory=list)  # from a day on, in order
    rates: list[tuple[int, float]] = field(default_factory=list)  # likewise, for an hour
    overtime_rate: float = 0.0


class Kind(Enum):
    TASK = "task"  # or milestone, if it has neither a duration nor hours
    SUMMARY = "summary"
    EFFORT = "level of effort"  # lasts as long as other work does, and drives nothing
    INACTIVE = "inactive"
    EXTERNAL = "external"  # stands for a task of another file


@dataclass(eq=False)
class Activity:
    """`duration`, `start`, `finish` and `hours` are those of the work that remains."""

    name: str
    order: Order
    time: WorkingTime
    kind: Kind = Kind.TASK
    number: str = ""  # tells equal names apart
    children: list["Activity"] = field(default_factory=list, repr=False)
    duration: int = 0
    start: int | None = None
    finish: int | None = None
    hours: dict[Trade, float] = field(default_factory=dict)
    actual_start: int | None = None
    actual_finish: int | None = None
    started: bool = False
    finished: bool = False
    start_from: int | None = None
    start_by: int | None = None
    finish_from: int | None = None
    finish_by: int | None = None
    floating: bool = False  # its date in the file says nothing about how early it may be
    added: bool = False  # not one of the file's

    @property
    def is_milestone(self) -> bool:
        return not self.duration and not self.hours

    def assign(self, trade: Trade, hours: float) -> None:
        if hours > 0:
            self.hours[trade] = self.hours.get(trade, 0) + hours

    def constrain(self, limits: tuple[str, ...], instant: int | None) -> None:
        """Tighten the named ones of `start_from`, `start_by`, `finish_from` and `finish_by`."""
        for limit in limits if instant is not None else ():
            tighter = max if limit.endswith("from") else min
            setattr(self, limit, tighter(instant, getattr(self, limit) or instant))  # type: ignore


@dataclass(eq=False)
class Relation:
    before: Activity
    after: Activity
    type: str = "FS"
    lag: int = 0
    lag_time: WorkingTime | None = None
    added: bool = False  # not one of the file's

    def lagged(self, instant: int) -> int:
        time = self.lag_time or self.after.time
        moved = time.after(instant, self.lag)
        return time.resumed(moved) if self.lag < 0 and self.type[1] == "S" else moved

    def __str__(self) -> str:
        return f"{self.before.name} -> {self.after.name}"


@dataclass
class Schedule:
    name: str
    time: WorkingTime  # the default calendar
    orders: list[Order] = field(default_factory=list)
    trades: list[Trade] = field(default_factory=list)
    activities: list[Activity] = field(default_factory=list)
    relations: list[Relation] = field(default_factory=list)
    ledger: Ledger = field(default_factory=Ledger)

    def leave_out(self, relation: Relation, reason: str) -> None:
        if not relation.added:
            self.ledger.leave_link(reason, relation)

    def unassigned(self, name: str = "Unassigned") -> Trade:
        """The trade for hours that name no resource."""
        for trade in reversed(self.trades):
            if trade.name == name:
                return trade
        self.trades.append(Trade(name, self.time))
        return self.trades[-1]
