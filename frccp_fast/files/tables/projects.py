"""Projects, from their table and the rows of their tasks."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from frccp_fast.files.tables.faults import located, warn
from frccp_fast.files.tables.names import Known
from frccp_fast.files.tables.table import Record, by_name
from frccp_fast.files.tables.tasks import read_task
from frccp_fast.model import network
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import Project, Resource, Task
from frccp_fast.support.errors import InputError


class TaskRow(NamedTuple):
    task: Task
    record: Record


def read_tasks(
    records: Iterable[Record], projects: Known | None, resources: Known | None
) -> defaultdict[str, list[TaskRow]]:
    """The tasks of each project."""
    grouped = defaultdict(list)
    for record in records:
        grouped[record.reference("project", projects)].append(record)
    # A row whose project is a fault may belong to any, so naming it is not a second fault.
    strays = grouped.pop(None, [])
    stray_names = [name for record in strays for name in by_name([record], "task")]
    for record in strays:
        read_task(f"in row {record.row}", record, None, resources)
    tasks = defaultdict(list)
    for project, rows in grouped.items():
        named = by_name(rows, "task")
        siblings = Known("predecessor", [*named, *stray_names])
        tasks[str(project)] = [
            TaskRow(read_task(name, record, siblings, resources), record)
            for name, record in named.items()
        ]
    return tasks


def read_project(name: str, record: Record, rows: list[TaskRow]) -> Project:
    if not rows:
        record.check_not_totals("project")
        if len(record.cells) == 1:
            place = located(record.table.place, record.row)
            warn(place, f"{name!r} is read as a project without tasks; delete it if it is a note")
    tasks = [row.task for row in rows]
    return Project(name, tasks, record.period("release") or 1, record.period("deadline"))


def latest_deadline(projects: Iterable[Project]) -> int:
    """Where the horizon ends unless the tables say otherwise; 0 if there is no deadline at all."""
    deadlines = (
        project.deadline or max((task.deadline or 0 for task in project.tasks), default=0)
        for project in projects
    )
    return max(deadlines, default=0)


def check_network(project: Project, record: Record, rows: list[TaskRow], periods: int) -> None:
    """Note a cycle or a deadline that cannot be met. The model would stop at the first project."""
    numbers = {task.name: j for j, task in enumerate(project.tasks)}
    if any(name not in numbers for task in project.tasks for name in task.after):
        return
    used = {name for task in project.tasks for name in task.shares} or {"any"}
    try:
        Instance(periods, [Resource(name, 0, costs=(0, 0, 0)) for name in used], [project])
    except InputError as error:
        links = [[numbers[link.task] for link in task.links] for task in project.tasks]
        if len(order := network.topological_order(links)) < len(links):
            rows[network.find_cycle(links, order)[0]].record.fault("after", error)
        else:
            record.fault("deadline", error)
