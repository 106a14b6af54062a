"""Cells as a file holds them, before any column has a meaning."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from difflib import SequenceMatcher
from pathlib import Path
from typing import NamedTuple

from frccp_fast.files.tables.faults import Faults, warn
from frccp_fast.files.tables.names import tidy
from frccp_fast.files.tables.schema import SCHEMAS, key
from frccp_fast.files.text import read_bytes
from frccp_fast.support.errors import InputError, blamed_on

MAX_BYTES = 200_000_000  # of one CSV file, or of a workbook once unpacked
_LONGEST_CELL = 1_000_000
_TYPO_LIKENESS = 0.77


@dataclass(frozen=True)
class Unreadable:
    """A cell without a usable value. It is a fault only in a column that is read."""

    cause: str


_TOO_LONG = Unreadable(f"it is too long: the limit is {_LONGEST_CELL:,} characters")

Cell = str | float | Unreadable
Rows = dict[int, dict[int, Cell]]  # by row, then column, from 1; empty cells are left out


class Grid(NamedTuple):
    place: str  # the file or sheet, as messages name it
    rows: Rows
    separator: str = ""  # of a CSV file


class Source(NamedTuple):
    """The tables found at a path. One that could not be read is absent, and has a fault."""

    path: Path
    name: str
    grids: dict[str, Grid]
    faults: Faults


def text_cell(text: str) -> Cell:
    return tidy(text) if len(text) <= _LONGEST_CELL else _TOO_LONG


def contents(file: Path) -> bytes:
    with blamed_on(file), suppress(OSError):  # Reading it names that cause.
        if file.stat().st_size > MAX_BYTES:
            raise InputError(f"it is too large: the limit for tables is {MAX_BYTES:,} bytes")
    return read_bytes(file)


def looks_like(title: str, name: str) -> bool:
    """Whether the title may be a misspelling of the name."""
    likeness = SequenceMatcher(None, key(title), key(name))
    return likeness.real_quick_ratio() >= _TYPO_LIKENESS and likeness.ratio() >= _TYPO_LIKENESS


def pick_tables(path: Path, kind: str, titles: Mapping[str, str], faults: Faults) -> dict[str, str]:
    """For each table, its file or sheet. `titles` maps those to their names less any suffix."""
    others = {label: title for label, title in titles.items() if key(title) not in SCHEMAS}
    picked = {}
    for name, schema in SCHEMAS.items():
        found = [label for label, title in titles.items() if key(title) == name]
        if len(found) == 1:
            picked[name] = found[0]
        elif found:
            faults.add(
                str(path), f"{' and '.join(map(repr, found))} are each the {name} table; keep one"
            )
        else:
            misspelt = [label for label, title in others.items() if looks_like(title, name)]
            related = [label for label, title in others.items() if name in key(title)]
            lack = f"there is no {kind} named {name!r}"
            if close := misspelt or related:
                lack += f"; if {close[0]!r} is that table, rename it"
            if schema.is_needed or misspelt:
                faults.add(str(path), lack)
            elif related:
                warn(str(path), lack)
    return picked
