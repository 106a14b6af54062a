"""What a plan will likely cost, in all and by project, as opposed to its cautious score."""

from typing import NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats
from frccp_fast.model.instance import Instance
from frccp_fast.model.scores import point_weights
from frccp_fast.reports.loading import Loading


class Forecast(NamedTuple):
    """Hours bought and lateness, if all tasks take that much work. Unmet hours are no bill."""

    likely: float  # the middle of the likely range
    low: float  # the ends of the likely range
    high: float
    least: float
    most: float

    @classmethod
    def of(cls, loading: Loading) -> "Forecast":
        least, low, high, most = loading.bills.tolist()
        bills = float(loading.likely.bills[0]), low, high, least, most
        return cls(*(bill + loading.timing.lateness_cost for bill in bills))


class ProjectCost(NamedTuple):
    """Hours are likely ones. The three costs after `lateness_cost` include it."""

    project: str
    hours: float
    extra_hours: float
    unmet_hours: float
    lateness_cost: float
    likely_cost: float
    low_cost: float
    high_cost: float
    cautious_cost: float  # its part of the score `cost`


def list_project_costs(instance: Instance, loading: Loading) -> tuple[ProjectCost, ...]:
    """Projects share what a resource needs in a period in proportion to their hours in it."""
    arrays, likely, count = instance.arrays, loading.likely, len(instance.projects)
    lateness = np.bincount(arrays.dues.project, loading.timing.lateness_costs, count)
    task, resource, period, part = loading.jobs

    def split(case: Loading, amounts: Floats, point: int = 0) -> Floats:
        load, amount = case.workload[resource, period, point], amounts[resource, period, point]
        own = part * case.arrays.work[task, point] / np.where(load > 0, load, 1.0)
        return np.bincount(arrays.project[task], own * amount, count).astype(np.float64)

    whole = loading.cell_bills + loading.unmet * arrays.unmet_prices[:, None, None]
    weighted = (q * split(loading, whole, m) for m, q in enumerate(point_weights(loading.beta)))
    columns = (
        split(likely, likely.workload),
        split(likely, likely.extra_hours.sum(axis=3)),
        split(likely, likely.unmet),
        lateness,
        lateness + split(likely, likely.cell_bills),
        *(lateness + split(loading, loading.cell_bills, point) for point in (1, 2)),
        lateness + sum(weighted),
    )
    rows = zip(instance.projects, np.column_stack(columns).tolist(), strict=True)
    return tuple(ProjectCost(project.name, *row) for project, row in rows)
