"""Projects, from their table and the rows of their tasks and milestones."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from frccp_fast.files.tables.layout.grid import cell_text
from frccp_fast.files.tables.parts.entries import MILESTONE, TASK, Entry
from frccp_fast.files.tables.parts.links import read_links
from frccp_fast.files.tables.parts.outline import find_summaries
from frccp_fast.files.tables.parts.pruning import pruned, say_left_out
from frccp_fast.files.tables.parts.tasks import (
    is_active,
    milestone_of,
    read_entry,
    read_lateness,
    task_of,
)
from frccp_fast.files.tables.records.table import Record, Table
from frccp_fast.files.tables.spelling import words
from frccp_fast.files.tables.spelling.names import Known
from frccp_fast.model.parts import Project


def read_entries(
    tasks: Table | None,
    milestones: Table | None,
    links: Table | None,
    projects: Known | None,
    inactive: Sequence[str],
    is_typed: bool,
) -> list[Entry]:
    """Those that are planned, with their links, and each with a name of its own."""
    entries: list[Entry] = []
    strays: list[str] = []
    for table in filter(None, (tasks, milestones)):
        grouped = defaultdict(list)
        for record in table.records:
            record.require("task")
            project, name = record.reference("project", projects), record.name("task")
            entry = read_entry(project or "", name or "", record, table is milestones)
            entry.is_active &= project not in inactive
            if project and name:
                grouped[project].append(entry)
                entries.append(entry)
            elif name:
                strays.append(name)
        _check_ticks(table)
        for rows in grouped.values() if table is tasks else ():
            find_summaries(rows, is_typed)
    read_links(entries, links, projects, strays)
    return _named_apart(pruned(entries))


def inactive_projects(records: Mapping[str, Record]) -> list[str]:
    names = [name for name, record in records.items() if not is_active(record, "project")]
    if names:
        say_left_out(records[names[0]], "inactive project", names)
    return names


def read_project(
    name: str, record: Record, entries: Sequence[Entry], resources: Known | None
) -> Project:
    if not entries and len(record.cells) == 1:
        record.warn("", f"{name!r} is read as a project without tasks; delete it if it is a note")
    return Project(
        name,
        [task_of(entry, resources) for entry in entries if entry.kind == TASK],
        record.period("release") or 1,
        record.period("deadline"),
        [milestone_of(entry) for entry in entries if entry.kind == MILESTONE],
        *read_lateness(record),
    )


def latest_deadline(projects: Iterable[Project]) -> int:
    """Where the horizon ends unless the tables say otherwise; 0 if there is no deadline at all."""
    deadlines = (
        p.deadline or max((item.deadline or 0 for item in p.tasks + p.milestones), default=0)
        for p in projects
    )
    return max(deadlines, default=0)


def room_to_be_late(projects: Iterable[Project]) -> int:
    """A horizon that leaves projects without a deadline twice the time to their due dates."""
    ends = (
        2 * due - min(project.release, due) + 1
        for project in projects
        if project.deadline is None
        for due in (project.due_period, *(milestone.due for milestone in project.milestones))
        if due
    )
    return max(ends, default=0)


def _check_ticks(table: Table) -> None:
    """A column that only ticks some rows may mean that the others are off."""
    said = [words.truth(cell_text(cell)) for _, cell in table.cells("active")]
    if said and all(said) and len(said) < len(table.records):
        message = "an empty cell counts as active; put no in it to leave the row out"
        next(r for r in table.records if "active" not in r.cells).warn("active", message)


def _named_apart(entries: list[Entry]) -> list[Entry]:
    """Schedules repeat names, and tell such tasks apart by their IDs or their summaries."""
    counts = Counter((entry.project, entry.name) for entry in entries)
    firsts: dict[tuple[str, str], Entry] = {}
    kept = []
    for entry in entries:
        record, typed = entry.record, entry.name
        if counts[entry.project, typed] > 1 and entry.mark:
            entry.name = f"{typed} ({entry.mark})"
            message = f"names that occur twice in a project are told apart, as in {entry.name!r}"
            record.table.scale.warn_once("twice", record.place("task"), message)
        if (first := firsts.setdefault((entry.project, entry.name), entry)) is entry:
            kept.append(entry)
        else:
            where = "" if first.record.table is record.table else " of the tasks"
            cause = f"{typed!r} is also in row {first.record.row}{where}; rename or remove one"
            record.fault("task", cause)
    return kept
