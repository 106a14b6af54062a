"""Cells that the tables of a round have and those of an instance have not."""

import unicodedata
from contextlib import suppress

from frccp_fast.files.tables.records.table import Record, Table
from frccp_fast.files.tables.spelling import words
from frccp_fast.files.tables.spelling.names import key
from frccp_fast.support.errors import InputError

_STATES = {"done": 1.0, "finished": 1.0, "complete": 1.0, "completed": 1.0, "notstarted": 0.0}


def period_in(record: Record, column: str) -> int | None:
    """For a date before the calendar's start, 0 or less."""
    if (cell := record.value(column)) is None:
        return None
    if record.table.scale.calendar is None:
        with suppress(InputError):  # Reading it names that fault.
            if record.span(column, cell):
                record.fault(
                    column, "it is a date, but the instance has no calendar; give a period"
                )
    return record.period_at(column, cell, False)


class PartReader:
    """Reads `60%`, `0.6`, `60` and `yes`. A column's bare numbers are all parts or all percent."""

    def __init__(self, table: Table, column: str, title: str = "") -> None:
        self._column = column
        bare = []
        for record, _ in table.cells(column):
            with suppress(InputError):
                number, is_clear = _read(record.shown(column), record.cells[column])
                bare += [] if is_clear else [number]
        self._has_large = any(2 <= number <= 100 for number in bare)
        self._is_titled = "%" in title or "percent" in title.casefold()

    def read(self, record: Record) -> float | None:
        if (text := record.text(self._column)) is None:
            return None
        with record.caught(self._column):
            number, is_clear = _read(text, record.cells[self._column])
            if not is_clear and (self._has_large or self._is_titled):
                if 0 < number <= 1 and not (self._has_large and self._is_titled):
                    raise InputError(f"{text} may be {number:.0%} or {number:g}%; add the sign %")
                number /= 100
            if not 0 <= number <= 1:
                raise InputError(
                    f"{text} is not from 0% to 100%; for work that has grown, fill in remaining"
                )
            return number
        return None


def _read(text: str, cell: object) -> tuple[float, bool]:
    """The number, and whether it is clearly a part."""
    if isinstance(cell, float) and not getattr(cell, "unit", None):
        return float(cell), False
    plain = unicodedata.normalize("NFKC", text).removeprefix("'").replace(",", ".").strip()
    digits = plain.strip("%").strip()
    if digits[-1:].isdecimal() or digits.endswith("."):
        with suppress(ValueError):
            return (float(digits), False) if digits == plain else (float(f"{digits}e-2"), True)
    if (truth := words.truth(text)) is not None and text not in ("-", "–"):
        return float(truth), True
    if key(text) in _STATES:
        return _STATES[key(text)], True
    raise InputError(f"{text[:40]!r} is no part of a task; write it like 60%")
