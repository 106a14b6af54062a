"""Settle how the tables count time, from the instance table and from the dates in the others."""

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from frccp_fast.files.dates import DateReader, is_date
from frccp_fast.files.tables.layout import schema
from frccp_fast.files.tables.layout.faults import warn
from frccp_fast.files.tables.layout.grid import cell_text
from frccp_fast.files.tables.records.scale import Scale
from frccp_fast.files.tables.records.table import Record, Table
from frccp_fast.files.tables.spelling import periods
from frccp_fast.files.tables.spelling.units import read_unit, split_unit
from frccp_fast.model.calendar import UNITS, WEEKDAYS, Calendar, Span
from frccp_fast.support.errors import InputError, unknown

_DATE_COLUMNS = (*schema.PERIOD_COLUMNS, "start", "holidays")
_MOST_DAYS_OFF = 3660  # in one span


class _Mention(NamedTuple):
    record: Record
    column: str
    point: periods.Point

    @property
    def is_date(self) -> bool:
        if self.record.table.scale.reads_codes and periods.code_kind(self.point):
            return True
        return isinstance(self.point, dt.date) or is_date(cell_text(self.point))

    @property
    def span(self) -> Span | None:
        with suppress(InputError):  # It is a fault when its row is read.
            return self.record.span(self.column, self.point)
        return None


def settle(scale: Scale, heading: Record | None, tables: Sequence[Table]) -> None:
    mentions = [mention for table in tables for mention in _mentions(table)]
    _share_date_order(mentions)
    if heading:
        _read_lengths(scale, heading)
    scale.unit = scale.unit or _unit_in_titles(tables)
    numbers = [m for m in mentions if periods.whole(m.point) and not m.is_date]
    _look_for_codes(scale, numbers, mentions)
    dated = [mention for mention in mentions if mention.is_date]
    is_stated = heading is not None and "start" in heading.cells
    if not is_stated and all(map(_is_aside, dated)):
        _set_aside(dated)
        dated = []
    if dated or is_stated:
        _make_calendar(scale, heading, dated, tables)
    elif scale.unit is None and len(_duration_units(tables)) > 1:
        scale.unit = "week"
        message = "durations come in several units, and a period is taken to be a week"
        warn(tables[0].place, f"{message}; set unit in the instance table")


def days_in(record: Record, column: str, first: periods.Point, last: periods.Point) -> set[dt.date]:
    """All days from one date to another; none if either is no date."""
    with record.caught(column):
        one, other = record.span(column, first), record.span(column, last)
        if one and other:
            length = (other[1] - one[0]).days + 1
            if not 0 < length <= _MOST_DAYS_OFF:
                raise InputError(f"{one[0]} to {other[1]} must run forward, for ten years at most")
            return {one[0] + dt.timedelta(k) for k in range(length)}
    return set()


def _is_aside(mention: _Mention) -> bool:
    """Whether it may be a planner's note beside tables that number their periods."""
    table = mention.record.table
    is_note = mention.column == "due" or (table.is_further and mention.column != "release")
    return is_note and "lateness_price" not in table.columns


def _set_aside(dated: list[_Mention]) -> None:
    cause = "holds dates, but nothing says when period 1 begins; set start in the instance table"
    for table in dict.fromkeys(mention.record.table for mention in dated):
        warn(
            table.place, f"{'it' if table.is_further else 'the column due'} is not read: it {cause}"
        )
        if table.is_further:
            table.records = []
        else:
            table.drop("due")


def _mentions(table: Table) -> Iterator[_Mention]:
    """Each different value of each column that holds periods, once."""
    for column in _DATE_COLUMNS:
        seen = set()
        for record, cell in table.cells(column):
            if cell not in seen:
                seen.add(cell)
                yield from (_Mention(record, column, point) for point in periods.points(cell))


def _share_date_order(mentions: list[_Mention]) -> None:
    texts: dict[tuple[Table, str], list[str]] = {}
    for record, column, point in mentions:
        texts.setdefault((record.table, column), []).append(cell_text(point))
    widest = DateReader([text for listed in texts.values() for text in listed])
    for (table, column), listed in texts.items():
        table.dates[column] = DateReader(listed, widest)


def _read_lengths(scale: Scale, heading: Record) -> None:
    scale.hours_per_day = heading.number("hours_per_day", 0.1, 24)
    if text := heading.text("unit"):
        unit = read_unit(text)
        if unit and unit.of in UNITS:
            scale.unit = unit.of
        else:
            heading.fault("unit", unknown("unit", text, UNITS))
    if text := heading.text("workdays"):
        with heading.caught("workdays"):
            scale.workdays = Calendar(dt.date.min, workdays=_weekdays(text)).workdays


def _weekdays(text: str) -> Iterator[str]:
    """From `mon; wed` or `Sun-Thu`."""
    for item in re.split(r"[;,\s]+", re.sub(r" ?[-–] ?| to ", "-", text.casefold()).strip(";,")):
        first, _, last = (name[:3] for name in item.partition("-"))
        if first in WEEKDAYS and last in WEEKDAYS:
            onward = (WEEKDAYS * 2)[WEEKDAYS.index(first) :]
            yield from onward[: onward.index(last) + 1]
        else:
            yield item


def _unit_in_titles(tables: Sequence[Table]) -> str | None:
    """As in `deadline (week)`."""
    named = {
        table.units[column].of
        for table in tables
        for column in schema.PERIOD_COLUMNS
        if any(periods.whole(cell) for _, cell in table.cells(column)) and column in table.units
    }.intersection(UNITS)
    return named.pop() if len(named) == 1 else None


def _duration_units(tables: Sequence[Table]) -> set[str]:
    named = set()
    for table in tables:
        for column, unit in table.units.items():
            measure = schema.MEASURES.get(column)
            named.add(unit.per if measure == schema.CAPACITY_HOURS else None)
            if measure == schema.TIME:
                typed = (split_unit(cell_text(cell))[1] for _, cell in table.cells(column))
                named.update(each.of for each in (unit, *typed) if each)
    return {unit for unit in named if unit in UNITS}


def _look_for_codes(scale: Scale, numbers: list[_Mention], mentions: list[_Mention]) -> None:
    """A number of periods in the instance table settles that the other numbers are periods too."""
    coded = [mention for mention in numbers if periods.code_kind(mention.point)]
    if not coded or any(mention.column == "periods" for mention in numbers):
        return
    record, column, point = coded[0]
    looks = f"{cell_text(point)} looks like a {periods.code_kind(point)}"
    remedy = "if it is the number of a period, give periods in the instance table"
    has_start = any(mention.column in ("release", "start") for mention in mentions)
    scale.reads_codes = has_start and len(coded) == len(numbers)
    if not scale.reads_codes:
        remedy = f"write dates like 2027-02-01 or 2027-W05, the first as a release; or, {remedy}"
        record.warn(column, f"{looks}, but is read as the number of a period; {remedy}")
    elif span := coded[0].span:
        record.warn(column, f"{looks}, and is read so, from {span[0]}, as are the others; {remedy}")


def _make_calendar(
    scale: Scale, heading: Record | None, dated: list[_Mention], tables: Sequence[Table]
) -> None:
    spans = [span for mention in dated if (span := mention.span)]
    in_months = spans and all((last - first).days > 6 for first, last in spans)
    scale.unit = scale.unit or ("month" if in_months else "week")
    is_stated = heading is not None and "start" in heading.cells
    start = _stated_start(heading) if heading and is_stated else _first_release(dated)
    if start is None:
        scale.lacks_start = True
        return
    holidays: set[dt.date] = set()
    if heading and (cell := heading.value("holidays")):
        for first, last in periods.ranges(cell):
            faults_before = len(heading.table.faults)
            holidays |= (days := days_in(heading, "holidays", first, last))
            if not days and len(heading.table.faults) == faults_before:
                heading.fault("holidays", "list dates, as in 2027-05-17; 2027-12-24..2027-12-26")
    scale.calendar = Calendar(start, scale.unit, scale.workdays, holidays)
    if not is_stated:
        _say_what_is_assumed(scale.calendar, dated, tables)


def _stated_start(heading: Record) -> dt.date | None:
    if (cell := heading.value("start")) is not None:
        with heading.caught("start"):
            if span := heading.span("start", cell):
                return span[0]
            raise InputError(f"{cell_text(cell)!r} is no date; write it like 2027-01-04")
    return None


def _first_release(dated: list[_Mention]) -> dt.date | None:
    releases = [mention for mention in dated if mention.column == "release"]
    if not releases:
        record, column, point = dated[0]
        typed = "; if a spreadsheet made it of a span such as 6-7, type 6..7" * (column == "period")
        record.fault(
            column,
            f"{cell_text(point)} is a date, but nothing says when period 1 begins; give a project "
            f"a date as its release, or the instance table a start{typed}",
        )
    return min((span[0] for mention in releases if (span := mention.span)), default=None)


def _say_what_is_assumed(
    calendar: Calendar, dated: list[_Mention], tables: Sequence[Table]
) -> None:
    """Where it matters that the first release was taken for the start."""
    numbered = (m for table in tables for m in _mentions(table) if not m.is_date)
    undated = (
        record
        for table in tables
        if "task" not in table.columns and "release" in table.columns
        for record in table.records
        if "release" not in record.cells
    )
    by_project = any(m.column == "release" and "task" not in m.record.cells for m in dated)
    is_midweek = calendar.unit == "week" and calendar.start.weekday() != 0
    if is_midweek or not by_project or next(numbered, None) or next(undated, None):
        warn(
            dated[0].record.table.place,
            f"period 1 is the {calendar.unit} from {calendar.start:%A} {calendar.start}, the "
            "first release; for another, set start in the instance table",
        )
