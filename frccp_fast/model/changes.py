"""Changed copies of an instance."""

import dataclasses

import numpy as np

from frccp_fast.model import limits
from frccp_fast.model.arrays import Floats
from frccp_fast.model.instance import Instance, checked_instance
from frccp_fast.model.parts import HOUR_KINDS, Resource, Task
from frccp_fast.support import values
from frccp_fast.support.errors import InputError

PAPER_FUZZINESS = 0.1


def fuzzify(instance: Instance, fuzziness: float = PAPER_FUZZINESS, *, seed: int = 0) -> Instance:
    """Make crisp work fuzzy by the paper's recipe. Work that is already fuzzy stays as it is.

    `fuzziness` is the most that a point lies from the crisp value, as a part of that value.
    """
    rng = np.random.default_rng(values.whole_number("seed", seed))
    crisp = checked_instance(instance).arrays.work[:, 0]
    points = iter(fuzzy_points(crisp, fuzziness, rng).tolist())

    def changed(task: Task, work: list[float]) -> Task:
        return dataclasses.replace(task, work=work) if task.work[0] == task.work[-1] else task

    projects = [
        dataclasses.replace(project, tasks=[changed(task, next(points)) for task in project.tasks])
        for project in instance.projects
    ]
    return instance.replace(projects=projects)


def fuzzy_points(crisp: Floats, fuzziness: float, rng: np.random.Generator) -> Floats:
    """(tasks, 4). Section 6's recipe can put the points out of order, so they are sorted."""
    reach = values.number("fuzziness", fuzziness, 0, 1) * np.array([-1, -0.5, 0.5, 1])
    return np.sort(crisp[:, None] * (1 + reach * rng.uniform(0.1, 1, (len(crisp), 4))), axis=1)


def with_deadline(instance: Instance, deadline: int) -> Instance:
    """The horizon and every project's deadline set to one period."""
    periods = values.whole_number("deadline", deadline, 1, limits.MAX_PERIODS)
    return instance.replace(
        periods=periods,
        resources=[_within(resource, periods) for resource in instance.resources],
        projects=[dataclasses.replace(project, deadline=periods) for project in instance.projects],
    )


def _within(resource: Resource, periods: int) -> Resource:
    cut = {}
    for kind in HOUR_KINDS:
        if isinstance(hours := getattr(resource, kind), tuple):
            if len(hours) < periods:
                raise InputError(
                    f"resource {resource.name!r} has {kind} hours for {len(hours)} periods only; "
                    f"list them up to the deadline, period {periods}"
                )
            cut[kind] = hours[:periods]
    return dataclasses.replace(resource, **cut)  # type: ignore[arg-type]
