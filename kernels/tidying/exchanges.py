"""Chains of exchanges between tasks: the simplex method on a part of the plan.

The *members* are pieces in a stretch of periods, and each column of the table is an *exchange*: a
move among them. At first each is a transfer within one task. Once an exchange has run into a bound
or a bend, it *holds* that slot or load: a multiple of it is added to all others, so that they leave
it as it is. A plan whose exchanges all hold something is a vertex of the linear programme.
"""

from ..compiling import inline, part
from ..layout import Cells
from .aiming import add_entry, at_point
from .judging import TIE
from .state import (
    ALLOWANCE,
    AT_BEND,
    DUST,
    EFFORT,
    ENTRIES,
    EXCHANGES,
    HIGH,
    LONGEST_STEP,
    LOW,
    MEMBERS,
    NEXT,
    PART_SLOTS,
    TABLE_WIDTH,
    VISITS,
    WIDTH,
    Draft,
    Problem,
    Scratch,
)

_NOISE = 1e-9  # of an exchange's greatest rate
_LEAST_PIVOT = 1e-5
_TURNS = 2
_AIMED_MEMBERS = PART_SLOTS * 2 // 3
_LEAST_WIDTH, _MOST_WIDTH = 3, PART_SLOTS // 4


@part
def fill_table(problem: Problem, draft: Draft, scratch: Scratch) -> bool:
    """With the next tasks of the queue, or else the next stretch of periods, if there is one."""
    counts = draft.counts
    if counts[NEXT] == 0:
        counts[LOW], counts[HIGH] = counts[HIGH] + 1, counts[HIGH] + counts[WIDTH]
    counts[MEMBERS] = counts[EXCHANGES] = counts[VISITS] = 0
    if counts[LOW] >= problem.periods:
        return False
    while counts[NEXT] < problem.node_count and counts[MEMBERS] + _MOST_WIDTH <= PART_SLOTS:
        task = scratch.queue[counts[NEXT]]
        counts[NEXT] += 1
        low = max(counts[LOW], draft.first[task])
        high = min(counts[HIGH], draft.last[task])
        if low < high and task < problem.task_count and draft.hours[task] >= 0:
            _enrol(problem, draft, scratch, task, low, high)
    if counts[NEXT] < problem.node_count:
        counts[WIDTH] = max(counts[WIDTH] * 3 // 4, _LEAST_WIDTH)
    else:
        counts[NEXT] = 0
        counts[EFFORT] += problem.node_count // 4
        if counts[MEMBERS] < _AIMED_MEMBERS * 3 // 4:
            counts[WIDTH] = min(counts[WIDTH] * 5 // 4 + 1, _MOST_WIDTH)
    return True


@inline
def _enrol(
    problem: Problem, draft: Draft, scratch: Scratch, task: int, low: int, high: int
) -> None:
    """Add a task's pieces that can grow to the table, with transfers from the freest of them."""
    origin, most, counts = problem.origin[task], problem.max_fraction[task], draft.counts
    begin = end = key = counts[MEMBERS]
    freest = 0.0
    for period in range(low, high + 1):
        fraction = draft.slots[origin + period]
        freedom = min(fraction, most - fraction)
        if freedom > DUST:
            scratch.member_tasks[end], scratch.member_periods[end] = task, period
            if freedom > freest:
                key, freest = end, freedom
            end += 1
    if end - begin < 2:
        return
    for index in range(begin * TABLE_WIDTH, end * TABLE_WIDTH):
        scratch.table[index] = 0.0
    for member in range(begin, end):
        if member != key:
            exchange = counts[EXCHANGES]
            scratch.table[member * TABLE_WIDTH + exchange] = 1.0
            scratch.table[key * TABLE_WIDTH + exchange] = -1.0
            scratch.reach[2 * exchange], scratch.reach[2 * exchange + 1] = begin, end - 1
            scratch.holds[exchange] = False
            counts[EXCHANGES] += 1
    counts[MEMBERS] = end
    counts[EFFORT] += 6 * (end - begin)


@part
def next_exchange(draft: Draft, scratch: Scratch) -> tuple[int, float]:
    """Take up the next exchange that is worth a try. Returns it, or -1, and its greatest rate.

    In the first turn each also goes on a tie. In the second, those that hold a slot or a load
    may let go of it, for a gain.
    """
    counts = draft.counts
    while counts[VISITS] < _TURNS * counts[EXCHANGES]:
        turn = counts[VISITS] // counts[EXCHANGES]
        exchange = counts[VISITS] - turn * counts[EXCHANGES]
        counts[VISITS] += 1
        if scratch.holds[exchange] == (turn > 0):
            draft.sums[ALLOWANCE], draft.sums[LONGEST_STEP] = -TIE if turn else TIE, 1.0
            return exchange, _take_up(draft, scratch, exchange)
    return -1, 0.0


@inline
def _take_up(draft: Draft, scratch: Scratch, exchange: int) -> float:
    """Make an exchange the move in hand. Returns its greatest rate, by which it is divided."""
    count, greatest = 0, 0.0
    begin, end = scratch.reach[2 * exchange], scratch.reach[2 * exchange + 1] + 1
    for member in range(begin, end):
        rate = abs(scratch.table[member * TABLE_WIDTH + exchange])
        scratch.entry_members[count] = member
        count += rate > 0
        greatest = max(greatest, rate)
    draft.counts[ENTRIES], balance = 0, 0.0
    for index in range(count):
        member = scratch.entry_members[index]
        task, rate = (
            scratch.member_tasks[member],
            scratch.table[member * TABLE_WIDTH + exchange] / greatest,
        )
        if index + 1 == count or scratch.member_tasks[scratch.entry_members[index + 1]] != task:
            rate = -balance  # Rounding in the table must not change a task's sum.
        if abs(rate) > _NOISE or (rate != 0 and rate == -balance):
            scratch.entry_members[draft.counts[ENTRIES]] = member
            add_entry(draft, task, scratch.member_periods[member], rate)
            balance += rate
    draft.counts[EFFORT] += (end - begin) // 6 + count
    return greatest


@part
def measure(problem: Problem, cells: Cells, draft: Draft, scratch: Scratch, stop: int) -> None:
    """Find each exchange's effect on the slot or load that caused this stop."""
    cause, exchanges = draft.stop_causes[stop], draft.counts[EXCHANGES]
    if stop < AT_BEND:
        row = scratch.entry_members[cause] * TABLE_WIDTH
        for other in range(exchanges):
            scratch.effects[other] = scratch.table[row + other]
        return
    resource, period = (cause >> 3) // problem.periods, (cause >> 3) % problem.periods
    for other in range(exchanges):
        scratch.effects[other] = 0.0
    for member in range(draft.counts[MEMBERS]):
        if scratch.member_periods[member] == period:
            task = scratch.member_tasks[member]
            for share in range(problem.share_offsets[task], problem.share_offsets[task + 1]):
                if problem.share_resources[share] == resource:
                    hours = at_point(cells, problem.share_hours, share, cause & 7)
                    for other in range(exchanges):
                        scratch.effects[other] += (
                            hours * scratch.table[member * TABLE_WIDTH + other]
                        )
                    draft.counts[EFFORT] += 4


@part
def pivot(draft: Draft, scratch: Scratch, exchange: int, greatest: float) -> None:
    """After `measure`: cancel the other exchanges' effects with the move in hand."""
    effects, reach, count, strongest = scratch.effects, scratch.reach, 0, 0.0
    for other in range(draft.counts[EXCHANGES]):
        scratch.affected[count] = other
        count += effects[other] != 0
        strongest = max(strongest, abs(effects[other]))
    if abs(effects[exchange]) <= _LEAST_PIVOT * strongest:
        return
    entries, scale = draft.counts[ENTRIES], greatest / effects[exchange]
    for index in range(count):
        other = scratch.affected[index]
        if other == exchange or abs(effects[other]) < _NOISE * strongest:
            continue
        for entry in range(entries):
            at = scratch.entry_members[entry] * TABLE_WIDTH + other
            change = effects[other] * scale * draft.entry_rates[entry]
            rate = scratch.table[at] - change
            scratch.table[at] = rate if abs(rate) > _NOISE * abs(change) else 0.0
        reach[2 * other] = min(reach[2 * other], scratch.entry_members[0])
        reach[2 * other + 1] = max(reach[2 * other + 1], scratch.entry_members[entries - 1])
    scratch.holds[exchange] = True
    draft.counts[EFFORT] += 30 + count * (entries + 2) // 4
