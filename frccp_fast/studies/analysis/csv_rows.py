"""Results from a CSV file: an export, perhaps filtered and saved again by a spreadsheet."""

import csv
import io
import re
from typing import Any

from frccp_fast.files.tables.spelling.numbers import NumberReader
from frccp_fast.files.text import read_text
from frccp_fast.support.atomic import PathLike
from frccp_fast.support.errors import InputError, blamed_on

_SEPARATORS = ",;\t|"
_NUMERIC = re.compile(r"'?[+\-−]?[.,]?\d[\d.,'’\s]*(?:[eE][+-]?\d+)?")
_LABELS = ("instance", "run", "version", "instance_hash")  # text, even where they look like numbers


def read_csv_rows(path: PathLike) -> list[dict[str, Any]]:
    text = read_text(path)
    with blamed_on(path):
        try:
            separator, (header, *rows) = _table(text)
        except csv.Error as error:
            raise InputError(f"not valid CSV: {error}") from None
        if any(any(row[len(header) :]) for row in rows):
            raise InputError("a row has more cells than the header")
        reader = NumberReader((cell for row in rows for cell in row), separator)
        columns = {}
        for place, name in enumerate(header):
            if name in columns:
                raise InputError(f"two columns are named {name!r}")
            cells = [row[place] if place < len(row) else "" for row in rows]
            if name:
                with blamed_on(f"column {name!r}"):
                    columns[name] = [c if name in _LABELS else _value(c, reader) for c in cells]
        if 0 < columns.get("seed", []).count(None) < len(rows):
            label = columns["instance"][columns["seed"].index(None)]
            raise InputError(f"a row for {label!r} has no seed; remove rows that are not runs")
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _table(text: str) -> tuple[str, list[list[str]]]:
    """From the header down: the first row that has the cell `instance`."""
    for separator in _SEPARATORS:
        lines = csv.reader(
            io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True
        )
        rows = ([cell.strip() for cell in line] for line in lines)
        for row in rows:
            if "instance" in (header := [_column_name(cell) for cell in row]):
                return separator, [header, *filter(any, rows)]
    raise InputError("no header has the column 'instance'; see what frccp export writes")


def _column_name(cell: str) -> str:
    """`Moves Made` is `moves_made`. After a dot comes a name of the user's, which stays."""
    head, dot, tail = cell.partition(".")
    return "_".join(head.casefold().split()) + dot + tail


def _value(cell: str, reader: NumberReader) -> float | str | None:
    """What is made of digits and their marks must be a number that has only one reading."""
    return reader.read(cell) if _NUMERIC.fullmatch(cell) else cell or None
