"""The periods in which a resource's hours differ from the usual: `capacity` and `holidays`."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from frccp_fast.files.tables.layout.faults import warn
from frccp_fast.files.tables.layout.grid import cell_text
from frccp_fast.files.tables.layout.schema import HOUR_COLUMNS
from frccp_fast.files.tables.records.table import Record, Table
from frccp_fast.files.tables.records.timing import days_in
from frccp_fast.files.tables.spelling import periods, words
from frccp_fast.files.tables.spelling.names import Known, list_items
from frccp_fast.model.calendar import Calendar

ALL = ""  # in place of a resource's name
UNLIMITED = float("inf")


class Given(NamedTuple):
    hours: float
    record: Record


@dataclass
class Exceptions:
    """By resource or ALL."""

    # And by kind of hours, then period.
    hours: dict[tuple[str, str], dict[int, Given]] = field(
        default_factory=lambda: defaultdict(dict)
    )
    closed: dict[str, set[int]] = field(default_factory=lambda: defaultdict(set))
    days_off: dict[str, set[dt.date]] = field(default_factory=lambda: defaultdict(set))

    def of(self, resource: str, kind: str) -> dict[int, Given]:
        """A row for the resource goes before one for all."""
        return {**self.hours[ALL, kind], **self.hours[resource, kind]}

    def open_parts(self, resource: str, calendar: Calendar | None) -> dict[int, float]:
        """For the periods that are closed in whole or in part, the part that is not."""
        parts = {}
        if calendar and (days_off := self.days_off[ALL] | self.days_off[resource]):
            for period in {calendar.period_of(day) for day in days_off}:
                if period >= 1 and (days := calendar.working_days(period)):
                    parts[period] = len(set(days) - days_off) / len(days)
        return parts | dict.fromkeys(self.closed[ALL] | self.closed[resource], 0.0)


def take_days_off(holidays: Table, resources: Known | None, exceptions: Exceptions) -> None:
    """Take the rows that give dates and no hours out of the table of holidays."""
    rest = []
    for record in holidays.records:
        days: set[dt.date] = set()
        spans = list(_ranges(record))
        faults_before = len(holidays.faults)
        if record.cells.keys().isdisjoint(HOUR_COLUMNS) and record.flag("closed") is not False:
            days = days.union(*(days_in(record, "period", *span) for span in spans))
        for name in _names(record, resources) if days else ():
            exceptions.days_off[name] |= days
        if spans and not days and len(holidays.faults) == faults_before:
            rest.append(record)
    holidays.records = rest


def read_exceptions(
    table: Table, resources: Known | None, horizon: int, exceptions: Exceptions, closes: bool
) -> None:
    """`closes` if that is what a row without hours does."""
    outside = []
    for record in table.records:
        if not closes:
            record.require("resource")
        names = _names(record, resources) if closes or "resource" in record.cells else []
        says_closed = any(words.means_closed(record.shown(c)) for c in ("regular", "closed"))
        hours = {} if says_closed else _hours(record)
        is_bare = record.cells.keys().isdisjoint((*HOUR_COLUMNS, "closed"))
        is_closed = says_closed or record.flag("closed") or (is_bare and closes)
        spans = list(_periods(record, bool(is_closed) or hours.get("regular") == 0))
        within = [t for a, b in spans for t in range(max(a, 1), min(b, horizon) + 1)]
        if spans and not within:
            outside.append((record, spans[0][1] < 1))
        elif within and is_bare and not closes:
            record.warn("", "this row changes nothing; give hours, or put yes in a column 'closed'")
        for name in names:
            if is_closed:
                exceptions.closed[name].update(within)
            _set(exceptions, name, within, hours, record)
    for is_early in (True, False) if horizon else ():
        if unused := [record for record, early in outside if early == is_early]:
            rows = f"this row and {len(unused) - 1} more are" if unused[1:] else "this row is"
            edge = "begins later" if is_early else f"ends at period {horizon}"
            warn(unused[0].place(), f"the horizon {edge}, so {rows} not used")


def subcontracted_hours(record: Record) -> float | None:
    """A number, or a word for none or for no limit."""
    text = record.shown("subcontracted")
    if text and words.means_unlimited(text):
        return UNLIMITED
    return 0.0 if text and words.means_none(text) else record.number("subcontracted")


def _hours(record: Record) -> Mapping[str, float]:
    read = {kind: record.number(kind) for kind in HOUR_COLUMNS[:3]}
    read["subcontracted"] = subcontracted_hours(record)
    return {kind: amount for kind, amount in read.items() if amount is not None}


def _set(
    exceptions: Exceptions, name: str, within: list[int], hours: Mapping[str, float], record: Record
) -> None:
    for kind, amount in hours.items():
        by_period, given = exceptions.hours[name, kind], Given(amount, record)
        for period in within:
            if (first := by_period.setdefault(period, given)).hours != amount:
                whose = repr(name) if name else "all resources"
                cause = f"period {period} of {whose} is also in row {first.record.row}; keep one"
                record.fault("period", cause)
                return


def _names(record: Record, resources: Known | None) -> list[str]:
    text = record.text("resource")
    if "resource" not in record.cells:
        return [ALL]
    if text is None or resources is None:
        return []
    if text not in resources and words.means_all(text):
        return [ALL]
    names = []
    for item in [text] if text in resources else list_items(text, resources.__contains__):
        with record.caught("resource"):
            names.append(resources.find(item))
    return names


def _ranges(record: Record) -> Iterator[tuple[periods.Point, periods.Point]]:
    record.require("period")
    first, last = record.value("period"), record.value("until")
    if first is not None:
        yield from periods.ranges(first) if last is None else [(first, last)]


def _periods(record: Record, stops_work: bool) -> Iterator[tuple[int, int]]:
    for first, last in _ranges(record):
        if (start := record.period_at("period", first, False)) is None:
            continue
        last_column = "until" if "until" in record.cells else "period"
        if (end := record.period_at(last_column, last, True)) is None:
            continue
        spans = record.span("period", first), record.span(last_column, last)
        if (spans[1][1] < spans[0][0]) if spans[0] and spans[1] else end < start:
            record.fault("period", f"{cell_text(first)} to {cell_text(last)} runs backwards")
            continue
        if stops_work and spans[0] and spans[1] and (calendar := record.table.scale.calendar):
            days = [day for t in {start, end} if t >= 1 for day in calendar.working_days(t)]
            is_day = spans[0][0] == spans[0][1]
            if is_day and start <= end and any(not spans[0][0] <= d <= spans[1][1] for d in days):
                message = f"this counts for whole {calendar.unit}s; put single days off in a table"
                record.warn("period", f"{message} named holidays")
        yield start, end
