"""A held plan with its workload, and the steps that keep them in line."""

from typing import NamedTuple

from ..cell_scores import cost_terms, defuzzified_terms, r1_loss_terms, r2_loss_terms
from ..compiling import inline, part
from ..deltas import shift_workload
from ..layout import Array, Cells, Tasks
from ..vectors import Vector, four, lane, load4, store, total
from .tables import Rules


class History(NamedTuple):
    """A ring of what the latest changes replaced."""

    position: Array  # the changes in force, and how many of them can be undone
    tasks: Array
    fractions: Array  # (entries, periods); only the span from first to last is kept up
    first: Array
    last: Array
    scores: Array  # fours


class State(NamedTuple):
    tasks: Tasks
    cells: Cells
    rules: Rules
    fractions: Array  # (tasks, periods)
    first: Array
    last: Array  # first - 1 for a task without any fraction
    workload: Array  # fours, by cell
    users: Array  # by cell: the tasks with work in it
    scores: Array
    history: History


class Row(NamedTuple):
    """A task's fractions: `values[period - start]` from period `first` to `last`, else zero."""

    values: Array
    start: int
    first: int
    last: int


@inline
def fraction_in(row: Row, period: int) -> float:
    return row.values[period - row.start] if row.first <= period <= row.last else 0.0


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
    return lane(delta, 0), lane(delta, 1), lane(delta, 2), lane(delta, 3)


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
