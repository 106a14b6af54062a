"""The cells of a CSV file, whatever separates them."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from frccp_fast.files.tables.layout.grid import MAX_BYTES, Cell, Grid, Rows, text_cell
from frccp_fast.files.tables.layout.header import ROWS_SEARCHED, find_header, is_table
from frccp_fast.files.tables.layout.schema import Schema
from frccp_fast.model import limits
from frccp_fast.support.errors import InputError

_SEPARATORS = ",;\t|"
_SEPARATOR_LINE = re.compile(r'\s*"?sep=([^\r\n"])', re.IGNORECASE)
_FENCE = re.compile(r"```\w*")  # around a table that was copied from Markdown
_MOST_CELLS = 60_000_000
_LINE_END = re.compile(r"[\r\n]")
_TOP_CHARACTERS = 1 << 18
_CLOSED_QUOTES = r'(?: *+"(?:[^"]|"")*+" *+|(?! *")[^{0}\r\n]*+)'


def read_grid(place: str, text: str, schema: Schema) -> Grid:
    limits.check_size("lines", max(text.count("\n"), text.count("\r")), schema.most_rows)
    # The module's limit on one cell is shared by the whole process, so it is only ever raised.
    csv.field_size_limit(max(csv.field_size_limit(), MAX_BYTES))
    separator, top = top_rows(text, schema)
    header = find_header(top, schema)
    grid = Grid(place, {}, separator)
    if not header.columns or (schema.is_further and not is_table(header, schema)):
        return grid._replace(rows=top)  # The top is enough to say so.
    limits.check_size("cells", text.count(separator), _MOST_CELLS)
    width, flaws = 0, []
    for number, fields in enumerate(_records(text, separator), 1):
        cells = _cells(fields)
        if number == header.row:
            width = len(fields)
        if width and max(cells, default=0) > width:
            cause = (
                f"it has {max(cells)} cells and the header has {width}; "
                f"put a cell that holds {separator!r} in quotation marks"
            )
            flaws.append((number, cause))
            cells = _cells(fields[:width])
        if cells and not _FENCE.fullmatch(fields[0]):
            grid.rows[number] = cells
    return grid._replace(flaws=tuple(flaws))


def top_rows(text: str, schema: Schema) -> tuple[str, Rows]:
    """The separator is the one that the file states, or else the one that gives the best header."""
    stated = _SEPARATOR_LINE.match(text)
    tops = {each: _top(text, each) for each in (stated[1] if stated else _SEPARATORS)}
    return max(tops.items(), key=lambda top: len(find_header(top[1], schema).columns))


def _top(text: str, separator: str) -> Rows:
    """The rows in which a header is looked for."""
    records = enumerate(_reader(_lines(text[:_TOP_CHARACTERS]), separator, True), 1)
    filled = ((number, cells) for number, fields in records if (cells := _cells(fields)))
    return dict(islice(filled, ROWS_SEARCHED))


def _records(text: str, separator: str) -> Iterator[list[str]]:
    """A quotation mark that is never closed would swallow the rows below it, so it is refused."""
    field = _CLOSED_QUOTES.format(re.escape(separator))
    well_quoted = re.compile(rf"{field}(?:{re.escape(separator)}{field})*+[\r\n]*")
    lines, start = _lines(text), 0
    # Spaces in front of a cell may indent it, but hide a quotation mark from the parser.
    is_spaced = re.search(rf'(?:^|{re.escape(separator)}) +"', text, re.MULTILINE) is not None
    for number, fields in enumerate(_reader(lines, separator, is_spaced), 1):
        end = lines.tell()
        spans_lines = _LINE_END.search("".join(fields))
        if spans_lines and not well_quoted.fullmatch(text, start, end):
            raise InputError(f"a quotation mark in row {number} is not closed; remove or close it")
        start = end
        yield fields


def _lines(text: str) -> io.StringIO:
    return io.StringIO(text, newline="")


def _reader(lines: io.StringIO, separator: str, is_spaced: bool) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=is_spaced and separator != " ")


def _cells(fields: list[str]) -> dict[int, Cell]:
    return {n: cell for n, field in enumerate(fields, 1) if field and (cell := text_cell(field))}
