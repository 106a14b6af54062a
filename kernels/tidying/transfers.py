"""Random moves between two periods: one task hands over work, and another may go the other way."""

from ..compiling import inline, part
from ..randomness import random_allowance, random_below
from .aiming import add_entry
from .judging import TIE
from .links import free_periods
from .state import (
    ALLOWANCE,
    DUST,
    EFFORT,
    ENTRIES,
    HIGH,
    LONGEST_STEP,
    LOW,
    NEXT,
    SLIVER,
    TEMPERATURE,
    TRIES,
    Draft,
    Problem,
    Scratch,
)

_DECENT = 2 * SLIVER  # a piece that replaces a sliver or bridges a break
_RATES = 1e4  # the widest ratio between the sizes of two tasks that swap work


@part
def next_node(problem: Problem, draft: Draft, scratch: Scratch) -> None:
    """A task gets a try for each period of its span. A milestone moves anywhere it may."""
    counts, node = draft.counts, scratch.queue[draft.counts[NEXT]]
    counts[NEXT] += 1
    counts[EFFORT] += 6
    counts[LOW], counts[HIGH], _ = free_periods(problem, draft, node)
    if node >= problem.task_count:
        moments = counts[HIGH] - counts[LOW] + 2
        draft.first[node] = counts[LOW] + random_below(scratch.random, moments)
        draft.last[node] = draft.first[node] - 1
    elif draft.hours[node] >= 0:
        counts[TRIES] = draft.last[node] - draft.first[node] + 1


@part
def next_transfer(problem: Problem, draft: Draft, scratch: Scratch) -> bool:
    """Draw a move for the task in hand. Returns whether it is worth a try."""
    counts, random, task = draft.counts, scratch.random, scratch.queue[draft.counts[NEXT] - 1]
    counts[TRIES] -= 1
    counts[EFFORT] += 2
    origin, most = problem.origin[task], problem.max_fraction[task]
    first, last, dice = draft.first[task], draft.last[task], random_below(random, 1 << 10)
    source = first + random_below(random, last - first + 1)
    if dice & 7 < 3:
        source = first if dice & 8 else last
    low, high = counts[LOW], counts[HIGH]
    if dice >> 4 & 7:
        low, high = max(low, first - 1), min(high, last + 1)
    target = low + random_below(random, max(high - low + 1, 1))
    held = draft.slots[origin + target]
    if source == target or draft.slots[origin + source] == 0 or held > most - DUST:
        return False
    counts[ENTRIES] = 0
    add_entry(draft, task, source, -1.0)
    add_entry(draft, task, target, 1.0)
    shares = problem.share_offsets[task + 1] - problem.share_offsets[task]
    if shares:
        share = problem.share_offsets[task] + random_below(random, shares)
        row = problem.share_resources[share] * problem.periods
        other, scratch.tenants[row + source] = scratch.tenants[row + target], task
        if other >= 0 and other != task and dice >> 7 & 1:
            _add_return(problem, draft, share, other)
    draft.sums[LONGEST_STEP] = 1.0
    if held < SLIVER * most and dice >> 8 == 0:
        draft.sums[LONGEST_STEP] = _DECENT * most - held
    draft.sums[ALLOWANCE] = TIE + random_allowance(random, draft.sums[TEMPERATURE])
    return True


@inline
def _add_return(problem: Problem, draft: Draft, share: int, other: int) -> None:
    """Let another task take as many hours of this share's resource the other way, if it can."""
    source, target = draft.entry_periods[0], draft.entry_periods[1]
    if not problem.earliest[other] <= source <= draft.latest[other]:
        return
    if draft.slots[problem.origin[other] + target] == 0:
        return
    for own in range(problem.share_offsets[other], problem.share_offsets[other + 1]):
        if problem.share_resources[own] == problem.share_resources[share]:
            rate = problem.share_hours[4 * share + 3] / problem.share_hours[4 * own + 3]
            if 1 / _RATES < rate < _RATES:
                add_entry(draft, other, target, -rate)
                add_entry(draft, other, source, rate)
