"""The cells of a CSV file, whatever separates them."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from frccp_fast.files.tables.faults import Faults
from frccp_fast.files.tables.grid import MAX_BYTES, Cell, Grid
from frccp_fast.files.tables.header import ROWS_SEARCHED, Header, find_header
from frccp_fast.files.tables.names import tidy
from frccp_fast.files.tables.schema import Schema
from frccp_fast.model import limits
from frccp_fast.support.errors import InputError

_SEPARATORS = ",;\t|"
_SEPARATOR_LINE = re.compile(r'\s*"?sep=([^\r\n"])', re.IGNORECASE)
_TOP_CHARACTERS = 1 << 18
_CLOSED_QUOTES = r'(?: *+"(?:[^"]|"")*+" *+|(?! *")[^{0}\r\n]*+)'


def read_grid(place: str, text: str, schema: Schema, faults: Faults) -> Grid:
    limits.check_size("lines", max(text.count("\n"), text.count("\r")), schema.most_rows)
    # The module's limit on one cell is shared by the whole process, so it is only ever raised.
    csv.field_size_limit(max(csv.field_size_limit(), MAX_BYTES))
    separator, header = _separator_and_header(text, schema)
    grid = Grid(place, {}, separator)
    # Without a header, the top is enough to say so.
    records = islice(_records(text, separator), None if header.columns else ROWS_SEARCHED)
    width = 0
    for number, fields in enumerate(records, 1):
        cells = _cells(fields)
        if number == header.row:
            width = len(fields)
        if width and max(cells, default=0) > width:
            cause = (
                f"it has {max(cells)} cells and the header has {width}; "
                f"put a cell that holds {separator!r} in quotation marks"
            )
            faults.add(place, cause, number)
        if cells:
            grid.rows[number] = cells
    return grid


def _separator_and_header(text: str, schema: Schema) -> tuple[str, Header]:
    """The separator that the file states, or else the one that gives the best header."""
    stated = _SEPARATOR_LINE.match(text)
    headers = {}
    for separator in stated[1] if stated else _SEPARATORS:
        rows = {}
        with suppress(csv.Error):
            for number, fields in enumerate(_reader(_lines(text[:_TOP_CHARACTERS]), separator), 1):
                if cells := _cells(fields):
                    rows[number] = cells
                if len(rows) == ROWS_SEARCHED:
                    break
        headers[separator] = find_header(rows, schema)
    return max(headers.items(), key=lambda entry: len(entry[1].columns))


def _records(text: str, separator: str) -> Iterator[list[str]]:
    """A quotation mark that is never closed would swallow the rows below it, so it is refused."""
    field = _CLOSED_QUOTES.format(re.escape(separator))
    well_quoted = re.compile(rf"{field}(?:{re.escape(separator)}{field})*+[\r\n]*")
    lines, start = _lines(text), 0
    for number, fields in enumerate(_reader(lines, separator), 1):
        end = lines.tell()
        spans_lines = any("\n" in cell or "\r" in cell for cell in fields)
        if spans_lines and not well_quoted.fullmatch(text, start, end):
            raise InputError(f"a quotation mark in row {number} is not closed; remove or close it")
        start = end
        yield fields


def _lines(text: str) -> io.StringIO:
    return io.StringIO(text, newline="")


def _reader(lines: io.StringIO, separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")


def _cells(fields: list[str]) -> dict[int, Cell]:
    return {place: text for place, field in enumerate(fields, 1) if field and (text := tidy(field))}
