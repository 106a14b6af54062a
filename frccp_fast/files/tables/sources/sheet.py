"""The cells of one sheet.

This drives openpyxl's own sheet parser, which is why the project pins its minor version. The
public readers give a formula or its value but not both, leave out merged cells, and fill in every
empty cell up to the last one that is formatted.
"""

import datetime as dt
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import Any, NamedTuple

from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from frccp_fast.files.cells import MAX_SHEET_ROWS
from frccp_fast.files.tables.layout.grid import Cell, Rows, Unreadable, text_cell
from frccp_fast.files.tables.sources.formats import formatted
from frccp_fast.model import limits

_NO_VALUE = Unreadable(
    "its formula has no saved value; open the workbook in a spreadsheet, recalculate and save it"
)
# The date formats that depend on the computer's region, and have no code in the file.
_REGIONAL = dict.fromkeys((*range(27, 32), 36, *range(50, 55), 57, 58), "yyyy-mm-dd")


class _Style(NamedTuple):
    number_format: str = "General"
    indent: float = 0
    is_struck: bool = False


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
    styles = _styles(book)
    rows: Rows = {}
    formulas = []
    with sheet._get_source() as xml:
        parser = _Parser(xml, sheet._shared_strings, data_only=True)
        for number, cells in parser.parse():
            limits.check_size("rows", number, MAX_SHEET_ROWS)
            for cell in cells:
                style = styles.get(cell["style_id"], _Style())
                if (value := _value(cell["value"], style, book.epoch)) != "":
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


def is_blank(sheet: Any) -> bool:
    with sheet._get_source() as xml:
        rows = WorkSheetParser(xml, sheet._shared_strings).parse()
        return all(cell["value"] is None for _, cells in rows for cell in cells)


def _value(value: object, style: _Style, epoch: dt.datetime) -> Cell:
    match value:
        case None:
            return ""
        case str():
            return text_cell(unescape(value), style.indent, style.is_struck)
        case bool():
            return str(value).upper()
        case int() | float() if style.number_format == "General":
            return float(value)
        case int() | float():
            return formatted(float(value), style.number_format, epoch)
        case dt.date():
            return dt.date(value.year, value.month, value.day)
        case dt.time():
            return value.isoformat("seconds")
        case dt.timedelta():
            return formatted(value / dt.timedelta(1), "[h]:mm", epoch)
    return _NO_VALUE


def _styles(book: Any) -> dict[int, _Style]:
    custom = dict(enumerate(book._number_formats, BUILTIN_FORMATS_MAX_SIZE))
    formats = {**_REGIONAL, **BUILTIN_FORMATS, **custom}
    struck = {number for number, font in enumerate(book._fonts) if font.strike}
    indents = {number: each.indent for number, each in enumerate(book._alignments)}
    return {
        number: _Style(
            formats.get(style.numFmtId) or "General",
            indents.get(style.alignmentId) or 0,
            style.fontId in struck,
        )
        for number, style in enumerate(book._cell_styles)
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
