"""What is typical in an instance. The search works in these units, whatever the user's are."""

import math
from typing import NamedTuple

import numpy as np

from frccp_fast.kernels.layout import Cells
from frccp_fast.kernels.totals import sum_loss
from frccp_fast.model.arrays import Floats, InstanceArrays, Ints, row_numbers
from frccp_fast.model.scores import point_weights
from frccp_fast.scoring.encoding import in_fours

_ROUNDING = 1e-13
_USUAL_RANGE = 3  # times the typical price, or that much below it


class Scale(NamedTuple):
    hours: Floats  # by resource: what one task puts on it in one period
    shapes: Floats  # (resources, 4): the points of its work, for a mean of 1
    load_units: Floats  # by resource: a draft's load for one hour
    loss: float  # of one task's work in one period on one resource, all of it above capacity
    robust_share: float  # the part of that loss that comes from r1 and r2
    negligible: float  # a loss that is only rounding


def scale_of(arrays: InstanceArrays, cells: Cells) -> Scale:
    users = row_numbers(arrays.share_offsets)
    work = arrays.work[users] * arrays.shares[:, None]

    def by_resource(values: Floats | Ints) -> Floats:
        return np.bincount(arrays.share_resources, values, arrays.resources).astype(np.float64)

    points = np.stack([by_resource(point) for point in work.T], axis=1)
    totals = points @ point_weights(cells.beta)
    used = totals > 0
    totals[~used], points[~used] = 1.0, 1.0
    hours = totals / np.maximum(by_resource(arrays.min_periods[users]), 1)
    cost_weight = cells.cost_weight + cells.defuzzified_weight
    by_cost = hours * _typical_prices(cells) * cost_weight
    # r2 has a unit: it takes a whole hour above a limit to lose half of that limit's weight.
    robust_weight = cells.r1_weight + cells.r2_weight * np.minimum(hours, 1)
    by_robustness = cells.limit_weights.reshape(-1, 4).mean(axis=1) * robust_weight
    losses = np.where(used, by_cost + by_robustness, 0.0)
    # Medians over the tasks' shares, so that one rare, dear resource cannot set the scale.
    counted = arrays.share_resources[losses[arrays.share_resources] > 0]
    loss = float(np.median(losses[counted])) if len(counted) else 1.0
    robust_shares = by_robustness[counted] / losses[counted]
    tier_losses = (hours[:, None] * tier_prices_of(cells) * cost_weight)[used]
    least_loss = tier_losses.min(initial=loss, where=tier_losses > 0)
    return Scale(
        hours=hours,
        shapes=points / totals[:, None],
        load_units=np.sqrt(losses / loss) / hours,
        loss=loss,
        robust_share=float(np.median(robust_shares)) if len(counted) else 1.0,
        negligible=_ROUNDING * arrays.tasks * least_loss,
    )


def price_knots_of(cells: Cells) -> Floats:
    """(resources, periods, 3): the loads at which each tier begins, cheapest first."""
    return cells.knots.reshape(cells.resources, cells.periods, 4)[..., :3]


def tier_prices_of(cells: Cells) -> Floats:
    """(resources, 3): the price of an hour in each of those tiers."""
    return cells.rises.reshape(-1, 4)[:, :3].cumsum(axis=1)


class PriceLevel:
    """By what factor the prices that a plan pays lie outside the usual range.

    While a prohibitive or a token price decides the loss, the search must work at that price.
    """

    def __init__(self, cells: Cells) -> None:
        prices, typical = tier_prices_of(cells), _typical_prices(cells)[:, None]
        usual = np.clip(prices, typical / _USUAL_RANGE, typical * _USUAL_RANGE)
        factors = np.divide(prices, usual, out=np.ones_like(prices), where=prices > 0)
        self._all_usual = bool((factors == 1).all())
        rises = np.diff(prices * np.log(factors), prepend=0.0)
        self._cells = cells._replace(rises=in_fours(rises), r1_weight=0.0, r2_weight=0.0)

    def of(self, workload: Floats, loss: float) -> float:
        """The geometric mean of each price's factor, weighted by its part of the loss."""
        if self._all_usual or loss <= 0:
            return 1.0
        return math.exp(sum_loss(self._cells, workload) / loss)


def _typical_prices(cells: Cells) -> Floats:
    """The middle price of the tiers on offer, so that one extreme price cannot set the scale."""
    prices = tier_prices_of(cells)
    offered = (np.diff(price_knots_of(cells), append=np.inf) > 0).any(axis=1) & (prices > 0)
    middle = (offered.cumsum(axis=1) * 2 >= offered.sum(axis=1, keepdims=True)).argmax(axis=1)
    return prices[np.arange(cells.resources), middle]
