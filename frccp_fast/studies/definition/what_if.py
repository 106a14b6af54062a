"""What-if changes to an instance. `capacity` changes every resource, `capacity.NAME` only one."""

import math
from collections.abc import Mapping
from typing import Any

from frccp_fast.model import limits
from frccp_fast.model.changes import with_horizon
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import HOUR_KINDS, Milestone, Project, Resource, Task
from frccp_fast.support import values

# The kind of part that each change may name.
PART = {
    **dict.fromkeys(("capacity", "subcontracting", "prices"), "resource"),
    **dict.fromkeys(("work", "fuzziness", "deadlines", "due_dates", "lateness_prices"), "project"),
}
IN_PERIODS = ("deadlines", "due_dates", "periods")
# Each change, with the value that changes nothing.
NEUTRAL = dict.fromkeys(PART, 1) | dict.fromkeys(IN_PERIODS, 0)

Changes = Mapping[str, Any]


def check_change(change: str, value: object) -> None:
    if change in IN_PERIODS:
        least = 0 if change == "periods" else -limits.MAX_PERIODS
        values.whole_number("the number of periods", value, least, limits.MAX_PERIODS)
    else:
        values.number("the multiplier", value)


def amount(changes: Changes, change: str, part: str) -> Any:
    """The change to all parts and that to this one, together: a shift or a multiplier."""
    both = [changes.get(name, NEUTRAL[change]) for name in (change, f"{change}.{part}")]
    return sum(both) if change in IN_PERIODS else math.prod(both)


def horizon(instance: Instance, changes: Changes) -> int:
    periods = instance.periods
    ends = (
        p.last_period(periods) + amount(changes, "deadlines", p.name) for p in instance.projects
    )
    return max(periods, changes.get("periods", 0), *ends)


def changed(instance: Instance, changes: Changes) -> Instance:
    """A longer horizon gets each resource's ordinary hours."""
    if not changes:
        return instance
    projects = [_project(project, changes, instance.periods) for project in instance.projects]
    periods = horizon(instance, changes)
    resources = [_resource(resource, changes, periods) for resource in instance.resources]
    return instance.replace(periods=periods, resources=resources, projects=projects)


def _resource(resource: Resource, changes: Changes, periods: int) -> Resource:
    resource = with_horizon(resource, periods)

    def scaled(kind: str, change: str) -> Any:
        hours, by = getattr(resource, kind), amount(changes, change, resource.name)
        if not isinstance(hours, tuple):
            return hours and hours * by
        return [each if each == math.inf else each * by for each in hours]

    prices = amount(changes, "prices", resource.name)
    return resource.replace(
        **{kind: scaled(kind, "capacity") for kind in HOUR_KINDS},
        subcontracted=scaled("subcontracted", "subcontracting"),
        costs=[price and price * prices for price in resource.costs],
        unmet_price=resource.unmet_price and resource.unmet_price * prices,
    )


def _project(project: Project, changes: Changes, periods: int) -> Project:
    shift, work, spread, delay, lateness = (
        amount(changes, change, project.name)
        for change in ("deadlines", "work", "fuzziness", "due_dates", "lateness_prices")
    )

    def moved(part: Task | Milestone) -> int | None:
        return part.deadline and min(part.deadline, periods) + shift

    def lateness_of(part: Project | Milestone) -> dict[str, Any]:
        due = part.due_period and part.due_period + delay
        return {"due": due, "lateness_price": part.lateness_price * lateness}

    def scaled(task: Task) -> Task:
        points: Any = task.work
        if spread != 1:
            middle = (points[1] + points[2]) / 2
            points = [max(0.0, middle + (point - middle) * spread) for point in points]
        return task.replace(work=tuple(point * work for point in points), deadline=moved(task))

    untouched = (shift, work, spread) == (0, 1, 1)
    return project.replace(
        tasks=project.tasks if untouched else [scaled(task) for task in project.tasks],
        milestones=[m.replace(deadline=moved(m), **lateness_of(m)) for m in project.milestones],
        deadline=project.last_period(periods) + shift,
        **lateness_of(project),
    )
