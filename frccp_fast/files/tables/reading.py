"""From grids of cells to an instance."""

from typing import NamedTuple

from frccp_fast.files.documents import check_format
from frccp_fast.files.tables import schema
from frccp_fast.files.tables.faults import warn
from frccp_fast.files.tables.grid import Source
from frccp_fast.files.tables.names import Known
from frccp_fast.files.tables.projects import (
    check_network,
    latest_deadline,
    read_project,
    read_tasks,
)
from frccp_fast.files.tables.resources import read_resources
from frccp_fast.files.tables.table import Record, Table, by_name, open_table
from frccp_fast.model import limits
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import Project
from frccp_fast.support.errors import InputError, blamed_on


class _Heading(NamedTuple):
    name: str
    periods: int | None


def instance_from_grids(source: Source) -> Instance | None:
    """None if there are faults. They are then noted in the source."""
    faults = source.faults
    heading = _heading(source)
    resource_table, project_table, task_table, capacity_table = (
        open_table(source, table)
        for table in (schema.RESOURCES, schema.PROJECTS, schema.TASKS, schema.CAPACITY)
    )
    resource_rows, resource_names = _named(resource_table, "resource")
    project_rows, project_names = _named(project_table, "project")
    if resource_table and not resource_table.records:
        faults.add(resource_table.place, "there are no resources; add at least one")
        resource_names = None
    task_records = task_table.records if task_table else []
    with blamed_on(source.path):
        limits.check_sizes(len(task_records), len(resource_rows), 1)
    tasks = read_tasks(task_records, project_names, resource_names)

    faults_before = len(faults)
    projects = [read_project(name, record, tasks[name]) for name, record in project_rows.items()]
    periods = 0  # as long as the horizon is in doubt
    if project_table and len(faults) == faults_before:
        periods = _periods(heading, projects, project_table)
    with blamed_on(source.path):
        limits.check_sizes(len(task_records), len(resource_rows), periods)

    used = {name for rows in tasks.values() for row in rows for name in row.task.shares}
    for name in resource_rows.keys() - used:
        resource_rows[name].check_not_totals("resource")
    resources = read_resources(resource_rows, resource_names, capacity_table, periods)

    try:
        if not faults:
            return Instance(periods, resources, projects, heading.name)
    except InputError as error:
        refusal = error
    for project in projects if periods else ():
        check_network(project, project_rows[project.name], tasks[project.name], periods)
    if not faults:
        faults.add(str(source.path), refusal)
    return None


def _named(table: Table | None, column: str) -> tuple[dict[str, Record], Known | None]:
    if table is None or column not in table.columns:
        return {}, None
    named = by_name(table.records, column)
    return named, Known(column, named)


def _heading(source: Source) -> _Heading:
    """The instance table. Another format or a newer version is refused before all else."""
    table = open_table(source, schema.INSTANCE)
    name = source.name if source.name.strip() else ""
    if table is None or not table.records:
        return _Heading(name, None)
    record, *others = table.records
    stamp = {"format": record.text("format"), "version": record.number("version")}
    with blamed_on(table.place):
        given = {key: value for key, value in stamp.items() if value is not None}
        check_format(given, schema.TABLES_FORMAT, schema.TABLES_VERSION)
    for other in others:
        table.faults.add(
            table.place, "this table has one row of values; delete this one", other.row
        )
    if "name" in table.columns:
        name = record.name("name") or ""
    return _Heading(name, record.period("periods"))


def _periods(heading: _Heading, projects: list[Project], table: Table) -> int:
    latest = latest_deadline(projects)
    if heading.periods is None:
        if not latest and not table.faults:
            cause = "no project has a deadline, so the horizon has no end; give one a deadline"
            table.faults.add(table.place, cause)
        return latest
    if latest > heading.periods:
        warn(
            table.place,
            f"a deadline is period {latest}, but the instance table ends the horizon at period "
            f"{heading.periods}; to plan up to the deadline, empty its periods cell",
        )
    return heading.periods
