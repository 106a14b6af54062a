"""What each cell of a plan carries, and how robust it is."""

from ..cell_scores import area, ramp
from ..compiling import kernel
from ..deltas import shift_workload
from ..layout import Array, Cells, Shares
from ..spans import borrow, borrow_row
from ..vectors import load4, store


@kernel
def add_dense_workload(tasks: Shares, fractions: Array, workload: Array) -> None:
    """Add the work of (tasks, periods) fractions to `workload` (fours, by cell)."""
    for task in range(tasks.task_count):
        row = borrow_row(fractions, task)
        for period in range(tasks.periods):
            if row[period] != 0:
                shift_workload(borrow(tasks), borrow(workload), task, period, row[period])


@kernel
def measure_cells(cells: Cells, workload: Array, out: Array) -> None:
    """Write N, Π, S and S' into the four rows of `out`, each as fours by cell."""
    load = borrow(workload)
    for at in range(0, 4 * cells.resources * cells.periods, 4):
        limits = load4(cells.limits, at)
        store(borrow_row(out, 0), at, ramp(limits, load[at + 2], load[at + 3]))
        store(borrow_row(out, 1), at, ramp(limits, load[at], load[at + 1]))
        store(borrow_row(out, 2), at, area(limits, load[at + 2], load[at + 3]))
        store(borrow_row(out, 3), at, area(limits, load[at], load[at + 1]))
