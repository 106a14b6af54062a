"""Write rows as a CSV file or a workbook, in which text stays text and numbers keep every digit.

A cell is text, a number (NumPy's too), a date, a truth value or None. None and NaN are empty.
"""

import codecs
import datetime as dt
import math
import re
import shutil
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from itertools import chain, islice
from typing import Any

import numpy as np

from frccp_fast.support.atomic import PathLike, replacing
from frccp_fast.support.errors import InputError

Row = Sequence[object]
Sheet = tuple[Sequence[str], Iterable[Row]]

MAX_SHEET_ROWS = 1_048_576
MAX_SHEET_COLUMNS = 16_384
MAX_CELL_CHARACTERS = 32_767

FORMULA_START = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r\n]")
# A spreadsheet may split on semicolons and tabs as well as on commas.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
# What XML cannot hold, and text that looks like the workbook's own escape for it.
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ROWS_MEASURED = 200
_NARROWEST, _WIDEST = 8, 100
_WIDEST_NUMBER = 11
_FIRST_SHEET_YEAR = 1900


class Percent(float):
    """A part that shows as a percentage."""


def write_csv(path: PathLike, header: Sequence[str], rows: Iterable[Row]) -> None:
    """Stream rows into a UTF-8 file, whole or not at all.

    Text that a spreadsheet would run as a formula gets an apostrophe in front. Excel needs a
    byte-order mark to recognise UTF-8 and simple readers trip over one, so the file has it only
    if it holds more than ASCII.
    """
    with replacing(path) as scratch, tempfile.TemporaryFile(dir=scratch.parent) as body:
        mark = b""
        for row in chain([header], rows):
            line = ",".join(map(_csv_field, row)) or '""'
            if not line.isascii():
                mark = codecs.BOM_UTF8
            body.write(line.encode(errors="backslashreplace") + b"\n")
        body.seek(0)
        with scratch.open("wb") as file:
            file.write(mark)
            shutil.copyfileobj(body, file)


def write_workbook(
    path: PathLike, sheets: Mapping[str, Sheet], row_headings: Mapping[str, int] | None = None
) -> None:
    """Write `{sheet name: (header, rows)}` as an .xlsx file, whole or not at all.

    `row_headings` says, for a wide sheet, how many columns stay in view as it is scrolled.
    """
    from openpyxl import Workbook

    workbook = Workbook(write_only=True)
    workbook.properties.creator = "frccp-fast"
    with replacing(path) as scratch, scratch.open("wb") as file:
        for name, (header, rows) in sheets.items():
            with closing(workbook.create_sheet(name)) as sheet:
                try:
                    _fill(sheet, header, rows, (row_headings or {}).get(name, 0))
                except _DoesNotFit as excess:
                    raise InputError(
                        f"{path}: sheet {name!r} would have {excess}, which a workbook cannot "
                        "hold; write CSV instead"
                    ) from None
        workbook.save(file)


class _DoesNotFit(Exception):
    pass


def _plain(value: object) -> str | float | None:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and math.isnan(value):
        return None
    return value if value is None or isinstance(value, int | float) else str(value)


def _csv_field(value: object) -> str:
    if isinstance(value, Percent):
        return f"{value * 100:.12g}%"
    plain = _plain(value)
    if not isinstance(plain, str):
        return "" if plain is None else repr(plain)
    text = f"'{plain}" if FORMULA_START.match(plain) else plain
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _fill(sheet: Any, header: Sequence[str], rows: Iterable[Row], headings: int) -> None:
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter

    if len(header) > MAX_SHEET_COLUMNS:
        raise _DoesNotFit(f"over {MAX_SHEET_COLUMNS:,} columns")
    remaining = iter(rows)
    measured = list(islice(remaining, _ROWS_MEASURED))
    for column, title in enumerate(header):
        widest = max((_width(row[column]) for row in measured if column < len(row)), default=0)
        width = min(max(widest, len(title), _NARROWEST), _WIDEST) + 3
        sheet.column_dimensions[get_column_letter(column + 1)].width = width
    sheet.freeze_panes = f"{get_column_letter(headings + 1)}2"

    titles = [_sheet_cell(sheet, title) for title in header]
    for cell in titles:
        cell.font = Font(name="Calibri", size=11, bold=True)
        cell.fill = PatternFill("solid", fgColor="DDE5F0")
    sheet.append(titles)
    for number, row in enumerate(chain(measured, remaining), 2):
        if number > MAX_SHEET_ROWS:
            raise _DoesNotFit(f"over {MAX_SHEET_ROWS:,} rows")
        sheet.append([None if value is None else _sheet_cell(sheet, value) for value in row])


def _width(value: object) -> int:
    plain = _plain(value)
    return len(plain) if isinstance(plain, str) else min(len(str(plain)), _WIDEST_NUMBER)


def _sheet_cell(sheet: Any, value: object) -> Any:
    from openpyxl.cell import WriteOnlyCell

    if type(value) is dt.date and value.year > _FIRST_SHEET_YEAR:
        return WriteOnlyCell(sheet, value)  # in the format yyyy-mm-dd
    plain = _plain(value)
    if plain is None or isinstance(plain, bool):
        return WriteOnlyCell(sheet, plain)
    if isinstance(plain, str) or not _is_exact_in_a_sheet(plain):
        text = _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", str(plain))
        if len(text) > MAX_CELL_CHARACTERS:
            raise _DoesNotFit(f"a cell of over {MAX_CELL_CHARACTERS:,} characters")
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"
        if FORMULA_START.match(text):
            cell.quotePrefix = True  # it stays text when edited, too
        return cell
    # Given a float, openpyxl writes 16 digits, and some floats need 17.
    cell = WriteOnlyCell(sheet, repr(plain))
    cell.data_type = "n"
    if isinstance(value, Percent):
        cell.number_format = "0.0%"
    return cell


def _is_exact_in_a_sheet(number: float) -> bool:
    return abs(number) <= 2**53 if isinstance(number, int) else math.isfinite(number)
