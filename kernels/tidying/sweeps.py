"""The entry from Python: one sweep over the plan, in slices of bounded effort."""

from ..compiling import kernel
from ..layout import Cells
from ..spans import borrow
from .aiming import aim, find_bends
from .exchanges import fill_table, measure, next_exchange, pivot
from .judging import try_step
from .state import (
    AT_BEND,
    AT_BOUND,
    DUST,
    EFFORT,
    LONGEST_STEP,
    NEXT,
    ON_BEND,
    TRIES,
    Draft,
    Problem,
    Scratch,
)
from .transfers import next_node, next_transfer


# One loop serves both kinds of move: each level of calls would compile all below it again.
@kernel
def sweep(
    given: Problem, all_cells: Cells, plan: Draft, notes: Scratch, by_exchanges: bool, effort: int
) -> bool:
    """Go on until `effort` has been spent in all. Returns whether the sweep is over."""
    problem, cells, draft, scratch = borrow(given), borrow(all_cells), borrow(plan), borrow(notes)
    counts, stops = draft.counts, draft.stops
    while counts[EFFORT] < effort:
        exchange, greatest = -1, 0.0
        if by_exchanges:
            exchange, greatest = next_exchange(draft, scratch)
            if exchange < 0:
                if not fill_table(problem, draft, scratch):
                    return True
                continue
        elif counts[TRIES] == 0:
            if counts[NEXT] == scratch.queue_length:
                return True
            next_node(problem, draft, scratch)
            continue
        elif not next_transfer(problem, draft, scratch):
            continue

        aim(problem, draft)
        stops[AT_BOUND] = min(stops[AT_BOUND], draft.sums[LONGEST_STEP])
        # An exchange that holds nothing yet, and would leave a bend, holds that instead.
        loose = by_exchanges and not scratch.holds[exchange]
        stop = 0
        while stop < ON_BEND:
            if stop == (AT_BOUND if loose else AT_BEND):
                find_bends(problem, cells, draft)
                if loose and draft.stop_causes[ON_BEND] >= 0:
                    stop = ON_BEND
                    break
            is_open = DUST < abs(stops[stop]) <= abs(stops[stop & 1])
            if is_open and try_step(problem, cells, draft, stops[stop]):
                break
            stop += 1
        if by_exchanges and (stop < ON_BEND or (loose and draft.stop_causes[ON_BEND] >= 0)):
            measure(problem, cells, draft, scratch, stop)
            pivot(draft, scratch, exchange, greatest)
    return False
