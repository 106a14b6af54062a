"""Changes to one task in one period. They touch one cell for each of the task's resources."""

from .cell_scores import loss_terms
from .compiling import inline
from .layout import Array, Cells, Shares, Tasks
from .vectors import Vector, four, load4, store


@inline
def shift_delta(
    tasks: Tasks, cells: Cells, workload: Array, task: int, period: int, change: float
) -> Vector:
    """Terms of the change in loss, were the task's fraction in the period to grow by `change`."""
    terms = four(0.0, 0.0, 0.0, 0.0)
    for share in range(tasks.share_offsets[task], tasks.share_offsets[task + 1]):
        resource = tasks.share_resources[share]
        cell = resource * tasks.periods + period
        before = load4(workload, 4 * cell)
        after = before + load4(tasks.share_hours, 4 * share) * change
        terms += loss_terms(cells, resource, cell, after)
        terms -= loss_terms(cells, resource, cell, before)
    return terms


@inline
def shift_workload(
    tasks: Tasks | Shares, workload: Array, task: int, period: int, change: float
) -> None:
    """Make that change to the workload."""
    for share in range(tasks.share_offsets[task], tasks.share_offsets[task + 1]):
        at = 4 * (tasks.share_resources[share] * tasks.periods + period)
        store(workload, at, load4(workload, at) + load4(tasks.share_hours, 4 * share) * change)
