"""The workload and robustness of each resource in each period, and the gradient that follows."""

from typing import NamedTuple

import numpy as np

from frccp_fast.kernels.layout import Cells
from frccp_fast.kernels.scoring.gradient import add_gradient
from frccp_fast.kernels.scoring.measures import measure_cells
from frccp_fast.kernels.scoring.tables import Tables
from frccp_fast.model.arrays import Floats
from frccp_fast.model.scores import Objective


class Measures(NamedTuple):
    """Each is (resources, periods, ...): by point for the workload, by capacity limit otherwise."""

    workload: Floats  # (resources, periods, 4), in hours
    necessity: Floats  # the paper's N: how certain it is that the load stays within the limit
    possibility: Floats  # Π: how possible that is
    upper_area: Floats  # S: the mean hours above the limit along the edge from W3 to W4
    lower_area: Floats  # S': the same from W1 to W2


def measures_of(cells: Cells, workload: Floats) -> Measures:
    out = np.empty((4, workload.size))
    measure_cells(cells, workload.ravel(), out)
    shape = (cells.resources, cells.periods, 4)
    return Measures(workload.reshape(shape), *(row.reshape(shape)[..., :3].copy() for row in out))


def gradient_of(tables: Tables, workload: Floats, objective: Objective) -> Floats:
    """The workload is overwritten."""
    cost, defuzzified, r1, r2 = objective
    cells = tables.cells._replace(
        cost_weight=cost, defuzzified_weight=defuzzified, r1_weight=r1, r2_weight=r2
    )
    out = np.zeros((tables.shares.task_count, cells.periods))
    add_gradient(tables.shares, cells, workload.ravel(), out)
    return out
