"""Whether a `Plan` keeps the rules of an instance, and if not, which rule it breaks."""

import reprlib
from collections.abc import Iterator
from typing import SupportsIndex

import numpy as np

from frccp_fast.model.arrays import InstanceArrays, row_numbers
from frccp_fast.model.instance import Instance, checked_instance
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.model.plan import Plan, task_label
from frccp_fast.support.errors import InputError

# A task's number, the rule that it breaks, and how.
_Fault = tuple[SupportsIndex, str, str]


def check_plan(instance: Instance, plan: Plan) -> Plan:
    """Raise an `InputError` that names the task and the broken rule, or return the plan.

    The returned plan has its tasks in the instance's order.
    """
    if not isinstance(plan, Plan):
        raise InputError(
            f"expected a Plan, not {reprlib.repr(plan)}; use read_plan or Plan.from_fractions"
        )
    plan = plan.fitted_to(checked_instance(instance))
    if instance.arrays.tasks:
        for faults in (_fraction_faults, _timing_faults):
            for task, rule, how in faults(instance.arrays, plan):
                raise InputError(f"{task_label(plan.task_keys[task])} breaks {rule}: {how}")
    return plan


def _fraction_faults(arrays: InstanceArrays, plan: Plan) -> Iterator[_Fault]:
    starts, lengths = plan.offsets[:-1], np.diff(plan.offsets)
    for j in np.flatnonzero(lengths == 0):
        yield j, "the sum rule", "it has no fractions"
    least = np.minimum.reduceat(plan.values, starts)
    for j in np.flatnonzero(~(least >= 0)):
        yield j, "the sign rule", f"it has a fraction of {least[j]:.12g}; none may be negative"
    sums = np.add.reduceat(plan.values, starts)
    for j in np.flatnonzero(abs(sums - 1) > TOLERANCE):
        yield j, "the sum rule", f"its fractions sum to {sums[j]:.12g}, not to 1"
    most, bound = np.maximum.reduceat(plan.values, starts), 1 / arrays.min_duration
    for j in np.flatnonzero(most > bound + TOLERANCE):
        how = f"it has a fraction of {most[j]:.12g}, where the most is {bound[j]:.12g}"
        yield j, f"its min_duration of {arrays.min_duration[j]:.12g}", how
    for j in np.flatnonzero(lengths < arrays.min_periods):
        yield j, f"its min_duration of {arrays.min_duration[j]:.12g}", f"it takes {lengths[j]}"


def _timing_faults(arrays: InstanceArrays, plan: Plan) -> Iterator[_Fault]:
    first, last = plan.first, plan.last
    later, earlier = row_numbers(arrays.predecessor_offsets), arrays.predecessors
    for link in np.flatnonzero(first[later] <= last[earlier]):
        j, k = later[link], earlier[link]
        how = (
            f"it starts in period {first[j] + 1}, but its predecessor {plan.task_keys[k][1]!r} "
            f"works until period {last[k] + 1}"
        )
        yield j, "a precedence", how
    # With all precedences kept, the first task of a chain to leave its window does so by its
    # own release, and the last by its own deadline.
    order = arrays.order
    for j in order[(first < arrays.earliest)[order]]:
        yield j, f"its release, period {arrays.earliest[j] + 1}", f"it starts in {first[j] + 1}"
    for j in order[(last > arrays.latest)[order]][::-1]:
        yield j, f"its deadline, period {arrays.latest[j] + 1}", f"it ends in {last[j] + 1}"
