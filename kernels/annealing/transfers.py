"""The exact move: part of one task goes from one period to another, judged by the true loss."""

from ..compiling import inline
from ..deltas import shift_delta, shift_workload
from ..layout import Cells, Tasks
from ..randomness import random_allowance, random_below, random_unit
from ..vectors import total
from .export import trim_span
from .state import TRANSFERS, Plans

_DUST = 1e-7
_SPECK = 0.01
_REACH = 8  # periods beyond a task's work


@inline
def _is_speck(fraction: float) -> int:
    return int(0 < fraction < _SPECK)


@inline
def _pick_target(tasks: Tasks, plan: Plans, task: int) -> int:
    low = max(tasks.earliest[task], plan.first[task] - _REACH)
    high = min(tasks.latest[task], plan.last[task] + _REACH)
    for link in range(tasks.predecessor_offsets[task], tasks.predecessor_offsets[task + 1]):
        low = max(low, plan.last[tasks.predecessors[link]] + 1)
    for link in range(tasks.successor_offsets[task], tasks.successor_offsets[task + 1]):
        high = min(high, plan.first[tasks.successors[link]] - 1)
    return low + random_below(plan.random, high - low + 1)


@inline
def _nearest_limit(
    tasks: Tasks, cells: Cells, plan: Plans, task: int, period: int, direction: float
) -> float:
    """The least change in this direction that brings a point of a load exactly onto a limit."""
    point = 3 - 2 * (random_below(plan.random, 4) == 0)
    nearest = 1.0
    for share in range(tasks.share_offsets[task], tasks.share_offsets[task + 1]):
        at = 4 * (tasks.share_resources[share] * tasks.periods + period)
        per_hour = direction / tasks.share_hours[4 * share + point]
        for limit in range(3):
            change = (cells.limits[at + limit] - plan.workload[at + point]) * per_hour
            nearest = change if 1e-13 < change < nearest else nearest
    return nearest


@inline
def _pick_amount(
    tasks: Tasks, cells: Cells, plan: Plans, task: int, periods: tuple[int, int], most: float
) -> float:
    kind = random_below(plan.random, 8)
    if kind == 0 or (most < _SPECK and kind < 3):
        return most
    if kind < 4:
        return most * random_unit(plan.random) ** 4
    leaving = kind & 1
    period, direction = (periods[0], -1.0) if leaving else (periods[1], 1.0)
    return min(most, _nearest_limit(tasks, cells, plan, task, period, direction))


@inline
def transfer(tasks: Tasks, cells: Cells, plan: Plans, temperature: float) -> None:
    plan.counts[TRANSFERS] += 1
    task = random_below(plan.random, tasks.task_count)
    first, last, origin = plan.first[task], plan.last[task], tasks.slot_origin[task]
    source = first + random_below(plan.random, last - first + 1)
    target = _pick_target(tasks, plan, task)
    held, present = plan.slots[origin + source], plan.slots[origin + target]
    most = min(held, tasks.max_fraction[task] - present)
    if source == target or most <= 0:
        return
    amount = _pick_amount(tasks, cells, plan, task, (source, target), most)
    if 0 < held - amount < _DUST or present + amount < _DUST:
        return
    rise = total(
        shift_delta(tasks, cells, plan.workload, task, source, -amount)
        + shift_delta(tasks, cells, plan.workload, task, target, amount)
    )
    # Ties go against specks of work, which would only puzzle a planner.
    specks = _is_speck(held - amount) + _is_speck(present + amount)
    if specks > _is_speck(held) + _is_speck(present) and rise > -temperature:
        return
    if rise > 0 and rise > random_allowance(plan.random, temperature):
        return
    shift_workload(tasks, plan.workload, task, source, -amount)
    shift_workload(tasks, plan.workload, task, target, amount)
    plan.slots[origin + source], plan.slots[origin + target] = held - amount, present + amount
    trim_span(tasks, plan, task, min(first, target), max(last, target))
    plan.counts[TRANSFERS + 1] += 1
