"""What-if changes to an instance. `capacity` changes every resource, `capacity.NAME` only one."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from frccp_fast.model import limits
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import HOUR_KINDS, Project, Resource, Task
from frccp_fast.support import values

# Each change, with the value that changes nothing and the kind of part that it may name.
NEUTRAL = {"capacity": 1, "prices": 1, "work": 1, "fuzziness": 1, "deadlines": 0, "periods": 0}
PART = {
    "capacity": "resource",
    "prices": "resource",
    "work": "project",
    "fuzziness": "project",
    "deadlines": "project",
}
IN_PERIODS = ("deadlines", "periods")

Changes = Mapping[str, Any]


def check_change(change: str, value: object) -> None:
    if change in IN_PERIODS:
        least = -limits.MAX_PERIODS if change == "deadlines" else 0
        values.whole_number("the number of periods", value, least, limits.MAX_PERIODS)
    else:
        values.number("the multiplier", value)


def changed(instance: Instance, changes: Changes) -> Instance:
    """A longer horizon repeats the last period's capacity."""
    if not changes:
        return instance
    projects = [_project(project, changes, instance.periods) for project in instance.projects]
    ends = (project.deadline or 0 for project in projects)
    periods = max(instance.periods, changes.get("periods", 0), *ends)
    resources = [_resource(resource, changes, periods) for resource in instance.resources]
    return instance.replace(periods=periods, resources=resources, projects=projects)


def _multiplier(changes: Changes, change: str, part: str) -> float:
    return changes.get(change, 1) * changes.get(f"{change}.{part}", 1)


def _resource(resource: Resource, changes: Changes, periods: int) -> Resource:
    capacity = _multiplier(changes, "capacity", resource.name)
    prices = _multiplier(changes, "prices", resource.name)

    def scaled(hours: float | tuple[float, ...]) -> float | list[float]:
        if not isinstance(hours, tuple):
            return hours * capacity
        return [amount * capacity for amount in hours + hours[-1:] * (periods - len(hours))]

    return resource.replace(
        **{kind: scaled(getattr(resource, kind)) for kind in HOUR_KINDS},
        costs=[price and price * prices for price in resource.costs],
    )


def _project(project: Project, changes: Changes, periods: int) -> Project:
    shift = changes.get("deadlines", 0) + changes.get(f"deadlines.{project.name}", 0)
    work = _multiplier(changes, "work", project.name)
    spread = _multiplier(changes, "fuzziness", project.name)

    def moved(deadline: int) -> int:
        return min(deadline, periods) + shift

    def scaled(task: Task) -> Task:
        points: Any = task.work
        if spread != 1:
            middle = (points[1] + points[2]) / 2
            points = [max(0.0, middle + (point - middle) * spread) for point in points]
        deadline = task.deadline and moved(task.deadline)
        return replace(task, work=tuple(point * work for point in points), deadline=deadline)

    untouched = (shift, work, spread) == (0, 1, 1)
    tasks = project.tasks if untouched else [scaled(task) for task in project.tasks]
    return project.replace(tasks=tasks, deadline=project.last_period(periods) + shift)
