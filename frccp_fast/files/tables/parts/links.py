"""The links between entries: from `after`, from `successors`, and from the table of links."""

import math
import re
from collections.abc import Collection, Iterator, Sequence

from frccp_fast.files.tables.layout.grid import Formatted
from frccp_fast.files.tables.parts.directory import Directory, Typed
from frccp_fast.files.tables.parts.entries import Entry, Tie
from frccp_fast.files.tables.records.table import Record, Table
from frccp_fast.files.tables.spelling import words
from frccp_fast.files.tables.spelling.names import Known, list_items
from frccp_fast.model import limits
from frccp_fast.support import values
from frccp_fast.support.errors import InputError

_LISTED = re.compile(r"[;\n]|, ")


def read_links(
    entries: Sequence[Entry],
    table: Table | None,
    projects: Known | None,
    strays: Collection[str],
) -> None:
    """`strays` name rows whose project is a fault, so a link to one is not a second fault."""
    reader = _Reader(Directory(entries), projects, strays)
    for entry in entries:
        if "after" in entry.record.cells:
            project = reader.project(entry.record, "predecessor_project") or entry.project
            entry.ties = list(reader.ties(entry.record, "after", project, True))
    for entry in entries:
        record = entry.record
        has_details = "after" not in record.cells
        if "successors" in record.cells:
            for tie in reader.ties(record, "successors", entry.project, has_details):
                _add(tie.before, tie._replace(before=entry), tie.before.ties)
        elif has_details and record.number("lag", -math.inf):
            record.warn("lag", "the row has no link, so this lag is not used")
    listed = {entry: list(entry.ties) for entry in entries} if table else {}
    for record in table.records if table else ():
        record.require("predecessor", "successor")
        own = reader.project(record, "project")
        for later, *_ in reader.ties(record, "successor", own, False):
            project = reader.project(record, "predecessor_project") or later.project
            for tie in reader.ties(record, "predecessor", project, True):
                _add(later, tie, listed[later])


def _add(entry: Entry, tie: Tie, listed: list[Tie]) -> None:
    """A link is often listed at both of its ends, and only at one with its type and lag."""
    same = [other for other in listed if other.before is tie.before]
    if same and (tie.is_bare or any(other[:3] == tie[:3] for other in same)):
        return
    if same:
        entry.ties = [other for other in entry.ties if not (other.is_bare and other in same)]
    entry.ties.append(tie)


class _Reader:
    def __init__(self, directory: Directory, projects: Known | None, strays: Collection[str]):
        self._directory, self._projects, self._strays = directory, projects, strays

    def project(self, record: Record, column: str) -> str | None:
        return record.reference(column, self._projects) if column in record.cells else None

    def ties(
        self, record: Record, column: str, project: str | None, has_details: bool
    ) -> Iterator[Tie]:
        """One for each item of a list. `has_details` if the row's type and lag are for these."""
        directory = self._directory
        text = record.text(column) or ""
        if isinstance(cell := record.cells.get(column), Formatted):
            text = text if directory.parse(text, project) else f"{cell:.15g}"
        items = list_items(text, lambda item: directory.parse(item, project) is not None)
        types = _details(record, "link_type", len(items), has_details)
        lags = _details(record, "lag", len(items), has_details)
        for item, its_type, its_lag in zip(items, types, lags, strict=True):
            with record.caught(column):
                if typed := directory.parse(item, project):
                    other = self._entry(record, column, typed.reference, project)
                    yield _tie(record, other, typed, its_type, its_lag)
                elif item not in self._strays and not words.means_none(item):
                    raise directory.unknown(item, project, _noun(column))

    def _entry(self, record: Record, column: str, reference: str, project: str | None) -> Entry:
        entry = self._directory.find(reference, project)
        if (numbered := self._directory.by_id(reference, project)) and entry not in numbered:
            message = f"{reference!r} is read as the name in row {entry.record.row}, not as the ID"
            record.warn(column, f"{message} in row {numbered[0].record.row}")
        return entry


def _noun(column: str) -> str:
    return "successor" if column.startswith("successor") else "predecessor"


def _details(record: Record, column: str, count: int, is_used: bool) -> list[str | float | None]:
    """A type or lag for each link: one for all, or a list as long as theirs."""
    if not is_used or column not in record.cells or (text := record.text(column)) is None:
        return [None] * count
    if isinstance(cell := record.cells[column], float):
        return [cell] * count
    listed = _LISTED.split(text)
    if len(listed) == 1 and count > 1:
        listed = text.split(",")
    if len(listed) not in (1, count):
        record.fault(column, f"it lists {len(listed)} for {count} links; give one, or one for each")
        return [None] * count
    return [item.strip() or None for item in listed] * (count // len(listed))


def _tie(
    record: Record, other: Entry, typed: Typed, kind: str | float | None, lag: str | float | None
) -> Tie:
    """The item's own type and lag, or else those in the columns."""
    if typed[1:] == (None, None) and kind is None and lag is None:
        return Tie(other, is_bare=True)
    column_type, column_lag = None, 0
    if kind is not None and not (column_type := words.link_type(str(kind))):
        record.fault("link_type", f"{kind!r} is no type of link; write FS, SS, FF or SF")
    with record.caught("lag"):
        column_lag = 0 if lag is None else _lag(record, lag)
    own_lag = None if typed.lag is None else _lag(record, typed.lag)
    if typed.type and column_type not in (None, "FS", typed.type):
        raise InputError(f"it says {typed.type}, but the row's type is {column_type}; keep one")
    if own_lag is not None and column_lag not in (0, own_lag):
        raise InputError(f"its lag is {own_lag}, but the row's lag is {column_lag}; keep one")
    return Tie(other, typed.type or column_type or "FS", own_lag or column_lag)


def _lag(record: Record, cell: str | float) -> int:
    if isinstance(cell, str):
        cell = re.sub(r"^[−–-] ?", "-", cell).removeprefix("+").strip()
    periods, has_unit = record.measured("lag", cell)
    if has_unit and (whole := math.ceil(round(periods, 9))) != periods:
        if whole != round(periods, 9):
            message = "this and any other lag that is no whole number of periods is rounded up"
            record.table.scale.warn_once("lag", record.place(), message)
        periods = whole
    return values.whole_number("a lag", periods, -limits.MAX_PERIODS, limits.MAX_PERIODS)
