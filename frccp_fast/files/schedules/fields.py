"""Numbers, dates and times in the fields of a record. Errors name the field."""

import datetime as dt
import re
import reprlib
from typing import Any

from frccp_fast.files.schedules.working_time import DAY, FIRST_DAY, LAST_DAY
from frccp_fast.support.errors import InputError

Record = dict[str, Any]

_LARGEST = 1e12
_CLOCK = re.compile(r"(\d\d?)[:.](\d\d)(?::\d\d\S*)? ?([AP]M)?", re.IGNORECASE)
_DATE = re.compile(r"(\d{4})-(\d\d?)-(\d\d?)(?:[T ](\d\d?)[:.](\d\d).*|Z|[+-]\d\d:\d\d)?")


def text(record: Record, key: str) -> str:
    value = record.get(key, "")
    if not isinstance(value, str):
        raise InputError(f"{key} must be one plain value; the file is damaged")
    return value.strip()


def number(record: Record, key: str, default: float = 0.0) -> float:
    """P6 writes the decimal comma of its computer."""
    if not (value := text(record, key)):
        return default
    try:
        if abs(result := float(value.replace(",", "."))) <= _LARGEST:
            return result
    except ValueError:
        pass
    raise bad(key, value, "a number of a likely size")


def instant(record: Record, *keys: str) -> int | None:
    """The first of these dates that is given. P6 writes 1899-12-30 for none."""
    for key in keys:
        if (value := text(record, key)) in ("", "NA"):
            continue
        if not (found := _DATE.fullmatch(value)):
            raise bad(key, value, "a date like 2027-02-01")
        year, month, day, hour, minute = (int(part or 0) for part in found.groups())
        try:
            ordinal = dt.date(year, month, day).toordinal()
        except ValueError:
            raise bad(key, value, "a date that exists") from None
        if ordinal >= FIRST_DAY:
            return min(ordinal, LAST_DAY) * DAY + hour * 60 + minute
    return None


def minute_of_day(value: str) -> int:
    if found := _CLOCK.fullmatch(value.strip()):
        hour, half = int(found[1]), (found[3] or "").upper()
        hour = hour % 12 + 12 * (half == "PM") if half else hour
        if (minute := hour * 60 + int(found[2])) <= DAY:
            return minute
    raise bad("a working time", value, "like 08:00")


def bad(key: str, value: str, expected: str) -> InputError:
    return InputError(f"{key} must be {expected}, not {reprlib.repr(value)}")
