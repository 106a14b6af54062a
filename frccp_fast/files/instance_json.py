"""An instance as JSON."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from frccp_fast.files.documents import as_object, check_format, check_keys
from frccp_fast.files.json_text import read_json
from frccp_fast.model import limits
from frccp_fast.model.calendar import Calendar, as_period
from frccp_fast.model.instance import Instance
from frccp_fast.model.links import After, Link
from frccp_fast.model.parts import Milestone, Project, Resource, Task
from frccp_fast.support import values
from frccp_fast.support.atomic import PathLike, write_text
from frccp_fast.support.errors import blamed_on
from frccp_fast.support.json_layout import json_text

INSTANCE_FORMAT = "frccp-instance"
INSTANCE_VERSION = 2

_DUE_KEYS = ("due", "lateness_price")
# The required keys of each part, then the optional ones.
_KEYS = {
    "resource": (("name", "regular", "costs"), ("overtime", "hired", "subcontracted")),
    "project": (("name",), ("tasks", "milestones", "release", "deadline", *_DUE_KEYS)),
    "task": (("name", "work"), ("shares", "min_duration", "after", "release", "deadline")),
    "milestone": (("name",), ("after", "release", "deadline", *_DUE_KEYS)),
}
_DATE_KEYS = ("release", "deadline", "due")


def read_instance_json(path: PathLike) -> Instance:
    document = read_json(path)
    with blamed_on(path):
        return instance_from_dict(document)


def write_instance_json(instance: Instance, path: PathLike) -> None:
    write_text(path, json_text(instance_to_dict(instance)))


def instance_from_dict(document: Mapping[str, Any]) -> Instance:
    document = as_object("an instance", document)
    check_format(document, INSTANCE_FORMAT, INSTANCE_VERSION)
    optional = ("format", "version", "name", "calendar")
    check_keys(document, ("periods", "resources", "projects"), optional)
    calendar = None if (given := document.get("calendar")) is None else Calendar.from_json(given)
    horizon = as_period("periods", document["periods"], calendar, end=True)
    periods = values.whole_number("periods", horizon, 1, limits.MAX_PERIODS)
    resources = list(_entries("resource", document["resources"], calendar))
    projects = list(_entries("project", document["projects"], calendar))
    tasks = sum(len(p["tasks"]) for p in projects if isinstance(p.get("tasks"), list))
    limits.check_sizes(tasks, len(resources), periods)
    return Instance(
        periods,
        [Resource(**entry) for entry in resources],
        [_project(calendar, **entry) for entry in projects],
        document.get("name") or "",
        calendar,
    )


def instance_to_dict(instance: Instance) -> dict[str, Any]:
    """Plain JSON values. Equal instances give equal documents, up to the order of shares."""
    return _given(
        format=INSTANCE_FORMAT,
        version=version_needed(instance),
        name=instance.name,
        periods=instance.periods,
        calendar=instance.calendar and instance.calendar.to_json(),
        resources=[_resource_entry(resource) for resource in instance.resources],
        projects=[_project_entry(project) for project in instance.projects],
    )


def version_needed(instance: Instance) -> int:
    """The oldest version of the format that can hold the instance."""
    is_new = (
        instance.calendar is not None
        or any(r.subcontracted is not None or r.unmet_price is not None for r in instance.resources)
        or any(None in resource.costs for resource in instance.resources)
        or any(project.milestones or project.due_period for project in instance.projects)
        or any(isinstance(x, Link) for p in instance.projects for t in p.tasks for x in t.after)
    )
    return 2 if is_new else 1


def _entries(kind: str, parts: object, calendar: Calendar | None) -> Iterator[dict[str, Any]]:
    """The arguments of each part. An optional key that is null counts as left out."""
    required, optional = _KEYS[kind]
    for number, part in enumerate(values.listed(f"{kind}s", parts), 1):
        entry = as_object(f"{kind} number {number}", part)
        with blamed_on(
            f"{kind} {entry['name']!r}" if "name" in entry else f"{kind} number {number}"
        ):
            check_keys(entry, required, optional)
            given = {k: value for k, value in entry.items() if value is not None or k in required}
            for key in _DATE_KEYS:
                if not isinstance(given.get(key, 1), int):
                    given[key] = as_period(key, given[key], calendar, end=key != "release")
        yield given


def _project(
    calendar: Calendar | None, name: str, tasks: object = (), milestones: object = (), **dates: Any
) -> Project:
    with blamed_on(f"project {name!r}"):
        built = [Task(**entry) for entry in _entries("task", tasks, calendar)]
        marks = [Milestone(**entry) for entry in _entries("milestone", milestones, calendar)]
    return Project(name, built, milestones=marks, **dates)


def _given(**fields: Any) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value is not None}


def _plain(value: float | tuple[float, ...] | None) -> Any:
    """Lists for tuples, 8 for 8.0, and null for no limit."""
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if value is None or value == math.inf:
        return None
    return int(value) if value.is_integer() else value


def _resource_entry(resource: Resource) -> dict[str, Any]:
    prices = resource.costs._asdict() | {"unmet": resource.unmet_price}
    return _given(
        name=resource.name,
        regular=_plain(resource.regular),
        overtime=_plain(resource.overtime),
        hired=_plain(resource.hired),
        subcontracted=_plain(resource.subcontracted),
        costs=_given(**{tier: _plain(price) for tier, price in prices.items()}),
    )


def _project_entry(project: Project) -> dict[str, Any]:
    return _given(
        name=project.name,
        release=project.release,
        deadline=project.deadline,
        due=project.due_period,
        lateness_price=_plain(project.lateness_price or None),
        tasks=[_task_entry(task) for task in project.tasks],
        milestones=[_milestone_entry(milestone) for milestone in project.milestones] or None,
    )


def _task_entry(task: Task) -> dict[str, Any]:
    return _given(
        name=task.name,
        work=_plain(task.work[0] if task.work[0] == task.work[-1] else task.work),
        min_duration=_plain(task.min_duration),
        shares={name: _plain(share) for name, share in task.shares.items()},
        after=_link_entries(task.after),
        release=task.release,
        deadline=task.deadline,
    )


def _milestone_entry(milestone: Milestone) -> dict[str, Any]:
    return _given(
        name=milestone.name,
        after=_link_entries(milestone.after),
        release=milestone.release,
        deadline=milestone.deadline,
        due=milestone.due,
        lateness_price=_plain(milestone.lateness_price or None),
    )


def _link_entries(after: After) -> list[Any]:
    return [
        link
        if isinstance(link, str)
        else _given(project=link.project, task=link.task, type=link.type, lag=link.lag or None)
        for link in after
    ]
