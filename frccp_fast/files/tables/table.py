"""A table's rows as records, whose cells are read by column name. A bad cell becomes a fault."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from frccp_fast.files.tables.faults import Faults, column_letters, located, warn
from frccp_fast.files.tables.grid import Cell, Grid, Source, Unreadable
from frccp_fast.files.tables.header import Header, check_header, find_header
from frccp_fast.files.tables.names import SPREADSHEET_ERROR, TOTALS, Known, read_name
from frccp_fast.files.tables.numbers import UNITS, NumberReader
from frccp_fast.files.tables.schema import COST_COLUMNS, WORK_COLUMNS, Schema
from frccp_fast.model import limits
from frccp_fast.model.parts import HOUR_KINDS
from frccp_fast.support import values
from frccp_fast.support.errors import InputError

_UNIT_OF = {
    **dict.fromkeys((*WORK_COLUMNS, *HOUR_KINDS), UNITS["hours"]),
    **dict.fromkeys(COST_COLUMNS, UNITS["price"]),
}
_NUMBER_COLUMNS = {*_UNIT_OF, "min_duration", "release", "deadline", "period"}


class Table:
    def __init__(self, grid: Grid, header: Header, faults: Faults) -> None:
        self.place = grid.place
        self.faults = faults
        self.columns = {name: places[0] for name, places in header.columns.items()}
        titles = grid.rows[header.row]
        below = {n: cells for n, cells in grid.rows.items() if n > header.row and cells != titles}
        self.records = [
            Record(self, number, named)
            for number, cells in below.items()
            if (named := {name: cells[p] for name, p in self.columns.items() if p in cells})
        ]
        self.numbers = NumberReader(self._number_texts(), grid.separator)
        for place in sorted({place for cells in below.values() for place in cells} - set(titles)):
            if place > min(titles):  # Columns in front hold row numbers or a margin.
                warn(
                    located(self.place, 0, column_letters(place)),
                    "it has no title, and is not read",
                )

    def _number_texts(self) -> Iterator[str]:
        for record in self.records:
            for column, cell in record.cells.items():
                if column in _NUMBER_COLUMNS and isinstance(cell, str):
                    yield _without_unit(column, cell)


class Record(NamedTuple):
    """One row. Its readers return None for a cell that is empty or has a fault."""

    table: Table
    row: int
    cells: Mapping[str, Cell]

    def fault(self, column: str, cause: object) -> None:
        self.table.faults.add(self.table.place, cause, self.row, self._label(column))

    @contextmanager
    def caught(self, column: str) -> Iterator[None]:
        """Note an input error raised inside, and go on after the block."""
        try:
            yield
        except InputError as error:
            self.fault(column, error)

    def require(self, *columns: str) -> None:
        for column in columns:
            if column not in self.cells and column in self.table.columns:
                self.fault(column, "the cell is empty; fill it in")

    def text(self, column: str) -> str | None:
        cell = self._value(column)
        return f"{cell:.15g}" if isinstance(cell, float) else cell

    def name(self, column: str) -> str | None:
        if (text := self.text(column)) is not None:
            with self.caught(column):
                return values.name("the name", read_name(text))
        return None

    def reference(self, column: str, known: Known | None) -> str | None:
        """One of the known names. Without them, as when their table is broken, any name."""
        self.require(column)
        if known is None:
            return self.name(column)
        if (text := self.text(column)) is not None:
            with self.caught(column):
                return known.find(text)
        return None

    def number(self, column: str, low: float = 0, high: float = limits.MAX_AMOUNT) -> float | None:
        if (cell := self._value(column)) is not None:
            try:
                if isinstance(cell, str):
                    cell = self.table.numbers.read(_without_unit(column, cell))
                return values.number("it", cell, low, high)
            except InputError as error:
                self.fault(column, error)
        return None

    def period(self, column: str) -> int | None:
        if (number := self.number(column, 1, limits.MAX_PERIODS)) is not None:
            with self.caught(column):
                return values.whole_number("it", number)
        return None

    def check_not_totals(self, column: str) -> None:
        """For a row that no task refers to."""
        if TOTALS.fullmatch(text := str(self.cells[column])):
            cause = f'this looks like a row of totals; delete it, or write "{text}" in quotes'
            self.fault(column, cause)

    def _value(self, column: str) -> str | float | None:
        cell = self.cells.get(column)
        if isinstance(cell, str) and SPREADSHEET_ERROR.fullmatch(cell):
            cell = Unreadable(f"it shows the error {cell}; mend its formula")
        if isinstance(cell, Unreadable):
            self.fault(column, cell.cause)
            return None
        return cell

    def _label(self, column: str) -> str:
        place = self.table.columns.get(column)
        return f"{column_letters(place)} ({column})" if place else column


def open_table(source: Source, schema: Schema) -> Table | None:
    """The table, unless it is absent or has no header."""
    grid = source.grids.get(schema.name)
    if grid is None:
        return None
    if not (grid.rows or schema.is_needed):
        warn(grid.place, "it is empty, and is not read")
        return None
    header = find_header(grid.rows, schema)
    if len(header.columns) < min(2, len(schema.required) or 1):
        lack = "no header row was found" if grid.rows else "it is empty"
        columns = ", ".join(schema.required or schema.optional)
        source.faults.add(grid.place, f"{lack}; it needs a row that names the columns: {columns}")
        return None
    check_header(grid, header, schema, source.faults)
    return Table(grid, header, source.faults)


def by_name(records: list[Record], column: str) -> dict[str, Record]:
    """Each name's first record. A row without a name of its own is a fault."""
    named: dict[str, Record] = {}
    for record in records:
        record.require(column)
        name = record.name(column)
        if name is not None and (first := named.setdefault(name, record)) is not record:
            record.fault(column, f"{name!r} is also in row {first.row}; rename or remove one")
    return named


def _without_unit(column: str, text: str) -> str:
    unit = _UNIT_OF.get(column)
    return (unit and unit.sub("", text)) or text
