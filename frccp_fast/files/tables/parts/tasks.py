"""One task or milestone, from its row."""

from itertools import pairwise

from frccp_fast.files.tables.layout.grid import Styled
from frccp_fast.files.tables.layout.header import has_work_columns
from frccp_fast.files.tables.layout.schema import WORK_COLUMNS, WORK_HINT, WORK_LAYOUTS
from frccp_fast.files.tables.parts.entries import MILESTONE, SUMMARY, Entry
from frccp_fast.files.tables.parts.shares import read_shares
from frccp_fast.files.tables.records.table import Record
from frccp_fast.files.tables.spelling import words
from frccp_fast.files.tables.spelling.names import Known
from frccp_fast.model import limits
from frccp_fast.model.links import Link
from frccp_fast.model.parts import Milestone, Task
from frccp_fast.support import values


def read_entry(project: str, name: str, record: Record, is_milestone: bool) -> Entry:
    """A cell with a fault counts as empty, so that the rest can still be checked."""
    entry = Entry(project, name, record, work=_work(record), is_active=is_active(record, "task"))
    entry.release, entry.deadline = record.period("release"), record.period("deadline")
    duration = _duration(record)
    stated = words.row_kind(record.shown("kind")) if "kind" in record.cells else None
    if record.flag("summary") or stated == SUMMARY:
        entry.kind = SUMMARY
    elif is_milestone or record.flag("milestone") or stated == MILESTONE or duration == 0:
        if not entry.hours and (duration or 0) <= 1:
            entry.kind = MILESTONE
        elif duration == 0:
            record.fault("min_duration", "it must be at least 1; a milestone has 0, and no work")
        else:
            record.warn("", f"{name!r} takes work or time, so it is a task and no milestone")
    entry.min_duration = duration or 1
    entry.due, entry.lateness_price = read_lateness(record)
    return entry


def read_lateness(record: Record) -> tuple[int | None, float]:
    due, price = record.period("due"), record.number("lateness_price")
    if "due" in record.cells and "lateness_price" not in record.cells:
        record.table.scale.warn_once(
            (record.table.place, "due"),
            record.place("due"),
            "a due date without a lateness_price may be missed at no cost; "
            "give it a price, or make it the deadline",
        )
    if price and "due" not in record.cells:
        record.warn("lateness_price", "there is no due date, so this price is not used")
    return due, (price or 0) if due else 0


def is_active(record: Record, name_column: str) -> bool:
    if record.flag("active") is False or record.flag("inactive"):
        return False
    if status := record.shown("status"):
        if words.means_called_off(status):
            return False
        if not words.means_live(status):
            message = f"rows with the status {status[:40]!r} are planned in full"
            record.table.scale.warn_once(("status", status), record.place("status"), message)
    if isinstance(name := record.cells.get(name_column), Styled) and name.is_struck:
        message = f"{name!r} is struck through, but is planned; to leave it out, add a column "
        record.warn(name_column, message + "'active' and put no in it")
    return True


def task_of(entry: Entry, resources: Known | None) -> Task:
    record = entry.record
    timing = entry.min_duration, _links(entry), entry.release, entry.deadline
    if "resources" in record.cells and record.cells.keys().isdisjoint(WORK_COLUMNS):
        _note_empty_work(record, ())
    if (shares := read_shares(record, resources)) is not None:
        with record.caught("resources"):  # All else has been checked by now.
            return Task(entry.name, entry.work, shares, *timing)
    return Task(entry.name, 0, None, *timing)


def milestone_of(entry: Entry) -> Milestone:
    dates = entry.release, entry.deadline, entry.due
    return Milestone(entry.name, _links(entry), *dates, entry.lateness_price)


def _links(entry: Entry) -> list[str | Link]:
    links: list[str | Link] = []
    for before, kind, lag, _ in entry.ties:
        is_plain = (kind, lag, before.project) == ("FS", 0, entry.project)
        links.append(before.name if is_plain else Link(before.name, kind, lag, before.project))
    return links


def _duration(record: Record) -> float | None:
    if (cell := record.value("min_duration")) is not None:
        with record.caught("min_duration"):
            periods, has_unit = record.measured("min_duration", cell)
            if has_unit and 0 < periods < 1:
                message = "this and any other duration below one period count as a whole period"
                record.table.scale.warn_once("short", record.place("min_duration"), message)
                return 1
            periods = round(periods, 9) if has_unit else periods
            return periods and values.number("it", periods, 1, limits.MAX_PERIODS)
    return None


def _work(record: Record) -> list[float]:
    filled = tuple(column for column in WORK_COLUMNS if column in record.cells)
    points = {column: point for column in filled if (point := record.number(column)) is not None}
    if filled not in WORK_LAYOUTS:
        if filled:
            _note_empty_work(record, filled)
        return [0.0]
    falling = [pair for pair in pairwise(points) if points[pair[0]] > points[pair[1]]]
    for lower, upper in falling:
        cause = f"{points[upper]:.15g} is below {lower}, {points[lower]:.15g}"
        record.fault(upper, f"{cause}; work goes from least to most")
    is_sound = len(points) == len(filled) and not falling
    return list(points.values()) if is_sound else [0.0]


def _note_empty_work(record: Record, filled: tuple[str, ...]) -> None:
    columns = record.table.columns
    if not has_work_columns(columns):  # The header has that fault.
        return
    for layout in WORK_LAYOUTS:
        if set(filled) < set(layout) <= set(columns):
            record.require(*layout)
            return
    record.fault(filled[0], f"{', '.join(filled)} do not go together; {WORK_HINT}")
