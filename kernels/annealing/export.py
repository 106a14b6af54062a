"""From a draft in single precision to a plan that is feasible in double precision."""

from ..compiling import inline, part
from ..deltas import shift_workload
from ..layout import Array, Tasks
from .state import Drafts, Network, Plans

_NEARLY_FULL = 1 - 1e-6
_NEGLIGIBLE = 1e-13
_DUST = 1e-10


@inline
def _make_whole(slots: Array, begin: int, end: int, most: float) -> None:
    """Make the slots sum to 1. Partly filled ones give way first, and empty ones last."""
    missing = 1.0
    for slot in range(begin, end):
        missing -= slots[slot]
    for attempt in range(3):
        for slot in range(begin, end):
            if abs(missing) < _NEGLIGIBLE:
                return
            held = slots[slot]
            if attempt == 2 or (held > 0 and (attempt == 1 or held < most)):
                wanted = min(held + missing, most)
                slots[slot] = wanted if wanted > _DUST else 0.0
                missing -= slots[slot] - held


@inline
def trim_span(tasks: Tasks, plan: Plans, task: int, first: int, last: int) -> None:
    """Set a task's first and last period, given two periods that enclose its work."""
    origin = tasks.slot_origin[task]
    while plan.slots[origin + first] == 0:
        first += 1
    while plan.slots[origin + last] == 0:
        last -= 1
    plan.first[task], plan.last[task] = first, last


@part
def export_draft(tasks: Tasks, network: Network, draft: Drafts, plan: Plans) -> None:
    for task in range(tasks.task_count):
        origin, most = tasks.slot_origin[task], tasks.max_fraction[task]
        for period in range(plan.first[task], plan.last[task] + 1):
            plan.slots[origin + period] = 0.0
        first, last = -draft.edges[2 * task], draft.edges[2 * task + 1]
        for period in range(first, last + 1):
            fraction = draft.fractions[network.origin[task] + period]
            plan.slots[origin + period] = most if fraction > most * _NEARLY_FULL else fraction
        _make_whole(plan.slots, origin + first, origin + last + 1, most)
        trim_span(tasks, plan, task, first, last)


@part
def sum_workload(tasks: Tasks, plan: Plans, fixed_workload: Array, size: int) -> None:
    for at in range(size):
        plan.workload[at] = fixed_workload[at]
    for task in range(tasks.task_count):
        for period in range(plan.first[task], plan.last[task] + 1):
            fraction = plan.slots[tasks.slot_origin[task] + period]
            shift_workload(tasks, plan.workload, task, period, fraction)
