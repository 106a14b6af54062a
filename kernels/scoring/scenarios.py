"""One plan's cost under many crisp outcomes of the work, with a scenario in each lane."""

from typing import NamedTuple

import numpy as np

from ..compiling import allocating_kernel, inline, part
from ..instructions import set_bits, short_loop
from ..layout import Array
from ..spans import borrow
from ..vectors import Vector, bits, store
from .block_scores import Points, no_points
from .instructions import LANES, load_block

# Scenarios at a time: four vectors, whose sums do not wait for each other.
_GROUP = 4 * LANES


class Loading(NamedTuple):
    """The cells in which a plan has work."""

    cell_count: int
    offsets: Array  # by cell, into the next two
    tasks: Array
    parts: Array  # of that task's work
    knots: Array  # fours, by cell
    rises: Array  # fours, by cell
    levels: Array  # fours, by cell: loads beyond which a scenario is counted


@inline
def _cell_loads(loading: Loading, work: Array, cell: int) -> Points:
    loads = no_points()
    for entry in range(loading.offsets[cell], loading.offsets[cell + 1]):
        short_loop()
        at, share = _GROUP * loading.tasks[entry], loading.parts[entry]
        loads = (
            loads[0] + load_block(work, at) * share,
            loads[1] + load_block(work, at + LANES) * share,
            loads[2] + load_block(work, at + 2 * LANES) * share,
            loads[3] + load_block(work, at + 3 * LANES) * share,
        )
    return loads


@inline
def _with_tier(costs: Points, loads: Points, knot: float, rise: float) -> Points:
    return (
        costs[0] + max(loads[0] - knot, 0.0) * rise,
        costs[1] + max(loads[1] - knot, 0.0) * rise,
        costs[2] + max(loads[2] - knot, 0.0) * rise,
        costs[3] + max(loads[3] - knot, 0.0) * rise,
    )


@inline
def _above(loads: Vector, level: float) -> int:
    return set_bits(bits(loads > level))


@part
def _price_group(loading: Loading, work: Array, out: Array, counts: Array, counting: bool) -> None:
    costs = no_points()
    for cell in range(loading.cell_count):
        loads = _cell_loads(loading, work, cell)
        for at in range(4 * cell, 4 * cell + 4):
            if loading.rises[at] > 0:
                costs = _with_tier(costs, loads, loading.knots[at], loading.rises[at])
            if counting:
                level = loading.levels[at]
                counts[at] += _above(loads[0], level) + _above(loads[1], level)
                counts[at] += _above(loads[2], level) + _above(loads[3], level)
    for vector in range(4):
        store(out, LANES * vector, costs[vector])


@allocating_kernel
def price_scenarios(loading: Loading, work: Array, out: Array, counts: Array) -> None:
    """Price (scenarios, tasks) into `out`. `counts` is like `levels` and is added to, or empty."""
    by_task, costs = np.empty((work.shape[1], _GROUP)), np.empty(_GROUP)
    for begin in range(0, len(work), _GROUP):
        count = min(len(work) - begin, _GROUP)
        for task in range(work.shape[1]):
            for lane in range(_GROUP):
                by_task[task, lane] = work[begin + lane, task] if lane < count else 0.0
        _price_group(
            borrow(loading), borrow(by_task), borrow(costs), borrow(counts), len(counts) > 0
        )
        for lane in range(count):
            out[begin + lane] = costs[lane]
