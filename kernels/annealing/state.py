"""The arrays that the annealer works on. docs/anneal.md explains the method.

A *side* is 0 for earlier and 1 for later. An *edge* is how far a task reaches on one side: its
last period, or minus its first. So a greater edge always reaches further, one piece of code serves
both sides, and two linked tasks keep their order while their facing edges sum to less than 0.
Arrays "by side" have task j's entry at `2 * j + side`.
"""

from typing import NamedTuple

from ..layout import Array
from ..vectors import loader

LANES = 16  # periods in one vector of float32
MOST_TOUCHED = 64  # tasks in one move

load_block = loader(LANES)

# Positions in `counts`: proposals, followed by how many of them were accepted.
REFITS, PUSHES, TRANSFERS = 0, 2, 4
COUNTS = 6


class Network(NamedTuple):
    """Precedences and windows."""

    task_count: int
    scratch_size: int  # the periods that one move may rewrite, summed over its tasks
    bounds: Array  # by side: the furthest edge in any feasible plan
    link_offsets: Array  # by side
    links: Array  # the neighbour's facing entry: 2 * neighbour + (1 - side)
    min_periods: Array
    max_fraction: Array
    origin: Array  # task j's fraction for period t is fractions[origin[j] + t]
    lane_numbers: Array  # 0, 1, ... LANES - 1


class Rows(NamedTuple):
    """The loss as a sum over rows and periods, each a piecewise linear function of one load.

    A row is a resource, or one fuzzy point of a resource. Loads and losses are scaled to about 1.
    """

    size: int  # entries in a by-row array: rows times the padded horizon
    knot_count: int
    use_offsets: Array  # by task
    use_origins: Array  # by use: where its row begins
    use_loads: Array  # by use: the task's whole work on that row
    step: Array  # by task: 1 / Σ load², the step that cannot overshoot
    fixed_load: Array  # by row and period
    curves: Array  # by block of periods and knot: LANES loads, LANES losses, LANES slopes


class Drafts(NamedTuple):
    """Each chain's plan in single precision, with the smoothed loss that steers it."""

    fractions: Array
    edges: Array  # by side
    excess: Array  # by row and period: load minus target; it costs stiffness * max(excess, 0)² / 2
    target: Array  # by row and period
    price: Array  # by row and period: the Lagrange multiplier
    random: Array
    counts: Array
    clock: Array  # moves until the next pricing, and pricings until loads are summed afresh
    # Scratch space for one move:
    touched: Array  # tasks
    touched_edges: Array  # their edges before the move
    touched_blocks: Array  # the first period and the padded width of each one's refit
    is_touched: Array  # by task
    pending: Array  # tasks whose neighbours may still be in the way
    saved: Array  # the refitted tasks' old fractions
    wanted: Array  # one task's fractions before they are made to sum to 1
    room: Array  # and their upper bounds


class Plans(NamedTuple):
    """Each chain's plan in double precision, as it would be returned."""

    slots: Array
    workload: Array
    first: Array
    last: Array
    random: Array
    counts: Array


class Climate(NamedTuple):
    """The settings of one slice. Pairs hold the value at its start and at its end."""

    temperature_from: float
    temperature_to: float
    stiffness_from: float
    stiffness_to: float
    margin: float  # drafts aim this far below each limit, so that rounding leaves none just above
    push_share: float
    pricing_interval: int  # moves
