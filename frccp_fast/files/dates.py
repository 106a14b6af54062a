"""Dates, weeks and months as people type them."""

import datetime as dt
import re
import reprlib
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property, lru_cache

from frccp_fast.model.calendar import Span, iso_span
from frccp_fast.support.errors import InputError

DAY_FIRST, MONTH_FIRST, _YEAR_FIRST = "day first", "month first", "year first"
SHORT_YEARS = range(15, 60)  # what two digits plausibly mean, in this century
WEEK_WORD = r"(?:w|wk|week|cw|kw|woche|v|vecka|uke|uge|s|sem|semaine|semana)\.? ?"

# How each month's name begins in the main languages of Europe, without accents.
_MONTHS = (
    "jan ene gen sty tammi янв",
    "feb fev lut helmi фев",
    "mar mrz mrt maa(?!l) maer maalis мар",
    "apr avr abr kwi huhti апр",
    "may mai mei mag maj touko ма[ия]",
    "jun juin giu cze kesa июн",
    "jul juil lug lip heina июл",
    "aug aou ago sie elo авг",
    "sep set wrz syys сен",
    "oct okt ott out paz loka окт",
    "nov lis marras ноя",
    "dec dez dic des gru joulu дек",
)
_MONTH_NAMES = [re.compile(stems.replace(" ", "|")) for stems in _MONTHS]
_TIME = re.compile(
    r"(?:t|,? )\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[+-]\d\d(?::?\d\d)?)?$"
)
_FLAG = re.compile(r"(?<=\d)(?: a| ?\*)$")  # Primavera marks actual and constrained dates
_WEEKDAY = re.compile(r"[^\W\d]{2,12}\.?,? ")
_FILLER = re.compile(r"(?<=\d)(?:st|nd|rd|th|er)\b| (?:of|de)(?= )")
_NUMBERS = re.compile(r"(\d{1,4}) ?([./年-]) ?(\d\d?) ?[./月-] ?(\d{1,4})[.日]?")
_PACKED = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)")
_YEAR = r"(?P<year>\d{4}|\d\d)"
_NAME = r"(?P<month>[^\W\d]{3,12})"
_NAMED = [
    re.compile("[ .,/-]*".join(parts) + r"\.?")
    for parts in (
        (r"(?P<day>\d\d?)", _NAME, _YEAR),
        (_NAME, r"(?P<day>\d\d?)\b", _YEAR),
        (r"(?P<year>\d{4})", _NAME, r"(?P<day>\d\d?)?"),
        (_NAME, r"(?P<year>\d{4})"),
    )
]
_WEEKS = [
    re.compile(rf"{_YEAR}[ ./-]*{WEEK_WORD}(?P<week>\d\d?)(?:-(?P<day>[1-7]))?"),
    re.compile(rf"{WEEK_WORD}(?P<week>\d\d?)(?:[ ,./']+|-(?=\d{{4}})){_YEAR}"),
]
_MONTH_OF_YEAR = [
    re.compile(r"(?P<year>20\d\d)[/-](?P<month>\d\d)"),
    re.compile(r"(?P<month>\d\d?)/(?P<year>20\d\d)"),
]
_LONGEST = 60


class DateReader:
    """Reads one column's dates. `03/04/2027` has two readings; its other dates may choose.

    Where they do not, those of the `wider` reader do.
    """

    def __init__(self, texts: Iterable[str] = (), wider: "DateReader | None" = None) -> None:
        self._texts = texts
        self._wider = wider

    def read(self, text: str) -> Span | None:
        """The first and last day of a date, week or month. None for any other text."""
        readings = _readings(text)
        if readings is None:
            return None
        if not readings:
            week = "; write a week like 2027-W05" * any(f.fullmatch(text) for f in _MONTH_OF_YEAR)
            raise InputError(f"there is no such date as {reprlib.repr(text)}{week}")
        if self._order in readings:
            return readings[self._order]
        usual = {order: span for order, span in readings.items() if order != _YEAR_FIRST}
        if len(spans := set((usual or readings).values())) == 1:
            return spans.pop()
        if "." in text[:3] and not self._shown:
            return readings[DAY_FIRST]
        one, other = readings[DAY_FIRST][0], readings[MONTH_FIRST][0]
        raise InputError(
            f"{text!r} is ambiguous: day and month could be swapped; write {one} or {other}"
        )

    @cached_property
    def _shown(self) -> set[str]:
        """The orders of those dates that have only one. The year comes first only if it must."""
        wider = self._wider._shown if self._wider else set()
        orders = [each for text in self._texts if (each := set(_readings(text) or ()) - {""})]
        must = wider == {_YEAR_FIRST} or {_YEAR_FIRST} in orders
        if must and all(_YEAR_FIRST in each for each in orders):
            return {_YEAR_FIRST}
        usual = (each - {_YEAR_FIRST} or each for each in orders)
        return {order for each in usual if len(each) == 1 for order in each} or wider

    @property
    def _order(self) -> str | None:
        return next(iter(self._shown)) if len(self._shown) == 1 else None


def is_date(text: str) -> bool:
    """Whether it is spelt like a date, week or month, be it ambiguous or impossible."""
    return _readings(text) is not None


def iso_text(span: Span) -> str:
    """A day, week or month as `calendar.iso_span` reads it."""
    first, last = span
    if (last - first).days == 6:
        return "{}-W{:02}".format(*first.isocalendar())
    return first.isoformat()[: 10 if first == last else 7]


def week_span(year: int, week: int) -> Span:
    try:
        monday = dt.date.fromisocalendar(_full_year(year), week, 1)
    except ValueError:
        raise InputError(f"{_full_year(year)} has no week {week}") from None
    return monday, monday + dt.timedelta(6)


def _readings(text: str) -> dict[str, Span] | None:
    """What it means in each order of day and month, or under "" if that plays no part."""
    return None if len(text) > _LONGEST else _short_readings(text)


@lru_cache(maxsize=4096)
def _short_readings(text: str) -> dict[str, Span] | None:
    letters = unicodedata.normalize("NFKD", text.casefold().replace("–", "-").replace("‑", "-"))
    plain = " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())
    plain = _FILLER.sub("", _TIME.sub("", _FLAG.sub("", plain.removeprefix("'"))))
    weekday = _WEEKDAY.match(plain)
    for candidate in (plain, plain[weekday.end() :]) if weekday else (plain,):
        if found := _NUMBERS.fullmatch(candidate):
            return _in_each_order(found[1], found[3], found[4], found[2])
        try:
            if span := _only_reading(candidate):
                return {"": span}
        except (ValueError, OverflowError):
            return {}
    return None


def _in_each_order(a: str, b: str, c: str, mark: str) -> dict[str, Span] | None:
    if len(a) == 4:
        orders = {"": (a, b, c)}
    elif len(a) <= 2 and len(c) in (2, 4):
        orders = {DAY_FIRST: (c, b, a), MONTH_FIRST: (c, a, b)}
        if len(c) == 2 and int(a) in SHORT_YEARS and mark != ".":
            orders = {**(orders if int(c) in SHORT_YEARS else {}), _YEAR_FIRST: (a, b, c)}
    else:
        return None
    readings = {}
    for order, (year, month, day) in orders.items():
        with suppress(ValueError):
            readings[order] = _day(year, int(month), day)
    return readings


def _only_reading(text: str) -> Span | None:
    if found := _PACKED.fullmatch(text):
        return _day(found[1], int(found[2]), found[3])
    for form in _WEEKS:
        if found := form.fullmatch(text):
            monday, sunday = week_span(int(found["year"]), int(found["week"]))
            if day := found.groupdict().get("day"):
                monday = sunday = monday + dt.timedelta(int(day) - 1)
            return monday, sunday
    for form in _MONTH_OF_YEAR:
        if found := form.fullmatch(text):
            return iso_span(f"{found['year']}-{int(found['month']):02}")
    for form in _NAMED:
        if (found := form.fullmatch(text)) and (month := _month(found["month"])):
            if day := found.groupdict().get("day"):
                return _day(found["year"], month, day)
            return iso_span(f"{found['year']}-{month:02}")
    return None


def _month(name: str) -> int | None:
    """The one with the longest beginning in common: `marraskuu` is not March."""
    matches = [(m.end(), n) for n, stems in enumerate(_MONTH_NAMES, 1) if (m := stems.match(name))]
    return max(matches)[1] if matches else None


def _day(year: str, month: int, day: str) -> Span:
    date = dt.date(_full_year(int(year)), month, int(day))
    return date, date


def _full_year(year: int) -> int:
    return year + 2000 if year < 100 else year
