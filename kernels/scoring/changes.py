"""A plan that changes one task at a time. Every entry checks its arguments.

A change gives a task new `fractions` from period `start` on, and nothing in any other period.
"""

from ..compiling import inline, kernel, part
from ..deltas import shift_workload
from ..layout import Array
from ..spans import borrow, borrow_row
from ..totals import sum_scores
from ..vectors import four, load4, store
from .rows import Row, Rows, fraction_in, used_span, with_row
from .rules import NONE, Fault, link_fault, milestone_fault, own_fault
from .state import State, count_user, held_rows, remember_row, replace_row, row_delta
from .tables import ANY_TASK, LARGEST_ENTRY
from .timing import lateness_cost, reach_milestones


@inline
def _placed_row(state: State, task: int, fractions: Array, start: int) -> Row:
    if not 0 <= task < state.tasks.task_count:
        raise ValueError("task must lie between 0 and the number of tasks less one")
    if not 0 <= start <= state.tasks.periods - len(fractions):
        raise ValueError("the fractions must lie within the horizon, where start counts from 0")
    first, last = used_span(borrow(fractions), 0, len(fractions))
    return Row(borrow(fractions), start, start + first, start + last)


@inline
def _checked_row(state: State, task: int, fractions: Array, start: int) -> Row:
    row = _placed_row(state, task, fractions, start)
    for period in range(row.first, row.last + 1):
        if not abs(fraction_in(row, period)) <= LARGEST_ENTRY:
            raise ValueError("a fraction is NaN, infinite or far too large")
    return row


@kernel
def load_plan(state: State, plan: Array) -> None:
    """Hold this (tasks, periods) plan, with fresh scores and no history. It may be the held one."""
    periods = state.tasks.periods
    if plan.shape != state.fractions.shape:
        raise ValueError("a plan must have the shape (tasks, periods)")
    for task in range(state.tasks.task_count):
        _checked_row(state, task, plan[task], 0)
    state.workload[:] = 0.0
    state.users[:] = 0
    for task in range(state.tasks.task_count):
        state.first[task], state.last[task] = used_span(borrow_row(plan, task), 0, periods)
        for period in range(periods):
            fraction = state.fractions[task, period] = plan[task, period]
            if fraction != 0:
                shift_workload(state.tasks, state.workload, task, period, fraction)
                count_user(borrow(state), task, period, 1)
    late = lateness_cost(borrow(state.rules), held_rows(borrow(state)), borrow(state.moments))
    scores = four(*sum_scores(state.cells, state.workload)) + four(late, late, 0.0, 0.0)
    store(state.scores, 0, scores)
    state.history.position[:] = 0


@kernel
def change_delta(state: State, task: int, fractions: Array, start: int) -> tuple:
    """What the change would add to each of the four scores."""
    return row_delta(borrow(state), task, _checked_row(state, task, fractions, start))


@kernel
def apply_change(state: State, task: int, fractions: Array, start: int) -> tuple:
    """Make the change, and return what it added to the scores."""
    row = _checked_row(state, task, fractions, start)
    delta = row_delta(borrow(state), task, row)
    remember_row(state, task)
    replace_row(borrow(state), task, row)
    store(state.scores, 0, load4(state.scores, 0) + four(*delta))
    return delta


@kernel
def undo_change(state: State) -> None:
    history = state.history
    if history.position[1] == 0:
        raise ValueError("there is no change left to undo")
    history.position[0] -= 1
    history.position[1] -= 1
    entry = history.position[0] % len(history.tasks)
    row = Row(borrow_row(history.fractions, entry), 0, history.first[entry], history.last[entry])
    replace_row(borrow(state), history.tasks[entry], row)
    store(state.scores, 0, load4(history.scores, 4 * entry))


@part
def _exit_fault(state: State, rows: Rows, node: int) -> Fault:
    """The first broken link from this node to a task."""
    for at in range(state.exit_offsets[node], state.exit_offsets[node + 1]):
        link, after = state.exits[2 * at], state.exits[2 * at + 1]
        if after < state.rules.task_count:
            fault = link_fault(state.rules, rows, state.moments, after, link)
            if fault[0] != NONE:
                return fault
    return NONE, -1, -1, -1


@part
def _change_fault(state: State, task: int, row: Row) -> Fault:
    rules, rows = state.rules, with_row(held_rows(state), task, row)
    fault = own_fault(rules, task, row)
    if fault[0] != NONE:
        return fault
    reach_milestones(rules, rows, state.moments, ANY_TASK)
    for link in range(rules.link_offsets[task], rules.link_offsets[task + 1]):
        fault = link_fault(rules, rows, state.moments, task, link)
        if fault[0] != NONE:
            return fault
    fault = _exit_fault(state, rows, task)
    if fault[0] != NONE:
        return fault
    reach_milestones(rules, rows, state.moments, task)
    for node in range(rules.task_count, rules.node_count):
        fault = _exit_fault(state, rows, node)
        if fault[0] != NONE:
            return fault
    return milestone_fault(rules, rows, state.moments, task)


@kernel
def judge_change(state: State, task: int, fractions: Array, start: int) -> Fault:
    """The first fault that would involve this task, also by way of milestones."""
    return _change_fault(borrow(state), task, _placed_row(state, task, fractions, start))
