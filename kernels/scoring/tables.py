"""What the scoring kernels know of an instance.

A *block* is eight periods in a row, and fills one vector. A resource's last block is padded with
periods that have neither work nor capacity.
"""

from typing import NamedTuple

from ..layout import Array, Cells, Tasks
from .instructions import LANES

# Four vectors: a block's four points of load, or its three limits and its middle knot.
BLOCK_SIZE = 4 * LANES
# Beyond this no entry is a fraction, and products of overloads could overflow.
LARGEST_ENTRY = 1e15
# The tasks whose bits share an integer. A *small* plan has at most two words of tasks.
WORD = 64

Totals = tuple[float, float, float, float]  # cost, defuzzified_cost, r1 and r2


class Blocks(NamedTuple):
    """All that a full score needs."""

    task_count: int
    periods: int
    resources: int
    blocks: int  # of one resource
    beta: float
    share_offsets: Array
    share_targets: Array  # by share: where its resource's first block starts
    share_hours: Array  # fours, by share
    capacity: Array  # BLOCK_SIZE entries for each resource and block
    rises: Array  # fours, by resource
    limit_weights: Array  # fours, by resource
    small: bool  # If not, the next two are empty.
    users: Array  # two words for each resource: the tasks that have a share on it
    user_hours: Array  # fours, by resource and task


class Rules(NamedTuple):
    """What a feasible plan keeps to."""

    task_count: int
    periods: int
    tolerance: float
    max_fraction: Array
    release: Array
    deadline: Array
    predecessor_offsets: Array
    predecessors: Array


class Tables(NamedTuple):
    blocks: Blocks
    rules: Rules
    tasks: Tasks
    cells: Cells
