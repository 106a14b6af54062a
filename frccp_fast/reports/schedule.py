"""When each task is worked on, against its release and deadline."""

from typing import NamedTuple

from frccp_fast.model.instance import Instance
from frccp_fast.model.plan import Plan


class ScheduledTask(NamedTuple):
    """Periods count from 1. Release and deadline are the tighter of its own and its project's."""

    project: str
    task: str
    start: int
    end: int
    release: int
    deadline: int


def list_schedule(instance: Instance, plan: Plan) -> list[ScheduledTask]:
    starts, ends = (plan.first + 1).tolist(), (plan.last + 1).tolist()
    rows: list[ScheduledTask] = []
    for project in instance.projects:
        due = project.last_period(instance.periods)
        for j, task in enumerate(project.tasks, len(rows)):
            dates = max(project.release, task.release or 1), min(due, task.deadline or due)
            rows.append(ScheduledTask(project.name, task.name, starts[j], ends[j], *dates))
    return rows
