"""A cell that names a period: by its number, a date, a week, or the code of one."""

import datetime as dt
import re
from collections.abc import Iterator

from frccp_fast.files.dates import SHORT_YEARS, WEEK_WORD, DateReader, is_date, week_span
from frccp_fast.model.calendar import Span, iso_span

Point = str | float | dt.date

NUMBERED = re.compile(rf"(?:(p|period|day|month)\.? ?|{WEEK_WORD})(\d{{1,6}})", re.IGNORECASE)
LEAST_CODE = 100 * SHORT_YEARS[0]
_WHOLE = re.compile(r"'?\d{1,9}(?:[.,]0{1,2})?")
_WEEK_CODE = re.compile(rf"{WEEK_WORD}(\d{{4}}|\d{{6}})", re.IGNORECASE)
_TO = re.compile(r"\.{2,3}|[-–—…/]| (?:to|until|till|through|bis|t/m) ", re.IGNORECASE)
_LIST_MARK = re.compile(r"[;\n]|, ?(?!\d{4}\b(?!-))| and ")
_SERIALS = range(42_005, 58_441)  # a spreadsheet's count of days, for the years 2015 to 2059
_SERIAL_ZERO = dt.date(1899, 12, 30)
_LONGEST = 130


def whole(point: Point) -> int | None:
    if isinstance(point, str):
        if found := _WEEK_CODE.fullmatch(point):
            return int(found[1])
        return int(re.split("[.,]", point.lstrip("'"))[0]) if _WHOLE.fullmatch(point) else None
    return int(point) if isinstance(point, float) and point.is_integer() else None


def code_kind(point: Point) -> str | None:
    """What a number looks like, if not the number of a period."""
    number = whole(point) or 0
    year, week = divmod(number, 100)
    if (year in SHORT_YEARS or year - 2000 in SHORT_YEARS) and 1 <= week <= 53:
        return "week code"
    return "date in a spreadsheet's count of days" if number in _SERIALS else None


def span_of(point: Point, dates: DateReader, reads_codes: bool, unit: str | None) -> Span | None:
    """Its first and last day. None if it is no date."""
    if isinstance(point, dt.date):
        return point, point
    number = whole(point)
    if number is None:
        return dates.read(point) if isinstance(point, str) else None
    if not (reads_codes and code_kind(point)):
        return dates.read(str(number))
    if number in _SERIALS:
        return iso_span(_SERIAL_ZERO + dt.timedelta(number))
    year, part = divmod(number, 100)
    return iso_span(f"20{year % 100}-{part:02}") if unit == "month" else week_span(year, part)


def ranges(cell: Point) -> list[tuple[Point, Point]]:
    """The first and last of each range in a list such as `3; 6-7`. Any other cell is one."""
    if not isinstance(cell, str) or cell.isdecimal():
        return [(cell, cell)]
    if found := _range(cell):
        return [found]
    listed = [_range(item.strip()) for item in _LIST_MARK.split(cell) if item.strip()]
    is_fraction = re.fullmatch(r"\d+,\d+", cell)
    if listed and all(listed) and not is_fraction:
        return [found for found in listed if found]
    return [(cell, cell)]


def points(cell: Point) -> Iterator[Point]:
    for first, last in ranges(cell):
        yield from (first,) if first is last else (first, last)


def _range(text: str) -> tuple[str, str] | None:
    if len(text) > _LONGEST:
        return None
    if is_point(text):
        return text, text
    for mark in _TO.finditer(text):
        first, last = text[: mark.start()].strip(), text[mark.end() :].strip()
        if is_point(first) and is_point(last) and is_date(first) == is_date(last):
            is_day_of_month = mark[0] == "/" and not is_date(first)
            return None if is_day_of_month else (first, last)
    return None


def is_point(text: str) -> bool:
    return bool(_WHOLE.fullmatch(text) or NUMBERED.fullmatch(text) or is_date(text))
