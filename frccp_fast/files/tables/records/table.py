"""A table's rows as records, whose cells are read by column name. A bad cell becomes a fault."""

import datetime as dt
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from frccp_fast.files.dates import DateReader, iso_text
from frccp_fast.files.tables.layout import schema
from frccp_fast.files.tables.layout.faults import Faults, column_letters, located, warn
from frccp_fast.files.tables.layout.grid import Cell, Formatted, Grid, Unreadable, cell_text
from frccp_fast.files.tables.records.scale import Scale
from frccp_fast.files.tables.spelling import periods, words
from frccp_fast.files.tables.spelling.names import SPREADSHEET_ERROR, Known, read_name
from frccp_fast.files.tables.spelling.numbers import NumberReader
from frccp_fast.files.tables.spelling.units import Unit, clock_hours, split_unit
from frccp_fast.model import limits
from frccp_fast.model.calendar import Span
from frccp_fast.support import values
from frccp_fast.support.errors import InputError

_NO_UNIT = Unit()


class Table:
    """The rows below the header, by the columns that are read."""

    def __init__(
        self, grid: Grid, columns: dict[str, int], faults: Faults, scale: Scale | None = None
    ) -> None:
        self.place = grid.place
        self.is_further = False
        self.columns = columns
        self.faults = faults
        self.scale = scale or Scale()
        self.units: dict[str, Unit] = {}  # those that the titles name
        self.records = [
            Record(self, number, named)
            for number, cells in grid.rows.items()
            if (named := {name: cells[p] for name, p in columns.items() if p in cells})
        ]
        self.numbers = NumberReader(self._number_texts(), grid.separator)
        self.dates: dict[str, DateReader] = {}

    def cells(self, column: str) -> Iterator[tuple["Record", periods.Point]]:
        """The readable ones that are filled."""
        for record in self.records if column in self.columns else ():
            if not isinstance(cell := record.cells.get(column), Unreadable | None):
                yield record, cell

    def drop(self, column: str) -> None:
        del self.columns[column]
        cells = ({c: v for c, v in record.cells.items() if c != column} for record in self.records)
        self.records = [r._replace(cells=c) for r, c in zip(self.records, cells, strict=True) if c]

    def _number_texts(self) -> Iterator[str]:
        for column in schema.MEASURES:
            yield from (split_unit(c)[0] for _, c in self.cells(column) if isinstance(c, str))


class Record(NamedTuple):
    """One row. Its readers return None for a cell that is empty or has a fault."""

    table: Table
    row: int
    cells: Mapping[str, Cell]

    def fault(self, column: str, cause: object) -> None:
        self.table.faults.add(self.table.place, cause, self.row, self._label(column))

    def place(self, column: str = "") -> str:
        return located(self.table.place, self.row, self._label(column))

    def warn(self, column: str, message: str) -> None:
        warn(self.place(column), message)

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

    def value(self, column: str) -> periods.Point | None:
        cell = self.cells.get(column)
        if isinstance(cell, str) and SPREADSHEET_ERROR.fullmatch(cell):
            cell = Unreadable(f"it shows the error {cell}; mend its formula")
        if isinstance(cell, Unreadable):
            self.fault(column, cell.cause)
            return None
        return cell

    def shown(self, column: str) -> str:
        """The cell as text, whatever it holds, and without a fault."""
        return cell_text(self.cells.get(column, ""))

    def text(self, column: str) -> str | None:
        cell = self.value(column)
        if isinstance(cell, dt.date):
            self.fault(column, f"it holds a date, {cell}; format it as text, and type it again")
            return None
        return None if cell is None else cell_text(cell)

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

    def flag(self, column: str) -> bool | None:
        if (text := self.text(column)) is None:
            return None
        if (answer := words.truth(text)) is None:
            self.fault(column, f"{text[:40]!r} is neither yes nor no")
        return answer

    def number(self, column: str, low: float = 0, high: float = limits.MAX_AMOUNT) -> float | None:
        """In the column's own unit."""
        if (cell := self.value(column)) is not None:
            try:
                return values.number("it", self.measured(column, cell)[0], low, high)
            except InputError as error:
                self.fault(column, error)
        return None

    def measured(self, column: str, cell: periods.Point) -> tuple[float, bool]:
        """The amount in the column's own unit, and whether it was given with a unit."""
        table, unit = self.table, None
        if isinstance(cell, dt.date):
            raise InputError(f"it holds a date, {cell}; format it as a number, and type it again")
        if isinstance(cell, Formatted):
            unit = cell.unit
        elif isinstance(cell, str) and column not in schema.MEASURES:
            cell = table.numbers.read(cell)
        elif isinstance(cell, str) and (hours := clock_hours(cell)) is not None:
            cell, unit = hours, Unit("hour")
        elif isinstance(cell, str):
            if column == "work_min" and cell.casefold().rstrip(".").endswith("min"):
                raise InputError(f"{cell[:40]!r} may be a minimum or minutes; give hours alone")
            text, unit = split_unit(cell)
            cell = table.numbers.read(text)
        titled = table.units.get(column, _NO_UNIT)
        unit = unit._replace(per=unit.per or titled.per) if unit else titled
        if unit == _NO_UNIT or column not in schema.MEASURES:
            return float(cell), False
        return table.scale.convert(float(cell), unit, schema.MEASURES[column], table.place), True

    def period(self, column: str) -> int | None:
        """A release before the calendar's start is period 1."""
        if (cell := self.value(column)) is None:
            return None
        is_last = column in schema.LAST_PERIOD_COLUMNS
        period = self.period_at(column, cell, is_last)
        if period is not None and period < 1 and is_last and self.table.scale.calendar:
            start = self.table.scale.calendar.start
            self.fault(column, f"{cell_text(cell)} lies before the first period, from {start}")
            return None
        return None if period is None else max(period, 1)

    def period_at(self, column: str, point: periods.Point, is_last: bool) -> int | None:
        """For a date before the calendar's start, 0 or less."""
        calendar = self.table.scale.calendar
        try:
            if span := self.span(column, point):
                if calendar is None:
                    return None  # The lack of a start is one fault for all dates.
                period = calendar.period_of(iso_text(span), end=is_last)
                return values.whole_number("its period", period, -1e9, limits.MAX_PERIODS)
            if isinstance(point, str) and (found := periods.NUMBERED.fullmatch(point)):
                if calendar and (found[1] or "").lower() not in ("p", "period"):
                    raise InputError(f"{point!r} has no year; write it like {calendar.label(1)}")
                point = found[2]
            if isinstance(point, str) and not any(map(str.isdigit, point[:40])):
                raise InputError(f"{point[:40]!r} is neither the number of a period nor a date")
            number = self.measured(column, point)[0]
            return values.whole_number("it", number, 1, limits.MAX_PERIODS)
        except InputError as error:
            hint = "; write dates like 2027-02-01 or 2027-W05" * (" number" in str(error)[-40:])
            self.fault(column, f"{error}{hint}")
        return None

    def span(self, column: str, point: periods.Point) -> Span | None:
        scale, dates = self.table.scale, self.table.dates.get(column) or DateReader()
        return periods.span_of(point, dates, scale.reads_codes, scale.unit)

    def _label(self, column: str) -> str:
        place = self.table.columns.get(column)
        return f"{column_letters(place)} ({column})" if place else column


def by_name(records: list[Record], column: str) -> dict[str, Record]:
    """Each name's first record. A row without a name of its own is a fault."""
    named: dict[str, Record] = {}
    for record in records:
        record.require(column)
        name = record.name(column)
        if name is not None and (first := named.setdefault(name, record)) is not record:
            record.fault(column, f"{name!r} is also in row {first.row}; rename or remove one")
    return named
