"""Keep the smoothed loss in step with the true one: the method of multipliers."""

from numba import float32

from ..compiling import inline, part
from ..vectors import Vector, store, where
from .refit import shift_loads
from .state import LANES, Drafts, Network, Rows, load_block

_ZERO, _HALF, _FAR = float32(0), float32(0.5), float32(1e30)


@part
def sum_loads(network: Network, rows: Rows, draft: Drafts) -> None:
    """Rebuild `excess` from the fractions, which clears the rounding that moves have left."""
    for at in range(0, rows.size, LANES):
        store(draft.excess, at, load_block(rows.fixed_load, at) - load_block(draft.target, at))
    for task in range(network.task_count):
        for period in range(-draft.edges[2 * task], draft.edges[2 * task + 1] + 1, LANES):
            fractions = load_block(draft.fractions, network.origin[task] + period)
            shift_loads(rows, draft, task, period, fractions)


@inline
def _proximal_load(rows: Rows, at: int, pulled_to: Vector, stiffness: float) -> Vector:
    """The load z that minimises `loss(z) + stiffness * (z - pulled_to)² / 2`, from the first knot.

    Only local minima compete. A convex loss has just one, so rounding cannot pick a wrong one.
    """
    give = float32(1) / stiffness
    curve = 3 * at * rows.knot_count
    best = reached = load_block(rows.curves, curve)
    least = best * _ZERO + _FAR
    for _ in range(rows.knot_count - 1):
        start = load_block(rows.curves, curve)
        loss = load_block(rows.curves, curve + LANES)
        slope = load_block(rows.curves, curve + 2 * LANES)
        curve += 3 * LANES
        end = load_block(rows.curves, curve)
        free = pulled_to - slope * give
        load = max(free, start)
        pull = load - pulled_to
        value = loss + slope * (load - start) + pull * pull * (_HALF * stiffness)
        better = (reached >= start) & (free < end) & (value < least)
        best, least, reached = where(better, load, best), where(better, value, least), free
    return best


@part
def update_prices(rows: Rows, draft: Drafts, stiffness: float, margin: float) -> None:
    give = float32(1) / stiffness
    for at in range(0, rows.size, LANES):
        load = load_block(draft.excess, at) + load_block(draft.target, at)
        pulled_to = load + margin + load_block(draft.price, at) * give
        proximal = _proximal_load(rows, at, pulled_to, stiffness)
        price_in_load = max(pulled_to - proximal, _ZERO)
        target = proximal - price_in_load - margin
        store(draft.price, at, price_in_load * stiffness)
        store(draft.target, at, target)
        store(draft.excess, at, load - target)
