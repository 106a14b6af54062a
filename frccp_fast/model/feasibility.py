"""Whether a `Plan` keeps the rules of an instance, and if not, which rule it breaks."""

import reprlib
from collections.abc import Iterator
from itertools import chain
from typing import SupportsInt

import numpy as np

from frccp_fast.model.arrays import InstanceArrays, row_lengths
from frccp_fast.model.instance import Instance, checked_instance
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.model.links import LINK_TYPES, link_text
from frccp_fast.model.plan import Plan
from frccp_fast.model.timing import Timing, timing_of
from frccp_fast.support.errors import InputError

# A task or milestone, the rule that it breaks, and how.
_Fault = tuple[SupportsInt, str, str]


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
        for node, rule, how in chain(
            _fraction_faults(instance.arrays, plan), _timing_faults(instance, plan)
        ):
            raise InputError(f"{instance.graph.label(int(node))} breaks {rule}: {how}")
    return plan


def _fraction_faults(arrays: InstanceArrays, plan: Plan) -> Iterator[_Fault]:
    starts, lengths = plan.offsets[:-1], row_lengths(plan.offsets)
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


def _timing_faults(instance: Instance, plan: Plan) -> Iterator[_Fault]:
    graph, period = instance.graph, instance.period_text

    def short(number: int) -> str:
        return period(number).removeprefix("period ")

    timing = timing_of(instance.arrays, plan)
    for link in np.flatnonzero(timing.slack < 0):
        yield _link_fault(instance, timing, int(link))
    order = instance.arrays.order
    for j in order[(plan.first < graph.release[: graph.tasks])[order]]:
        how = f"it starts in {short(plan.first[j] + 1)}"
        yield j, f"its release, {period(graph.release[j] + 1)}", how
    for j in graph.order[(timing.finish > graph.deadline)[graph.order]][::-1]:
        how = f"it {'ends' if j < graph.tasks else 'is reached'} in {short(timing.finish[j])}"
        yield j, f"its deadline, {period(graph.deadline[j])}", how


def _link_fault(instance: Instance, timing: Timing, link: int) -> _Fault:
    arrays, period = instance.arrays, instance.period_text
    before, after, kind, lag = (int(column[link]) for column in arrays.links[:4])
    free = arrays.links.part_free[link]
    name, allowed = instance.graph.name(before, after), timing.allowed[link]
    begun = period(allowed + timing.slack[link] + 1)
    if (text := link_text(LINK_TYPES[kind], lag)) == "FS":
        until = "works until" if before < arrays.tasks else "is reached at the end of"
        how = f"it starts in {begun}, but its predecessor {name} {until} {period(allowed)}"
        return after, "a precedence", how
    part = f"the last {1 - free:.0%} of its work" if free else "it"
    how = f"{part} starts in {begun}, but may not before {period(allowed + 1)}"
    return after, f"its link {text} from {name}", how
