"""The cells of one sheet.

This drives openpyxl's own sheet parser, which is why the project pins its minor version. The
public readers give a formula or its value but not both, leave out merged cells, and fill in every
empty cell up to the last one that is formatted.
"""

import datetime
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import Any

from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from frccp_fast.files.cells import MAX_SHEET_ROWS
from frccp_fast.files.tables.grid import Cell, Rows, Unreadable, text_cell
from frccp_fast.model import limits

_NO_VALUE = Unreadable(
    "its formula has no saved value; open the workbook in a spreadsheet, recalculate and save it"
)
_LITERALS = re.compile(r'"[^"]*"|[\\_*].')


class _Parser(WorkSheetParser):
    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell = super().parse_cell(element)
        cell["is_formula"] = element.find(FORMULA_TAG) is not None
        gives_empty_text = element.get("t") == "str" and element.find(VALUE_TAG) is not None
        if cell["is_formula"] and cell["value"] is None and not gives_empty_text:
            cell["value"] = _NO_VALUE
        return cell


def read_rows(sheet: Any, awaits_calculation: bool) -> Rows:
    book = sheet.parent
    percent_styles = _percent_styles(book)
    rows: Rows = {}
    formulas = []
    with sheet._get_source() as xml:
        parser = _Parser(
            xml,
            sheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        for number, cells in parser.parse():
            limits.check_size("rows", number, MAX_SHEET_ROWS)
            for cell in cells:
                if (value := _value(cell["value"], cell["style_id"] in percent_styles)) != "":
                    rows.setdefault(number, {})[cell["column"]] = value
                if cell["is_formula"]:
                    formulas.append((number, cell["column"], value))
    # Some libraries save 0 for every formula, and leave the sums to the spreadsheet.
    if awaits_calculation and all(value == 0 for *_, value in formulas):
        for number, column, _ in formulas:
            rows[number][column] = _NO_VALUE
    if parser.merged_cells:
        _spread(rows, parser.merged_cells.mergeCell)
    return rows


def _value(value: object, is_percentage: bool) -> Cell:
    match value:
        case None:
            return ""
        case str():
            return text_cell(unescape(value))
        case bool():
            return str(value).upper()
        case int() | float():
            return f"{value * 100:.15g}%" if is_percentage else float(value)
        case datetime.date() | datetime.time() | datetime.timedelta():
            return Unreadable(
                f"it holds a date or time, {value}; format the cell as a number or as text, and "
                "type it again (periods are numbered from 1)"
            )
    return _NO_VALUE


def _percent_styles(book: Any) -> set[int]:
    formats = {**BUILTIN_FORMATS, **dict(enumerate(book._number_formats, BUILTIN_FORMATS_MAX_SIZE))}
    return {
        number
        for number, style in enumerate(book._cell_styles)
        if "%" in _LITERALS.sub("", formats.get(style.numFmtId) or "")
    }


def _spread(rows: Rows, merged: Iterable[Any]) -> None:
    """Give every cell of a merged range its value, in the rows and columns that are in use."""
    numbers, columns = sorted(rows), sorted({column for cells in rows.values() for column in cells})
    filled = 0
    for area in merged:
        if (value := rows.get(area.min_row, {}).get(area.min_col)) is None:
            continue
        down = _between(numbers, area.min_row, area.max_row)
        across = _between(columns, area.min_col, area.max_col)
        filled += len(down) * len(across)
        limits.check_size("merged cells", filled, limits.MAX_CELLS)
        for number in down:
            rows[number].update(dict.fromkeys(across, value))


def _between(numbers: list[int], first: int, last: int) -> list[int]:
    return numbers[bisect_left(numbers, first) : bisect_right(numbers, last)]
