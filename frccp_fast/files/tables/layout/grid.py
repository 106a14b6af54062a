"""Cells as a file holds them, before any column has a meaning."""

import datetime as dt
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from difflib import SequenceMatcher
from pathlib import Path
from typing import NamedTuple, Self

from frccp_fast.files.tables.layout.faults import Faults, warn
from frccp_fast.files.tables.layout.schema import NOT_TABLES, OWN_MARK, SCHEMAS
from frccp_fast.files.tables.spelling.names import key, tidy
from frccp_fast.files.tables.spelling.units import Unit
from frccp_fast.files.text import read_bytes
from frccp_fast.support.errors import InputError, blamed_on

MAX_BYTES = 200_000_000  # of one CSV file, or of a workbook once unpacked
_LONGEST_CELL = 1_000_000
_TYPO_LIKENESS = 0.77


@dataclass(frozen=True)
class Unreadable:
    """A cell without a usable value. It is a fault only in a column that is read."""

    cause: str


class Formatted(float):
    """A number that its cell shows with added zeros or text, or as a time."""

    shown: str
    unit: Unit | None

    def __new__(cls, value: float, shown: str, unit: Unit | None) -> Self:
        number = super().__new__(cls, value)
        number.shown, number.unit = shown, unit
        return number


class Styled(str):
    """Text that is indented or struck through."""

    indent: float
    is_struck: bool

    def __new__(cls, text: str, indent: float, is_struck: bool) -> Self:
        styled = super().__new__(cls, text)
        styled.indent, styled.is_struck = indent, is_struck
        return styled


_TOO_LONG = Unreadable(f"it is too long: the limit is {_LONGEST_CELL:,} characters")

Cell = str | float | dt.date | Unreadable
Rows = dict[int, dict[int, Cell]]  # by row, then column, from 1; empty cells are left out


class Grid(NamedTuple):
    place: str  # the file or sheet, as messages name it
    rows: Rows
    separator: str = ""  # of a CSV file
    flaws: tuple[tuple[int, object], ...] = ()  # by row; they are faults if the table is read


class Source(NamedTuple):
    """The tables found at a path. One that could not be read is absent, and has a fault."""

    path: Path
    name: str
    grids: dict[str, Grid]
    faults: Faults


def text_cell(text: str, indent: float = 0, is_struck: bool = False) -> Cell:
    if len(text) > _LONGEST_CELL:
        return _TOO_LONG
    indent += len(text) - len(text.lstrip())
    return Styled(tidy(text), indent, is_struck) if indent or is_struck else tidy(text)


def cell_text(cell: Cell) -> str:
    """As the cell shows it."""
    if isinstance(cell, float):
        return cell.shown if isinstance(cell, Formatted) else f"{cell:.15g}"
    return "" if isinstance(cell, Unreadable) else str(cell)


def is_own(title: str) -> bool:
    """Whether a column or sheet is marked as the user's own. `#` alone numbers the rows."""
    return title.startswith(OWN_MARK) and title != OWN_MARK


def contents(file: Path) -> bytes:
    with blamed_on(file), suppress(OSError):  # Reading it names that cause.
        if file.stat().st_size > MAX_BYTES:
            raise InputError(f"it is too large: the limit for tables is {MAX_BYTES:,} bytes")
    return read_bytes(file)


def looks_like(title: str, name: str) -> bool:
    """Whether the title may be a misspelling of the name."""
    likeness = SequenceMatcher(None, key(title), key(name))
    return likeness.real_quick_ratio() >= _TYPO_LIKENESS and likeness.ratio() >= _TYPO_LIKENESS


def pick_tables(
    path: Path,
    kind: str,
    titles: Mapping[str, str],
    faults: Faults,
    is_blank: Callable[[str], bool],
) -> dict[str, str]:
    """For each table, its file or sheet. `titles` maps those to their names less any suffix."""
    titles = {label: title for label, title in titles.items() if not is_own(title)}
    others = {
        label: title
        for label, title in titles.items()
        if key(title) not in SCHEMAS and key(title) not in NOT_TABLES
    }
    picked, faults_before = {}, len(faults)
    for name, schema in SCHEMAS.items():
        found = [label for label, title in titles.items() if key(title) == name]
        if len(found) == 1:
            picked[name] = found[0]
        elif found:
            twice = f"{' and '.join(map(repr, found))} are each the {name} table"
            if schema.is_further:
                warn(str(path), f"{twice}, so neither is read; keep one")
            else:
                faults.add(str(path), f"{twice}; keep one")
        else:
            misspelt = [label for label, title in others.items() if looks_like(title, name)]
            related = [label for label, title in others.items() if name in key(title)]
            lack = f"there is no {kind} named {name!r}"
            if close := misspelt or related:
                lack += f"; if {close[0]!r} is that table, rename it"
                del others[close[0]]
            if schema.is_needed or (misspelt and not schema.is_further):
                faults.add(str(path), lack)
            elif close:
                warn(str(path), lack)
    if len(faults) == faults_before and (unread := [o for o in others if not is_blank(o)]):
        subject = ", ".join(map(repr, unread))
        subject = f"the {kind}s {subject} are" if unread[1:] else f"the {kind} {subject} is"
        warn(
            str(path),
            f"{subject} not read; the tables are named {', '.join(SCHEMAS)}, and {OWN_MARK} in "
            "front of a name marks it as your own",
        )
    return picked
