"""What the scoring kernels know of an instance.

A *block* is the periods in a row that fill one vector: eight, or four. A resource's last block is
padded with periods that have neither work nor capacity.
"""

from typing import NamedTuple

from ..layout import Array, Cells, Shares
from .instructions import LANES

# Four vectors: a block's four points of load, or its three limits and its middle knot.
BLOCK_SIZE = 4 * LANES
# Beyond this no entry is a fraction, and products of overloads could overflow.
LARGEST_ENTRY = 1e15
# The tasks whose bits share an integer. A *small* plan has at most two words of tasks.
WORD = 64
ANY_TASK = -1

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
    limited: bool  # whether any resource limits subcontracting. If not, `knots` is empty.
    knots: Array  # like `capacity`: the four loads at which the price rises
    rises: Array  # fours, by resource
    limit_weights: Array  # fours, by resource
    small: bool  # If not, the next two are empty.
    users: Array  # two words for each resource: the tasks that have a share on it
    user_hours: Array  # fours, by resource and task


class Rules(NamedTuple):
    """What a feasible plan keeps to, and what lateness costs. Nodes are tasks, then milestones.

    A link holds its successor back until `gap` periods after its predecessor's moment.
    """

    task_count: int
    node_count: int
    due_count: int  # of those with a price
    periods: int
    tolerance: float
    max_fraction: Array
    release: Array  # by node, as a moment
    deadline: Array
    link_offsets: Array  # by successor
    before: Array  # by link
    gap: Array
    # Two by link: the progress beyond which the predecessor and the successor have their moments.
    # Infinity means the last period of work, and -1 the first.
    thresholds: Array
    milestone_order: Array  # nodes
    due_moments: Array
    due_prices: Array
    member_offsets: Array
    members: Array


class Packed(NamedTuple):
    """Plans without the zeros before and after each task's work."""

    values: Array  # the tasks' fractions end to end, with eight spare entries before and after all
    offsets: Array  # where each plan's values start
    spans: Array  # int32 (plans, tasks, 2): the first period, and how many there are
    order: Array  # the task that each place in `spans` and `values` is for


class Tables(NamedTuple):
    blocks: Blocks
    rules: Rules
    shares: Shares
    cells: Cells
