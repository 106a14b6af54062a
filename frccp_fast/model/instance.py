"""A planning problem, checked once when it is built."""

import reprlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frccp_fast.model import dates, limits
from frccp_fast.model.arrays import InstanceArrays
from frccp_fast.model.calendar import Calendar
from frccp_fast.model.fields import named_parts
from frccp_fast.model.flatten import check_resources, flatten
from frccp_fast.model.graph import Graph
from frccp_fast.model.parts import Project, Replaceable, Resource
from frccp_fast.support import values
from frccp_fast.support.errors import InputError


@dataclass(frozen=True, init=False, repr=False)
class Instance(Replaceable):
    """Projects that share resources over periods 1..`periods`."""

    periods: int
    resources: tuple[Resource, ...]
    projects: tuple[Project, ...]
    name: str
    calendar: Calendar | None

    def __init__(
        self,
        periods: int,
        resources: Iterable[Resource],
        projects: Iterable[Project],
        name: str = "",
        calendar: Calendar | None = None,
    ) -> None:
        if not isinstance(calendar, Calendar | None):
            raise InputError(f"calendar must be a Calendar, not {reprlib.repr(calendar)}")
        vars(self).update(
            periods=values.whole_number("periods", periods, 1, limits.MAX_PERIODS),
            resources=named_parts("resource", resources, Resource),
            projects=named_parts("project", projects, Project),
            name=name if isinstance(name, str) else values.name("name", name),
            calendar=calendar,
        )
        if calendar is not None:
            calendar.last_day(self.periods)  # Refuses a horizon that has no dates.
        check_resources(self.periods, self.resources, self.projects)
        vars(self)["_graph"] = Graph.of(self.projects, self.periods)
        if dates.deadlines_are_checked():
            vars(self)["arrays"] = self._flattened()

    @cached_property
    def arrays(self) -> InstanceArrays:
        """The flat encoding. Internal: its layout may change between releases."""
        return self._flattened()

    @property
    def graph(self) -> Graph:
        """Tasks and milestones with their names, own dates and links. Internal too."""
        return vars(self)["_graph"]

    @cached_property
    def task_keys(self) -> tuple[tuple[str, str], ...]:
        """(project, task) names along the task axis of every array."""
        return tuple((p.name, task.name) for p in self.projects for task in p.tasks)

    @cached_property
    def milestone_keys(self) -> tuple[tuple[str, str], ...]:
        """(project, milestone) names, in file order."""
        return tuple((p.name, item.name) for p in self.projects for item in p.milestones)

    @property
    def earliest_ends(self) -> dict[str, int]:
        """By project, the first period by whose end it can be done. 0 for an empty one."""
        ends = np.zeros(len(self.projects), np.int64)
        np.maximum.at(ends, self.graph.project, self.graph.earliest_finish)
        return {
            project.name: end for project, end in zip(self.projects, ends.tolist(), strict=True)
        }

    def period_text(self, period: int) -> str:
        """`period 5`, or with a calendar `period 5 (2027-W05)`."""
        return dates.period_text(period, self.calendar)

    def _flattened(self) -> InstanceArrays:
        for error in dates.missed_deadlines(self.graph, self.periods, self.calendar):
            raise error
        return flatten(self.periods, self.resources, self.projects, self.graph)

    def __repr__(self) -> str:
        return (
            f"<Instance {self.name!r}: {len(self.projects)} projects, {self.graph.tasks} tasks, "
            f"{len(self.resources)} resources, {self.periods} periods>"
        )


def checked_instance(instance: object) -> Instance:
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {reprlib.repr(instance)}; use frccp.read")
    return instance
