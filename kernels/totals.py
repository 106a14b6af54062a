"""A whole plan's workload and scores."""

from .cell_scores import cost_terms, defuzzified_terms, loss_terms, r1_loss_terms, r2_loss_terms
from .compiling import kernel
from .deltas import shift_workload
from .layout import Array, Cells, Tasks
from .vectors import four, load4, total


@kernel
def add_workload(tasks: Tasks, slots: Array, workload: Array) -> None:
    """Add a plan's work to `workload` (fours, by cell)."""
    for task in range(tasks.task_count):
        for period in range(tasks.earliest[task], tasks.latest[task] + 1):
            fraction = slots[tasks.slot_origin[task] + period]
            if fraction != 0:
                shift_workload(tasks, workload, task, period, fraction)


@kernel
def sum_scores(cells: Cells, workload: Array) -> tuple[float, float, float, float]:
    """cost, defuzzified_cost, r1 and r2. The costs are without lateness."""
    cost = defuzzified = r1_loss = r2_loss = four(0.0, 0.0, 0.0, 0.0)
    for resource in range(cells.resources):
        for cell in range(resource * cells.periods, (resource + 1) * cells.periods):
            load = load4(workload, 4 * cell)
            cost += cost_terms(cells, resource, cell, load)
            defuzzified += defuzzified_terms(cells, resource, cell, load)
            r1_loss += r1_loss_terms(cells, resource, cell, load)
            r2_loss += r2_loss_terms(cells, resource, cell, load)
    return total(cost), total(defuzzified), 1 - total(r1_loss), 1 - total(r2_loss)


@kernel
def sum_loss(cells: Cells, workload: Array) -> float:
    """The objective's value above its ideal."""
    terms = four(0.0, 0.0, 0.0, 0.0)
    for resource in range(cells.resources):
        for cell in range(resource * cells.periods, (resource + 1) * cells.periods):
            terms += loss_terms(cells, resource, cell, load4(workload, 4 * cell))
    return total(terms)
