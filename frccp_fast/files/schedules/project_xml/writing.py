"""A plan as Project XML: a summary task for each project, and each task's hours by period."""

import datetime as dt
from collections.abc import Iterator
from typing import Any

import numpy as np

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
_FIXED_DURATION, _IN_DAYS, _START_NO_EARLIER, _CONTOURED, _REMAINING_WORK, _BY_DAY = (
    1,
    7,
    4,
    8,
    1,
    2,
)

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
            Assignments=group("Assignments", list(self._assignments())),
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
            Work=span(sum(sum(_seconds(task).values()) for task in project.tasks)),
            Summary=1,
            Deadline=self._deadline(project.due_period or project.deadline),
        )
        for name in self._names(project):
            item, key = items[name], (project.name, name)
            row = self._row(key, *self._moments[key])
            work = span(sum(_seconds(item).values()) if isinstance(item, Task) else 0)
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

    def _assignments(self) -> Iterator[str]:
        instance, plan, table = self._instance, self._plan, self._table
        resources = {resource.name: number for number, resource in enumerate(instance.resources, 1)}
        tasks = [task for project in instance.projects for task in project.tasks]
        number = 0
        for j, (key, task) in enumerate(zip(instance.task_keys, tasks, strict=True)):
            start, finish = self._moments[key]
            done = plan.values[plan.offsets[j] : plan.offsets[j + 1]].cumsum()
            edges = [*map(table.start_stamp, range(start, finish)), stamp(table.finish(finish))]
            for resource, seconds in _seconds(task).items():
                number += 1
                # The running sum is rounded, so that the pieces add up exactly.
                pieces = np.diff(np.rint(seconds * done / done[-1]), prepend=0)
                yield element(
                    "Assignment",
                    UID=number,
                    TaskUID=self._numbers[key],
                    ResourceUID=resources[resource],
                    Finish=edges[-1],
                    RegularWork=span(seconds),
                    RemainingWork=span(seconds),
                    Start=edges[0],
                    Units=pieces.max() / 60 / max(1, table.minutes(start, start + 1)),
                    Work=span(seconds),
                    WorkContour=_CONTOURED,
                    TimephasedData=list(_timephased(number, edges, pieces.tolist())),
                )


def _seconds(task: Task) -> dict[str, int]:
    likely = (task.work[1] + task.work[2]) / 2
    shares = task.shares.items()
    return {name: seconds for name, share in shares if (seconds := round(3600 * likely * share))}


def _timephased(assignment: int, edges: list[str], pieces: list[float]) -> Iterator[str]:
    """One record for each period of work, and one for each pause."""
    firsts = [t for t, piece in enumerate(pieces) if piece or t == 0 or pieces[t - 1]]
    for first, stop in zip(firsts, [*firsts[1:], len(pieces)], strict=True):
        yield (
            f"<TimephasedData><Type>{_REMAINING_WORK}</Type><UID>{assignment}</UID>"
            f"<Start>{edges[first]}</Start><Finish>{edges[stop]}</Finish><Unit>{_BY_DAY}</Unit>"
            f"<Value>{span(int(pieces[first]))}</Value></TimephasedData>\n"
        )
