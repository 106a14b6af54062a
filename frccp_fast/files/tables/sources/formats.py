"""What a workbook's number format makes of a number."""

import datetime as dt
import re
from functools import lru_cache
from typing import NamedTuple

from openpyxl.utils.datetime import from_excel

from frccp_fast.files.tables.layout.grid import Cell, Formatted, Unreadable
from frccp_fast.files.tables.spelling.units import Unit, read_unit

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[(?![hms]+\])[^\]]*\]', re.IGNORECASE)
_DIGITS = re.compile(r"(?:#,)?#*(0*)(?:\.(0*)(#*))?")


class _Format(NamedTuple):
    code: str  # for positive numbers, in small letters, without literal text
    before: str
    after: str


def formatted(value: float, number_format: str, epoch: dt.datetime) -> Cell:
    code, before, after = _parsed(number_format)
    if "%" in code:
        return f"{value * 100:.15g}%"
    if code not in ("general", "@") and re.search("[ydmhs]", code):
        return _date_or_time(value, code, epoch)
    shown = f"{before}{_digits(value, code)}{after}".strip()
    unit = read_unit(after) if after.strip() else None
    if shown == f"{value:.15g}":
        return value
    return Formatted(value, shown, unit if unit != Unit() else None)


@lru_cache(maxsize=256)
def _parsed(number_format: str) -> _Format:
    code, texts = "", ["", ""]
    position = 0
    for literal in [*_LITERAL.finditer(number_format), None]:
        plain = number_format[position : literal.start() if literal else None]
        code += plain.partition(";")[0].strip().lower()
        if literal is None or ";" in plain:
            break
        texts[bool(code)] += " " * plain.endswith(" ") + (literal[1] or literal[2] or "")
        position = literal.end()
    return _Format(code, *texts)


def _date_or_time(value: float, code: str, epoch: dt.datetime) -> Cell:
    if not re.search("[yd]", code) and "h" in code:
        minutes = round(value * 24 * 60)
        return Formatted(round(value * 24, 9), f"{minutes // 60}:{minutes % 60:02}", Unit("hour"))
    if re.search("[yd]|mmm", code) and 1 <= value < 2_900_000:
        return from_excel(value, epoch).date()
    return Unreadable(
        f"it is formatted as a date or time ({code}); format it as a number, and type it again"
    )


def _digits(value: float, code: str) -> str:
    """With the zeros that the format adds. Digits that it rounds away still tell names apart."""
    if found := _DIGITS.fullmatch(code):
        places = len(found[2] or "")
        padded = f"{value:0{len(found[1]) + places + bool(places)}.{places}f}"
        if float(padded) == value:
            return padded
    return f"{value:.15g}"
