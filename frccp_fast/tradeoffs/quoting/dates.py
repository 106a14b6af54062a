"""One instance for each delivery date of a project, all on one horizon."""

import reprlib
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from numbers import Real
from typing import Any

from frccp_fast.model.arrays import Ints
from frccp_fast.model.instance import Instance
from frccp_fast.model.limits import MAX_PERIODS
from frccp_fast.model.parts import HOUR_KINDS, Project, Resource
from frccp_fast.support import values
from frccp_fast.support.errors import InputError, unknown

MAX_DATES = 1000


def checked_dates(deadlines: Any) -> list[int]:
    if isinstance(deadlines, Real):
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
    return sorted({values.whole_number("a deadline", date, 1, MAX_PERIODS) for date in listed})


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
        return cls(instance, names.index(project), max(instance.periods, last_date))

    @property
    def project(self) -> Project:
        return self.given.projects[self.number]

    def at(self, date: int | None) -> Instance:
        """With the project due on this date, or for None without it.

        A longer horizon gives the other projects no more time.
        """
        projects = [p.replace(deadline=p.due(self.given.periods)) for p in self.given.projects]
        quoted = [] if date is None else [self.project.replace(deadline=date)]
        projects[self.number : self.number + 1] = quoted
        resources = [self._extended(resource) for resource in self.given.resources]
        return self.given.replace(periods=self.horizon, resources=resources, projects=projects)

    def earliest_date(self, earliest_ends: Ints) -> int:
        """From each task's earliest end, counted from 0."""
        own = earliest_ends[self.given.arrays.project == self.number]
        return int(own.max()) + 1 if len(own) else self.project.release

    def _extended(self, resource: Resource) -> Resource:
        more = self.horizon - self.given.periods
        lists = {
            tier: hours + hours[-1:] * more
            for tier in HOUR_KINDS
            if isinstance(hours := getattr(resource, tier), tuple)
        }
        return resource.replace(**lists) if more else resource
