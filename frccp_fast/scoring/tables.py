"""From an instance to the tables of the scoring backend."""

import numpy as np

from frccp_fast.kernels.layout import Array, Cells, Tasks, aligned_zeros
from frccp_fast.kernels.scoring.instructions import LANES
from frccp_fast.kernels.scoring.tables import BLOCK_SIZE, WORD, Blocks, Rules, Tables
from frccp_fast.model.arrays import row_numbers
from frccp_fast.model.instance import Instance
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.scoring.encoding import encode_cells, encode_tasks

# Beyond this many entries a plan is faster read row by row.
_MOST_SMALL_ENTRIES = 10_000


def encode_tables(instance: Instance, beta: float) -> Tables:
    tasks, cells = encode_tasks(instance.arrays), encode_cells(instance.arrays, beta)
    return Tables(_blocks(tasks, cells), _rules(instance), tasks, cells)


def _blocks(tasks: Tasks, cells: Cells) -> Blocks:
    resources, periods = cells.resources, cells.periods
    blocks = -(-periods // LANES)
    levels = np.zeros((resources, blocks * LANES, 4))
    levels[:, :periods] = cells.limits.reshape(resources, periods, 4)
    levels[:, :periods, 3] = cells.knots.reshape(resources, periods, 4)[..., 1]
    capacity = aligned_zeros(levels.size, np.float64)
    capacity[:] = levels.reshape(-1, LANES, 4).swapaxes(1, 2).ravel()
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
        capacity=capacity,
        rises=cells.rises,
        limit_weights=cells.limit_weights,
        small=len(users) > 0,
        users=users,
        user_hours=user_hours,
    )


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


def _rules(instance: Instance) -> Rules:
    """With the dates as given: windows also reflect precedences, and would blame the wrong rule."""
    arrays, periods = instance.arrays, instance.periods
    pairs = [(project, task) for project in instance.projects for task in project.tasks]
    release = [max(project.release, task.release or 1) for project, task in pairs]
    deadline = [min(p.deadline or periods, task.deadline or periods, periods) for p, task in pairs]
    return Rules(
        task_count=arrays.tasks,
        periods=periods,
        tolerance=TOLERANCE,
        max_fraction=1 / arrays.min_duration,
        release=np.array(release, np.int64) - 1,
        deadline=np.array(deadline, np.int64) - 1,
        predecessor_offsets=arrays.predecessor_offsets,
        predecessors=arrays.predecessors,
    )
