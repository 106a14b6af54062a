"""A plan's workload set against capacity: the arrays behind every table and chart."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, positions, row_numbers
from frccp_fast.model.instance import Instance
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import point_weights
from frccp_fast.reports.certainty import DEGREES, degree_weights

NO_OVERLOAD = len(DEGREES)


class Entries(NamedTuple):
    """The plan as a list of every task and period with work."""

    task: Ints
    period: Ints
    fraction: Floats


@dataclass(frozen=True, eq=False)
class Loading:
    """Periods count from 0 here. The plan is feasible, with its tasks in the instance's order."""

    arrays: InstanceArrays
    plan: Plan
    beta: float
    workload: Floats  # (resources, periods, 4)

    @classmethod
    def of(cls, instance: Instance, plan: Plan, beta: float) -> "Loading":
        from frccp_fast.scoring.encoding import slot_workload  # Loads numba.

        workload = slot_workload(instance.arrays, plan.to_slots(instance))
        return cls(instance.arrays, plan, beta, workload)

    @cached_property
    def entries(self) -> Entries:
        plan = self.plan
        used = plan.values > 0
        periods = positions(plan.first, plan.offsets)
        return Entries(row_numbers(plan.offsets)[used], periods[used], plan.values[used])

    @cached_property
    def expected_work(self) -> Floats:
        """(tasks,)"""
        return self.arrays.work @ point_weights(self.beta)

    @cached_property
    def expected_workload(self) -> Floats:
        """(resources, periods)"""
        return self.workload @ point_weights(self.beta)

    @property
    def regular(self) -> Floats:
        """(resources, periods)"""
        return self.arrays.capacity[:, :, 0]

    @cached_property
    def tier_room(self) -> Floats:
        """(resources, periods, 3): the hours that each tier can supply."""
        return np.diff(self.arrays.capacity, axis=2, append=np.inf)

    @cached_property
    def tier_order(self) -> Ints:
        """(resources, 3): the tiers from cheapest to dearest."""
        return np.argsort(self.arrays.prices, axis=1, kind="stable")

    @cached_property
    def extra_hours(self) -> Floats:
        """(resources, periods, 4 points, 3 tiers): what each point needs above regular hours."""
        hours = np.zeros((*self.workload.shape, 3))
        resources = np.arange(self.arrays.resources)
        dust = TOLERANCE * self.regular[:, :, None]
        left = self.workload - self.regular[:, :, None]
        for tiers in self.tier_order.T:
            left = np.where(left > dust, left, 0.0)
            taken = np.minimum(left, self.tier_room[resources, :, tiers][:, :, None])
            hours[resources, :, :, tiers] = taken
            left -= taken
        return hours

    @cached_property
    def hours_by_degree(self) -> Floats:
        """(resources, periods, 4 degrees, 3 tiers)"""
        return np.diff(self.extra_hours, axis=2, prepend=0.0)

    @cached_property
    def expected_hours(self) -> Floats:
        """(resources, periods, 3 tiers)"""
        return degree_weights(self.beta) @ self.hours_by_degree

    @cached_property
    def expected_cost(self) -> Floats:
        """(resources, periods). It sums to the score `cost`."""
        return np.einsum("rtk,rk->rt", self.expected_hours, self.arrays.prices)

    @cached_property
    def point_costs(self) -> Floats:
        """(4,): the extra cost if every task's work falls on that point of its estimate."""
        return np.einsum("rtmk,rk->m", self.extra_hours, self.arrays.prices)

    @cached_property
    def negligible(self) -> float:
        """Hours too few to trouble a reader with: three minutes, or less where loads are tiny."""
        return min(0.05, 1e-3 * float(self.workload.max()))

    @cached_property
    def overload(self) -> Ints:
        """(resources, periods): the surest degree that needs extra hours, or NO_OVERLOAD."""
        return (self.workload - self.regular[:, :, None] <= self.negligible).sum(axis=2)

    def costliest_resources(self, count: int) -> Ints:
        """At most `count` resources, in file order."""
        return np.sort(np.argsort(-self.expected_cost.sum(axis=1), kind="stable")[:count])
