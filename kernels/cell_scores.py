"""What one cell adds to each score.

`load` is the cell's fuzzy workload as a vector of four. The `*_terms` functions return vectors
whose lanes sum to the cell's part, so that callers add lanes once for many cells.
"""

from .compiling import inline
from .layout import Cells
from .vectors import Vector, four, lane, load4, total, where

# A crisp load that fills a limit up to rounding counts as within it.
LIMIT_TOLERANCE = 1e-9
_TINY = 1e-300


@inline
def point_weights(cells: Cells) -> Vector:
    """The paper's q."""
    hopeful, cautious = (1 - cells.beta) / 2, cells.beta / 2
    return four(hopeful, hopeful, cautious, cautious)


@inline
def cost_terms(cells: Cells, resource: int, cell: int, load: Vector) -> Vector:
    """Eq. 16, by point."""
    knots, rises, at, by = cells.knots, cells.rises, 4 * cell, 4 * resource
    price = max(load - knots[at], 0.0) * rises[by]
    price += max(load - knots[at + 1], 0.0) * rises[by + 1]
    price += max(load - knots[at + 2], 0.0) * rises[by + 2]
    if cells.limited:
        price += max(load - knots[at + 3], 0.0) * rises[by + 3]
    return price * point_weights(cells)


@inline
def defuzzified_terms(cells: Cells, resource: int, cell: int, load: Vector) -> Vector:
    """Eq. 25 to 34, by tier."""
    mean = total(load * point_weights(cells))
    return max(mean - load4(cells.knots, 4 * cell), 0.0) * load4(cells.rises, 4 * resource)


@inline
def ramp(limits: Vector, low: float, high: float) -> Vector:
    """By limit, how far the edge from low to high stays within it: Π or N (eq. 21 and 22)."""
    within = limits + max(limits, 1.0) * LIMIT_TOLERANCE >= high
    return where(within, 1.0, min(max(limits - low, 0.0) / max(high - low, _TINY), 1.0))


@inline
def area(limits: Vector, low: float, high: float) -> Vector:
    """By limit, the area between that edge and the limit, above the limit: S' or S."""
    width = max(high - low, 0.0)
    sloped = min(max(high - limits, 0.0), width)
    return max(low - limits, 0.0) + sloped * sloped * (0.5 / max(width, _TINY))


@inline
def r1_loss_terms(cells: Cells, resource: int, cell: int, load: Vector) -> Vector:
    """What the cell takes from an r1 of 1 (eq. 23), by limit."""
    limits = load4(cells.limits, 4 * cell)
    loss = (1.0 - ramp(limits, lane(load, 2), lane(load, 3))) * cells.beta
    loss += (1.0 - ramp(limits, lane(load, 0), lane(load, 1))) * (1 - cells.beta)
    return loss * load4(cells.limit_weights, 4 * resource)


@inline
def r2_loss_terms(cells: Cells, resource: int, cell: int, load: Vector) -> Vector:
    """What the cell takes from an r2 of 1 (eq. 24), by limit."""
    limits = load4(cells.limits, 4 * cell)
    upper = area(limits, lane(load, 2), lane(load, 3))
    lower = area(limits, lane(load, 0), lane(load, 1))
    # Both fractions over one denominator: a division costs as much as all the rest.
    loss = upper * (lower + 1.0) * cells.beta + lower * (upper + 1.0) * (1 - cells.beta)
    return loss / ((upper + 1.0) * (lower + 1.0)) * load4(cells.limit_weights, 4 * resource)


@inline
def loss_terms(cells: Cells, resource: int, cell: int, load: Vector) -> Vector:
    """The cell's part of the *loss*: the objective's distance from no cost and full robustness."""
    terms = four(0.0, 0.0, 0.0, 0.0)
    if cells.cost_weight > 0:
        terms += cost_terms(cells, resource, cell, load) * cells.cost_weight
    if cells.defuzzified_weight > 0:
        terms += defuzzified_terms(cells, resource, cell, load) * cells.defuzzified_weight
    if cells.r1_weight > 0:
        terms += r1_loss_terms(cells, resource, cell, load) * cells.r1_weight
    if cells.r2_weight > 0:
        terms += r2_loss_terms(cells, resource, cell, load) * cells.r2_weight
    return terms
