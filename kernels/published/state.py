"""What a chain of the published annealer holds."""

from typing import NamedTuple

from ..compiling import inline
from ..layout import Array, Tasks

MOVES = ("schedule", "later_start", "earlier_end", "earlier_start", "later_end")
SCHEDULE, LATER_START, EARLIER_END, EARLIER_START, LATER_END = range(len(MOVES))

# What becomes of a proposal. An impossible one would break a rule, or found no task to move.
VERDICTS = IMPOSSIBLE, REJECTED, ACCEPTED = 0, 1, 2

ALL_PERIODS = -1


class Chains(NamedTuple):
    """One row of each array for each chain. Rows of a single entry are marked "one"."""

    slots: Array
    workload: Array
    start: Array  # by task: the window in which it is allowed to work, the paper's S and C
    end: Array
    loss: Array  # one
    movers: Array  # the tasks whose work the present proposal spreads
    emptied: Array  # by mover: the period whose work it spreads, or ALL_PERIODS
    gains: Array  # by mover: what each other period gains; with ALL_PERIODS, what each holds
    widened: Array  # by task: the last proposal that widened it in passing
    best_slots: Array
    best_loss: Array  # one
    unsaved: Array  # the tasks that differ from best_slots
    unsaved_count: Array  # one
    is_unsaved: Array
    proposals: Array  # one
    iterations: Array  # one
    neighbours: Array  # one: the paper's η
    untried: Array  # one: what is left of this iteration's neighbours
    verdicts: Array  # counts, by move and then by verdict
    random: Array


class Judge(NamedTuple):
    """What decides on a proposal."""

    temperature: float
    literal: bool  # no spread is capped at the bound, and a window that grows is not spread anew


class Side(NamedTuple):
    """One end of the windows. The moves at the other end are mirror images of those at this."""

    inward: int  # the step from this end into the window
    near: Array  # by task: this end, and the other
    far: Array
    near_limit: Array  # by task: the furthest that each may go
    far_limit: Array
    outer_offsets: Array  # the linked tasks beyond this end
    outer: Array
    inner_offsets: Array  # and those beyond the other
    inner: Array


@inline
def side_of(tasks: Tasks, chain: Chains, at_start: bool) -> Side:
    before = tasks.predecessor_offsets, tasks.predecessors
    after = tasks.successor_offsets, tasks.successors
    if at_start:
        return Side(1, chain.start, chain.end, tasks.earliest, tasks.latest, *before, *after)
    return Side(-1, chain.end, chain.start, tasks.latest, tasks.earliest, *after, *before)


@inline
def local_slack(tasks: Tasks, chain: Chains, task: int) -> int:
    return chain.end[task] - chain.start[task] + 1 - tasks.min_periods[task]
