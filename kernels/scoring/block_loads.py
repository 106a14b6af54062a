"""From a dense plan to the load of every block, row by row.

Most of a plan is zeros. A task's row is first reduced to one bit for each block, without a branch
on the data; only the blocks with work are then added to the load.
"""

from ..compiling import inline
from ..instructions import lowest_bit, short_loop
from ..layout import Array
from ..vectors import Vector, store, total
from .instructions import LANES, is_used, load8, load_first, prefetch, zeros8
from .tables import BLOCK_SIZE, LARGEST_ENTRY, Blocks

# The periods whose blocks fit the bits of one positive integer.
_STRETCH = 63 * LANES
# Rows this many entries ahead arrive from memory while the present one is added.
_AHEAD = 1024


@inline
def _used_blocks(plan: Array, at: int, periods: int) -> int:
    """One bit for each block of these periods, set if it has work."""
    used, last = 0, (periods - 1) // LANES
    for block in range(last):
        short_loop()
        prefetch(plan, at + LANES * block + _AHEAD)
        used |= is_used(load8(plan, at + LANES * block)) << block
    prefetch(plan, at + LANES * last + _AHEAD)
    return used | is_used(load_first(plan, at + LANES * last, periods - LANES * last)) << last


@inline
def _add_block(blocks: Blocks, loads: Array, task: int, period: int, fractions: Vector) -> None:
    for share in range(blocks.share_offsets[task], blocks.share_offsets[task + 1]):
        short_loop()
        target = blocks.share_targets[share] + period * (BLOCK_SIZE // LANES)
        for point in range(4):
            at = target + LANES * point
            store(loads, at, load8(loads, at) + fractions * blocks.share_hours[4 * share + point])


@inline
def add_plan(blocks: Blocks, plan: Array, loads: Array) -> bool:
    """Add a flat plan's work to the loads. Returns whether all its entries are fit to score."""
    squares = zeros8()
    for task in range(blocks.task_count):
        row, begin = task * blocks.periods, 0
        while begin < blocks.periods:
            used = _used_blocks(plan, row + begin, min(blocks.periods - begin, _STRETCH))
            while used:
                period = begin + LANES * lowest_bit(used)
                used &= used - 1
                fractions = load_first(plan, row + period, blocks.periods - period)
                squares += fractions * fractions
                _add_block(blocks, loads, task, period, fractions)
            begin += _STRETCH
    return total(squares) <= LARGEST_ENTRY**2
