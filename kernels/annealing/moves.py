"""The two moves on a draft.

A *refit* respreads one task within the periods that its neighbours leave free. A *push* takes
periods from the neighbours, refits every task that this touches, and is judged by Metropolis' rule.
"""

from ..compiling import inline
from ..instructions import short_loop
from ..randomness import random_allowance, random_below, random_unit
from ..vectors import total
from .blocks import Block, choose_block
from .refit import refit, take_back
from .state import LANES, PUSHES, REFITS, Drafts, Network, Rows, load_block
from .windows import add_followers, displace, free_edge, free_window, touch

_LEAP_CHANCE = 0.3  # that a push takes yet another stride
_PERIODS_A_STRIDE = 8


@inline
def _propose_push(network: Network, draft: Drafts, entry: int, edge: int) -> tuple[int, int, bool]:
    """Advance an edge past its neighbours'. Returns displaced and touched tasks, and success."""
    # Long tasks take long strides.
    length = draft.edges[entry] + draft.edges[entry ^ 1]
    while edge < network.bounds[entry] and random_unit(draft.random) < _LEAP_CHANCE:
        edge += 1 + random_below(draft.random, 1 + length // _PERIODS_A_STRIDE)
    draft.edges[entry] = min(edge, network.bounds[entry])
    displaced, listed = displace(network, draft, entry)
    return displaced, add_followers(network, draft, displaced, entry & 1), listed


@inline
def _in_turn(step: int, displaced: int) -> int:
    """Displaced tasks go first, from the far end, so that each finds its new place vacated."""
    return displaced - 1 - step if step < displaced else step


@inline
def _refit_touched(
    network: Network, rows: Rows, draft: Drafts, displaced: int, count: int
) -> tuple[int, float]:
    """Returns how many were refitted before the scratch space ran out, and the loss's rise."""
    rise = load_block(network.lane_numbers, 0) * 0
    saved = 0
    for step in range(count):
        index = _in_turn(step, displaced)
        window = free_window(network, draft.edges, draft.touched[index])
        block = choose_block(network, draft, index, window)
        if saved + block.width > network.scratch_size:
            return step, 0.0
        draft.touched_blocks[2 * step], draft.touched_blocks[2 * step + 1] = block[1:3]
        if block.width == LANES:  # Most are, and a constant width stays in registers.
            narrow = Block(block.task, block.begin, LANES, block.work)
            rise += refit(network, rows, draft, narrow, window, saved)
        else:
            rise += refit(network, rows, draft, block, window, saved)
        saved += block.width
    return count, 0.5 * total(rise)


@inline
def _undo(
    network: Network, rows: Rows, draft: Drafts, displaced: int, count: int, refitted: int
) -> None:
    saved = 0
    for step in range(refitted):
        task = draft.touched[_in_turn(step, displaced)]
        begin, width = draft.touched_blocks[2 * step], draft.touched_blocks[2 * step + 1]
        take_back(network, rows, draft, Block(task, begin, width, 1.0), saved)
        saved += width
    for index in range(count):
        short_loop()
        task = draft.touched[index]
        draft.edges[2 * task] = draft.touched_edges[2 * index]
        draft.edges[2 * task + 1] = draft.touched_edges[2 * index + 1]


@inline
def make_move(
    network: Network, rows: Rows, draft: Drafts, push_share: float, temperature: float
) -> None:
    entry = random_below(draft.random, 2 * network.task_count)
    displaced = count = touch(draft, 0, entry >> 1)
    possible = True
    taken = free_edge(network, draft.edges, entry) + 1
    # A task with a whole vector of free periods beside it has no reason to push.
    in_reach = taken <= min(network.bounds[entry], draft.edges[entry] + LANES)
    pushing = in_reach and random_unit(draft.random) < push_share
    if pushing:
        displaced, count, possible = _propose_push(network, draft, entry, taken)
    refitted, rise = _refit_touched(network, rows, draft, displaced, count if possible else 0)
    accepted = refitted == count and (
        not pushing or rise <= 0 or rise <= random_allowance(draft.random, temperature)
    )
    if not accepted:
        _undo(network, rows, draft, displaced, count, refitted)
    for index in range(count):
        short_loop()
        draft.is_touched[draft.touched[index]] = 0
    kind = PUSHES if pushing else REFITS
    draft.counts[kind] += 1
    draft.counts[kind + 1] += accepted
