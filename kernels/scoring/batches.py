"""Full scores of dense plans."""

import math

import numpy as np

from ..compiling import allocating_kernel, part
from ..layout import Array
from ..spans import borrow, borrow_row
from .block_loads import add_plan
from .block_scores import take_scores
from .columns import score_columns
from .rows import find_spans
from .rules import blank_rows
from .tables import BLOCK_SIZE, Blocks, Rules
from .timing import lateness_cost

# Plans of this many entries are still in the cache when they are read again.
_CACHED_ENTRIES = 1 << 15
_LINE = 8  # entries in a cache line


@allocating_kernel
def blank_loads(count: int) -> Array:
    """Zeros for this many blocks and one more, from the start of a cache line."""
    room = np.zeros((count + 1) * BLOCK_SIZE + _LINE)
    return room[-np.int64(room.ctypes.data) // room.itemsize % _LINE :]


@part
def _score_plan(blocks: Blocks, plan: Array, loads: Array, scores: Array) -> bool:
    if blocks.small:
        totals, fit = score_columns(blocks, plan)
    else:
        fit = add_plan(blocks, plan, loads)
        totals = take_scores(blocks, loads)
    scores[0], scores[1], scores[2], scores[3] = totals
    if not fit:
        scores[0] = scores[1] = scores[2] = scores[3] = math.nan
    return fit


@allocating_kernel
def score_plans(blocks: Blocks, plans: Array, out: Array) -> int:
    """Score (plans, tasks, periods) into (plans, 4). Returns how many are unfit, and get NaN."""
    loads = blank_loads(0 if blocks.small else blocks.resources * blocks.blocks)
    unfit = 0
    for index in range(len(plans)):
        plan, scores = borrow_row(plans, index), borrow_row(out, index)
        unfit += not _score_plan(borrow(blocks), plan, borrow(loads), scores)
    return unfit


@allocating_kernel
def score_late_plans(blocks: Blocks, rules: Rules, plans: Array, out: Array) -> int:
    """The same, with the price of lateness."""
    room, unfit = np.empty((4, rules.node_count), np.int64), 0
    group = max(_CACHED_ENTRIES // max(blocks.task_count * blocks.periods, 1), 1)
    for begin in range(0, len(plans), group):
        end = min(begin + group, len(plans))
        unfit += score_plans(blocks, plans[begin:end], out[begin:end])
        for index in range(begin, end):
            rows, moments = blank_rows(borrow_row(plans, index), room)
            find_spans(rows, rules.task_count, rules.periods)
            cost = lateness_cost(borrow(rules), rows, moments)
            out[index, 0] += cost
            out[index, 1] += cost
    return unfit
