"""From an instance to the rows of its tables, such that reading them gives it back exactly."""

from collections import Counter
from collections.abc import Iterator

from frccp_fast.files.cells import Row, Sheet
from frccp_fast.files.instance_json import version_needed
from frccp_fast.files.tables import schema
from frccp_fast.files.tables.lists import after_text, shares_text
from frccp_fast.files.tables.names import name_text
from frccp_fast.files.tables.projects import latest_deadline
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import HOUR_KINDS, Resource
from frccp_fast.support.errors import InputError

_TASK_COLUMNS = (
    "project",
    "task",
    *schema.FOUR_POINTS,
    "min_duration",
    "after",
    "resources",
    "release",
    "deadline",
)


def sheets_of(instance: Instance) -> dict[str, Sheet]:
    if version_needed(instance) > 1:
        raise InputError("tables cannot hold this instance; write it as JSON")
    projects = [(name_text(p.name), p.release, p.deadline) for p in instance.projects]
    return {
        "tasks": (_TASK_COLUMNS, _task_rows(instance)),
        "resources": (
            ("resource", *HOUR_KINDS, *schema.COST_COLUMNS),
            map(_resource_row, instance.resources),
        ),
        "projects": (schema.PROJECTS.columns, projects),
        "capacity": (schema.CAPACITY.columns, _capacity_rows(instance)),
        "instance": (schema.INSTANCE.columns, [_instance_row(instance)]),
    }


def _instance_row(instance: Instance) -> Row:
    # Left empty, the horizon follows the deadlines when a planner moves them.
    follows = instance.periods == latest_deadline(instance.projects)
    return (
        schema.TABLES_FORMAT,
        schema.TABLES_VERSION,
        name_text(instance.name) if instance.name else None,
        None if follows else instance.periods,
    )


def _task_rows(instance: Instance) -> Iterator[Row]:
    for project in instance.projects:
        project_name = name_text(project.name)
        for task in project.tasks:
            yield (
                project_name,
                name_text(task.name),
                *map(_short, task.work),
                _short(task.min_duration),
                after_text(link.task for link in task.links) or None,
                shares_text(task.shares) or None,
                task.release,
                task.deadline,
            )


def _resource_row(resource: Resource) -> Row:
    usual = (_usual(getattr(resource, kind)) for kind in HOUR_KINDS)
    return (name_text(resource.name), *map(_short, (*usual, *resource.costs)))


def _capacity_rows(instance: Instance) -> Iterator[Row]:
    for resource in instance.resources:
        kinds = [getattr(resource, kind) for kind in HOUR_KINDS]
        if not any(isinstance(hours, tuple) for hours in kinds):
            continue
        name, usual = name_text(resource.name), list(map(_usual, kinds))
        for period in range(instance.periods):
            exceptions = [
                hours[period] if isinstance(hours, tuple) and hours[period] != mostly else None
                for hours, mostly in zip(kinds, usual, strict=True)
            ]
            if any(hours is not None for hours in exceptions):
                yield (name, period + 1, *map(_short, exceptions))


def _usual(hours: float | tuple[float, ...]) -> float | None:
    """The commonest hours. None for a list of equal numbers, which so stays a list."""
    if not isinstance(hours, tuple):
        return hours
    counts = Counter(hours)
    return counts.most_common(1)[0][0] if len(counts) > 1 else None


def _short(number: float | None) -> float | None:
    """8 for 8.0."""
    return int(number) if number is not None and number.is_integer() else number
