"""The rows of a Gantt chart: one for each task, or, for a large plan, one for each project."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats
from frccp_fast.reports.data import ReportData
from frccp_fast.reports.schedule import ScheduledTask, list_schedule

MOST_TASKS = 500
MOST_PROJECTS = 200


class Row(NamedTuple):
    """`intensity` runs from 0 to 1, for each period from `start`. A heading has none."""

    project: str
    task: str | None  # None for a project's own row
    release: int
    deadline: int
    start: int
    intensity: Floats
    waits: bool = False  # it takes time and no hours


def gantt_rows(report: ReportData, project: str | None = None) -> list[Row]:
    """Projects in file order, each with its tasks in the order in which they start."""
    schedule = list_schedule(report.instance, report.plan)
    tasks = [j for j, task in enumerate(schedule) if project in (None, task.project)]
    groups = [list(group) for _, group in groupby(tasks, lambda j: schedule[j].project)]
    if project is None and len(tasks) > MOST_TASKS:
        work = [-report.loading.expected_work[group].sum() for group in groups]
        largest = np.sort(np.argsort(work, kind="stable")[:MOST_PROJECTS])
        return [_project_row(report, schedule, groups[n]) for n in largest]
    rows = []
    for group in groups:
        rows.append(_project_row(report, schedule, group)._replace(intensity=np.empty(0)))
        group.sort(key=lambda j: (schedule[j].start, schedule[j].end))
        rows += [_task_row(report, schedule[j], j) for j in group]
    return rows


def _fractions(report: ReportData, task: int) -> Floats:
    return report.plan.values[report.plan.offsets[task] : report.plan.offsets[task + 1]]


def _task_row(report: ReportData, task: ScheduledTask, number: int) -> Row:
    """Intensity is the part of the task's fastest pace."""
    arrays = report.instance.arrays
    pace = _fractions(report, number) / arrays.max_fraction[number]
    waits = arrays.work[number, -1] == 0
    return Row(task.project, task.task, task.release, task.deadline, task.start, pace, waits)


def _project_row(report: ReportData, schedule: Sequence[ScheduledTask], group: list[int]) -> Row:
    """Intensity is the part of the hours of the project's busiest period."""
    tasks = [schedule[j] for j in group]
    start, end = min(task.start for task in tasks), max(task.end for task in tasks)
    hours = np.zeros(end - start + 1)
    for j, task in zip(group, tasks, strict=True):
        work = report.loading.expected_work[j]
        hours[task.start - start : task.end - start + 1] += work * _fractions(report, j)
    project = report.instance.projects[report.instance.arrays.project[group[0]]]
    deadline = project.due(report.instance.periods)
    return Row(project.name, None, project.release, deadline, start, hours / (hours.max() or 1.0))
