"""The few resources and periods that make most of the cost, and the tasks that load them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from frccp_fast.model.arrays import Floats, row_numbers
from frccp_fast.model.instance import Instance
from frccp_fast.reports.loading import Loading

MOST_DRIVERS = 5
_MINOR_SHARE = 0.02  # of the cost; what is left below this needs no explaining
_NEIGHBOUR_SHARE = 1 / 3  # a period joins a peak if it costs at least this part of the peak


class ResponsibleTask(NamedTuple):
    """A task's expected hours in a driver, and the part of the driver's cost that they bear."""

    project: str
    task: str
    hours: float
    share: float


class Driver(NamedTuple):
    """A run of costly periods on one resource. `share` is its part of the plan's cost.

    `expected_hours` are those that can be bought. The cost also counts the unmet ones.
    """

    resource: str
    first_period: int
    last_period: int
    expected_hours: float
    expected_cost: float
    share: float
    tasks: tuple[ResponsibleTask, ...]


def find_drivers(instance: Instance, loading: Loading) -> tuple[Driver, ...]:
    """The dearest run comes first."""
    costs = loading.expected_cost
    # Peaks that touch make one run.
    steps = np.diff(_peaks(costs), axis=1, prepend=False, append=False)
    resources, ends = np.nonzero(steps)
    drivers = []
    for resource, (start, stop) in zip(resources[::2], ends.reshape(-1, 2).tolist(), strict=True):
        run = slice(start, stop)
        cost = float(costs[resource, run].sum())
        drivers.append(
            Driver(
                resource=instance.resources[resource].name,
                first_period=start + 1,
                last_period=stop,
                expected_hours=float(loading.expected_hours[resource, run].sum()),
                expected_cost=cost,
                share=cost / (float(costs.sum()) + loading.timing.lateness_cost),
                tasks=_responsible_tasks(instance, loading, resource, run),
            )
        )
    return tuple(sorted(drivers, key=lambda driver: -driver.expected_cost))


def unmet_in(driver: Driver, instance: Instance, loading: Loading) -> float:
    """Its expected unmet hours."""
    resource = [each.name for each in instance.resources].index(driver.resource)
    return float(
        loading.expected_unmet[resource, driver.first_period - 1 : driver.last_period].sum()
    )


def _peaks(costs: Floats) -> NDArray[np.bool_]:
    """The costliest cells, each with its costly neighbours in time."""
    left = costs.copy()
    for _ in range(MOST_DRIVERS):
        if left.sum() > _MINOR_SHARE * costs.sum():
            resource, peak = divmod(int(left.argmax()), left.shape[1])
            left[resource, _run_around(left[resource], peak)] = 0.0
    return left != costs


def _run_around(costs: Floats, peak: int) -> slice:
    cheap = np.flatnonzero(costs < _NEIGHBOUR_SHARE * costs[peak])
    before, after = cheap[cheap < peak], cheap[cheap > peak]
    return slice(int(before.max(initial=-1)) + 1, int(after.min(initial=len(costs))))


def _responsible_tasks(
    instance: Instance, loading: Loading, resource: int, run: slice
) -> tuple[ResponsibleTask, ...]:
    """Each period's cost is split over its tasks in proportion to their expected hours."""
    arrays = instance.arrays
    shares = np.zeros(arrays.tasks)
    uses = arrays.share_resources == resource
    shares[row_numbers(arrays.share_offsets)[uses]] = arrays.shares[uses]

    inside = (loading.entries.period >= run.start) & (loading.entries.period < run.stop)
    task, period, fraction = (column[inside] for column in loading.entries)
    hours = fraction * (shares * loading.expected_work)[task]
    cost_per_hour = loading.expected_cost[resource, run] / loading.expected_workload[resource, run]
    task_hours = np.bincount(task, hours)
    task_costs = np.bincount(task, hours * cost_per_hour[period - run.start])
    task_shares = task_costs / task_costs.sum()
    dearest_first = np.argsort(-task_costs, kind="stable")[: np.count_nonzero(task_costs)]
    return tuple(
        ResponsibleTask(*instance.task_keys[j], float(task_hours[j]), float(task_shares[j]))
        for j in map(int, dearest_first)
    )
