"""Respread one node over its window, all periods at once, against the smoothed loss."""

from typing import NamedTuple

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
_LONGEST_DRAG = float32(2)


class Leeway(NamedTuple):
    """Where a node may go."""

    first: int
    last: int
    toll: float  # the smoothed loss of having all its work away from home


@inline
def _zeros(network: Network) -> Vector:
    return min(load_block(network.lane_numbers, 0), _ZERO)


@inline
def _find_slopes(network: Network, banks: Banks, draft: Draft, block: Block, step: float) -> float:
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
        store(draft.wanted, offset, slope * step)
        mean += slope * load_block(draft.fractions, network.origin[node] + period)
    draft.pressure[node] = total(mean) / block.work
    return draft.pressure[node] * step


@inline
def _step_downhill(
    network: Network, draft: Draft, block: Block, leeway: Leeway, mean_slope: float
) -> None:
    """Turn the slopes in `wanted` into fractions, and put their upper bounds in `room`."""
    for offset in range(0, block.width, LANES):
        short_loop()
        period = block.begin + offset
        step = mean_slope - load_block(draft.wanted, offset)
        fractions = load_block(draft.fractions, network.origin[block.node] + period)
        store(draft.wanted, offset, fractions + min(max(step, -_LONGEST_STEP), _LONGEST_STEP))
        periods = load_block(network.lane_numbers, 0) + period
        inside = (periods >= leeway.first) & (periods <= leeway.last)
        store(draft.room, offset, where(inside, network.max_fraction[block.node], _zeros(network)))


@inline
def _home(network: Network, block: Block, offset: int) -> Vector:
    return load_block(network.draft_home, network.origin[block.node] + block.begin + offset)


@inline
def _find_level(network: Network, draft: Draft, block: Block, drag: float) -> float:
    """What to add to `wanted` so that, cut off at 0 and `room`, it sums to the block's work.

    Newton's method on a piecewise linear sum, kept inside a shrinking bracket. A fraction that
    passes its home lags behind by `drag`.
    """
    level, low, high, stride = _ZERO, -_FAR, _FAR, _ONE
    for _ in range(_MOST_ROUNDS):
        short_loop()
        filled, movable = _zeros(network), 0
        for offset in range(0, block.width, LANES):
            short_loop()
            wanted, room = load_block(draft.wanted, offset) + level, load_block(draft.room, offset)
            stuck = 0
            if drag > 0:
                home = _home(network, block, offset)
                stuck = bits((wanted > home) & (wanted - drag < home))
                wanted = max(min(wanted, home), wanted - drag)
            filled += min(max(wanted, _ZERO), room)
            movable += set_bits(bits((wanted > _ZERO) & (wanted < room)) & ~stuck)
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
def _new_fractions(
    network: Network, draft: Draft, block: Block, offset: int, found: tuple[float, float]
) -> Vector:
    """At the level and the drag found, without dust. What was at home is no dust."""
    (level, drag), dust = found, _zeros(network) + _DUST * block.work / float32(block.width)
    new = load_block(draft.wanted, offset) + level
    if drag > 0:
        home = _home(network, block, offset)
        new, dust = max(min(new, home), new - drag), where(home > _ZERO, _ZERO, dust)
    new = min(new, load_block(draft.room, offset))
    return where(new > dust, new, _ZERO)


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
    network: Network, draft: Draft, block: Block, leeway: Leeway, used: tuple[int, int]
) -> None:
    """Draw in the node's edges to the periods now used, where the block covers them."""
    node = block.node
    first, last = -draft.edges[2 * node], draft.edges[2 * node + 1]
    first = used[0] if first >= block.begin else first
    last = used[1] if last < block.begin + block.width else last
    # Rounding can hide a last sliver of work, which still needs its period.
    fewest = network.min_periods[node] - 1
    last = min(max(last, first + fewest), leeway.last)
    draft.edges[2 * node], draft.edges[2 * node + 1] = -min(first, last - fewest), last


@inline
def refit(
    network: Network, banks: Banks, draft: Draft, block: Block, leeway: Leeway, saved: int
) -> Vector:
    """Take one projected gradient step into the window, keeping the old fractions at `saved`."""
    node, step, drag = block.node, banks.step[block.node], _ZERO
    if leeway.toll > 0:
        drag = float32(min(step * leeway.toll, _LONGEST_DRAG))
        step = float32(drag / leeway.toll)
    _step_downhill(network, draft, block, leeway, _find_slopes(network, banks, draft, block, step))
    level = _find_level(network, draft, block, drag)
    rise = _zeros(network)
    first, last = block.begin + block.width, block.begin - 1
    for offset in range(0, block.width, LANES):
        short_loop()
        period = block.begin + offset
        old = load_block(draft.fractions, network.origin[node] + period)
        new = _new_fractions(network, draft, block, offset, (level, drag))
        if leeway.toll > 0:
            home = _home(network, block, offset)
            rise += (max(new, home) - max(old, home)) * (2 * leeway.toll)
            draft.pressure[node] += total(max(new - home, _ZERO)) * leeway.toll
        lanes = bits(new > _ZERO)
        if lanes != 0:
            first, last = min(first, period + lowest_bit(lanes)), period + highest_bit(lanes)
        store(draft.saved, saved + offset, old)
        store(draft.fractions, network.origin[node] + period, new)
        rise += shift_loads(banks, draft, node, period, new - old)
    _set_edges(network, draft, block, leeway, (first, last))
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
