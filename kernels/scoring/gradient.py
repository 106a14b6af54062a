"""How the objective changes with each fraction. At a kink it is the slope for more work."""

from ..cell_scores import LIMIT_TOLERANCE, area, point_weights
from ..compiling import inline, kernel
from ..layout import Array, Cells, Shares
from ..vectors import Vector, four, lane, load4, store, total, where

_TINY = 1e-300


@inline
def _price(cells: Cells, resource: int, cell: int, load: float) -> float:
    """Of one more hour."""
    rises = load4(cells.rises, 4 * resource)
    return total(where(load4(cells.knots, 4 * cell) <= load, rises, 0.0))


@inline
def _edge_slopes(cells: Cells, resource: int, cell: int, low: float, high: float) -> tuple:
    """How an edge's weighted loss of r1 and r2 grows with its low and with its high point."""
    limits, weights = load4(cells.limits, 4 * cell), load4(cells.limit_weights, 4 * resource)
    width = max(high - low, _TINY)
    beyond = where(limits <= low, 1.0, max(high - limits, 0.0) / width)
    sloped = (limits > low) & (limits + max(limits, 1.0) * LIMIT_TOLERANCE < high)
    by_r1 = where(sloped, weights * (cells.r1_weight / width), 0.0)
    spread = area(limits, low, high) + 1.0
    by_area = weights * cells.r2_weight / (spread * spread)
    low_part = beyond * beyond * 0.5
    return (
        total(by_r1 * beyond + by_area * low_part),
        total(by_r1 * (1.0 - beyond) + by_area * (beyond - low_part)),
    )


@inline
def _cell_slopes(cells: Cells, resource: int, cell: int, load: Vector) -> Vector:
    """By point of the load."""
    weights, beta = point_weights(cells), cells.beta
    prices = four(
        _price(cells, resource, cell, lane(load, 0)),
        _price(cells, resource, cell, lane(load, 1)),
        _price(cells, resource, cell, lane(load, 2)),
        _price(cells, resource, cell, lane(load, 3)),
    )
    at_mean = _price(cells, resource, cell, total(load * weights))
    lower = _edge_slopes(cells, resource, cell, lane(load, 0), lane(load, 1))
    upper = _edge_slopes(cells, resource, cell, lane(load, 2), lane(load, 3))
    robust = four(lower[0], lower[1], upper[0], upper[1]) * four(1 - beta, 1 - beta, beta, beta)
    return (prices * cells.cost_weight + at_mean * cells.defuzzified_weight) * weights + robust


@kernel
def add_gradient(tasks: Shares, cells: Cells, workload: Array, out: Array) -> None:
    """Add the gradient at this workload, which is overwritten, to (tasks, periods)."""
    for cell in range(cells.resources * cells.periods):
        slopes = _cell_slopes(cells, cell // cells.periods, cell, load4(workload, 4 * cell))
        store(workload, 4 * cell, slopes)
    for task in range(tasks.task_count):
        for share in range(tasks.share_offsets[task], tasks.share_offsets[task + 1]):
            hours = load4(tasks.share_hours, 4 * share)
            origin = tasks.share_resources[share] * tasks.periods
            for period in range(tasks.periods):
                out[task, period] += total(load4(workload, 4 * (origin + period)) * hours)
