"""What tidying reads and what it changes.

*Nodes* are the tasks and then the milestones. A milestone at moment m has the first period m and
the last m - 1, so that links read it as they read a task. A *move* is a list of entries, each a
task's slot and the rate at which it changes; a task's entries lie together, and sum to 0.
"""

from typing import NamedTuple

from ..layout import Array

SLIVER = 0.05  # of a task's full pace
DUST = 1e-11  # a smaller fraction is none
MEAN = 4  # after the four points of a load, their weighted mean
PART_SLOTS = 256  # the most that one table of exchanges holds, and so one move
TABLE_WIDTH = PART_SLOTS + 8  # not a power of two, or a column's entries would share a cache set

# Entries of `Draft.sums`.
(
    FUNDS,  # by how much the loss may still rise
    MAY_MOVE,  # and the hours that lie elsewhere than in the start plan
    SLIVER_MESS,  # *Mess* counts 1 for a piece, and these on top.
    BREAK_MESS,
    IDLE_MESS,  # for each period of a break
    HALF_MESS,  # times u(1 - u), for a piece at the part u of full pace
    LEAST_PRICE,  # the loss that one unit of mess is worth, without any funds
    FUNDS_PRICE,  # and what part of the funds is added to that
    TEMPERATURE,  # in units of mess
    ALLOWANCE,  # by how much the move in hand may raise mess and loss together
    LONGEST_STEP,  # and how far it may go
    SUMS,
) = range(12)

# Entries of `Draft.counts`.
(
    ENTRIES,  # of the move in hand
    CELLS,  # that it touches
    EFFORT,  # spent so far, in units that take about equally long
    NEXT,  # the place in the queue
    TRIES,  # the transfers left to the node before that
    LOW,  # the periods open to that node, or those that the table covers
    HIGH,
    WIDTH,  # of the next table, in periods
    MEMBERS,  # the table's rows
    EXCHANGES,  # its columns
    VISITS,  # to those, so far
    COUNTS,
) = range(12)

# Where a move can stop, forwards and backwards: a slot is empty or full, or a load meets a bend.
# ON_BEND is no stop, but a bend that the move leaves.
AT_BOUND, BACK_AT_BOUND, AT_BEND, BACK_AT_BEND, ON_BEND, STOPS = range(6)


class Problem(NamedTuple):
    task_count: int
    node_count: int
    periods: int
    first_point: int  # the points, up to MEAN, at which the loss bends
    last_point: int
    max_fraction: Array
    origin: Array  # task j's fraction for period t is slots[origin[j] + t]
    earliest: Array  # by node
    share_offsets: Array
    share_resources: Array
    share_hours: Array  # fours, by share
    bends: Array  # fours, by cell: the loads at which the slope of its loss jumps
    closed: Array  # by cell
    link_offsets: Array  # by node, into `links`
    links: Array  # fours, for each link into or out of the node: before, after, gap, unused
    link_parts: Array  # twos, likewise: done once reached (or inf), begun once passed (or -1)


class Draft(NamedTuple):
    """The plan, and the move in hand."""

    slots: Array
    workload: Array  # fours, by cell
    losses: Array  # by cell; negative until it is known
    first: Array  # by node
    last: Array
    latest: Array  # by node: no later, or a project would be late at a price
    start: Array  # the slots of the start plan
    hours: Array  # by task, what counts as moved if all of it does; negative if none may move
    sums: Array
    counts: Array
    entry_tasks: Array
    entry_periods: Array
    entry_rates: Array
    entry_fractions: Array  # before the move
    cells: Array  # those that the move touches
    cell_places: Array  # by cell, its place in `cells` if it is there
    cell_rates: Array  # fours, by that place
    stops: Array  # the step to each
    stop_causes: Array  # the entry, or 8 * cell + point


class Scratch(NamedTuple):
    """What the two ways of finding moves keep."""

    queue_length: int
    queue: Array  # the nodes in some order, several times over
    random: Array
    tenants: Array  # by cell, a task that was seen working there
    table: Array  # rows of TABLE_WIDTH: for each member, its rate in each exchange
    member_tasks: Array
    member_periods: Array
    entry_members: Array
    reach: Array  # twos, by exchange: the first and last member that it may touch
    holds: Array  # by exchange: whether it is the only one to change some slot or load
    effects: Array  # by exchange, on what is about to be held fixed
    affected: Array  # the exchanges that have such an effect
