"""The exact loss at given loads, from which the rows' curves are drawn."""

from ..cell_scores import loss_terms
from ..compiling import kernel
from ..layout import Array, Cells
from ..spans import borrow
from ..vectors import load4, total


@kernel
def losses_along(cells: Cells, shapes: Array, loads: Array, losses: Array) -> None:
    """Overwrite `losses`, which like `loads` is (resources, periods, knots).

    A load of 1 on resource i stands for the fuzzy workload `shapes[i]`; `shapes` is in fours.
    """
    spans = borrow(cells)
    for resource in range(cells.resources):
        shape = load4(shapes, 4 * resource)
        for period in range(cells.periods):
            cell = resource * cells.periods + period
            for knot in range(loads.shape[2]):
                load = shape * loads[resource, period, knot]
                losses[resource, period, knot] = total(loss_terms(spans, resource, cell, load))
