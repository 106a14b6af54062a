"""Find a table's header row, and give its columns their meanings."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from functools import cache
from itertools import islice
from typing import NamedTuple

from frccp_fast.files.tables.layout.faults import Faults, column_letters, located, warn
from frccp_fast.files.tables.layout.grid import Cell, Grid, Rows, is_own, looks_like
from frccp_fast.files.tables.layout.schema import (
    CAPACITY_HOURS,
    MEASURES,
    MILESTONES,
    OWN_MARK,
    PERIOD_COLUMNS,
    TASKS,
    WORK_COLUMNS,
    WORK_HINT,
    WORK_LAYOUTS,
    Schema,
)
from frccp_fast.files.tables.layout.titles import RELATED_WORDS, first_synonyms, guesses, synonyms
from frccp_fast.files.tables.spelling.names import key
from frccp_fast.files.tables.spelling.units import PERCENT, Unit, read_unit
from frccp_fast.model.calendar import UNITS

ROWS_SEARCHED = 100
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]\W*$")
_WORD_BREAK = re.compile(r"(?<=\w)(?:[\s_,:-]+|(?=/))")
_NO_UNIT_ALONE = ("min", "m", "y", "staff", "person", "%")  # at the end of a title
_LONGEST_TITLE = 80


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


def is_table(header: Header, schema: Schema) -> bool:
    """Whether a sheet with the name of a further table is one. Milestones need a link or date."""
    says_more = schema is not MILESTONES or len(header.columns) > len(schema.required)
    return says_more and all(name in header.columns for name in schema.required)


def check_header(grid: Grid, header: Header, schema: Schema, faults: Faults) -> None:
    """Note columns that are doubled, missing or misspelt, and warn of guesses."""
    titles = titles_of(grid.rows[header.row])
    for name, places in header.columns.items():
        if len(places) > 1:
            letters = " and ".join(map(column_letters, places))
            faults.add(grid.place, f"columns {letters} are each {name!r}; keep one", header.row)
        elif set(map(key, guesses(schema.name, name))) & set(_keys(title := titles[places[0]])):
            where = located(grid.place, header.row, column_letters(places[0]))
            warn(where, f"{title!r} is read as {name!r}; give it that title, or another")
    used = {place for places in header.columns.values() for place in places}
    extra = {p: title for p, title in titles.items() if p not in used and not is_own(title)}
    misspelt = set()
    absent = [name for name in _absent(header.columns, schema) if name not in schema.further]
    for place, title in extra.items():
        if meant := [name for name in absent if looks_like(_BRACKETED.sub("", title), name)]:
            misspelt.update(meant)
            cause = (
                f"unknown column {title!r}; did you mean {' or '.join(map(repr, meant))}? "
                f"If it is a column of your own, put {OWN_MARK} in front of its title"
            )
            faults.add(grid.place, cause, header.row, column_letters(place))
    others = ", ".join(map(repr, islice(extra.values(), 8)))
    renaming = f", or give that title to the one of {others} that holds it" if extra else ""
    for name in schema.required:
        if name not in header.columns and name not in misspelt:
            faults.add(grid.place, f"the column {name!r} is missing; add it{renaming}", header.row)
    lacks_work = schema.name == TASKS.name and not has_work_columns(header.columns)
    if lacks_work and misspelt.isdisjoint(WORK_COLUMNS):
        faults.add(grid.place, f"a column for work is missing; {WORK_HINT}", header.row)


def likely_meaning(title: str, columns: Collection[str], schema: Schema) -> str | None:
    """The absent column that a title which is not read may stand for."""
    for name in _absent(columns, schema):
        is_related = any(word in key(title) for word in RELATED_WORDS.get(name, ()))
        if is_related or (looks_like(title, name) and key(title) != key(name)):
            return name
    return None


def is_in_version_1(title: str, column: str, schema: Schema) -> bool:
    """Whether version 1 of the tables already took this title for this column."""
    known = {key(name) for name in (column, *first_synonyms(column))}
    forms = {key(title), key(_BRACKETED.sub("", title))}
    return column not in schema.further and not known.isdisjoint(forms)


def has_work_columns(columns: Collection[str]) -> bool:
    """Whether the work columns make up whole layouts, one or several."""
    whole = {name for names in WORK_LAYOUTS if all(n in columns for n in names) for name in names}
    return bool(whole) and all(name in whole for name in columns if name in WORK_COLUMNS)


def titles_of(cells: Mapping[int, Cell]) -> dict[int, str]:
    return {place: cell for place, cell in cells.items() if isinstance(cell, str)}


def title_unit(title: str, column: str, schema: Schema) -> Unit | str:
    """The unit that a column's title names, or the text in its brackets that is not known."""
    names = {key(name) for name in (column, *synonyms(schema.name, column))}
    if column not in MEASURES and column not in PERIOD_COLUMNS:
        return Unit()
    if "%" in title:
        return Unit(PERCENT)
    if key(title) in names:
        return (read_unit(title) if column == "period" else None) or Unit()
    if (bracketed := _BRACKETED.search(title)) and not read_unit(bracketed[1]):
        return bracketed[1]
    names.update(map(key, guesses(schema.name, column)))
    texts = [bracketed[1]] if bracketed else []
    name, tail = next((way for way in _without_units(title) if key(way[0]) in names), (title, ""))
    texts += [tail, name]
    if MEASURES.get(column) == CAPACITY_HOURS:  # `regular (week)` is no number of weeks.
        texts = [f"per {text}" if text.casefold() in UNITS else text for text in texts]
    units = [read_unit(text) or Unit() for text in texts]
    of, per = (next(filter(None, parts), None) for parts in list(zip(*units, strict=True))[:2])
    return Unit(of, per, max(unit.factor for unit in units))


def _without_units(title: str) -> list[tuple[str, str]]:
    """Each way to part it into a name and a unit: `work (days)`, `work in days`, `work_days`."""
    ways = []
    if bracketed := _BRACKETED.search(title):
        title = title[: bracketed.start()]
        ways.append((title, bracketed[1]))
    for gap in _WORD_BREAK.finditer(title):
        tail = title[gap.end() :].strip(" :")
        if tail and tail.casefold() not in _NO_UNIT_ALONE and read_unit(tail):
            ways.append((title[: gap.start()], tail))
    return ways


def _keys(title: str) -> list[str]:
    """That of the whole title, then those less a unit."""
    if len(title) > _LONGEST_TITLE or is_own(title):
        return [""]
    return [key(title), *(key(name) for name, _ in _without_units(title))]


@cache
def _claims(schema: Schema) -> dict[tuple[bool, str], list[tuple[int, str]]]:
    """For a title's key, whole or less its unit: the columns that it may be, each with a rank."""
    own = [(key(name), name) for name in schema.columns]
    same, guessed = (
        [(key(title), name) for name in schema.columns for title in listed(schema.name, name)]
        for listed in (synonyms, guesses)
    )
    rounds = (True, own), (True, same), (False, own), (False, same), (True, guessed)
    ranked = [(whole, *claim) for whole, claims in (*rounds, (False, guessed)) for claim in claims]
    claims = defaultdict(list)
    for rank, (is_whole, title, name) in enumerate(ranked):
        claims[is_whole, title].append((rank, name))
    return dict(claims)


def _match(cells: Mapping[int, Cell], schema: Schema) -> dict[str, list[int]]:
    claims, places = _claims(schema), defaultdict(list)
    for place, title in titles_of(cells).items():
        whole, *bare = _keys(title)
        for form in {(True, whole), *((False, each) for each in bare)}:
            for claim in claims.get(form, ()):
                places[claim].append(place)
    columns: dict[str, list[int]] = {}
    taken: set[int] = set()
    for (_, name), claimed in sorted(places.items()):
        free = [place for place in claimed if place not in taken]
        if free and name not in columns:
            columns[name] = free[:1] if name in schema.further else free
            taken.update(columns[name])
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
