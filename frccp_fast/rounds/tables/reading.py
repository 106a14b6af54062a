"""Open the tables of a round, and list all their faults in one message."""

from contextlib import suppress

from frccp_fast.files.dates import DateReader
from frccp_fast.files.tables.layout.faults import Faults, TooManyFaults, warn
from frccp_fast.files.tables.layout.grid import Grid, Source, cell_text
from frccp_fast.files.tables.layout.header import find_header, is_table
from frccp_fast.files.tables.layout.schema import ORDERS, PROGRESS, Schema
from frccp_fast.files.tables.lone import TableLike, lone_source
from frccp_fast.files.tables.records.opening import open_table
from frccp_fast.files.tables.records.scale import Scale
from frccp_fast.files.tables.records.table import Table
from frccp_fast.files.tables.spelling.periods import code_kind
from frccp_fast.model.graph import Key
from frccp_fast.replanning.ledger import Order
from frccp_fast.rounds.progress import Reported
from frccp_fast.rounds.standing import Standing
from frccp_fast.rounds.tables.orders import read_orders
from frccp_fast.rounds.tables.progress import read_progress

_DATE_COLUMNS = ("period", "finished_in", "as_of")


def read_tables(
    standing: Standing, progress: TableLike | None, orders: TableLike | None
) -> tuple[dict[Key, Reported], list[Order] | None]:
    """The orders are None if there is no table of them."""
    faults = Faults()
    reports, placed, source = {}, None, None
    with suppress(TooManyFaults):
        if progress is not None:
            source = lone_source(progress, PROGRESS, ORDERS if orders is None else None, faults)
            if table := _opened(source, PROGRESS, standing):
                grid = source.grids[PROGRESS.name]
                titles = grid.rows[find_header(grid.rows, PROGRESS).row]
                title = cell_text(titles.get(table.columns.get("done", 0), ""))
                reports = read_progress(table, title, standing)
        if orders is not None:
            source = lone_source(orders, ORDERS, None, faults)
        elif source and (beside := source.grids.get(ORDERS.name)) and _is_foreign(beside):
            warn(beside.place, f"it is not read, as it lacks {', '.join(ORDERS.required)}")
            source = None
        if source and (table := _opened(source, ORDERS, standing)):
            placed = read_orders(table, standing)
    if faults:
        raise faults.error()
    return reports, placed


def _is_foreign(grid: Grid) -> bool:
    """A sheet named orders may well list customers' orders."""
    return len(find_header(grid.rows, ORDERS).columns) < len(ORDERS.required) - 1


def _opened(source: Source, schema: Schema, standing: Standing) -> Table | None:
    calendar, grid = standing.whole.calendar, source.grids.get(schema.name)
    scale = Scale()
    if calendar:
        scale = Scale(workdays=calendar.workdays, unit=calendar.unit, calendar=calendar)
        # 2705 is a week and 46433 a day, unless the horizon is that long.
        scale.reads_codes = not any(map(code_kind, map(float, range(standing.whole.periods + 1))))
    table = open_table(source, schema, scale)
    if not (table and grid and is_table(find_header(grid.rows, schema), schema)):
        return None
    if not table.records and schema is PROGRESS:
        warn(table.place, "it has a header but no rows, so all is taken to have gone as planned")
    for column in _DATE_COLUMNS:
        table.dates[column] = DateReader([cell_text(cell) for _, cell in table.cells(column)])
    return table
