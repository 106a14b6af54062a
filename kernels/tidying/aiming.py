"""What a move does to the cells, and where it can stop."""

import math

from ..cell_scores import point_weights
from ..compiling import inline, part
from ..layout import Array, Cells
from ..vectors import load4, store, total
from .state import (
    AT_BEND,
    AT_BOUND,
    BACK_AT_BEND,
    BACK_AT_BOUND,
    CELLS,
    EFFORT,
    ENTRIES,
    MEAN,
    ON_BEND,
    Draft,
    Problem,
)

_ON = 1e-10  # a load this near a bend, as a ratio, is on it
_SHORT = 1e-13  # and one that rises stops this far below it, so that rounding costs nothing
_STILL = 1e-7  # of the hours that a move shifts, what is left where they cancel


@inline
def add_entry(draft: Draft, task: int, period: int, rate: float) -> None:
    entry = draft.counts[ENTRIES]
    draft.entry_tasks[entry], draft.entry_periods[entry] = task, period
    draft.entry_rates[entry] = rate
    draft.counts[ENTRIES] = entry + 1


@inline
def at_point(cells: Cells, fours: Array, index: int, point: int) -> float:
    if point == MEAN:
        return total(load4(fours, 4 * index) * point_weights(cells))
    return fours[4 * index + point]


@inline
def _offer(
    stops: Array, causes: Array, forwards: int, step: float, cause: int, is_forwards: bool
) -> None:
    stop = forwards + (not is_forwards)
    if abs(step) < abs(stops[stop]):
        stops[stop], causes[stop] = step, cause


@part
def aim(problem: Problem, draft: Draft) -> None:
    """Find the cells of the move in hand, and the steps at which a slot is empty or full.

    A slot in a closed period is full already.
    """
    count = 0
    draft.stops[AT_BOUND], draft.stops[BACK_AT_BOUND] = math.inf, -math.inf
    for entry in range(draft.counts[ENTRIES]):
        task, period = draft.entry_tasks[entry], draft.entry_periods[entry]
        rate, fraction = draft.entry_rates[entry], draft.slots[problem.origin[task] + period]
        room = max(problem.max_fraction[task] - fraction, 0.0)
        for share in range(problem.share_offsets[task], problem.share_offsets[task + 1]):
            cell = problem.share_resources[share] * problem.periods + period
            if problem.closed[cell]:
                room = 0.0
            place, rates = draft.cell_places[cell], load4(problem.share_hours, 4 * share) * rate
            if place < count and draft.cells[place] == cell:
                rates += load4(draft.cell_rates, 4 * place)
            else:
                place, count = count, count + 1
                draft.cells[place], draft.cell_places[cell] = cell, place
            store(draft.cell_rates, 4 * place, rates)
        draft.entry_fractions[entry] = fraction
        _offer(draft.stops, draft.stop_causes, AT_BOUND, room / rate, entry, rate > 0)
        _offer(draft.stops, draft.stop_causes, AT_BOUND, -fraction / rate, entry, rate < 0)
    draft.counts[CELLS] = count
    draft.counts[EFFORT] += 2 + count + draft.counts[ENTRIES]


@part
def find_bends(problem: Problem, cells: Cells, draft: Draft) -> None:
    """After `aim`: the steps to the nearest bends, and the bend that the move leaves fastest."""
    draft.stops[AT_BEND], draft.stops[BACK_AT_BEND] = math.inf, -math.inf
    draft.stop_causes[ON_BEND], fastest = -1, 0.0
    for place in range(draft.counts[CELLS]):
        cell = draft.cells[place]
        for point in range(problem.first_point, problem.last_point + 1):
            load = at_point(cells, draft.workload, cell, point)
            rate = at_point(cells, draft.cell_rates, place, point)
            if abs(rate) <= _STILL * load or rate == 0:
                continue
            above, below, cause = math.inf, -math.inf, 8 * cell + point
            for index in range(4 * cell, 4 * cell + 4):
                away = problem.bends[index] * (1 - _SHORT) - load
                if away > _ON * load:
                    above = min(above, away)
                elif away < -_ON * load:
                    below = max(below, away)
                elif abs(rate) > fastest:
                    draft.stop_causes[ON_BEND], fastest = cause, abs(rate)
            _offer(draft.stops, draft.stop_causes, AT_BEND, above / rate, cause, rate > 0)
            _offer(draft.stops, draft.stop_causes, AT_BEND, below / rate, cause, rate < 0)
    draft.counts[EFFORT] += 3 * draft.counts[CELLS]
