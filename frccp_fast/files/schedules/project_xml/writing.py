"""A plan as Project XML: a summary task for each project, and each task's hours by period."""

import datetime as dt
from collections.abc import Iterator
from typing import Any

from frccp_fast.files.schedules.project_xml.assignments import assignments, likely_seconds
from frccp_fast.files.schedules.project_xml.elements import element, group, span, stamp
from frccp_fast.files.schedules.project_xml.reading import LINK_TYPES
from frccp_fast.files.schedules.project_xml.timetable import Timetable
from frccp_fast.model.calendar import Calendar
from frccp_fast.model.feasibility import check_plan
from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import Milestone, Project, Task
from frccp_fast.model.plan import Plan
from frccp_fast.model.timing import timing_of
from frccp_fast.support.atomic import PathLike, write_text
from frccp_fast.support.errors import blamed_on, warn

_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_ROOT = '<Project xmlns="http://schemas.microsoft.com/project">'
_FIXED_DURATION, _IN_DAYS, _START_NO_EARLIER = 1, 7, 4

_Key = tuple[str, str]


def write_schedule(instance: Instance, plan: Plan, path: PathLike) -> None:
    """Write a plan as Project XML, which Microsoft Project and P6 import.

    A task's hours are its likely work, the mean of the two middle points.
    """
    plan = check_plan(instance, plan)
    with blamed_on(path):
        text = _Writer(instance, plan, instance.calendar or _from_next_monday()).document()
    write_text(path, text)


def _from_next_monday() -> Calendar:
    today = dt.date.today()
    monday = today + dt.timedelta(-today.weekday() % 7)
    warn(f"the instance has no calendar, so its periods are written as weeks from {monday}")
    return Calendar(monday, "week")


class _Writer:
    def __init__(self, instance: Instance, plan: Plan, calendar: Calendar) -> None:
        self._instance, self._plan = instance, plan
        self._table = Timetable(calendar, instance.periods)
        milestones = [(p.name, m.name) for p in instance.projects for m in p.milestones]
        finishes = timing_of(instance.arrays, plan).finish.tolist()
        starts = plan.first.tolist() + finishes[len(instance.task_keys) :]
        moments = zip(starts, finishes, strict=True)
        self._moments = dict(zip([*instance.task_keys, *milestones], moments, strict=True))
        self._projects = [p for p in instance.projects if p.tasks or p.milestones]
        keys = [(p.name, name) for p in self._projects for name in ("", *self._names(p))]
        self._numbers = {key: number for number, key in enumerate(keys, 1)}

    def document(self) -> str:
        table, instance = self._table, self._instance
        last = max((finish for _, finish in self._moments.values()), default=0)
        resources = [table.resource_element(*each) for each in enumerate(instance.resources, 1)]
        root = element(
            "Project",
            SaveVersion=14,
            Title=instance.name or None,
            Author="frccp-fast",
            ScheduleFromStart=1,
            StartDate=stamp(table.start(0)),
            FinishDate=stamp(table.finish(last)),
            CalendarUID=1,
            DefaultStartTime="08:00:00",
            DefaultFinishTime="17:00:00",
            MinutesPerDay=480,
            MinutesPerWeek=480 * sum(map(bool, table.time.week)),
            DaysPerMonth=20,
            Calendars=group("Calendars", [table.calendar_element()]),
            Tasks=group("Tasks", [row for p in self._projects for row in self._rows(p)]),
            Resources=group("Resources", resources),
            Assignments=group(
                "Assignments", list(assignments(instance, self._plan, table, self._numbers))
            ),
        )
        return _HEAD + _ROOT + root.removeprefix("<Project>")

    def _names(self, project: Project) -> list[str]:
        """Tasks keep their order. A milestone stands before the first that starts after it."""
        pending = sorted(project.milestones, key=lambda m: self._moments[project.name, m.name])[
            ::-1
        ]
        names = []
        for task in project.tasks:
            start = self._moments[project.name, task.name][0]
            while pending and self._moments[project.name, pending[-1].name][0] <= start:
                names.append(pending.pop().name)
            names.append(task.name)
        return names + [milestone.name for milestone in reversed(pending)]

    def _rows(self, project: Project) -> Iterator[str]:
        items: dict[str, Task | Milestone] = {x.name: x for x in project.tasks}
        items |= {x.name: x for x in project.milestones}
        starts, finishes = zip(*(self._moments[project.name, name] for name in items), strict=True)
        yield element(
            "Task",
            **self._row((project.name, ""), min(starts), max(finishes)),
            Work=span(sum(sum(likely_seconds(task).values()) for task in project.tasks)),
            Summary=1,
            Deadline=self._deadline(project.due_period or project.deadline),
        )
        for name in self._names(project):
            item, key = items[name], (project.name, name)
            row = self._row(key, *self._moments[key])
            work = span(sum(likely_seconds(item).values()) if isinstance(item, Task) else 0)
            due = item.due if isinstance(item, Milestone) else None
            yield element(
                "Task",
                **row,
                Work=work,
                EffortDriven=0,
                Milestone=isinstance(item, Milestone),
                Summary=0,
                RemainingDuration=row["Duration"],
                RemainingWork=work,
                ConstraintType=_START_NO_EARLIER,
                ConstraintDate=row["Start"],
                Deadline=self._deadline(due or item.deadline),
                PredecessorLink=list(self._links(project, item)),
            )

    def _row(self, key: _Key, start: int, finish: int) -> dict[str, Any]:
        table = self._table
        return {
            "UID": self._numbers[key],
            "ID": self._numbers[key],
            "Name": key[1] or key[0],
            "Active": 1,
            "Manual": 0,
            "Type": _FIXED_DURATION,
            "IsNull": 0,
            "OutlineLevel": 2 if key[1] else 1,
            "Start": stamp(table.start(start) if finish > start else table.finish(finish)),
            "Finish": stamp(table.finish(finish)),
            "Duration": span(60 * table.minutes(start, finish)),
            "DurationFormat": _IN_DAYS,
        }

    def _deadline(self, period: int | None) -> str | None:
        is_inside = period is not None and period <= self._instance.periods
        return stamp(self._table.finish(period)) if period and is_inside else None

    def _links(self, project: Project, item: Task | Milestone) -> Iterator[str]:
        for link in item.links:
            before = (link.project or project.name, link.task)
            moment = self._moments[before][link.type[0] == "F"]
            yield element(
                "PredecessorLink",
                PredecessorUID=self._numbers[before],
                Type=LINK_TYPES.index(link.type),
                CrossProject=0,
                LinkLag=10 * self._table.minutes(moment, moment + link.lag),
                LagFormat=_IN_DAYS,
            )
