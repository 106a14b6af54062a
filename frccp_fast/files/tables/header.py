"""Find a table's header row, and give its columns their meanings."""

import re
from collections.abc import Collection, Mapping
from itertools import islice
from typing import NamedTuple

from frccp_fast.files.tables.faults import Faults, column_letters, located, warn
from frccp_fast.files.tables.grid import Cell, Grid, Rows, looks_like
from frccp_fast.files.tables.schema import (
    RELATED_WORDS,
    SYNONYMS,
    TASKS,
    WORK_COLUMNS,
    WORK_HINT,
    WORK_LAYOUTS,
    Schema,
    key,
)

ROWS_SEARCHED = 100
_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]\W*$")


class Header(NamedTuple):
    row: int
    columns: dict[str, list[int]]  # where each known column is; twice is a fault


def find_header(rows: Rows, schema: Schema) -> Header:
    """The first of the top rows that names the most columns."""
    candidates = (
        Header(number, _match(cells, schema))
        for number, cells in islice(rows.items(), ROWS_SEARCHED)
    )
    return max(candidates, key=lambda header: len(header.columns), default=Header(0, {}))


def check_header(grid: Grid, header: Header, schema: Schema, faults: Faults) -> None:
    """Note columns that are doubled, missing or misspelt, and warn of doubtful ones."""
    for name, places in header.columns.items():
        if len(places) > 1:
            letters = " and ".join(map(column_letters, places))
            faults.add(grid.place, f"columns {letters} are each {name!r}; keep one", header.row)
    used = {place for places in header.columns.values() for place in places}
    extra = {p: title for p, title in _titles(grid.rows[header.row]).items() if p not in used}
    misspelt = set()
    absent = _absent(header.columns, schema)
    for place, title in extra.items():
        bare, letters = _UNIT.sub("", title), column_letters(place)
        if meant := [name for name in absent if looks_like(bare, name)]:
            misspelt.update(meant)
            cause = (
                f"unknown column {title!r}; did you mean {' or '.join(map(repr, meant))}? "
                "If it is a column of your own, give it a title that is less alike"
            )
            faults.add(grid.place, cause, header.row, letters)
        elif meant := [n for n in absent if any(w in key(title) for w in RELATED_WORDS.get(n, ()))]:
            cause = f"{title!r} is not read; if it means {meant[0]!r}, give it that title"
            warn(located(grid.place, header.row, letters), cause)
    for name in schema.required:
        if name not in header.columns and name not in misspelt:
            faults.add(grid.place, f"the column {name!r} is missing; add it", header.row)
    lacks_work = schema is TASKS and not has_work_columns(header.columns)
    if lacks_work and misspelt.isdisjoint(WORK_COLUMNS):
        faults.add(grid.place, f"a column for work is missing; {WORK_HINT}", header.row)


def has_work_columns(columns: Collection[str]) -> bool:
    """Whether the work columns make up whole layouts, one or several."""
    whole = {name for names in WORK_LAYOUTS if all(n in columns for n in names) for name in names}
    return bool(whole) and all(name in whole for name in columns if name in WORK_COLUMNS)


def _titles(cells: Mapping[int, Cell]) -> dict[int, str]:
    return {place: cell for place, cell in cells.items() if isinstance(cell, str)}


def _match(cells: Mapping[int, Cell], schema: Schema) -> dict[str, list[int]]:
    """A column's own name goes before a synonym, and a whole title before one less its unit."""
    own = {key(name): name for name in schema.columns}
    synonyms = {key(s): name for name in reversed(schema.columns) for s in SYNONYMS.get(name, ())}
    titles = _titles(cells)
    whole = {place: key(title) for place, title in titles.items()}
    bare = {place: key(_UNIT.sub("", title)) for place, title in titles.items()}
    columns: dict[str, list[int]] = {}
    for keys, names in ((whole, own), (whole, synonyms), (bare, own), (bare, synonyms)):
        settled = set(columns)
        taken = {place for places in columns.values() for place in places}
        for place, title in keys.items():
            if title in names and names[title] not in settled and place not in taken:
                columns.setdefault(names[title], []).append(place)
    return columns


def _absent(columns: Collection[str], schema: Schema) -> list[str]:
    """The columns that could still be added. Beside four points, `worker` is no typing error."""
    work = {name for name in columns if name in WORK_COLUMNS}
    addable = {name for names in WORK_LAYOUTS if work.issubset(names) for name in names}
    if work and has_work_columns(work):
        addable.discard("work")
    return [
        name
        for name in schema.columns
        if name not in columns and (name in addable or name not in WORK_COLUMNS)
    ]
