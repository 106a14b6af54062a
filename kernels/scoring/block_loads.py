"""From a dense plan to the load of every block, row by row.

Most of a plan is zeros. A task's row is first reduced to one bit for each block, without a branch
on the data. Work is then added eight periods at a time, which for most tasks is once.
"""

from ..compiling import inline
from ..instructions import lowest_bit, short_loop
from ..layout import Array
from ..vectors import Vector, store, total
from .instructions import LANES, is_used, load_block, load_first, prefetch, zero_block
from .tables import BLOCK_SIZE, LARGEST_ENTRY, Blocks

STRIDE = 8
# Whether a stride is two blocks, or one.
_PAIRED = LANES < STRIDE
_STRIDE_BITS = 3 if _PAIRED else 1
# The periods whose blocks fit the bits of one positive integer.
_STRETCH = 62 * LANES
# Rows this many entries ahead arrive from memory while the present one is added.
_AHEAD = 1024


@inline
def _used_blocks(plan: Array, at: int, periods: int) -> int:
    """One bit for each block of these periods, set if it has work."""
    used, last = 0, (periods - 1) & -STRIDE
    for period in range(0, last, STRIDE):
        short_loop()
        prefetch(plan, at + period + _AHEAD)
        found = is_used(load_block(plan, at + period))
        if _PAIRED:
            found += 2 * is_used(load_block(plan, at + period + LANES))
        used |= found << period // LANES
    prefetch(plan, at + last + _AHEAD)
    first, second = _load_stride(plan, at + last, periods - last)
    return used | (is_used(first) + 2 * is_used(second)) << last // LANES


@inline
def _load_stride(plan: Array, at: int, count: int) -> tuple[Vector, Vector]:
    second = (
        load_first(plan, at + LANES * (count > LANES), count - LANES) if _PAIRED else zero_block()
    )
    return load_first(plan, at, count), second


@inline
def _add_block(loads: Array, target: int, fractions: Vector, points: tuple) -> None:
    for point in range(4):
        at = target + LANES * point
        store(loads, at, load_block(loads, at) + fractions * points[point])


@inline
def add_stride(blocks: Blocks, loads: Array, task: int, period: int, fractions: tuple) -> None:
    """`period` starts a block. `fractions` are two blocks, of which a stride may use one."""
    for share in range(blocks.share_offsets[task], blocks.share_offsets[task + 1]):
        short_loop()
        target = blocks.share_targets[share] + period * (BLOCK_SIZE // LANES)
        hours, at = blocks.share_hours, 4 * share
        points = hours[at], hours[at + 1], hours[at + 2], hours[at + 3]
        _add_block(loads, target, fractions[0], points)
        if _PAIRED:
            _add_block(loads, target + BLOCK_SIZE, fractions[1], points)


@inline
def _add_stretch(blocks: Blocks, plan: Array, loads: Array, begin: int) -> float:
    """Add the work of some periods, and return the sum of the squares of its entries."""
    periods, squares = min(blocks.periods - begin, _STRETCH), zero_block()
    # A row is read a task ahead, so that the processor soon knows how often to loop for it.
    ahead = 0
    for task in range(-1, blocks.task_count):
        row, used = task * blocks.periods + begin, ahead
        if task + 1 < blocks.task_count:
            ahead = _used_blocks(plan, row + blocks.periods, periods)
        while used:
            block = lowest_bit(used)
            used &= ~(_STRIDE_BITS << block)
            fractions = _load_stride(plan, row + LANES * block, periods - LANES * block)
            squares += fractions[0] * fractions[0] + fractions[1] * fractions[1]
            add_stride(blocks, loads, task, begin + LANES * block, fractions)
    return total(squares)


@inline
def add_plan(blocks: Blocks, plan: Array, loads: Array) -> bool:
    """Add a flat plan's work to the loads. Returns whether all its entries are fit to score."""
    squares = 0.0
    for begin in range(0, blocks.periods, _STRETCH):
        squares += _add_stretch(blocks, plan, loads, begin)
    return squares <= LARGEST_ENTRY**2
