"""A plan's workload set against capacity: the arrays behind every table and chart."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, offsets_of, positions, row_numbers
from frccp_fast.model.instance import Instance
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.model.plan import Plan
from frccp_fast.model.scores import point_weights
from frccp_fast.model.tiers import unmet_hours
from frccp_fast.model.timing import Timing, timing_of
from frccp_fast.reports.certainty import DEGREES, degree_weights

NO_OVERLOAD = len(DEGREES)


class Entries(NamedTuple):
    """The plan as a list of every task and period with work."""

    task: Ints
    period: Ints
    fraction: Floats


class Jobs(NamedTuple):
    """The entries split by trade: `part` is of the task's whole work."""

    task: Ints
    resource: Ints
    period: Ints
    part: Floats


class CostParts(NamedTuple):
    """They sum to the score `cost`. Only the first buys hours."""

    bought: float
    unmet: float
    lateness: float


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
    def jobs(self) -> Jobs:
        task, period, fraction = self.entries
        offsets = offsets_of(np.diff(self.arrays.share_offsets)[task])
        entry, share = row_numbers(offsets), positions(self.arrays.share_offsets[task], offsets)
        part = fraction[entry] * self.arrays.shares[share]
        return Jobs(task[entry], self.arrays.share_resources[share], period[entry], part)

    @cached_property
    def likely(self) -> "Loading":
        """The same plan if each task takes the middle of its likely range, at all four points."""
        arrays = replace(self.arrays, work=_likely(self.arrays.work))
        return Loading(arrays, self.plan, self.beta, _likely(self.workload))

    @cached_property
    def timing(self) -> Timing:
        return timing_of(self.arrays, self.plan)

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
        return np.dstack((np.diff(self.arrays.capacity, axis=2), self.arrays.subcontracted))

    @cached_property
    def tier_order(self) -> Ints:
        """(resources, 3): the tiers from cheapest to dearest."""
        return np.argsort(self.arrays.prices, axis=1, kind="stable")

    @cached_property
    def extra_hours(self) -> Floats:
        """(resources, periods, 4 points, 3 tiers): what each point buys above regular hours."""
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
    def unmet(self) -> Floats:
        """(resources, periods, 4 points): the hours that cannot be bought."""
        hours = unmet_hours(self.arrays, self.workload)
        return np.where(hours > TOLERANCE * self.arrays.capacity[:, :, 2:], hours, 0.0)

    @cached_property
    def unmet_by_degree(self) -> Floats:
        """(resources, periods, 4 degrees)"""
        return np.diff(self.unmet, axis=2, prepend=0.0)

    @cached_property
    def expected_unmet(self) -> Floats:
        """(resources, periods)"""
        return self.unmet @ point_weights(self.beta)

    @property
    def is_unmet(self) -> NDArray[np.bool_]:
        """(resources, periods): where more than negligible hours may be unmet."""
        return self.unmet[:, :, -1] > self.negligible

    @cached_property
    def expected_cost(self) -> Floats:
        """(resources, periods), of bought and unmet hours. With lateness it sums to `cost`."""
        bought = np.einsum("rtk,rk->rt", self.expected_hours, self.arrays.prices)
        return bought + self.expected_unmet * self.arrays.unmet_prices[:, None]

    @cached_property
    def cell_bills(self) -> Floats:
        """(resources, periods, 4): the price of the bought hours if all work is at that point."""
        return np.einsum("rtmk,rk->rtm", self.extra_hours, self.arrays.prices)

    @cached_property
    def bills(self) -> Floats:
        """(4,)"""
        return self.cell_bills.sum(axis=(0, 1))

    @cached_property
    def point_costs(self) -> Floats:
        """(4,): the same with unmet hours and lateness."""
        unmet = np.einsum("rtm,r->m", self.unmet, self.arrays.unmet_prices)
        return self.bills + unmet + self.timing.lateness_cost

    @cached_property
    def cost_parts(self) -> CostParts:
        bought = float(self.bills @ point_weights(self.beta))
        unmet = float(self.expected_unmet.sum(axis=1) @ self.arrays.unmet_prices)
        return CostParts(bought, unmet, self.timing.lateness_cost)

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


def _likely(points: Floats) -> Floats:
    return points[..., 1:3].mean(axis=-1, keepdims=True).repeat(4, axis=-1)
