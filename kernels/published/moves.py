"""Step 2's schedule move and Step 3's four window moves."""

from typing import NamedTuple

from ..compiling import inline
from ..layout import Cells, Tasks
from .spreading import try_spreads
from .state import (
    ACCEPTED,
    ALL_PERIODS,
    EARLIER_END,
    EARLIER_START,
    IMPOSSIBLE,
    LATER_START,
    SCHEDULE,
    Chains,
    Judge,
    Side,
    side_of,
)


class Move(NamedTuple):
    kind: int
    task: int
    period: int  # of a schedule move: the one that the task leaves
    widens_others: bool  # of a growing window: the paper's modification "selected randomly"


@inline
def _widen_outer(side: Side, task: int) -> None:
    """The task's window has shrunk. Its neighbours on that side follow, where they can."""
    for link in range(side.outer_offsets[task], side.outer_offsets[task + 1]):
        neighbour = side.outer[link]
        free = side.far[neighbour] != side.far_limit[neighbour]
        for back in range(side.inner_offsets[neighbour], side.inner_offsets[neighbour + 1]):
            free &= (side.near[side.inner[back]] - side.near[task]) * side.inward >= 0
        side.far[neighbour] += side.inward * free


@inline
def _list_holders(chain: Chains, side: Side, task: int, period: int) -> int:
    """Make movers of the task's neighbours whose windows hold the period, and count them."""
    count = 0
    for link in range(side.outer_offsets[task], side.outer_offsets[task + 1]):
        chain.movers[count], chain.emptied[count] = side.outer[link], period
        count += side.far[side.outer[link]] == period
    return count


@inline
def _can_follow(side: Side, task: int, edge: int) -> bool:
    """Whether the task can grow towards a window's edge, which none of its neighbours passes."""
    free = (side.near[task] - edge) * side.inward > 1 and side.near[task] != side.near_limit[task]
    for link in range(side.outer_offsets[task], side.outer_offsets[task + 1]):
        free &= (edge - side.far[side.outer[link]]) * side.inward >= 0
    return free


@inline
def _widen_siblings(chain: Chains, side: Side, task: int) -> None:
    """The task's window has grown. So do those of the tasks that share a neighbour with it."""
    chain.widened[task] = proposal = chain.proposals[0]
    for link in range(side.outer_offsets[task], side.outer_offsets[task + 1]):
        neighbour = side.outer[link]
        for back in range(side.inner_offsets[neighbour], side.inner_offsets[neighbour + 1]):
            other = side.inner[back]
            if chain.widened[other] != proposal and _can_follow(side, other, side.far[neighbour]):
                chain.widened[other] = proposal
                side.near[other] -= side.inward


@inline
def _empty(chain: Chains, task: int, period: int) -> int:
    """Make the task the only mover."""
    chain.movers[0], chain.emptied[0] = task, period
    return 1


@inline
def _shrink(tasks: Tasks, cells: Cells, chain: Chains, move: Move, judge: Judge) -> int:
    """The first and second neighbourhoods."""
    side, task = side_of(tasks, chain, move.kind == LATER_START), move.task
    verdict = try_spreads(tasks, cells, chain, _empty(chain, task, side.near[task]), judge)
    if verdict == ACCEPTED:
        side.near[task] += side.inward
        _widen_outer(side, task)
    return verdict


@inline
def _grow(tasks: Tasks, cells: Cells, chain: Chains, move: Move, judge: Judge) -> int:
    """The third and fourth neighbourhoods."""
    side, task = side_of(tasks, chain, move.kind == EARLIER_START), move.task
    if side.near[task] == side.near_limit[task]:
        return IMPOSSIBLE
    side.near[task] -= side.inward
    holders = _list_holders(chain, side, task, side.near[task])
    chain.movers[holders], chain.emptied[holders] = task, ALL_PERIODS
    verdict = try_spreads(tasks, cells, chain, holders if judge.literal else holders + 1, judge)
    if verdict != ACCEPTED:
        side.near[task] += side.inward
        return verdict
    for mover in range(holders):
        side.far[chain.movers[mover]] -= side.inward
    if move.widens_others:
        _widen_siblings(chain, side, task)
    return verdict


@inline
def try_move(tasks: Tasks, cells: Cells, chain: Chains, move: Move, judge: Judge) -> int:
    """Make the move if it is possible and accepted. Returns the verdict."""
    chain.proposals[0] += 1
    if move.task < 0:
        return IMPOSSIBLE
    if move.kind == SCHEDULE:
        return try_spreads(tasks, cells, chain, _empty(chain, move.task, move.period), judge)
    if move.kind == LATER_START or move.kind == EARLIER_END:
        return _shrink(tasks, cells, chain, move, judge)
    return _grow(tasks, cells, chain, move, judge)
