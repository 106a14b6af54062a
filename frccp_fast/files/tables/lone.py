"""Tables that stand alone: a CSV file, a sheet of any workbook, or rows from Python."""

import datetime as dt
import os
import reprlib
from collections.abc import Iterable, Mapping
from numbers import Real
from pathlib import Path
from typing import Any

from frccp_fast.files.tables.layout.faults import Faults
from frccp_fast.files.tables.layout.grid import Cell, Grid, Rows, Source, contents, is_own
from frccp_fast.files.tables.layout.header import find_header, is_table
from frccp_fast.files.tables.layout.schema import Schema
from frccp_fast.files.tables.sources import workbook
from frccp_fast.files.tables.sources.code_pages import decode, pick_code_page
from frccp_fast.files.tables.sources.delimited import read_grid
from frccp_fast.files.tables.spelling.names import key
from frccp_fast.support import values
from frccp_fast.support.atomic import PathLike, checked_path
from frccp_fast.support.errors import InputError, blamed_on

TableLike = PathLike | Iterable[Mapping[str, Any]]

_OTHER_SPREADSHEETS = (".xls", ".xlsb", ".ods", ".numbers")


def lone_source(given: TableLike, schema: Schema, beside: Schema | None, faults: Faults) -> Source:
    """The table's grid and, of a workbook that has a sheet of that name, the one `beside` it."""
    if not isinstance(given, str | os.PathLike):
        grid = Grid(schema.name, _rows(schema, given))
        return Source(Path(), "", {schema.name: grid}, faults)
    path = checked_path(given)
    if path.suffix.lower() in _OTHER_SPREADSHEETS:
        raise InputError(f"{path}: {path.suffix} files cannot be read; save it as .xlsx or .csv")
    if path.suffix.lower() in workbook.SUFFIXES:
        return _sheets(path, schema, beside, faults)
    data = contents(path)
    with blamed_on(path):
        text = decode(str(path), data, pick_code_page([data]))
        grid = read_grid(str(path), text, schema)
    return Source(path, path.stem, {schema.name: grid}, faults)


def _sheets(path: Path, schema: Schema, beside: Schema | None, faults: Faults) -> Source:
    names = [each.name for each in (schema, beside) if each]

    def pick(titles: Iterable[str]) -> dict[str, str]:
        every = {key(t) if key(t) in names else t: t for t in titles if not is_own(t)}
        return {n: every[n] for n in names if n in every} if schema.name in every else every

    source = workbook.read(path, faults, pick)
    if schema.name not in source.grids:
        filled = [grid for name, grid in source.grids.items() if grid.rows and name not in names]
        fitting = [grid for grid in filled if is_table(find_header(grid.rows, schema), schema)]
        if len(fitting or filled) != 1:
            raise InputError(f"{path}: name the sheet that is to be read {schema.name!r}")
        source.grids[schema.name] = (fitting or filled)[0]
    return source


def _rows(schema: Schema, given: Any) -> Rows:
    """The header is row 0, so that messages count the entries from 1."""
    entries = given.to_dict("records") if hasattr(given, "to_dict") else given
    entries = [_entry(schema, entry) for entry in values.listed(schema.name, entries)]
    titles = dict.fromkeys(title for entry in entries for title in entry) or schema.columns
    rows: Rows = {0: dict(enumerate(map(str, titles), 1))}
    for number, entry in enumerate(entries, 1):
        cells = enumerate((_cell(entry.get(title)) for title in titles), 1)
        rows[number] = {column: cell for column, cell in cells if cell != ""}
    return rows


def _entry(schema: Schema, entry: Any) -> Mapping[str, Any]:
    entry = entry._asdict() if hasattr(entry, "_asdict") else entry
    if not isinstance(entry, Mapping):
        raise InputError(
            f"{schema.name} takes a file, or a mapping for each row with the keys "
            f"{', '.join(schema.required + schema.usual)}; {reprlib.repr(entry)} is none"
        )
    return entry


def _cell(value: object) -> Cell:
    if value is None or value != value:
        return ""
    if isinstance(value, dt.date):
        return dt.date(value.year, value.month, value.day)
    return float(value) if isinstance(value, Real) else str(value)
