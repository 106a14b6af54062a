"""An instance as JSON."""

from collections.abc import Iterator, Mapping
from typing import Any

from frccp_fast.files.documents import as_object, check_format, check_keys
from frccp_fast.files.json_text import read_json
from frccp_fast.model import limits
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import Project, Resource, Task
from frccp_fast.support import values
from frccp_fast.support.atomic import PathLike, write_text
from frccp_fast.support.errors import blamed_on
from frccp_fast.support.json_layout import json_text

INSTANCE_FORMAT = "frccp-instance"
INSTANCE_VERSION = 1

# The required keys of each part, then the optional ones.
_KEYS = {
    "resource": (("name", "regular", "costs"), ("overtime", "hired")),
    "project": (("name",), ("tasks", "release", "deadline")),
    "task": (("name", "work"), ("shares", "min_duration", "after", "release", "deadline")),
}


def read_instance_json(path: PathLike) -> Instance:
    document = read_json(path)
    with blamed_on(path):
        return instance_from_dict(document)


def write_instance_json(instance: Instance, path: PathLike) -> None:
    write_text(path, json_text(instance_to_dict(instance)))


def instance_from_dict(document: Mapping[str, Any]) -> Instance:
    document = as_object("an instance", document)
    check_format(document, INSTANCE_FORMAT, INSTANCE_VERSION)
    check_keys(document, ("periods", "resources", "projects"), ("format", "version", "name"))
    periods = values.whole_number("periods", document["periods"], 1, limits.MAX_PERIODS)
    resources = list(_entries("resource", document["resources"]))
    projects = list(_entries("project", document["projects"]))
    tasks = sum(len(p["tasks"]) for p in projects if isinstance(p.get("tasks"), list))
    limits.check_sizes(tasks, len(resources), periods)
    return Instance(
        periods,
        [Resource(**entry) for entry in resources],
        [_project(**entry) for entry in projects],
        document.get("name") or "",
    )


def instance_to_dict(instance: Instance) -> dict[str, Any]:
    """Plain JSON values. Equal instances give equal documents, up to the order of shares."""
    return {
        "format": INSTANCE_FORMAT,
        "version": INSTANCE_VERSION,
        "name": instance.name,
        "periods": instance.periods,
        "resources": [_resource_entry(resource) for resource in instance.resources],
        "projects": [
            _given(
                name=project.name,
                release=project.release,
                deadline=project.deadline,
                tasks=[_task_entry(task) for task in project.tasks],
            )
            for project in instance.projects
        ],
    }


def _entries(kind: str, parts: object) -> Iterator[dict[str, Any]]:
    """The arguments of each part. An optional key that is null counts as left out."""
    required, optional = _KEYS[kind]
    for number, part in enumerate(values.listed(f"{kind}s", parts), 1):
        entry = as_object(f"{kind} number {number}", part)
        with blamed_on(
            f"{kind} {entry['name']!r}" if "name" in entry else f"{kind} number {number}"
        ):
            check_keys(entry, required, optional)
        yield {key: value for key, value in entry.items() if value is not None or key in required}


def _project(name: str, tasks: object = (), **dates: Any) -> Project:
    with blamed_on(f"project {name!r}"):
        built = [Task(**entry) for entry in _entries("task", tasks)]
    return Project(name, built, **dates)


def _given(**fields: Any) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value is not None}


def _plain(value: float | tuple[float, ...]) -> Any:
    """Lists for tuples, and 8 for 8.0."""
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return int(value) if value.is_integer() else value


def _resource_entry(resource: Resource) -> dict[str, Any]:
    return {
        "name": resource.name,
        "regular": _plain(resource.regular),
        "overtime": _plain(resource.overtime),
        "hired": _plain(resource.hired),
        "costs": {tier: _plain(price) for tier, price in resource.costs._asdict().items()},
    }


def _task_entry(task: Task) -> dict[str, Any]:
    return _given(
        name=task.name,
        work=_plain(task.work[0] if task.work[0] == task.work[-1] else task.work),
        min_duration=_plain(task.min_duration),
        shares={name: _plain(share) for name, share in task.shares.items()},
        after=list(task.after),
        release=task.release,
        deadline=task.deadline,
    )
