"""Ticks for an axis of periods: their numbers, or with a calendar their dates."""

import datetime as dt
import math

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from frccp_fast.model.calendar import Calendar
from frccp_fast.reports.charts.shapes import size_in_points

_MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec"
_LABEL_WIDTH = 50  # points
_MOST_WEEKS, _MOST_DAYS = 110, 70  # on an axis that names them, and not their months


def mark_periods(ax: Axes, first: int, last: int, calendar: Calendar | None) -> None:
    if calendar is None:
        locator = MaxNLocator(20, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
        ax.xaxis.set_major_locator(locator)
        return
    room, count = max(2, int(size_in_points(ax)[0] / _LABEL_WIDTH)), last - first + 1
    if calendar.unit == "week" and count <= _MOST_WEEKS:
        ticks = _weeks(calendar, range(first, last + 1, math.ceil(count / (1.3 * room))))
    elif calendar.unit == "day" and count <= _MOST_DAYS:
        week = len(calendar.workdays)
        step = 1 if count <= room else week * math.ceil(count / week / room)
        ticks = _days(calendar, range(first, last + 1, step))
    else:
        ticks = _months(calendar, first, last, room)
    limits = ax.get_xlim()
    ax.set_xticks(list(ticks), list(ticks.values()))
    ax.set_xlim(limits)


def _weeks(calendar: Calendar, periods: range) -> dict[float, str]:
    """The year is named where it changes."""
    labels = [calendar.label(period) for period in periods]
    return {
        period: label[5:] if label[:4] == earlier[:4] else label
        for period, label, earlier in zip(periods, labels, ["", *labels], strict=False)
    }


def _days(calendar: Calendar, periods: range) -> dict[float, str]:
    days = {period: calendar.first_day(period) for period in periods}
    return {period: f"{day.day} {_month(day.month)}" for period, day in days.items()}


def _months(calendar: Calendar, first: int, last: int, room: int) -> dict[float, str]:
    start, end = calendar.first_day(first), calendar.last_day(last)
    count = 12 * (end.year - start.year) + end.month - start.month + 1
    step = next((n for n in (1, 2, 3, 6) if count <= n * room), 12 * math.ceil(count / 12 / room))
    ticks: dict[float, str] = {}
    for number in range(12 * start.year + start.month - 1, 12 * end.year + end.month):
        year, month = divmod(number, 12)
        period = calendar.period_of(dt.date(year, month + 1, 1))
        if number % step == 0 and first <= period <= last:
            place = period if calendar.unit == "month" else period - 0.5
            ticks[place] = f"{_month(month + 1)} {year}" if step < 12 else str(year)
    return ticks or {float(first): calendar.label(first)}


def _month(number: int) -> str:
    return _MONTHS[3 * number - 3 : 3 * number]
