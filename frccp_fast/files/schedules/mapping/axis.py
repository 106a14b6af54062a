"""The periods of a schedule, and where its instants lie among them."""

import datetime as dt
from collections import Counter

from frccp_fast.files.schedules.mapping.timing import Timing
from frccp_fast.files.schedules.source import Activity, Schedule
from frccp_fast.files.schedules.working_time import DAY, LAST_DAY, WorkingTime, office_time, weekday
from frccp_fast.model import limits
from frccp_fast.model.calendar import WEEKDAYS, Calendar

_MOST_SLACK = 366  # days; a required finish that is later still counts as this late


class Axis:
    """Its working days are those of the calendar that most tasks follow."""

    def __init__(self, schedule: Schedule, timings: dict[Activity, Timing], unit: str) -> None:
        users = Counter(activity.time for activity in timings if activity.duration)
        self.time = max(users, key=users.__getitem__, default=schedule.time)
        if not any(self.time.week):
            self.time = office_time()
        starts = [timing.start for activity, timing in timings.items() if not activity.added]
        starts = starts or [order.start for order in schedule.orders if order.start]
        self.first_day = min(starts) // DAY if starts else dt.date.today().toordinal()
        ends = [max(timing.finish, activity.finish or 0) for activity, timing in timings.items()]
        last_day = max(self.first_day, max(ends, default=0) // DAY)
        last_day = min(last_day + _MOST_SLACK, max(last_day, LAST_DAY))
        self.calendar = self._calendar(unit, last_day)
        periods = self.calendar.period_of(dt.date.fromordinal(last_day)) + 1
        limits.check_size("periods", periods, limits.MAX_PERIODS)

        self.days: list[range] = []  # of each period
        self._origin = self.calendar.start.toordinal()
        self._before: list[float] = [0.0]  # the periods that have passed, as each day begins
        self._period: list[int] = []  # of each day; a day off has that of the day before
        for period in range(1, periods + 1):
            self._add(period)

    def first_period(self, start: int) -> int:
        day = start // DAY
        period = self._period_on(day)
        return period + (period == 0 or day not in self.days[period - 1])

    def last_period(self, finish: int) -> int:
        """Midnight ends the day before."""
        return self._period_on((finish - 1) // DAY)

    def position(self, instant: int, time: WorkingTime) -> float:
        """The periods that have passed. Within a day it goes by the hours of `time`."""
        day, minute = divmod(instant, DAY)
        if not 0 <= (index := day - self._origin) < len(self._period):
            return 0.0 if index < 0 else self._before[-1]
        whole = time.minutes_on(day)
        part = time.between(day * DAY, instant) / whole if whole else minute / DAY
        before, after = self._before[index : index + 2]
        return round(before + part * (after - before), 7)

    def _period_on(self, day: int) -> int:
        index = min(day - self._origin, len(self._period) - 1)
        return self._period[index] if index >= 0 else 0

    def _calendar(self, unit: str, last_day: int) -> Calendar:
        week, start = self.time.week, self.first_day
        if unit == "month":
            start -= dt.date.fromordinal(start).day - 1
        elif unit == "week":
            opening = [day for day in range(7) if week[day] and not week[day - 1]]
            start -= (weekday(start) - (opening[0] if opening else 0)) % 7
        holidays = [
            dt.date.fromordinal(day)
            for day in range(start, last_day + 1)
            if week[weekday(day)] and not self.time.shifts(day)
        ]
        workdays = [name for name, shifts in zip(WEEKDAYS, week, strict=True) if shifts]
        return Calendar(dt.date.fromordinal(start), unit, workdays, holidays)

    def _add(self, period: int) -> None:
        first, last = self.calendar.first_day(period), self.calendar.last_day(period)
        days = range(first.toordinal(), last.toordinal() + 1)
        days_off = days.start - self._origin - len(self._period)
        self._period += [period - 1] * days_off + [period] * len(days)
        self._before += [period - 1.0] * days_off
        working = [bool(self.time.shifts(day)) for day in days]
        working = working if any(working) else [True] * len(days)
        self._before += [
            period - 1 + sum(working[: k + 1]) / sum(working) for k in range(len(days))
        ]
        self.days.append(days)
