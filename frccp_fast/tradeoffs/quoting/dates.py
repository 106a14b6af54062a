"""One instance for each delivery date of a project, all on one horizon."""

import reprlib
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from numbers import Real
from typing import Any

from frccp_fast.model.arrays import Ints
from frccp_fast.model.calendar import Calendar, as_period, iso_span
from frccp_fast.model.changes import with_horizon
from frccp_fast.model.instance import Instance
from frccp_fast.model.limits import MAX_PERIODS
from frccp_fast.model.parts import Project
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, unknown

MAX_DATES = 1000


def checked_dates(deadlines: Any, calendar: Calendar | None) -> list[int]:
    if isinstance(deadlines, Real) or iso_span(deadlines):
        deadlines = [deadlines]
    if isinstance(deadlines, str | bytes) or not isinstance(deadlines, Iterable):
        raise InputError(
            f"deadlines must be periods, such as range(8, 13), not {reprlib.repr(deadlines)}"
        )
    listed = list(islice(deadlines, MAX_DATES + 1))
    if not listed:
        raise InputError("there are no deadlines to quote; give at least one period")
    if len(listed) > MAX_DATES:
        raise InputError(f"too many deadlines: the limit is {MAX_DATES:,}; take larger steps")
    periods = (as_period("a deadline", date, calendar, end=True) for date in listed)
    return sorted({values.whole_number("a deadline", date, 1, MAX_PERIODS) for date in periods})


@dataclass(frozen=True)
class Portfolio:
    """An instance, and the project in it whose date is open."""

    given: Instance
    number: int  # of the project
    horizon: int

    @classmethod
    def of(cls, instance: Instance, project: str, last_date: int) -> "Portfolio":
        names = [other.name for other in instance.projects]
        if project not in names:
            raise unknown("project", project, names)
        ends = [instance.earliest_ends[name] for name in _overrunning(instance) - {project}]
        return cls(instance, names.index(project), max(instance.periods, last_date, *ends))

    @property
    def project(self) -> Project:
        return self.given.projects[self.number]

    def at(self, date: int | None) -> Instance:
        """With the project due on this date, or for None without it.

        A longer horizon gives the other projects no more time, unless they cannot do without it.
        """
        given, overrunning = self.given, _overrunning(self.given)
        projects = [
            p if p.name in overrunning else p.replace(deadline=p.last_period(given.periods))
            for p in given.projects
        ]
        if date is None:
            projects = [_unlinked(p, self.project.name) for p in projects]
            del projects[self.number]
        else:
            projects[self.number] = self.project.replace(deadline=date)
        resources = [with_horizon(resource, self.horizon) for resource in given.resources]
        return given.replace(periods=self.horizon, resources=resources, projects=projects)

    def earliest_date(self, earliest_finish: Ints) -> int:
        """From the first moment at which each task and milestone can finish."""
        own = earliest_finish[self.given.graph.project == self.number]
        return max(int(own.max()), 1) if len(own) else self.project.release


def _overrunning(instance: Instance) -> set[str]:
    """Projects without a deadline that cannot end within the horizon."""
    ends = instance.earliest_ends
    return {p.name for p in instance.projects if not p.deadline and ends[p.name] > instance.periods}


def _unlinked(project: Project, other: str) -> Project:
    """Without its links from the other project."""

    def freed(item: Any) -> Any:
        kept = [link for link in item.after if isinstance(link, str) or link.project != other]
        return item if len(kept) == len(item.after) else item.replace(after=kept)

    tasks, milestones = map(freed, project.tasks), map(freed, project.milestones)
    return project.replace(tasks=tasks, milestones=milestones)
