"""From a dense plan to the load of every block.

Most of a plan is zeros. One pass lists the blocks with work, without a branch on the data; a second
adds only those to the load, and meanwhile fetches the rows that the next pass will read.
"""

from typing import NamedTuple

from ..compiling import inline
from ..layout import Array
from ..vectors import Vector, store, total
from .instructions import LANES, is_used, load8, load_first, zeros8
from .tables import BLOCK_SIZE, LARGEST_ENTRY, Blocks

# The blocks read in one pass: few enough to stay in the first-level cache.
PASS_BLOCKS = 128
_TASK_SHIFT = 32


class Scratch(NamedTuple):
    loads: Array  # BLOCK_SIZE entries for each resource and block; zeros between plans
    used: Array  # PASS_BLOCKS + blocks entries, each a task and a period in one number


@inline
def _list_used(blocks: Blocks, plan: Array, used: Array, begin: int, end: int) -> int:
    """List the blocks in which tasks `begin` to `end - 1` have work, and count them."""
    count = 0
    last = LANES * (blocks.blocks - 1)
    for task in range(begin, end):
        row, label = task * blocks.periods, task << _TASK_SHIFT
        for block in range(blocks.blocks - 1):
            used[count] = label + LANES * block
            count += is_used(load8(plan, row + LANES * block))
        used[count] = label + last
        count += is_used(load_first(plan, row + last, blocks.periods - last))
    return count


@inline
def _add_block(blocks: Blocks, loads: Array, task: int, period: int, fractions: Vector) -> None:
    for share in range(blocks.share_offsets[task], blocks.share_offsets[task + 1]):
        target = blocks.share_targets[share] + period * (BLOCK_SIZE // LANES)
        for point in range(4):
            at = target + LANES * point
            store(loads, at, load8(loads, at) + fractions * blocks.share_hours[4 * share + point])


@inline
def add_plan(blocks: Blocks, plan: Array, scratch: Scratch) -> bool:
    """Add a flat plan's work to the loads. Returns whether all its entries are fit to score."""
    squares = zeros8()
    rows = max(PASS_BLOCKS // blocks.blocks, 1)
    for begin in range(0, blocks.task_count, rows):
        end = min(begin + rows, blocks.task_count)
        for entry in range(_list_used(blocks, plan, scratch.used, begin, end)):
            task = scratch.used[entry] >> _TASK_SHIFT
            period = scratch.used[entry] - (task << _TASK_SHIFT)
            fractions = load_first(plan, task * blocks.periods + period, blocks.periods - period)
            squares += fractions * fractions
            _add_block(blocks, scratch.loads, task, period, fractions)
    return total(squares) <= LARGEST_ENTRY**2
