"""The rows of tasks and milestones while they are being tied together."""

from dataclasses import dataclass, field
from typing import NamedTuple

from frccp_fast.files.tables.records.table import Record

TASK, MILESTONE, SUMMARY = "task", "milestone", "summary"
MOST_NAMED = 5


class Tie(NamedTuple):
    """A link from an earlier entry."""

    before: "Entry"
    type: str = "FS"
    lag: int = 0
    is_bare: bool = False  # neither its type nor its lag was given


@dataclass(eq=False)
class Entry:
    project: str
    name: str
    record: Record
    kind: str = TASK
    work: list[float] = field(default_factory=lambda: [0.0])
    min_duration: float = 1
    release: int | None = None
    deadline: int | None = None
    due: int | None = None
    lateness_price: float = 0
    is_active: bool = True
    ties: list[Tie] = field(default_factory=list)
    parent: "Entry | None" = None

    @property
    def mark(self) -> str:
        """What tells it from another of its name, if anything does."""
        code = self.record.shown("id") or self.record.shown("wbs")
        return code or (self.parent.name if self.parent else "")

    @property
    def hours(self) -> float:
        """The mean of its four points."""
        work = self.work
        return (sum(work) + work[1]) / 4 if len(work) == 3 else sum(work) / len(work)


def some_of(names: list[str]) -> str:
    more = f" and {len(names) - MOST_NAMED:,} more" if len(names) > MOST_NAMED else ""
    return ", ".join(map(repr, names[:MOST_NAMED])) + more
