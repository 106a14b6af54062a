"""A held plan with its workload, and the steps that keep them in line."""

from typing import NamedTuple

from ..cell_scores import cost_terms, defuzzified_terms, r1_loss_terms, r2_loss_terms
from ..compiling import inline, part
from ..deltas import shift_workload
from ..layout import Array, Cells, Shares
from ..vectors import Vector, four, lane, load4, store, total
from .rows import Row, Rows, fraction_in, rows_of, with_row
from .tables import Rules
from .timing import lateness_cost


class History(NamedTuple):
    """A ring of what the latest changes replaced."""

    position: Array  # the changes in force, and how many of them can be undone
    tasks: Array
    fractions: Array  # (entries, periods); only the span from first to last is kept up
    first: Array
    last: Array
    scores: Array  # fours


class State(NamedTuple):
    tasks: Shares
    cells: Cells
    rules: Rules
    fractions: Array  # (tasks, periods)
    start: Array  # these three as in `Rows`
    first: Array
    last: Array
    moments: Array  # room for those of the milestones
    harmless_until: Array  # by task: a moment up to which its finish has no bearing on lateness
    exit_offsets: Array  # by node, into `exits`
    exits: Array  # pairs: a link out of the node, and its successor
    workload: Array  # fours, by cell
    users: Array  # by cell: the tasks with work in it
    scores: Array
    history: History


@inline
def held_rows(state: State) -> Rows:
    return rows_of(state.fractions, state.start, state.first, state.last)


@inline
def _lateness_delta(state: State, task: int, row: Row) -> float:
    if max(row.last, state.last[task]) < state.harmless_until[task]:
        return 0.0
    rows = held_rows(state)
    before = lateness_cost(state.rules, rows, state.moments)
    return lateness_cost(state.rules, with_row(rows, task, row), state.moments) - before


@inline
def _cell_scores(cells: Cells, resource: int, cell: int, load: Vector) -> Vector:
    return four(
        total(cost_terms(cells, resource, cell, load)),
        total(defuzzified_terms(cells, resource, cell, load)),
        -total(r1_loss_terms(cells, resource, cell, load)),
        -total(r2_loss_terms(cells, resource, cell, load)),
    )


@part
def row_delta(state: State, task: int, row: Row) -> tuple[float, float, float, float]:
    tasks = state.tasks
    delta = four(0.0, 0.0, 0.0, 0.0)
    for period in range(min(row.first, state.first[task]), max(row.last, state.last[task]) + 1):
        fraction = fraction_in(row, period)
        change = fraction - state.fractions[task * tasks.periods + period]
        if change == 0:
            continue
        for share in range(tasks.share_offsets[task], tasks.share_offsets[task + 1]):
            resource = tasks.share_resources[share]
            cell = resource * tasks.periods + period
            before = load4(state.workload, 4 * cell)
            after = before + load4(tasks.share_hours, 4 * share) * change
            if fraction == 0 and state.users[cell] == 1:  # left empty; see count_user
                after = four(0.0, 0.0, 0.0, 0.0)
            delta += _cell_scores(state.cells, resource, cell, after)
            delta -= _cell_scores(state.cells, resource, cell, before)
    late = _lateness_delta(state, task, row)
    return lane(delta, 0) + late, lane(delta, 1) + late, lane(delta, 2), lane(delta, 3)


@inline
def count_user(state: State, task: int, period: int, step: int) -> None:
    """Rounding leaves dust in a cell that all tasks have left, and dust would count as work."""
    tasks = state.tasks
    for share in range(tasks.share_offsets[task], tasks.share_offsets[task + 1]):
        cell = tasks.share_resources[share] * tasks.periods + period
        state.users[cell] += step
        if state.users[cell] == 0:
            store(state.workload, 4 * cell, four(0.0, 0.0, 0.0, 0.0))


@part
def replace_row(state: State, task: int, row: Row) -> None:
    origin = task * state.tasks.periods
    for period in range(min(row.first, state.first[task]), max(row.last, state.last[task]) + 1):
        old, new = state.fractions[origin + period], fraction_in(row, period)
        if old != new:
            state.fractions[origin + period] = new
            shift_workload(state.tasks, state.workload, task, period, new - old)
            count_user(state, task, period, int(new != 0) - int(old != 0))
    state.first[task], state.last[task] = row.first, row.last


@inline
def remember_row(state: State, task: int) -> None:
    history = state.history
    entry = history.position[0] % len(history.tasks)
    history.position[0] += 1
    history.position[1] = min(history.position[1] + 1, len(history.tasks))
    history.tasks[entry] = task
    history.first[entry], history.last[entry] = state.first[task], state.last[task]
    for period in range(state.first[task], state.last[task] + 1):
        history.fractions[entry, period] = state.fractions[task, period]
    store(history.scores, 4 * entry, load4(state.scores, 0))
