"""The dates of an instance's periods."""

import datetime as dt
import re
import reprlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Self

import numpy as np

from frccp_fast.support import values
from frccp_fast.support.errors import InputError, blamed_on, unknown

UNITS = ("day", "week", "month")
WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
WORKWEEK = WEEKDAYS[:5]

_FULL_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_KEYS = ("start", "unit", "workdays", "holidays")
_TIME = r"(?:[T ]\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:Z|[+-]\d\d(?::?\d\d)?)?)?"
_ISO_DAY = re.compile(rf"(\d{{4}})-(\d\d?)-(\d\d?){_TIME}", re.IGNORECASE)
_ISO_WEEK = re.compile(r"(\d{4})[- ]?W(\d\d?)(?:-([1-7]))?", re.IGNORECASE)
_ISO_MONTH = re.compile(r"(\d{4})-(\d\d)")

DateLike = dt.date | str
Span = tuple[dt.date, dt.date]


@dataclass(frozen=True, init=False)
class Calendar:
    """Period 1 holds `start`.

    Days are the `workdays` that are not `holidays`. Weeks run for seven days from `start`.
    Months are those of the calendar.
    """

    start: dt.date
    unit: str
    workdays: tuple[str, ...]
    holidays: tuple[dt.date, ...]

    def __init__(
        self,
        start: DateLike,
        unit: str = "week",
        workdays: Iterable[str] = WORKWEEK,
        holidays: Iterable[DateLike] = (),
    ) -> None:
        with blamed_on("calendar"):
            if unit not in UNITS:
                raise unknown("unit", unit, UNITS)
            days_off = {_one_day("a holiday", day) for day in values.listed("holidays", holidays)}
            vars(self).update(
                start=_span("start", start)[0],
                unit=unit,
                workdays=_workdays(workdays),
                holidays=tuple(sorted(days_off)),
            )

    def period_of(self, date: DateLike, *, end: bool = False) -> int:
        """The period of a date, an ISO week or an ISO month: 0 or less before the start.

        What covers several periods gives its first, and a day off gives the next working day.
        With `end`, as for a deadline, they give the last and the previous one.
        """
        first, last = _span("a date", date)
        if self.unit == "week" and (last - first).days == 6:
            first = last = first + dt.timedelta(3)  # as in `label`, where weeks do not align
        day = last if end else first
        if self.unit == "week":
            return (day - self.start).days // 7 + 1
        if self.unit == "month":
            return 12 * (day.year - self.start.year) + day.month - self.start.month + 1
        days = self._business_days
        nearest = np.busday_offset(day, 0, "backward" if end else "forward", busdaycal=days)
        return int(np.busday_count(self.first_day(1), nearest, busdaycal=days)) + 1

    def first_day(self, period: int) -> dt.date:
        if self.unit == "day":
            days = self._business_days
            return _date(np.busday_offset(self.start, period - 1, "forward", busdaycal=days))
        if self.unit == "week":
            return _date(np.datetime64(self.start) + 7 * (period - 1))
        return self.start if period == 1 else _date(self._first_of_month(period))

    def last_day(self, period: int) -> dt.date:
        if self.unit == "day":
            return self.first_day(period)
        if self.unit == "week":
            return _date(np.datetime64(self.start) + (7 * period - 1))
        return _date(self._first_of_month(period + 1) - 1)

    def working_days(self, period: int) -> list[dt.date]:
        """The period's days that are workdays and not holidays."""
        first, last = np.datetime64(self.first_day(period)), np.datetime64(self.last_day(period))
        days = np.arange(first, last + 1)
        return days[np.is_busday(days, busdaycal=self._business_days)].tolist()

    def label(self, period: int) -> str:
        """`2027-02-01`, `2027-W05` or `2027-02`, which `period_of` reads back."""
        day = self.first_day(period)
        if self.unit == "week":
            year, week, _ = _date(np.datetime64(day) + 3).isocalendar()
            return f"{year:04}-W{week:02}"
        return day.isoformat()[: 10 if self.unit == "day" else 7]

    def to_json(self) -> dict[str, Any]:
        document: dict[str, Any] = {"start": self.start.isoformat(), "unit": self.unit}
        if self.workdays != WORKWEEK:
            document["workdays"] = list(self.workdays)
        if self.holidays:
            document["holidays"] = [day.isoformat() for day in self.holidays]
        return document

    @classmethod
    def from_json(cls, document: object) -> Self:
        if not isinstance(document, Mapping) or "start" not in document:
            example = '{"start": "2027-01-04", "unit": "week"}'
            raise InputError(f"calendar must be like {example}, not {reprlib.repr(document)}")
        for key in document:
            if key not in _KEYS:
                raise unknown("key in calendar", key, _KEYS)
        return cls(**{k: v for k, v in document.items() if v is not None or k == "start"})

    @property
    def _business_days(self) -> np.busdaycalendar:
        return _business_days(self.workdays, self.holidays)

    def _first_of_month(self, period: int) -> np.datetime64:
        return (np.datetime64(self.start, "M") + (period - 1)).astype("datetime64[D]")


def as_period(what: str, value: Any, calendar: Calendar | None, *, end: bool = False) -> Any:
    """The period that a date stands for. Any other value is returned for the caller to check.

    `end` marks a last period, such as a deadline. A first one before the start becomes period 1.
    """
    with blamed_on(what):
        if iso_span(value) is None:
            return value
    if calendar is None:
        raise InputError(
            f"{what} is the date {value}, but the instance has no calendar; "
            "add one with a start and a unit, or give a period number"
        )
    period = calendar.period_of(value, end=end)
    if end and period < 1:
        raise InputError(f"{what} {value} lies before the first period, {calendar.label(1)}")
    return max(period, 1)


def iso_span(value: object) -> Span | None:
    """The first and last day of a date, or of an ISO date, week or month. Else None."""
    if isinstance(value, dt.date):
        day = dt.date(value.year, value.month, value.day)
        return day, day
    if not isinstance(value, str):
        return None
    text = value.strip()
    try:
        if found := _ISO_DAY.fullmatch(text):
            day = dt.date(*map(int, found.groups()))
            return day, day
        if found := _ISO_WEEK.fullmatch(text):
            day = dt.date.fromisocalendar(int(found[1]), int(found[2]), int(found[3] or 1))
            return day, day if found[3] else day + dt.timedelta(6)
        if found := _ISO_MONTH.fullmatch(text):
            day = dt.date(int(found[1]), int(found[2]), 1)
            return day, _date((np.datetime64(day, "M") + 1).astype("datetime64[D]") - 1)
    except (ValueError, OverflowError):
        raise InputError(f"there is no such date as {text}") from None
    return None


def _span(what: str, value: object) -> Span:
    if (span := iso_span(value)) is None:
        raise InputError(f"{what} must be like 2027-02-01 or 2027-W05, not {reprlib.repr(value)}")
    return span


def _one_day(what: str, value: object) -> dt.date:
    first, last = _span(what, value)
    if first != last:
        raise InputError(f"{what} must be one day, such as 2027-12-25, not {value}")
    return first


def _date(day: Any) -> dt.date:
    if not isinstance(date := day.item(), dt.date):
        raise InputError("the calendar runs outside the years 1 to 9999")
    return date


def _workdays(names: Iterable[str]) -> tuple[str, ...]:
    chosen = set()
    for name in values.listed("workdays", names):
        folded = str(name).strip().casefold()
        if folded not in WEEKDAYS and folded not in _FULL_NAMES:
            raise unknown("workday", name, WEEKDAYS)
        chosen.add(folded[:3])
    if not chosen:
        raise InputError("workdays must name at least one day")
    return tuple(day for day in WEEKDAYS if day in chosen)


# Kept outside the instances, which must stay picklable.
@lru_cache(maxsize=16)
def _business_days(workdays: tuple[str, ...], holidays: tuple[dt.date, ...]) -> np.busdaycalendar:
    return np.busdaycalendar([day in workdays for day in WEEKDAYS], list(holidays))
