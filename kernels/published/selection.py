"""Which move to try next. A task of -1 means that none qualifies.

Scans of the tasks begin at a random one, which breaks ties and lets most of them end early.
"""

from ..compiling import inline
from ..layout import Cells, Tasks
from ..randomness import random_below
from .moves import Move
from .state import EARLIER_START, LATER_END, LATER_START, SCHEDULE, Chains, local_slack

_UNBOUNDED = 1 << 40


@inline
def _next_task(tasks: Tasks, task: int) -> int:
    return task + 1 if task + 1 < tasks.task_count else 0


@inline
def _peak_period(cells: Cells, chain: Chains) -> int:
    """The period of the cell with the greatest W1."""
    peak, greatest = 0, chain.workload[0]
    for cell in range(1, cells.resources * cells.periods):
        if chain.workload[4 * cell] > greatest:
            peak, greatest = cell, chain.workload[4 * cell]
    return peak % cells.periods


@inline
def schedule_move(tasks: Tasks, cells: Cells, chain: Chains, guided: bool) -> Move:
    """A period, and a task with slack that works in it: if guided, the one with the most."""
    period = _peak_period(cells, chain) if guided else random_below(chain.random, tasks.periods)
    chosen, most = -1, 0
    task = random_below(chain.random, tasks.task_count)
    for _ in range(tasks.task_count):
        # One test for both ends of the window: one branch less to mispredict.
        if ((period - chain.start[task]) | (chain.end[task] - period)) >= 0:
            slack = local_slack(tasks, chain, task)
            if slack > most and chain.slots[tasks.slot_origin[task] + period] > 0:
                chosen, most = task, slack
                if not guided:
                    break
        task = _next_task(tasks, task)
    return Move(SCHEDULE, chosen, period, False)


@inline
def _slack_before(tasks: Tasks, chain: Chains, task: int) -> int:
    """The third neighbourhood's free slack."""
    first, stop = tasks.predecessor_offsets[task], tasks.predecessor_offsets[task + 1]
    ready = tasks.earliest[task] if first == stop else 0
    for link in range(first, stop):
        before = tasks.predecessors[link]
        ready = max(ready, chain.start[before] + tasks.min_periods[before])
    return chain.start[task] - ready


@inline
def _slack_after(tasks: Tasks, chain: Chains, task: int) -> int:
    """The fourth neighbourhood's free slack."""
    first, stop = tasks.successor_offsets[task], tasks.successor_offsets[task + 1]
    needed = tasks.latest[task] + 1 if first == stop else _UNBOUNDED
    for link in range(first, stop):
        needed = min(needed, chain.start[tasks.successors[link]])
    return needed - chain.start[task] - tasks.min_periods[task]


@inline
def _slack(tasks: Tasks, chain: Chains, kind: int, task: int) -> int:
    if kind == EARLIER_START:
        return _slack_before(tasks, chain, task)
    if kind == LATER_END:
        return _slack_after(tasks, chain, task)
    return local_slack(tasks, chain, task)


@inline
def window_task(tasks: Tasks, chain: Chains, kind: int, guided: bool) -> int:
    """A task with positive slack for this kind of move: if guided, the one with the least."""
    chosen, least = -1, _UNBOUNDED
    task = random_below(chain.random, tasks.task_count)
    for _ in range(tasks.task_count):
        slack = _slack(tasks, chain, kind, task)
        if 0 < slack < least:
            chosen, least = task, slack
            if slack == 1 or not guided:
                break
        task = _next_task(tasks, task)
    return chosen


@inline
def window_move(tasks: Tasks, chain: Chains, guided: bool) -> Move:
    draw = random_below(chain.random, 8)
    kind = LATER_START + (draw >> 1)
    return Move(kind, window_task(tasks, chain, kind, guided), -1, draw & 1 == 1)
