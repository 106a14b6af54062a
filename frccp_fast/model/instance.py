"""A planning problem, checked once when it is built."""

import reprlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from frccp_fast.model import limits
from frccp_fast.model.arrays import InstanceArrays
from frccp_fast.model.flatten import flatten
from frccp_fast.model.parts import Project, Replaceable, Resource, named_parts
from frccp_fast.support import values
from frccp_fast.support.errors import InputError


@dataclass(frozen=True, init=False, repr=False)
class Instance(Replaceable):
    """Projects that share resources over periods 1..`periods`."""

    periods: int
    resources: tuple[Resource, ...]
    projects: tuple[Project, ...]
    name: str

    def __init__(
        self,
        periods: int,
        resources: Iterable[Resource],
        projects: Iterable[Project],
        name: str = "",
    ) -> None:
        vars(self).update(
            periods=values.whole_number("periods", periods, 1, limits.MAX_PERIODS),
            resources=named_parts("resource", resources, Resource),
            projects=named_parts("project", projects, Project),
            name=name if isinstance(name, str) else values.name("name", name),
        )
        vars(self)["_arrays"] = flatten(self.periods, self.resources, self.projects)

    @property
    def arrays(self) -> InstanceArrays:
        """The flat encoding. Internal: its layout may change between releases."""
        return vars(self)["_arrays"]

    @cached_property
    def task_keys(self) -> tuple[tuple[str, str], ...]:
        """(project, task) names along the task axis of every array."""
        return tuple((p.name, task.name) for p in self.projects for task in p.tasks)

    def __repr__(self) -> str:
        return (
            f"<Instance {self.name!r}: {len(self.projects)} projects, {self.arrays.tasks} tasks, "
            f"{len(self.resources)} resources, {self.periods} periods>"
        )


def checked_instance(instance: object) -> Instance:
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {reprlib.repr(instance)}; use frccp.read")
    return instance
