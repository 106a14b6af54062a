"""From grids of cells to an instance."""

import dataclasses
from collections import defaultdict
from collections.abc import Mapping, Sequence

from frccp_fast.files.documents import check_format
from frccp_fast.files.tables.layout import schema
from frccp_fast.files.tables.layout.faults import warn
from frccp_fast.files.tables.layout.grid import Source
from frccp_fast.files.tables.parts.capacity import ALL, Exceptions, read_exceptions, take_days_off
from frccp_fast.files.tables.parts.entries import Entry
from frccp_fast.files.tables.parts.projects import (
    inactive_projects,
    latest_deadline,
    read_entries,
    read_project,
    room_to_be_late,
)
from frccp_fast.files.tables.parts.resources import read_resource
from frccp_fast.files.tables.records import timing
from frccp_fast.files.tables.records.opening import open_table
from frccp_fast.files.tables.records.scale import Scale
from frccp_fast.files.tables.records.table import Record, Table, by_name
from frccp_fast.files.tables.records.totals import drop_all_totals
from frccp_fast.files.tables.spelling.names import Known
from frccp_fast.model import dates, limits
from frccp_fast.model.graph import Graph, NetworkError
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import Project
from frccp_fast.support.errors import InputError, blamed_on


def instance_from_grids(source: Source) -> Instance | None:
    """None if there are faults. They are then noted in the source."""
    faults, scale = source.faults, Scale()
    heading, tables = _open(source, scale)
    is_named = heading is not None and "name" in heading.table.columns
    is_typed = not (heading and is_named and "format" in heading.cells)
    resource_rows, resource_names = _named(tables.get("resources"), "resource")
    project_rows, project_names = _named(tables.get("projects"), "project")
    task_count = _count_tasks(tables)
    with blamed_on(source.path):
        limits.check_sizes(task_count, len(resource_rows), 1)
    exceptions = _days_off(tables.get("holidays"), resource_names)

    inactive = inactive_projects(project_rows)
    tasks, milestones, links = map(tables.get, ("tasks", "milestones", "links"))
    entries = defaultdict(list)
    for entry in read_entries(tasks, milestones, links, project_names, inactive, is_typed):
        entries[entry.project].append(entry)
    projects = [
        read_project(name, record, entries[name], resource_names)
        for name, record in project_rows.items()
        if name not in inactive
    ]
    periods = _periods(heading, projects, tables["projects"]) if "projects" in tables else 0
    with blamed_on(source.path):
        limits.check_sizes(task_count, len(resource_rows), periods)

    for name in ("capacity", "holidays"):
        if table := tables.get(name):
            read_exceptions(table, resource_names, periods, exceptions, name == "holidays")
    resources = [
        read_resource(name, record, exceptions, periods, is_typed)
        for name, record in resource_rows.items()
    ]
    title = heading.name("name") if heading and is_named else source.name.strip() and source.name
    try:
        if not faults:
            return Instance(periods, resources, projects, title or "", scale.calendar)
    except InputError as error:
        refusal = error
    if periods:
        _check_network(projects, periods, scale, project_rows, entries)
    if not faults:
        faults.add(str(source.path), refusal)
    return None


def _open(source: Source, scale: Scale) -> tuple[Record | None, dict[str, Table]]:
    """The instance table's row, and all tables that can be read."""
    tables, heading = {}, None
    if table := open_table(source, schema.INSTANCE, scale):
        tables["instance"], heading = table, _heading(table)
    for name, each in schema.SCHEMAS.items():
        if each is not schema.INSTANCE and (table := open_table(source, each, scale)):
            tables[name] = table
    drop_all_totals(tables)
    timing.settle(scale, heading, list(tables.values()))
    return heading, tables


def _heading(table: Table) -> Record | None:
    """Another format or a newer version is refused before all else."""
    if not table.records:
        return None
    record, *others = table.records
    stamp = {"format": record.text("format"), "version": record.number("version")}
    with blamed_on(table.place):
        given = {key: value for key, value in stamp.items() if value is not None}
        check_format(given, schema.TABLES_FORMAT, schema.TABLES_VERSION)
    for other in others:
        other.fault("", "this table has one row of values; delete this one")
    table.records = [record]
    return record


def _named(table: Table | None, column: str) -> tuple[dict[str, Record], Known | None]:
    if table is None or column not in table.columns:
        return {}, None
    if column == "resource" and not table.records:
        table.faults.add(table.place, "there are no resources; add at least one")
        return {}, None
    named = by_name(table.records, column)
    return named, Known(column, named)


def _count_tasks(tables: Mapping[str, Table]) -> int:
    table = tables.get("tasks")
    if table and not table.records and not table.faults:
        warn(table.place, "it has a header but no rows, so there is nothing to plan")
    return len(table.records) if table else 0


def _days_off(holidays: Table | None, resources: Known | None) -> Exceptions:
    """Where periods are days, one that all have off is no period."""
    exceptions = Exceptions()
    if holidays:
        take_days_off(holidays, resources, exceptions)
        if (calendar := holidays.scale.calendar) and calendar.unit == "day":
            days = (*calendar.holidays, *exceptions.days_off.pop(ALL, ()))
            holidays.scale.calendar = dataclasses.replace(calendar, holidays=days)
    return exceptions


def _periods(heading: Record | None, projects: list[Project], table: Table) -> int:
    """0 as long as the horizon is in doubt."""
    stated = heading.period("periods") if heading else None
    if table.faults.lie_in(table.place) or table.scale.lacks_start:
        return 0
    latest, lenient = latest_deadline(projects), min(room_to_be_late(projects), limits.MAX_PERIODS)
    calendar = table.scale.calendar
    if stated:
        if latest > stated:
            warn(
                table.place,
                f"a deadline is {dates.period_text(latest, calendar)}, but the instance table ends "
                f"the horizon at {dates.period_text(stated, calendar)}; to plan up to the "
                "deadline, empty its periods cell",
            )
        return stated
    if lenient > latest:
        warn(
            table.place,
            "a project has a due date but no deadline, so the horizon is taken to end at "
            f"{dates.period_text(lenient, calendar)}; for another end, give it a deadline",
        )
    elif not latest and not table.faults:
        cause = "no project has a deadline, so the horizon has no end; give one a deadline"
        table.faults.add(table.place, cause)
    return max(latest, lenient)


def _check_network(
    projects: list[Project],
    periods: int,
    scale: Scale,
    project_rows: Mapping[str, Record],
    entries: Mapping[str, Sequence[Entry]],
) -> None:
    """Note cycles and deadlines that cannot be met, at their rows. The model stops at the first."""
    while True:
        try:
            graph = Graph.of(projects, periods)
        except NetworkError as error:
            name, task = error.key
            if "cycle" not in str(error):  # A link to a row that has a fault.
                return
            next(e for e in entries[name] if e.name == task).record.fault("after", error)
            projects = [project for project in projects if project.name != name]
        else:
            break
    for missed in dates.missed_deadlines(graph, periods, scale.calendar):
        name, task = missed.key
        entry = next(entry for entry in entries[name] if entry.name == task)
        deadline = next(project.deadline for project in projects if project.name == name)
        is_own = entry.deadline and entry.deadline <= (deadline or periods)
        if dates.deadlines_are_checked():
            (entry.record if is_own else project_rows[name]).fault("deadline", missed)
