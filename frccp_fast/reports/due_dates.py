"""When projects end and milestones are reached, and what it costs to be late."""

from typing import NamedTuple

from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import Milestone, Project
from frccp_fast.model.timing import Timing, project_ends


class DueDate(NamedTuple):
    """A project's end, or a milestone. It is reached at the end of period `end`, which may be 0."""

    project: str
    milestone: str | None
    end: int
    due: int | None
    deadline: int
    periods_late: int
    lateness_price: float
    lateness_cost: float


def list_due_dates(instance: Instance, timing: Timing) -> tuple[DueDate, ...]:
    """Each project that is not empty, followed by its milestones."""
    ends = project_ends(instance.arrays, timing, len(instance.projects)).tolist()
    reached = iter(timing.finish[instance.arrays.tasks :].tolist())
    rows = []
    for project, end in zip(instance.projects, ends, strict=True):
        last = project.last_period(instance.periods)
        if project.tasks or project.milestones:
            rows.append(_row(project, project, end, last))
        rows += [_row(project, each, next(reached), last) for each in project.milestones]
    return tuple(rows)


def _row(project: Project, item: Project | Milestone, end: int, last: int) -> DueDate:
    due, price = item.due_period, item.lateness_price
    late = max(0, end - due) if due else 0
    name, deadline = None if item is project else item.name, min(last, item.deadline or last)
    return DueDate(project.name, name, end, due, deadline, late, price, late * price)
