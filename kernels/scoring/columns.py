"""The scores of a small dense plan, one column of blocks at a time.

A block's load is summed in registers and scored at once, so nothing is stored. The plan is read
across its rows, which pays only while it stays in the cache.
"""

from ..compiling import inline
from ..instructions import lowest_bit, short_loop
from ..layout import Array
from ..vectors import Vector, total
from .block_scores import Points, add_block_terms, no_points, summed_scores
from .instructions import LANES, is_used, load_first, prefetch, zero_block
from .tables import LARGEST_ENTRY, WORD, Blocks, Totals


@inline
def _working_tasks(blocks: Blocks, plan: Array, block: int, word: int) -> tuple[int, Vector]:
    """One bit for each of the word's tasks that has work in the block, and the entries' squares."""
    working, squares, period = 0, zero_block(), LANES * block
    next_plan = blocks.task_count * (blocks.periods + period)
    for task in range(min(WORD * (word + 1), blocks.task_count) - 1, WORD * word - 1, -1):
        short_loop()
        prefetch(plan, next_plan + LANES * task)
        fractions = load_first(plan, task * blocks.periods + period, blocks.periods - period)
        working = 2 * working + is_used(fractions)
        squares += fractions * fractions
    return working, squares


@inline
def _with_tasks(
    blocks: Blocks, plan: Array, place: tuple[int, int, int], working: int, load: Points
) -> Points:
    """Add to the load what the working tasks ask. `place` is a resource, a block and a word."""
    resource, block, word = place
    users, period = working & blocks.users[2 * resource + word], LANES * block
    while users:
        task = WORD * word + lowest_bit(users)
        users &= users - 1
        fractions = load_first(plan, task * blocks.periods + period, blocks.periods - period)
        at = 4 * (resource * blocks.task_count + task)
        load = (
            load[0] + fractions * blocks.user_hours[at],
            load[1] + fractions * blocks.user_hours[at + 1],
            load[2] + fractions * blocks.user_hours[at + 2],
            load[3] + fractions * blocks.user_hours[at + 3],
        )
    return load


@inline
def score_columns(blocks: Blocks, plan: Array) -> tuple[Totals, bool]:
    """The scores of a flat plan, and whether all its entries are fit to score."""
    terms, squares = no_points(), zero_block()
    for block in range(blocks.blocks):
        first, first_squares = _working_tasks(blocks, plan, block, 0)
        second, second_squares = _working_tasks(blocks, plan, block, 1)
        squares += first_squares + second_squares
        for resource in range(blocks.resources):
            load = _with_tasks(blocks, plan, (resource, block, 0), first, no_points())
            load = _with_tasks(blocks, plan, (resource, block, 1), second, load)
            terms = add_block_terms(blocks, resource, block, load, terms)
    return summed_scores(terms), total(squares) <= LARGEST_ENTRY**2
