"""The tables of extra hours by tier, and of unmet hours, by degree of certainty."""

from typing import NamedTuple

import numpy as np

from frccp_fast.model.instance import Instance
from frccp_fast.model.parts import TIERS
from frccp_fast.reports.loading import Loading


class ExtraHours(NamedTuple):
    """What one resource needs from one tier in one period. The four degrees do not overlap."""

    resource: str
    period: int
    tier: str
    certain: float
    quite_certain: float
    completely_possible: float
    possible: float
    expected_hours: float
    price: float
    expected_cost: float


def list_extra_hours(instance: Instance, loading: Loading) -> tuple[ExtraHours, ...]:
    """A row for each resource, period and tier that may be needed."""
    rows = []
    for i, t, k in np.argwhere(loading.extra_hours[:, :, -1] > 0).tolist():
        resource = instance.resources[i]
        expected, price = float(loading.expected_hours[i, t, k]), float(loading.arrays.prices[i, k])
        numbers = (*loading.hours_by_degree[i, t, :, k].tolist(), expected, price, expected * price)
        rows.append(ExtraHours._make((resource.name, t + 1, TIERS[k], *numbers)))
    return tuple(rows)


class UnmetHours(NamedTuple):
    """What one resource lacks in one period beyond all tiers. It cannot be booked."""

    resource: str
    period: int
    certain: float
    quite_certain: float
    completely_possible: float
    possible: float
    expected_hours: float
    price: float
    expected_cost: float


def list_unmet_hours(instance: Instance, loading: Loading) -> tuple[UnmetHours, ...]:
    rows = []
    for i, t in np.argwhere(loading.unmet[:, :, -1] > 0).tolist():
        expected, price = float(loading.expected_unmet[i, t]), float(loading.arrays.unmet_prices[i])
        numbers = (*loading.unmet_by_degree[i, t].tolist(), expected, price, expected * price)
        rows.append(UnmetHours._make((instance.resources[i].name, t + 1, *numbers)))
    return tuple(rows)
