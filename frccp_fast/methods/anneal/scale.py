"""What is typical in an instance. The search works in these units, whatever the user's are."""

from typing import NamedTuple

import numpy as np

from frccp_fast.kernels.layout import Cells
from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, row_numbers
from frccp_fast.model.scores import point_weights

_ROUNDING = 1e-13
USUAL_RANGE = (1 / 3, 8)  # times the middle price
_TOP_PRICE_WEIGHT = 0.8
_LEAST_LOAD = 0.05  # of a task's hours in a period, however small the resource


class Scale(NamedTuple):
    """A *typical load* is what one task puts on a resource in a period, up to its capacity."""

    hours: Floats  # by resource: a typical load
    cost: Floats  # by resource: its cost above capacity
    risk: Floats  # by resource: what it then takes from r1 and r2, with their weights
    loss: float  # the usual loss of both together
    robust_share: float  # the part of that loss that comes from r1 and r2
    negligible: float  # a loss that is only rounding


def scale_of(arrays: InstanceArrays, cells: Cells) -> Scale:
    users = row_numbers(arrays.share_offsets)

    def by_resource(values: Floats | Ints) -> Floats:
        return np.bincount(arrays.share_resources, values, arrays.resources).astype(np.float64)

    totals = by_resource((arrays.work @ _never_zero(cells.beta))[users] * arrays.shares)
    used = totals > 0
    hours = np.where(used, totals, 1.0) / np.maximum(by_resource(arrays.min_periods[users]), 1)
    regular = arrays.capacity[..., 0].mean(axis=1)
    hours = np.where(regular > 0, np.clip(regular, _LEAST_LOAD * hours, hours), hours)
    middle, top = middle_and_top_prices(cells)
    price = middle ** (1 - _TOP_PRICE_WEIGHT) * top**_TOP_PRICE_WEIGHT
    cost, cost_weight = hours * price * used, cells.cost_weight + cells.defuzzified_weight
    # r2 has a unit: it takes a whole hour above a limit to lose half of that limit's weight.
    robust_weight = cells.r1_weight + cells.r2_weight * hours / (1 + hours)
    risk = cells.limit_weights.reshape(-1, 4).sum(axis=1) / 3 * robust_weight * used
    losses = cost * cost_weight + risk
    # Medians over the tasks' shares, so that one rare, dear resource cannot set the scale.
    counted = arrays.share_resources[losses[arrays.share_resources] > 0]
    loss = _median(losses[counted])
    tier_losses = (hours[:, None] * tier_prices_of(cells) * cost_weight)[used]
    least_loss = tier_losses.min(initial=loss, where=tier_losses > 0)
    robust_share = _median(risk[counted] / losses[counted])
    return Scale(hours, cost, risk, loss, robust_share, _ROUNDING * arrays.tasks * least_loss)


def price_knots_of(cells: Cells) -> Floats:
    """(resources, periods, tiers): the loads at which each tier begins, cheapest first."""
    return cells.knots.reshape(cells.resources, cells.periods, 4)[..., : 3 + cells.limited]


def tier_prices_of(cells: Cells) -> Floats:
    """(resources, tiers): the price of an hour in each of those tiers."""
    return cells.rises.reshape(-1, 4)[:, : 3 + cells.limited].cumsum(axis=1)


def _never_zero(beta: float) -> Floats:
    """The points' weights, of which the last counts even without caution."""
    return np.maximum(point_weights(beta), 0.01)


def _median(values: Floats) -> float:
    return float(np.sort(values)[len(values) // 2]) if len(values) else 1.0


def middle_and_top_prices(cells: Cells) -> tuple[Floats, Floats]:
    """Of the tiers on offer. An extreme price cannot set either."""
    prices, knots = tier_prices_of(cells), price_knots_of(cells)
    offered = np.ones(prices.shape, bool)
    offered[:, :-1] = (knots[..., 1:] > knots[..., :-1]).any(axis=1)
    offered &= prices > 0
    place = (offered.cumsum(axis=1) * 2 >= offered.sum(axis=1, keepdims=True)).argmax(axis=1)
    middle = prices[np.arange(cells.resources), place]
    return middle, np.minimum(prices[:, -1], middle * USUAL_RANGE[1])
