"""From an instance to the tables of the scoring backend."""

import numpy as np

from frccp_fast.kernels.layout import Array, Cells, Shares, Tasks, aligned_zeros
from frccp_fast.kernels.scoring.instructions import LANES
from frccp_fast.kernels.scoring.tables import BLOCK_SIZE, WORD, Blocks, Rules, Tables
from frccp_fast.model.arrays import Floats, offsets_of, row_lengths, row_numbers
from frccp_fast.model.instance import Instance
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.scoring.encoding import encode_cells, encode_tasks

# Beyond this many entries a plan is faster read row by row. With narrow vectors it always is.
_MOST_SMALL_ENTRIES = 10_000 if LANES == 8 else -1


def encode_tables(instance: Instance, beta: float) -> Tables:
    tasks, cells = encode_tasks(instance.arrays), encode_cells(instance.arrays, beta)
    shares = Shares._make(getattr(tasks, name) for name in Shares._fields)
    return Tables(_blocks(tasks, cells), encode_rules(instance), shares, cells)


def _blocks(tasks: Tasks, cells: Cells) -> Blocks:
    resources, periods = cells.resources, cells.periods
    blocks = -(-periods // LANES)
    knots = cells.knots.reshape(resources, periods, 4)
    levels = cells.limits.reshape(resources, periods, 4).copy()
    levels[..., 3] = knots[..., 1]
    users, user_hours = _users(tasks, cells)
    return Blocks(
        task_count=tasks.task_count,
        periods=periods,
        resources=resources,
        blocks=blocks,
        beta=cells.beta,
        share_offsets=tasks.share_offsets,
        share_targets=tasks.share_resources * (blocks * BLOCK_SIZE),
        share_hours=tasks.share_hours,
        capacity=_in_blocks(levels),
        limited=cells.limited,
        knots=_in_blocks(knots) if cells.limited else np.zeros(0),
        rises=cells.rises,
        limit_weights=cells.limit_weights,
        small=len(users) > 0,
        users=users,
        user_hours=user_hours,
    )


def _in_blocks(levels: Floats) -> Floats:
    """From (resources, periods, 4) to four vectors for each block."""
    resources, periods, _ = levels.shape
    padded = np.zeros((resources, periods + -periods % LANES, 4))
    padded[:, :periods] = levels
    flat = aligned_zeros(padded.size, np.float64)
    flat[:] = padded.reshape(-1, LANES, 4).swapaxes(1, 2).ravel()
    return flat


def _users(tasks: Tasks, cells: Cells) -> tuple[Array, Array]:
    small = tasks.task_count <= 2 * WORD and tasks.task_count * cells.periods <= _MOST_SMALL_ENTRIES
    if not small:
        return np.zeros(0, np.int64), np.zeros(0)
    shares = tasks.share_resources, row_numbers(tasks.share_offsets)
    uses = np.zeros((cells.resources, 2 * WORD), np.bool_)
    uses[shares] = True
    hours = np.zeros((cells.resources, tasks.task_count, 4))
    hours[shares] = tasks.share_hours.reshape(-1, 4)
    return np.packbits(uses, bitorder="little").view("<i8").astype(np.int64), hours.ravel()


def encode_rules(instance: Instance) -> Rules:
    """With the dates as given: windows also reflect links, and would blame the wrong rule."""
    arrays, graph = instance.arrays, instance.graph
    links, dues = arrays.links, arrays.dues
    # The kernels ask whether progress exceeds a threshold, and a step is done when it reaches one.
    reached = np.nextafter(links.part_done - TOLERANCE, -1)
    done = np.where(links.from_start, reached, np.inf)
    free = np.where(links.to_finish, links.part_free + TOLERANCE, -1.0)
    priced = dues.price > 0
    return Rules(
        task_count=arrays.tasks,
        node_count=arrays.nodes,
        due_count=int(priced.sum()),
        periods=arrays.periods,
        tolerance=TOLERANCE,
        max_fraction=1 / arrays.min_duration,
        release=graph.release,
        deadline=graph.deadline,
        link_offsets=arrays.link_offsets,
        before=links.before,
        gap=links.gap,
        thresholds=np.array((done, free)).T.ravel(),
        milestone_order=graph.order[graph.order >= arrays.tasks],
        due_moments=dues.moment[priced],
        due_prices=dues.price[priced],
        member_offsets=offsets_of(row_lengths(dues.member_offsets)[priced]),
        members=dues.members[priced[row_numbers(dues.member_offsets)]],
    )
