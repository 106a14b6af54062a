"""The least that each task must pay for its hours at given prices, whatever its links."""

import math

from ..compiling import inline, kernel
from ..layout import Array
from ..spans import borrow
from ..vectors import load4, total
from .state import Network

_STRIDE = 7919  # a prime, to try a window's periods in a scattered order


@inline
def _cheapest_spread(costs: Array, count: int, most: float) -> float:
    """Any level gives a lower bound, by duality, and the best is one of the costs."""
    low, high, best = -math.inf, math.inf, 0.0
    for tried in range(count):
        level = costs[tried * _STRIDE % count]
        if low < level < high:
            saved, cheaper = 0.0, 0
            for period in range(count):
                saved += max(level - costs[period], 0.0)
                cheaper += costs[period] < level
            best = max(best, level - most * saved)
            low, high = (level, high) if cheaper * most < 1 else (low, level)
    return best


@kernel
def least_payment(network: Network, prices: Array, costs: Array) -> float:
    """`prices` is in fours, by cell. `costs` is scratch, by period."""
    network, prices, costs, payment = borrow(network), borrow(prices), borrow(costs), 0.0
    for node in range(network.node_count):
        first = -network.bounds[2 * node]
        count = network.bounds[2 * node + 1] + 1 - first
        for period in range(count):
            costs[period] = 0.0
        for share in range(network.share_offsets[node], network.share_offsets[node + 1]):
            hours = load4(network.share_hours, 4 * share)
            begin = network.share_resources[share] * network.periods + first
            for period in range(count):
                costs[period] += total(hours * load4(prices, 4 * (begin + period)))
        payment += _cheapest_spread(costs, count, network.max_fraction[node])
    return payment
