"""A plan that changes one task at a time. Every entry checks its arguments.

A change gives a task new `fractions` from period `start` on, and nothing in any other period.
"""

from ..compiling import inline, kernel
from ..deltas import shift_workload
from ..layout import Array
from ..spans import borrow, borrow_row
from ..totals import sum_scores
from ..vectors import four, load4, store
from .rules import NONE, PRECEDENCE, own_rule, used_span
from .state import Row, State, count_user, fraction_in, remember_row, replace_row, row_delta
from .tables import LARGEST_ENTRY


@inline
def _placed_row(state: State, task: int, fractions: Array, start: int) -> Row:
    if not 0 <= task < state.tasks.task_count:
        raise ValueError("task must lie between 0 and the number of tasks less one")
    if not 0 <= start <= state.tasks.periods - len(fractions):
        raise ValueError("the fractions must lie within the horizon, where start counts from 0")
    first, last = used_span(borrow(fractions), len(fractions))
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
        state.first[task], state.last[task] = used_span(borrow_row(plan, task), periods)
        for period in range(periods):
            fraction = state.fractions[task, period] = plan[task, period]
            if fraction != 0:
                shift_workload(state.tasks, state.workload, task, period, fraction)
                count_user(borrow(state), task, period, 1)
    store(state.scores, 0, four(*sum_scores(state.cells, state.workload)))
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


@kernel
def judge_change(state: State, task: int, fractions: Array, start: int) -> tuple:
    """The first fault that would involve this task: rule, task, period and predecessor."""
    row, tasks = _placed_row(state, task, fractions, start), state.tasks
    span = row.first - start, row.last - start
    rule, period = own_rule(borrow(state.rules), task, row.values, span, start)
    if rule != NONE:
        return rule, task, period, -1
    for link in range(tasks.predecessor_offsets[task], tasks.predecessor_offsets[task + 1]):
        if state.last[tasks.predecessors[link]] >= row.first:
            return PRECEDENCE, task, row.first, tasks.predecessors[link]
    for link in range(tasks.successor_offsets[task], tasks.successor_offsets[task + 1]):
        successor = tasks.successors[link]
        if state.first[successor] <= min(row.last, state.last[successor]):
            return PRECEDENCE, successor, state.first[successor], task
    return NONE, -1, -1, -1
