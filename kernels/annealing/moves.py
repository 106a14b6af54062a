"""The two moves on a draft.

A *refit* respreads one node within the periods that its neighbours leave free. A *push* takes
periods from the neighbours, refits every node that this touches, and is judged by Metropolis' rule.
"""

from ..compiling import inline, part
from ..instructions import short_loop
from ..randomness import random_allowance, random_below, random_unit
from ..vectors import total
from .blocks import Block, choose_block
from .markers import periods_late
from .refit import Leeway, refit, take_back
from .state import LANES, PUSHES, REFITS, Banks, Conditions, Draft, Network, load_block
from .windows import (
    CROSSING_CHANCE,
    add_followers,
    displace,
    free_edge,
    free_window,
    open_edge,
    touch,
)

_LEAP_CHANCE = 0.2  # that a push takes yet another stride
_STRIDE = 0.4  # of the node's length, at most
_JUMP_CHANCE = 0.03  # that it goes any distance, as to cross a shutdown
_PUSH_RANGE = 16  # a node with more free periods than this beside it has no reason to push
_IDLE_PUSHES = 0.1  # how much less often a node pushes if its work costs nothing


@inline
def _propose_push(network: Network, draft: Draft, entry: int, edge: int) -> tuple[int, int, bool]:
    """Advance an edge past its neighbours'. Returns displaced and touched nodes, and success."""
    if random_unit(draft.random) < _JUMP_CHANCE:
        edge += int((draft.reach[entry] - edge + 1.0) ** random_unit(draft.random))
    stride = 1 + int(_STRIDE * (draft.edges[entry] + draft.edges[entry ^ 1]))
    while edge < draft.reach[entry] and random_unit(draft.random) < _LEAP_CHANCE:
        edge += 1 + random_below(draft.random, stride)
    edge = min(edge, draft.reach[entry])
    if random_unit(draft.random) < CROSSING_CHANCE:
        edge = min(open_edge(network, entry, edge, 1), draft.reach[entry])
    draft.edges[entry] = edge
    displaced, listed = displace(network, draft, entry)
    return displaced, add_followers(network, draft, displaced, entry & 1), listed


@inline
def _in_turn(step: int, displaced: int) -> int:
    """Displaced nodes go first, from the far end, so that each finds its new place vacated."""
    return displaced - 1 - step if step < displaced else step


@inline
def _place_marker(network: Network, draft: Draft, index: int, first: int, weight: float) -> float:
    """Put a touched marker as early as it can be. Returns the loss's rise."""
    node = draft.touched[index]
    draft.edges[2 * node], draft.edges[2 * node + 1] = -first, first
    late, loss = periods_late(network, node, first), weight * network.late_loss[node]
    draft.pressure[node] = loss if late else 0.0
    return loss * (late - periods_late(network, node, draft.touched_edges[2 * index + 1]))


@inline
def _refit_touched(
    network: Network, banks: Banks, draft: Draft, listed: tuple[int, int], now: Conditions
) -> tuple[int, float]:
    """Returns how many were refitted before the scratch space ran out, and the loss's rise."""
    displaced, count = listed
    rise, lateness = load_block(network.lane_numbers, 0) * 0, 0.0
    saved = 0
    for step in range(count):
        index = _in_turn(step, displaced)
        node = draft.touched[index]
        window = free_window(network, draft.reach, draft.edges, node)
        if network.is_marker[node]:
            lateness += _place_marker(network, draft, index, window[0], now.lateness_weight)
            draft.touched_blocks[2 * step + 1] = 0
            continue
        block = choose_block(network, draft, index, window)
        if saved + block.width > network.scratch_size:
            return step, 0.0
        draft.touched_blocks[2 * step], draft.touched_blocks[2 * step + 1] = block[1:3]
        toll = now.change_price * network.home_hours[node] if network.has_home else 0.0
        if block.width == LANES and toll == 0:  # Most are, and constants stay in registers.
            narrow = Block(node, block.begin, LANES, block.work)
            rise += refit(network, banks, draft, narrow, Leeway(window[0], window[1], 0.0), saved)
        else:
            rise += refit(network, banks, draft, block, Leeway(window[0], window[1], toll), saved)
        saved += block.width
    return count, 0.5 * total(rise) + lateness


@inline
def _undo(
    network: Network, banks: Banks, draft: Draft, listed: tuple[int, int], refitted: int
) -> None:
    displaced, count = listed
    saved = 0
    for step in range(refitted):
        node = draft.touched[_in_turn(step, displaced)]
        begin, width = draft.touched_blocks[2 * step], draft.touched_blocks[2 * step + 1]
        take_back(network, banks, draft, Block(node, begin, width, 1.0), saved)
        saved += width
    for index in range(count):
        short_loop()
        node = draft.touched[index]
        draft.edges[2 * node] = draft.touched_edges[2 * index]
        draft.edges[2 * node + 1] = draft.touched_edges[2 * index + 1]


@inline
def _make_move(network: Network, banks: Banks, draft: Draft, entry: int, now: Conditions) -> None:
    node = entry >> 1
    displaced = count = touch(draft, 0, node)
    possible = True
    taken = free_edge(network, draft.reach, draft.edges, entry) + 1
    in_range = taken <= min(draft.reach[entry], draft.edges[entry] + _PUSH_RANGE)
    share = now.push_share * (1.0 if draft.pressure[node] > 0 else _IDLE_PUSHES)
    pushing = in_range and random_unit(draft.random) < share
    if pushing:
        displaced, count, possible = _propose_push(network, draft, entry, taken)
    listed = displaced, count if possible else 0
    refitted, rise = _refit_touched(network, banks, draft, listed, now)
    accepted = refitted == count and (
        not pushing or rise <= 0 or rise <= random_allowance(draft.random, now.temperature)
    )
    if not accepted:
        _undo(network, banks, draft, (displaced, count), refitted)
    for index in range(count):
        short_loop()
        draft.is_touched[draft.touched[index]] = 0
    kind = PUSHES if pushing else REFITS
    draft.counts[kind] += 1
    draft.counts[kind + 1] += accepted


@part
def make_moves(
    network: Network, banks: Banks, draft: Draft, picks: int, moves: int, now: Conditions
) -> None:
    """Moves of nodes drawn from the first `picks` of the draft's list."""
    for _ in range(moves):
        drawn = random_below(draft.random, 2 * picks)
        node = draft.picks[drawn >> 1]
        # A marker only ever gains by being earlier.
        side = 0 if network.is_marker[node] else drawn & 1
        _make_move(network, banks, draft, 2 * node + side, now)
