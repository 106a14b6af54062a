"""Working calendars, to the minute.

An instant counts minutes from the start of day 0, and a day is a date's ordinal.
"""

import datetime as dt
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from frccp_fast.support.errors import InputError

DAY = 24 * 60
FIRST_DAY, LAST_DAY = dt.date(1900, 1, 1).toordinal(), dt.date(2199, 12, 31).toordinal()
_BLOCK = 256  # days that are worked out at a time

Shifts = tuple[tuple[int, int], ...]  # minutes of a day: from, to
OFFICE_HOURS: Shifts = ((8 * 60, 12 * 60), (13 * 60, 17 * 60))
OFFICE_WEEK: tuple[Shifts, ...] = (OFFICE_HOURS,) * 5 + ((), ())


class Change(NamedTuple):
    """Other shifts on the days from `first` to `last`, or on those of them that `applies` picks."""

    first: int
    last: int
    shifts: Shifts
    applies: Callable[[dt.date], bool] | None = None


class WorkingTime:
    """A week of shifts from Monday, and changes to it. Later changes win."""

    def __init__(self, name: str, week: Sequence[Shifts], changes: Iterable[Change] = ()) -> None:
        self.name, self.week, self.changes = name, tuple(week), tuple(changes)
        self._shifts: dict[int, list[Shifts]] = {}
        self._worked: dict[int, list[int]] = {}  # before each day of a block, and after its last
        self._known = range(0)

    def shifts(self, day: int) -> Shifts:
        return self._block(day // _BLOCK)[day % _BLOCK]

    def minutes_on(self, day: int) -> int:
        worked = self._running(day // _BLOCK)
        return worked[day % _BLOCK + 1] - worked[day % _BLOCK]

    def worked(self, instant: int) -> int:
        """Working minutes up to the instant, from an arbitrary origin."""
        day, minute = divmod(instant, DAY)
        today = sum(min(end, minute) - start for start, end in self.shifts(day) if start < minute)
        return self._running(day // _BLOCK)[day % _BLOCK] + today

    def between(self, start: int, finish: int) -> int:
        return self.worked(finish) - self.worked(start)

    def after(self, instant: int, minutes: int) -> int:
        """When that much working time has passed. Negative minutes count back."""
        if not minutes:
            return instant
        goal, block = self.worked(instant) + minutes, instant // DAY // _BLOCK
        while self._running(block)[0] >= goal:
            block -= 1
        while self._running(block)[-1] < goal:
            block += 1
        worked = self._running(block)
        offset = bisect_left(worked, goal) - 1
        left = goal - worked[offset]
        for start, end in self._block(block)[offset]:
            if left <= end - start:
                break
            left -= end - start
        return (block * _BLOCK + offset) * DAY + start + left

    def resumed(self, instant: int) -> int:
        """The first instant from this one on at which work goes on."""
        return self.after(instant, 1) - 1

    def _block(self, block: int) -> list[Shifts]:
        if block not in self._shifts:
            first, last = block * _BLOCK, (block + 1) * _BLOCK - 1
            if last < FIRST_DAY or first > LAST_DAY:
                raise InputError("its dates, durations or lags run outside the years 1900 to 2199")
            days = [self.week[weekday(day)] for day in range(first, last + 1)]
            for change in self.changes:
                for day in range(max(first, change.first), min(last, change.last) + 1):
                    if change.applies is None or change.applies(dt.date.fromordinal(day)):
                        days[day - first] = change.shifts
            self._shifts[block] = days
        return self._shifts[block]

    def _running(self, block: int) -> list[int]:
        while block not in self._known:
            known = self._known or range(block, block)
            ahead = block >= known.stop
            new = known.stop if ahead else known.start - 1
            minutes = [sum(end - start for start, end in day) for day in self._block(new)]
            if ahead:
                before = self._worked[new - 1][-1] if known else 0
            else:
                before = self._worked[new + 1][0] - sum(minutes)
            self._worked[new] = list(accumulate(minutes, initial=before))
            self._known = range(min(known.start, new), max(known.stop, new + 1))
        return self._worked[block]


def office_time() -> WorkingTime:
    return WorkingTime("Standard", OFFICE_WEEK)


def elapsed_time() -> WorkingTime:
    return WorkingTime("elapsed time", [((0, DAY),)] * 7)


def weekday(day: int) -> int:
    """0 for Monday."""
    return (day - 1) % 7


def shifts_of(spans: Iterable[tuple[int, int]]) -> Shifts:
    """Sorted and merged. A span that passes midnight goes on in the same day's morning."""
    pieces = []
    for start, end in spans:
        pieces += [(start, end)] if start < end else [(start, DAY), (0, end)]
    merged: list[tuple[int, int]] = []
    for start, end in sorted(piece for piece in pieces if piece[0] < piece[1]):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return tuple(merged)


def date_of(instant: int) -> dt.date:
    return dt.date.fromordinal(instant // DAY)
