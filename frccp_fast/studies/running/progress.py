"""How far a sweep has come."""

import time
from collections.abc import Callable
from typing import Literal, NamedTuple

from frccp_fast.studies.store.records import Record

Waiting = Literal["store", "workers"]


class SweepProgress(NamedTuple):
    """Counts of runs. `done` includes those that failed, and those `reused` from the store."""

    total: int
    done: int
    reused: int
    failed: int
    seconds: float
    seconds_left: float | None
    waiting_for: Waiting | None = None  # another sweep has the store, or a cluster has no workers


Watcher = Callable[[SweepProgress], bool | None]


class Tally:
    def __init__(self, total: int, missing: int) -> None:
        self.total, self.left = total, missing
        self._reused, self._failed = total - missing, 0
        self._began = time.monotonic()
        # The pace is taken from the first result on, which leaves out starting and compiling.
        self._first: tuple[float, int] | None = None

    def add(self, records: list[Record]) -> None:
        self.left -= len(records)
        self._failed += sum(record.measures.error is not None for record in records)
        self._first = self._first or (time.monotonic(), self.left)

    def now(self, waiting_for: Waiting | None = None) -> SweepProgress:
        now = time.monotonic()
        seconds_left = None if self.left else 0.0
        if self._first and self._first[1] > self.left:
            seconds_left = (now - self._first[0]) / (self._first[1] - self.left) * self.left
        done = self.total - self.left
        return SweepProgress(
            self.total,
            done,
            self._reused,
            self._failed,
            now - self._began,
            seconds_left,
            waiting_for,
        )
