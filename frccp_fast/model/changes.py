"""Changed copies of an instance."""

import numpy as np

from frccp_fast.model import limits
from frccp_fast.model.arrays import Floats
from frccp_fast.model.calendar import DateLike, as_period
from frccp_fast.model.instance import Instance, checked_instance
from frccp_fast.model.parts import ALL_HOUR_KINDS, Resource, Task
from frccp_fast.support import values
from frccp_fast.support.errors import warn

PAPER_FUZZINESS = 0.1


def fuzzify(instance: Instance, fuzziness: float = PAPER_FUZZINESS, *, seed: int = 0) -> Instance:
    """Make crisp work fuzzy by the paper's recipe. Work that is already fuzzy stays as it is.

    `fuzziness` is the most that a point lies from the crisp value, as a part of that value.
    """
    rng = np.random.default_rng(values.whole_number("seed", seed))
    crisp = checked_instance(instance).arrays.work[:, 0]
    points = iter(fuzzy_points(crisp, fuzziness, rng).tolist())

    def changed(task: Task, work: list[float]) -> Task:
        return task.replace(work=work) if task.work[0] == task.work[-1] else task

    projects = [
        project.replace(tasks=[changed(task, next(points)) for task in project.tasks])
        for project in instance.projects
    ]
    return instance.replace(projects=projects)


def fuzzy_points(crisp: Floats, fuzziness: float, rng: np.random.Generator) -> Floats:
    """(tasks, 4). Section 6's recipe can put the points out of order, so they are sorted."""
    reach = values.number("fuzziness", fuzziness, 0, 1) * np.array([-1, -0.5, 0.5, 1])
    return np.sort(crisp[:, None] * (1 + reach * rng.uniform(0.1, 1, (len(crisp), 4))), axis=1)


def with_deadline(instance: Instance, deadline: int | DateLike) -> Instance:
    """The horizon and every project's deadline set to one period, or the period of a date.

    Past the old horizon, each resource keeps the hours of its last period.
    """
    last = as_period("deadline", deadline, instance.calendar, end=True)
    periods = values.whole_number("deadline", last, 1, limits.MAX_PERIODS)
    if instance.calendar and instance.calendar.unit == "week" and last is deadline:
        _warn_of_week_code(instance, periods)
    limits.check_sizes(0, len(instance.resources), periods)
    return instance.replace(
        periods=periods,
        resources=[_within(resource, periods, instance) for resource in instance.resources],
        projects=[project.replace(deadline=periods) for project in instance.projects],
    )


def _warn_of_week_code(instance: Instance, number: int) -> None:
    year, week = divmod(number, 100)
    if instance.calendar and 0 <= 2000 + year - instance.calendar.start.year <= 5 and week <= 53:
        warn(
            f"the deadline is {instance.period_text(number)}; "
            f"if a week is meant, write {2000 + year}-W{week:02}"
        )


def _within(resource: Resource, periods: int, instance: Instance) -> Resource:
    lists = {k: hours for k in ALL_HOUR_KINDS if isinstance(hours := getattr(resource, k), tuple)}
    if (listed := min(map(len, lists.values()), default=periods)) < periods:
        old, new = map(instance.period_text, (listed, periods))
        warn(f"resource {resource.name!r} keeps the hours of {old} up to {new}")
    return resource.replace(
        **{kind: hours[:periods] + hours[-1:] * (periods - listed) for kind, hours in lists.items()}
    )
