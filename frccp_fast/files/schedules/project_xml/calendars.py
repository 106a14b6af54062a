"""Project's calendars: a week, other weeks for a time, and exceptions that may recur."""

import datetime as dt
from calendar import monthrange
from collections.abc import Callable
from typing import NamedTuple

from frccp_fast.files.schedules.fields import Record, instant, minute_of_day, number, text
from frccp_fast.files.schedules.project_xml.tree import each, flag
from frccp_fast.files.schedules.working_time import (
    DAY,
    OFFICE_HOURS,
    OFFICE_WEEK,
    Change,
    Shifts,
    WorkingTime,
    shifts_of,
)
from frccp_fast.support.errors import blamed_on

_YEARLY_DATE, _YEARLY_PLACE, _MONTHLY_DATE, _MONTHLY_PLACE, _WEEKLY, _DAILY = range(2, 8)
_LAST_PLACE = 4
_DAY_GROUPS = {0: range(7), 1: range(5), 2: (5, 6)}  # a day, a weekday, a weekend day


class _Own(NamedTuple):
    """What a calendar sets itself, and does not leave to its base."""

    days: dict[int, Shifts]
    weeks: list[Change]
    exceptions: list[Change]


def read_calendars(project: Record) -> dict[str, WorkingTime]:
    records = {text(record, "UID"): record for record in each(project, "Calendars", "Calendar")}
    own = {}
    for key, record in records.items():
        with blamed_on(f"calendar {text(record, 'Name')!r}"):
            own[key] = _own(record)
    # Only a base calendar can be derived from, and most resources' calendars add nothing to it.
    bases = {key: text(record, "BaseCalendarUID") for key, record in records.items()}
    times = {
        key: _time(text(record, "Name"), own.get(bases[key], _Own({}, [], [])), own[key])
        for key, record in records.items()
    }
    return {
        key: times[key if any(own[key]) or bases[key] not in own else bases[key]] for key in own
    }


def _time(name: str, base: _Own, own: _Own) -> WorkingTime:
    days = dict(enumerate(OFFICE_WEEK)) | base.days | own.days
    changes = base.weeks + own.weeks + base.exceptions + own.exceptions
    return WorkingTime(name, [days[day] for day in range(7)], changes)


def _own(calendar: Record) -> _Own:
    days = each(calendar, "WeekDays", "WeekDay")
    weeks = [
        Change(*span, shifts, _on_weekday(day))
        for week in each(calendar, "WorkWeeks", "WorkWeek")
        if (span := _span(week))
        for day, shifts in _week(each(week, "WeekDays", "WeekDay") + each(week, "WeekDay")).items()
    ]
    # Project 2003 kept exceptions among the weekdays, and later versions repeat them there.
    listed = each(calendar, "Exceptions", "Exception")
    exceptions = [
        Change(*span, _shifts(record), _recurrence(record, dt.date.fromordinal(span[0])))
        for record in listed or [day for day in days if not number(day, "DayType")]
        if (span := _span(record))
    ]
    return _Own(_week(days), weeks, sorted(exceptions, key=lambda change: change.applies is None))


def _week(days: list[Record]) -> dict[int, Shifts]:
    """Project counts from Sunday as 1."""
    numbers = [int(number(day, "DayType")) for day in days]
    return {(n - 2) % 7: _shifts(day) for n, day in zip(numbers, days, strict=True) if n}


def _on_weekday(day: int) -> Callable[[dt.date], bool]:
    return lambda date: date.weekday() == day


def _span(record: Record) -> tuple[int, int] | None:
    for period in each(record, "TimePeriod"):
        if first := instant(period, "FromDate"):
            return first // DAY, (instant(period, "ToDate") or first) // DAY
    return None


def _shifts(day: Record) -> Shifts:
    spans = [
        (minute_of_day(start), minute_of_day(end))
        for time in each(day, "WorkingTimes", "WorkingTime")
        if (start := text(time, "FromTime")) and (end := text(time, "ToTime"))
    ]
    return (shifts_of(spans) or OFFICE_HOURS) if flag(day, "DayWorking", bool(spans)) else ()


def _recurrence(record: Record, first: dt.date) -> Callable[[dt.date], bool] | None:
    keys = ("Type", "Period", "DaysOfWeek", "Month", "MonthDay", "MonthItem", "MonthPosition")
    kind, every, weekdays, month, day, item, place = (int(number(record, key)) for key in keys)
    every = max(every, 1)

    def weekly(date: dt.date) -> bool:
        weeks = date.toordinal() // 7 - first.toordinal() // 7  # from Sunday
        return weeks % every == 0 and bool(weekdays >> date.toordinal() % 7 & 1)

    def in_month(date: dt.date) -> bool:
        if kind in (_YEARLY_DATE, _YEARLY_PLACE):
            return date.month == month + 1
        return (12 * (date.year - first.year) + date.month - first.month) % every == 0

    def on_day(date: dt.date) -> bool:
        weekday_of_first, length = monthrange(date.year, date.month)
        if kind in (_YEARLY_DATE, _MONTHLY_DATE):
            return date.day == min(day, length)
        group = _DAY_GROUPS.get(item, ((item - 4) % 7,))
        days = [n + 1 for n in range(length) if (weekday_of_first + n) % 7 in group]
        return date.day == days[place if 0 <= place < _LAST_PLACE else -1]

    if kind == _WEEKLY:
        return weekly
    if _YEARLY_DATE <= kind <= _MONTHLY_PLACE:
        return lambda date: in_month(date) and on_day(date)
    return (lambda date: (date - first).days % every == 0) if kind == _DAILY and every > 1 else None
