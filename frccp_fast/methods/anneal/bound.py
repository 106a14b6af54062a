"""A lower bound on the loss, by Lagrangian relaxation.

A short trial on the problem without links finds a price for an hour in each cell. At any prices,
what the tasks must pay at the least, less what the cells could earn at the most, is a bound.
"""

import numpy as np

from frccp_fast.kernels.annealing.bounds import least_payment
from frccp_fast.kernels.annealing.state import ROWS, Draft, Problem
from frccp_fast.methods.anneal.scale import price_knots_of, tier_prices_of
from frccp_fast.model.arrays import Floats, row_numbers
from frccp_fast.model.scores import point_weights

_ROUNDING = 1e-11  # of the sums that nearly cancel


def least_cost(relaxation: Problem, draft: Draft) -> float:
    """From the multipliers of a draft of the relaxation. It is without lateness."""
    network, banks, cells, _ = relaxation
    q, resource = np.array(point_weights(cells.beta)), row_numbers(banks.offsets)
    weights = np.array([w for w in (cells.cost_weight, cells.defuzzified_weight) if w > 0])
    term = np.arange(len(resource)) - banks.offsets[resource]
    by_point = ((term == 0) & (cells.cost_weight > 0))[:, None]
    tiers = (tier_prices_of(cells)[resource] * weights[term, None])[:, None, None]

    found = draft.price[: len(resource) * ROWS * banks.stride].reshape(-1, ROWS, banks.stride)
    slopes = found[..., : cells.periods] * (banks.hour * np.float64(banks.loss_unit))[:, None, None]
    knots = price_knots_of(cells)[resource][:, None]
    # No slope may pass that of the last tier which the cell can reach.
    slopes = np.clip(np.nan_to_num(slopes), 0.0, (tiers * np.isfinite(knots)).max(axis=3))
    steps = np.diff(np.minimum(slopes[..., None], tiers), prepend=0.0)
    row_weights = np.where(by_point, q, 1 / ROWS)[..., None]
    earned = ((steps * np.nan_to_num(knots, posinf=0.0)).sum(axis=3) * row_weights).sum()

    by_mean = slopes.mean(axis=1, keepdims=True)
    prices: Floats = np.zeros((cells.resources, cells.periods, 4))
    np.add.at(prices, resource, np.where(by_point[..., None], slopes, by_mean).swapaxes(1, 2) * q)
    paid = least_payment(network, prices.ravel(), np.zeros(cells.periods))
    paid += float(prices.ravel() @ network.fixed_workload)
    return max(paid - float(earned) - _ROUNDING * paid, 0.0)
