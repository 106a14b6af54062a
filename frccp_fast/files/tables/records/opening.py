"""From a grid to a table: which columns are read, and a warning for all the others."""

import re
from collections.abc import Callable
from itertools import takewhile

from frccp_fast.files.tables.layout.faults import column_letters, located, warn
from frccp_fast.files.tables.layout.grid import Grid, Rows, Source, cell_text, is_own
from frccp_fast.files.tables.layout.header import (
    Header,
    check_header,
    find_header,
    is_table,
    likely_meaning,
    title_unit,
    titles_of,
)
from frccp_fast.files.tables.layout.schema import HOLIDAYS, MEASURES, OWN_MARK, TASKS, Schema
from frccp_fast.files.tables.records.scale import Scale
from frccp_fast.files.tables.records.table import Table
from frccp_fast.files.tables.spelling import periods, words
from frccp_fast.files.tables.spelling.units import read_unit

_IN_DAYS = re.compile(
    r"\b(?:in |(?:man|person)[ -]?)(?:days|weeks|months|minutes)\b", re.IGNORECASE
)
_MIN = re.compile(r"[(\[]min\.?[)\]]", re.IGNORECASE)

# Such a title is often that of a user's own column. It is ours if any of its cells fits.
_FITS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(
        ("milestone", "summary", "active", "inactive"), lambda text: words.truth(text) is not None
    ),
    **dict.fromkeys(("outline_level", "level"), lambda text: text[0].isdecimal()),
    "link_type": lambda text: words.link_type(text.replace(",", ";").partition(";")[0]),
    "kind": words.row_kind,
    "status": words.means_called_off,
}


def open_table(source: Source, schema: Schema, scale: Scale) -> Table | None:
    """The table, unless it is absent or has no header."""
    grid = source.grids.get(schema.name)
    if grid is None:
        return None
    for row, cause in grid.flaws:
        source.faults.add(grid.place, cause, row)
    if grid.flaws and not grid.rows:
        return None
    if not (grid.rows or schema.is_needed):
        warn(grid.place, "it is empty, and is not read")
        return None
    header = find_header(grid.rows, schema)
    needed = ", ".join(schema.required or schema.usual)
    if schema.is_further and not is_table(header, schema):
        needed = needed.replace("task, project", "milestone, project, and after or a date")
        warn(grid.place, f"it is not read, as no row names the columns: {needed}")
        return None
    if len(header.columns) < min(2, len(schema.required) or 1):
        lack = "no header row was found" if grid.rows else "it is empty"
        source.faults.add(grid.place, f"{lack}; it needs a row that names the columns: {needed}")
        return None
    faults_before = len(source.faults)
    check_header(grid, header, schema, source.faults)
    top = grid.rows[header.row]
    rows = {n: cells for n, cells in grid.rows.items() if n > header.row and cells != top}
    titles = _with_units_below(titles_of(top), rows, header, schema)
    table = Table(grid._replace(rows=rows), _fitting(header, rows, schema), source.faults, scale)
    table.is_further = schema.is_further
    if schema is HOLIDAYS and table.records and not _names_a_period(table):
        warn(grid.place, "it is not read, as it holds no periods or dates like 2027-02-01")
        return None
    _check_rows_above(grid, header.row)
    _read_units(table, header.row, titles, schema)
    if len(source.faults) == faults_before:
        _name_the_unread(table, grid, header.row, rows, schema)
    return table


def _names_a_period(table: Table) -> bool:
    points = (point for _, cell in table.cells("period") for point in periods.points(cell))
    return any(not isinstance(point, str) or periods.is_point(point) for point in points)


def _check_rows_above(grid: Grid, header_row: int) -> None:
    for number, cells in takewhile(lambda row: row[0] < header_row, grid.rows.items()):
        if found := _IN_DAYS.search(" ".join(map(cell_text, cells.values()))):
            message = f"{found[0]!r} above the header is not read; put a unit in a column's title"
            warn(located(grid.place, number), f"{message}, as in: work (days)")


def _with_units_below(
    titles: dict[int, str], rows: Rows, header: Header, schema: Schema
) -> dict[int, str]:
    """Move a first row that holds nothing but units, under measures, into the titles."""
    number, cells = next(iter(rows.items()), (0, {}))
    read = {places[0]: name for name, places in header.columns.items() if places[0] in cells}
    units = {place: cell_text(cells[place]).strip("()[]") for place in read}
    names_a_row = any(
        name in schema.required[:2] and name not in MEASURES for name in read.values()
    )
    is_numeric = any(re.search(r"\d", text) and not read_unit(text) for text in units.values())
    if names_a_row or is_numeric or not schema.required or not any(map(read_unit, units.values())):
        return titles
    del rows[number]
    return titles | {place: f"{titles[place]} ({unit})" for place, unit in units.items()}


def _fitting(header: Header, rows: Rows, schema: Schema) -> dict[str, int]:
    columns = {name: places[0] for name, places in header.columns.items()}

    def fits(name: str, place: int) -> bool:
        texts = (cell_text(cells[place]) for cells in rows.values() if place in cells)
        return any(map(_FITS[name], filter(None, texts)))

    if schema.name == TASKS.name:
        if "link_type" in columns and fits("kind", columns["link_type"]):  # titled `type`
            columns.setdefault("kind", columns.pop("link_type"))
        if columns.keys().isdisjoint(("lateness_price", "milestone", "kind")):
            columns.pop("due", None)
    return {name: p for name, p in columns.items() if name not in _FITS or fits(name, p)}


def _read_units(table: Table, row: int, titles: dict[int, str], schema: Schema) -> None:
    for name, place in table.columns.items():
        unit = title_unit(titles[place], name, schema)
        if isinstance(unit, str):
            message = f"{unit!r} is no unit that is known, so the values are read as they stand"
            warn(located(table.place, row, column_letters(place)), message)
        elif name == "work_min" and _only_one_says_min(place, titles):
            message = "'min' is read as minimum, and the work as hours; for minutes, spell that out"
            # Beside "Work (max)", "Work (min)" leaves no doubt.
            if "work_max" not in table.columns or titles[place].lower().count("min") > 1:
                warn(located(table.place, row, column_letters(place)), message)
        else:
            table.units[name] = unit


def _only_one_says_min(place: int, titles: dict[int, str]) -> bool:
    return [p for p, title in titles.items() if _MIN.search(title)] == [place]


def _name_the_unread(table: Table, grid: Grid, row: int, rows: Rows, schema: Schema) -> None:
    titles = {place: cell_text(cell) for place, cell in grid.rows[row].items()}
    filled = {place for cells in rows.values() for place in cells}
    unread = []
    for place in sorted(filled.difference(table.columns.values())):
        title, letters = titles.get(place), column_letters(place)
        if title is None:
            is_margin = place < min(titles) and all(
                cell_text(cells.get(place, "0")).isdecimal() for cells in rows.values()
            )
            if not is_margin:  # of row numbers
                warn(located(table.place, 0, letters), "it has no title, and is not read")
        elif is_own(title):
            continue
        elif meant := likely_meaning(title, table.columns, schema):
            message = f"{title!r} is not read; if it means {meant!r}, give it that title"
            warn(located(table.place, row, letters), message)
        else:
            unread.append(f"{title[:60]!r} ({letters})")
    if unread:
        subject = f"the columns {', '.join(unread)} are" if unread[1:] else f"column {unread[0]} is"
        warn(
            table.place, f"{subject} not read; {OWN_MARK} in front of a title marks it as your own"
        )
