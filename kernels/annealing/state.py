"""The arrays that the annealer works on. docs/anneal.md explains the method.

A *node* is a task, a stage of a task that links cut, or a *marker*: a milestone or a due date,
which has no work and stands at one period. Nodes are numbered so that each follows its
predecessors.

A *side* is 0 for earlier and 1 for later. An *edge* is how far a node reaches on one side: its
last period, or minus its first. So a greater edge always reaches further, one piece of code serves
both sides, and a link holds while its two facing edges and its distance sum to at most 0.
Arrays "by side" have node j's entry at `2 * j + side`.
"""

from typing import Any, NamedTuple

import numpy as np

from ..layout import Array, Cells
from ..vectors import loader

LANES = 8  # periods in one vector of float32
ROWS = 4  # in a bank
MOST_TOUCHED = 96  # nodes in one move
PICKS_A_NODE = 3

load_block = loader(LANES)

# Positions in `counts`: proposals, followed by how many of them were accepted.
REFITS, PUSHES, TRANSFERS, TRIALS = 0, 2, 4, 6
COUNTS = 8

# Positions in a part's `status`.
STEP, NODES, RESOURCES, BEGIN, END, PICKS, UNTIL_PRICING, PRICINGS = range(8)
STATUS = 8
IDLE, DRAFTING, EXACT = range(3)  # values of STEP


class Network(NamedTuple):
    """Nodes, their links and their exact work."""

    node_count: int
    periods: int
    scratch_size: int  # the periods that one move may rewrite, summed over its nodes
    typical_length: float  # periods
    bounds: Array  # by side: the furthest edge in any feasible plan
    link_offsets: Array  # by side
    links: Array  # the neighbour's facing entry: 2 * neighbour + (1 - side)
    distances: Array  # by link: 1 if one starts right after the other's end
    min_periods: Array
    calendars: Array  # by entry: where edge 0 lies in `open_ranks`
    open_ranks: Array  # by calendar, side and edge: the first of `open_edges` that reaches as far
    open_edges: Array  # rising, for each calendar and side: those whose period is not shut
    max_fraction: Array
    origin: Array  # node j's fraction for period t is at origin[j] + t
    project: Array
    is_marker: Array
    due: Array  # a marker's last period without a price
    late_loss: Array  # for each period after it
    fresh_first: Array  # a fresh start puts a node at this period,
    fresh_spread: Array  # plus a random part of this many
    share_offsets: Array
    share_resources: Array
    share_hours: Array  # fours, by share
    fixed_workload: Array  # fours, by cell
    closed_loss: Array  # by cell: for an hour in a closed period; only enough to break ties
    has_home: bool  # whether there is an earlier plan, from which work moves only at a price
    change_price: float  # the loss for an hour moved
    calm: float  # and the part of the other loss that it adds
    home_hours: Array
    home: Array  # the earlier plan's fractions,
    draft_home: Array  # and the same in single precision
    lane_numbers: Array  # 0, 1, ... LANES - 1


class Banks(NamedTuple):
    """The loss as drafts see it. Loads and losses are scaled to about 1.

    A *bank* is one term of the objective on one resource. It has ROWS rows of loads over the
    periods, usually one for each fuzzy point. A row is stored times the root of its weight.
    """

    stride: int  # the padded length of a row
    knot_count: int
    loss_unit: float
    offsets: Array  # by resource
    is_robust: Array
    mix: Array  # by row: the four factors that turn a cell's workload into its stored load
    roots: Array  # by row
    size: Array  # the load of a typical task
    hour: Array  # the load of one hour
    knots: Array  # by bank, knot and period: where a price rises, or a limit lies
    prices: Array  # by bank and knot: the slope after it, or the limit's weight in r1
    r2_weights: Array  # by bank and knot
    use_offsets: Array  # by node
    use_banks: Array
    use_loads: Array  # by use and row: the node's whole work
    step: Array  # by node: the length of a gradient step


class Problem(NamedTuple):
    network: Network
    banks: Banks
    cells: Cells
    negligible: float  # a loss that is only rounding


class Plan(NamedTuple):
    """A feasible plan in double precision."""

    slots: Array
    edges: Array  # by side
    workload: Array  # fours, by cell
    loss: Array  # as last assessed: with what unrest adds, and without


class Part(NamedTuple):
    """What the present trial may change, and how far it is."""

    status: Array
    nodes: Array  # rising
    resources: Array
    reach: Array  # by side: the furthest edge while all other nodes stay
    keys: Array  # scratch, by node
    is_used: Array  # scratch, by resource


class Draft(NamedTuple):
    """The part in single precision, with the smoothed loss that steers it."""

    fractions: Array
    edges: Array  # by side
    reach: Array  # the part's
    excess: Array  # by row and period: load minus target; its slope is clip(excess, 0, cap) / give
    target: Array  # by row and period
    price: Array  # by row and period: the Lagrange multiplier
    kept_price: Array  # the same for the plan that is kept
    caps: Array  # by row
    pressure: Array  # by node: the mean slope under its work, as of its last refit
    picks: Array  # nodes, each as often as it should be moved
    random: Array
    counts: Array
    # Scratch space for one move:
    touched: Array  # nodes
    touched_edges: Array  # their edges before the move
    touched_blocks: Array  # the first period and the padded width of each one's refit
    is_touched: Array  # by node
    pending: Array  # entries whose neighbours may still be in the way
    saved: Array  # the refitted nodes' old fractions
    wanted: Array  # one node's fractions before they are made to sum to 1
    room: Array  # and their upper bounds


class Chain(NamedTuple):
    kept: Plan  # as of its last trial that was kept
    plan: Plan  # the same, but for the part under trial
    changed: Array  # by node: whether `kept` differs from the shared plan that it was taken from
    part: Part
    draft: Draft


class Conditions(NamedTuple):
    """What moves are judged by, until the next pricing."""

    temperature: float
    push_share: float
    lateness_weight: float  # from a loss to the units of the smoothed loss
    change_price: float  # in those units


# One annealing of one part. It shapes, settles and then makes transfers.
TRIAL = np.dtype(
    [
        (name, np.float64)
        for name in (
            "size",  # nodes
            "moves",
            "fresh",  # 1 to forget where the nodes were
            "project_distance",  # in typical lengths: how far other projects count as lying
            "shaped",  # the part of the moves after which shaping ends,
            "settled",  # and settling
            "start_temperature",
            "end_temperature",
            "start_softness",
            "shaped_softness",
            "settled_softness",
            "settled_margin",
            "price_level",  # divides the softness
            "start_lateness",  # a factor on the price of lateness, which goes to 1 in shaping
            "start_persistence",  # the same for giving up on a cell
            "tail",  # at first: how much a cell that is given up still repels work
            "start_pricing",  # sweeps from one pricing to the next
            "end_pricing",
            "reinforcement",  # at first: the part by which each pricing raises all prices
            "homing",  # a further price for an hour moved, in drafts alone
            "warmth",  # a result that is worse by this part is kept with a chance of 1/e
            "room",  # in typical lengths: how far beyond its work the part may move
            "push_share",
        )
    ]
)
Trial = Any  # one such record
