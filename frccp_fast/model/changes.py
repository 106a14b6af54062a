"""Changed copies of an instance."""

from collections import Counter

import numpy as np

from frccp_fast.model import limits
from frccp_fast.model.arrays import Floats
from frccp_fast.model.calendar import DateLike, as_period
from frccp_fast.model.flatten import resource_hours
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

    Past the old horizon, each resource has its ordinary hours.
    """
    last = as_period("deadline", deadline, instance.calendar, end=True)
    periods = values.whole_number("deadline", last, 1, limits.MAX_PERIODS)
    if instance.calendar and instance.calendar.unit == "week" and last is deadline:
        _warn_of_week_code(instance, periods)
    limits.check_sizes(0, len(instance.resources), periods)
    return instance.replace(
        periods=periods,
        resources=[resource_within(resource, periods, instance) for resource in instance.resources],
        projects=[project.replace(deadline=periods) for project in instance.projects],
    )


def _warn_of_week_code(instance: Instance, number: int) -> None:
    year, week = divmod(number, 100)
    if instance.calendar and 0 <= 2000 + year - instance.calendar.start.year <= 5 and week <= 53:
        warn(
            f"the deadline is {instance.period_text(number)}; "
            f"if a week is meant, write {2000 + year}-W{week:02}"
        )


def resource_within(resource: Resource, periods: int, instance: Instance) -> Resource:
    fitted = with_horizon(resource, periods)
    if periods > instance.periods and fitted != resource:
        first, last = map(instance.period_text, (instance.periods + 1, periods))
        regular = ordinary_hours(resource)["regular"]
        warn(
            f"resource {resource.name!r} gets its ordinary hours ({regular:,.10g} regular) "
            f"from {first} to {last}"
        )
    return fitted


def with_horizon(resource: Resource, periods: int) -> Resource:
    """Its lists of hours cut to this length, or filled up with its ordinary hours."""
    lists = {kind: hours for kind, hours in _lists(resource).items() if len(hours) != periods}
    if not lists:
        return resource
    ordinary = ordinary_hours(resource)
    return resource.replace(
        **{
            k: hours[:periods] + (ordinary[k],) * (periods - len(hours))
            for k, hours in lists.items()
        }
    )


def ordinary_hours(resource: Resource) -> dict[str, float]:
    """Of each kind, the commonest among the periods with regular hours; in a tie, the latest.

    The last period will not do: it may be closed, or hold a holiday.
    """
    hours = resource_hours(resource, max(map(len, _lists(resource).values()), default=1))[::-1]
    choices = hours[hours[:, 0] > 0], hours[hours.any(axis=1)], hours
    usual = next(filter(len, choices))
    commonest = (Counter(column).most_common(1)[0][0] for column in usual.T.tolist())
    return dict(zip(ALL_HOUR_KINDS, commonest, strict=True))


def _lists(resource: Resource) -> dict[str, tuple[float, ...]]:
    return {k: hours for k in ALL_HOUR_KINDS if isinstance(hours := getattr(resource, k), tuple)}
