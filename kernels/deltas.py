"""Changes to one task in one period. They touch one cell for each of the task's resources."""

from typing import Protocol

from .cell_scores import loss_terms
from .compiling import inline
from .layout import Array, Cells
from .vectors import Vector, four, load4, store


class HasShares(Protocol):
    """Any tuple with these fields of `Tasks`."""

    @property
    def periods(self) -> int: ...
    @property
    def share_offsets(self) -> Array: ...
    @property
    def share_resources(self) -> Array: ...
    @property
    def share_hours(self) -> Array: ...


@inline
def shift_delta(
    tasks: HasShares, cells: Cells, workload: Array, task: int, period: int, change: float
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
    tasks: HasShares, workload: Array, task: int, period: int, change: float
) -> None:
    """Make that change to the workload."""
    for share in range(tasks.share_offsets[task], tasks.share_offsets[task + 1]):
        at = 4 * (tasks.share_resources[share] * tasks.periods + period)
        store(workload, at, load4(workload, at) + load4(tasks.share_hours, 4 * share) * change)
