"""Respread one node over its window, all periods at once, against the smoothed loss."""

from numba import float32

from ..compiling import inline
from ..instructions import highest_bit, lowest_bit, set_bits, short_loop
from ..vectors import Vector, bits, store, total, where
from .blocks import Block
from .state import LANES, ROWS, Banks, Draft, Network, load_block

_ZERO, _ONE, _HALF = float32(0), float32(1), float32(0.5)
_FAR = float32(1e30)
_SUM_TOLERANCE = float32(1e-5)
_DUST = float32(2e-4)  # the part of a block's work that may be dropped as too thin
_MOST_ROUNDS = 60
_LONGEST_STEP = float32(8)  # longer ones, of very small nodes, would drown the sum in rounding


@inline
def _zeros(network: Network) -> Vector:
    return min(load_block(network.lane_numbers, 0), _ZERO)


@inline
def _find_slopes(network: Network, banks: Banks, draft: Draft, block: Block) -> float:
    """Put each period's slope, times the step, in `wanted`. Returns their mean over the work."""
    node = block.node
    mean = _zeros(network)
    for offset in range(0, block.width, LANES):
        short_loop()
        period = block.begin + offset
        slope = _zeros(network)
        for use in range(banks.use_offsets[node], banks.use_offsets[node + 1]):
            short_loop()
            first_row = ROWS * banks.use_banks[use]
            for row in range(ROWS):
                excess = load_block(draft.excess, (first_row + row) * banks.stride + period)
                capped = min(max(excess, _ZERO), draft.caps[first_row + row])
                slope += capped * banks.use_loads[ROWS * use + row]
        store(draft.wanted, offset, slope * banks.step[node])
        mean += slope * load_block(draft.fractions, network.origin[node] + period)
    draft.pressure[node] = total(mean) / block.work
    return draft.pressure[node] * banks.step[node]


@inline
def _step_downhill(
    network: Network, draft: Draft, block: Block, window: tuple[int, int], mean_slope: float
) -> None:
    """Turn the slopes in `wanted` into fractions, and put their upper bounds in `room`."""
    for offset in range(0, block.width, LANES):
        short_loop()
        period = block.begin + offset
        step = mean_slope - load_block(draft.wanted, offset)
        fractions = load_block(draft.fractions, network.origin[block.node] + period)
        store(draft.wanted, offset, fractions + min(max(step, -_LONGEST_STEP), _LONGEST_STEP))
        periods = load_block(network.lane_numbers, 0) + period
        inside = (periods >= window[0]) & (periods <= window[1])
        store(draft.room, offset, where(inside, network.max_fraction[block.node], _zeros(network)))


@inline
def _find_level(network: Network, draft: Draft, block: Block) -> float:
    """What to add to `wanted` so that, cut off at 0 and `room`, it sums to the block's work.

    Newton's method on a piecewise linear sum, kept inside a shrinking bracket.
    """
    level, low, high, stride = _ZERO, -_FAR, _FAR, _ONE
    for _ in range(_MOST_ROUNDS):
        short_loop()
        filled, movable = _zeros(network), 0
        for offset in range(0, block.width, LANES):
            short_loop()
            wanted, room = load_block(draft.wanted, offset) + level, load_block(draft.room, offset)
            filled += min(max(wanted, _ZERO), room)
            movable += set_bits(bits((wanted > _ZERO) & (wanted < room)))
        missing = block.work - total(filled)
        if abs(missing) < _SUM_TOLERANCE:
            break
        low, high = (level, high) if missing > 0 else (low, level)
        level += missing / float32(movable) if movable else missing * stride
        stride += stride
        if not low < level < high:
            level = (low + high) * _HALF
    return level


@inline
def shift_loads(banks: Banks, draft: Draft, node: int, period: int, change: Vector) -> Vector:
    """Add one vector of changed fractions to the loads. Returns twice the smoothed loss's rise."""
    rise = change * _ZERO
    for use in range(banks.use_offsets[node], banks.use_offsets[node + 1]):
        short_loop()
        first_row = ROWS * banks.use_banks[use]
        for row in range(ROWS):
            at, cap = (first_row + row) * banks.stride + period, draft.caps[first_row + row]
            before = load_block(draft.excess, at)
            after = before + change * banks.use_loads[ROWS * use + row]
            store(draft.excess, at, after)
            was, now = min(max(before, _ZERO), cap), min(max(after, _ZERO), cap)
            rise += now * (after + after - now) - was * (before + before - was)
    return rise


@inline
def _set_edges(
    network: Network, draft: Draft, block: Block, window: tuple[int, int], used: tuple[int, int]
) -> None:
    """Draw in the node's edges to the periods now used, where the block covers them."""
    node = block.node
    first, last = -draft.edges[2 * node], draft.edges[2 * node + 1]
    first = used[0] if first >= block.begin else first
    last = used[1] if last < block.begin + block.width else last
    # Rounding can hide a last sliver of work, which still needs its period.
    fewest = network.min_periods[node] - 1
    last = min(max(last, first + fewest), window[1])
    draft.edges[2 * node], draft.edges[2 * node + 1] = -min(first, last - fewest), last


@inline
def refit(
    network: Network, banks: Banks, draft: Draft, block: Block, window: tuple[int, int], saved: int
) -> Vector:
    """Take one projected gradient step into the window, keeping the old fractions at `saved`."""
    node = block.node
    _step_downhill(network, draft, block, window, _find_slopes(network, banks, draft, block))
    level = _find_level(network, draft, block)
    dust = _DUST * block.work / float32(block.width)
    rise = _zeros(network)
    first, last = block.begin + block.width, block.begin - 1
    for offset in range(0, block.width, LANES):
        short_loop()
        period = block.begin + offset
        new = min(load_block(draft.wanted, offset) + level, load_block(draft.room, offset))
        used = new > dust
        lanes = bits(used)
        if lanes != 0:
            first, last = min(first, period + lowest_bit(lanes)), period + highest_bit(lanes)
        new = where(used, new, _ZERO)
        old = load_block(draft.fractions, network.origin[node] + period)
        store(draft.saved, saved + offset, old)
        store(draft.fractions, network.origin[node] + period, new)
        rise += shift_loads(banks, draft, node, period, new - old)
    _set_edges(network, draft, block, window, (first, last))
    return rise


@inline
def take_back(network: Network, banks: Banks, draft: Draft, block: Block, saved: int) -> None:
    """Undo a refit's fractions and loads."""
    for offset in range(0, block.width, LANES):
        short_loop()
        period = block.begin + offset
        at = network.origin[block.node] + period
        old = load_block(draft.saved, saved + offset)
        shift_loads(banks, draft, block.node, period, old - load_block(draft.fractions, at))
        store(draft.fractions, at, old)
