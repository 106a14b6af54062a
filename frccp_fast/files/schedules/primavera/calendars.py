"""P6's calendars. Their days are nested as `(0||name(key|value|...)(children))`."""

import datetime as dt
import re
from typing import NamedTuple

from frccp_fast.files.schedules import fields
from frccp_fast.files.schedules.fields import Record
from frccp_fast.files.schedules.ledger import Ledger
from frccp_fast.files.schedules.working_time import (
    DAY,
    OFFICE_WEEK,
    Change,
    Shifts,
    WorkingTime,
    shifts_of,
)
from frccp_fast.support.errors import InputError, blamed_on

_TOKEN = re.compile(r"\(\d{1,9}\|\|([^()]*)\(([^()]*)\)[\s\x7f]*\(|\)[\s\x7f]*\)")
_DAY_ZERO = dt.date(1899, 12, 30).toordinal()
_DEEPEST = 16


class _Node(NamedTuple):
    name: str
    values: dict[str, str]
    children: list["_Node"]


def read_calendars(rows: list[Record], ledger: Ledger) -> dict[str, WorkingTime]:
    own, bases = {}, {}
    for row in rows:
        key, name = fields.text(row, "clndr_id"), fields.text(row, "clndr_name")
        with blamed_on(f"calendar {name!r}"):
            own[key] = WorkingTime(name, *_days(row, ledger))
        bases[key] = fields.text(row, "base_clndr_id")
    # A calendar inherits the holidays of its global calendar, which has no base itself.
    return {
        key: WorkingTime(time.name, time.week, own[bases[key]].changes + time.changes)
        if bases[key] in own
        else time
        for key, time in own.items()
    }


def _days(row: Record, ledger: Ledger) -> tuple[list[Shifts], list[Change]]:
    parts = {node.name: node.children for node in _nodes(fields.text(row, "clndr_data"))}
    days = {day.name: _shifts(day) for day in parts.get("DaysOfWeek", ())}
    week = [days.get(number, ()) for number in "2345671"]
    if not days:
        text = "Calendars without a week, taken to work 8 hours from Monday to Friday"
        ledger.remark(text, fields.text(row, "clndr_name"))
        week = list(OFFICE_WEEK)
    changes = []
    for exception in parts.get("Exceptions", ()):
        day = _DAY_ZERO + int(fields.number(exception.values, "d"))
        changes.append(Change(day, day, _shifts(exception)))
    return week, changes


def _shifts(day: _Node) -> Shifts:
    spans = [
        (fields.minute_of_day(start), fields.minute_of_day(end))
        for shift in day.children
        if (start := shift.values.get("s")) and (end := shift.values.get("f"))
    ]
    return shifts_of((start, DAY if end == DAY - 1 else end) for start, end in spans)


def _nodes(data: str) -> list[_Node]:
    """Every node, at whatever depth."""
    found: list[_Node] = []
    path: list[_Node] = []
    for token in _TOKEN.finditer(data):
        if token[1] is None:
            del path[-1:]
            continue
        pairs = token[2].split("|")
        found.append(_Node(token[1].strip(), dict(zip(pairs[::2], pairs[1::2], strict=False)), []))
        if path:
            path[-1].children.append(found[-1])
        path.append(found[-1])
        if len(path) > _DEEPEST:
            raise InputError("its days are nested too deeply; the file is damaged")
    return found
