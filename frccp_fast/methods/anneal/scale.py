"""What is typical in an instance. The search works in these units, whatever the user's are."""

from typing import NamedTuple

import numpy as np

from frccp_fast.kernels.layout import Cells
from frccp_fast.model.arrays import Floats, InstanceArrays, row_numbers
from frccp_fast.model.scores import point_weights


class Scale(NamedTuple):
    hours: Floats  # by resource: what one task puts on it in one period
    shapes: Floats  # (resources, 4): the points of its work, for a mean of 1
    load_units: Floats  # by resource: a draft's load for one hour
    loss: float  # of one task's work in one period on one resource, all of it above capacity
    robust_share: float  # the part of that loss that comes from r1 and r2


def scale_of(arrays: InstanceArrays, cells: Cells) -> Scale:
    users = row_numbers(arrays.share_offsets)
    work = arrays.work[users] * arrays.shares[:, None]

    def by_resource(values: Floats) -> Floats:
        return np.bincount(arrays.share_resources, values, arrays.resources)

    points = np.stack([by_resource(point) for point in work.T], axis=1)
    totals = points @ point_weights(cells.beta)
    used = totals > 0
    totals[~used], points[~used] = 1.0, 1.0
    hours = totals / np.maximum(by_resource(arrays.min_periods[users]), 1)
    by_cost = hours * _typical_prices(cells) * (cells.cost_weight + cells.defuzzified_weight)
    by_robustness = cells.limit_weights.reshape(-1, 4).mean(1) * (cells.r1_weight + cells.r2_weight)
    losses = np.where(used, by_cost + by_robustness, 0.0)
    loss = float(losses[losses > 0].mean()) if losses.any() else 1.0
    return Scale(
        hours=hours,
        shapes=points / totals[:, None],
        load_units=np.sqrt(losses / loss) / hours,
        loss=loss,
        robust_share=float(by_robustness[used].sum() / losses.sum()) if losses.any() else 1.0,
    )


def price_knots_of(cells: Cells) -> Floats:
    """(resources, periods, 3): the loads at which each tier begins, cheapest first."""
    return cells.knots.reshape(cells.resources, cells.periods, 4)[..., :3]


def tier_prices_of(cells: Cells) -> Floats:
    """(resources, 3): the price of an hour in each of those tiers."""
    return cells.rises.reshape(-1, 4)[:, :3].cumsum(axis=1)


def _typical_prices(cells: Cells) -> Floats:
    """The middle price of the tiers on offer, so that one extreme price cannot set the scale."""
    prices = tier_prices_of(cells)
    offered = (np.diff(price_knots_of(cells), append=np.inf) > 0).any(axis=1) & (prices > 0)
    middle = (offered.cumsum(axis=1) * 2 >= offered.sum(axis=1, keepdims=True)).argmax(axis=1)
    return prices[np.arange(cells.resources), middle]
