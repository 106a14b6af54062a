"""Whether a step along a move is worth making. All changes to the plan pass through here."""

from ..cell_scores import loss_terms
from ..compiling import inline, part
from ..layout import Cells
from ..vectors import Vector, load4, store, total
from .links import free_periods, trim
from .state import (
    ALLOWANCE,
    BREAK_MESS,
    CELLS,
    DUST,
    EFFORT,
    ENTRIES,
    FUNDS,
    FUNDS_PRICE,
    HALF_MESS,
    IDLE_MESS,
    LEAST_PRICE,
    MAY_MOVE,
    SLIVER,
    SLIVER_MESS,
    Draft,
    Problem,
)

TIE = 1e-3  # in units of mess: no gain and no harm
_MOVED_MESS = 0.25  # for a full period's work that leaves the start plan


@part
def _cell_loss(cells: Cells, resource: int, cell: int, load: Vector) -> float:
    return total(loss_terms(cells, resource, cell, load))


@inline
def _loss_change(cells: Cells, draft: Draft, step: float) -> float:
    change = 0.0
    for place in range(draft.counts[CELLS]):
        cell = draft.cells[place]
        resource, load = cell // cells.periods, load4(draft.workload, 4 * cell)
        if draft.losses[cell] < 0:
            draft.losses[cell] = _cell_loss(cells, resource, cell, load)
        load += load4(draft.cell_rates, 4 * place) * step
        change += _cell_loss(cells, resource, cell, load) - draft.losses[cell]
    draft.counts[EFFORT] += 2 + draft.counts[CELLS]
    return change


@inline
def _shift_slots(problem: Problem, draft: Draft, step: float) -> tuple[float, float]:
    """Make the step in the slots alone. Returns the change in mess, and in the hours moved."""
    mess, moved, idle = 0.0, 0.0, 0
    for entry in range(draft.counts[ENTRIES]):
        task, period = draft.entry_tasks[entry], draft.entry_periods[entry]
        slot, most = problem.origin[task] + period, problem.max_fraction[task]
        old = draft.entry_fractions[entry]
        new = min(old + step * draft.entry_rates[entry], most)
        new = new if new > DUST else 0.0
        draft.slots[slot] = new
        mess += draft.sums[SLIVER_MESS] * ((0 < new < SLIVER * most) - (0 < old < SLIVER * most))
        mess += draft.sums[HALF_MESS] * (new * (most - new) - old * (most - old)) / (most * most)
        if (new > 0) != (old > 0):
            runs = 1
            if period > draft.first[task]:
                runs -= draft.slots[slot - 1] > 0
            if period < draft.last[task]:
                runs -= draft.slots[slot + 1] > 0
            mess += (1 + runs * draft.sums[BREAK_MESS]) * (1 if new > 0 else -1)
            idle += max(draft.first[task] - period, period - draft.last[task], 0)
            idle -= 1 if new > 0 else -1
            draft.first[task] = min(draft.first[task], period)
            draft.last[task] = max(draft.last[task], period)
        if draft.hours[task] > 0:
            away = max(new, draft.start[slot]) - max(old, draft.start[slot])
            moved += away * draft.hours[task]
            mess += _MOVED_MESS * away / most
    for entry in range(draft.counts[ENTRIES]):
        idle -= trim(problem, draft, draft.entry_tasks[entry])
    return mess + idle * draft.sums[IDLE_MESS], moved


@part
def try_step(problem: Problem, cells: Cells, draft: Draft, step: float) -> bool:
    """After `aim`: make the step if mess and loss together rise by less than is allowed.

    It must also keep the links, and within the funds and the hours that may move.
    """
    sums, entries = draft.sums, draft.counts[ENTRIES]
    loss = _loss_change(cells, draft, step)
    if loss > max(sums[FUNDS], 0.0):
        return False
    mess, moved = _shift_slots(problem, draft, step)
    price = sums[LEAST_PRICE] + sums[FUNDS_PRICE] * sums[FUNDS]
    good = mess + loss / price < sums[ALLOWANCE] and moved <= sums[MAY_MOVE]
    if good:
        for entry in range(entries):
            task = draft.entry_tasks[entry]
            if good and (entry == 0 or task != draft.entry_tasks[entry - 1]):
                good = free_periods(problem, draft, task)[2]
        draft.counts[EFFORT] += 4 * entries
    if not good:
        _undo(problem, draft)
        return False
    for place in range(draft.counts[CELLS]):
        cell = draft.cells[place]
        load = load4(draft.workload, 4 * cell) + load4(draft.cell_rates, 4 * place) * step
        store(draft.workload, 4 * cell, load)
        draft.losses[cell] = -1.0
    sums[FUNDS] -= loss
    sums[MAY_MOVE] -= moved
    return True


@inline
def _undo(problem: Problem, draft: Draft) -> None:
    for entry in range(draft.counts[ENTRIES]):
        task, period = draft.entry_tasks[entry], draft.entry_periods[entry]
        draft.slots[problem.origin[task] + period] = draft.entry_fractions[entry]
        draft.first[task] = min(draft.first[task], period)
        draft.last[task] = max(draft.last[task], period)
    for entry in range(draft.counts[ENTRIES]):
        trim(problem, draft, draft.entry_tasks[entry])
    draft.counts[EFFORT] += 2 * draft.counts[ENTRIES]
