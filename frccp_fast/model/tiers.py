"""The price of an overload as a convex curve."""

import numpy as np

from frccp_fast.model.arrays import Floats, InstanceArrays


def cost_curve(arrays: InstanceArrays) -> tuple[Floats, Floats]:
    """Knots (resources, periods, K) and slope rises (resources, K), cheapest tier first.

    A crisp load w costs `Σ rise[k] · max(0, w - knot[k])`. The knots never fall. K is 3, or 4 if
    any resource limits subcontracting. Only a resource that does so in some periods and not in
    others has infinite knots.
    """
    knots, rises = _open_curve(arrays)
    if not arrays.limits_subcontracting:
        return knots, rises
    knots = np.concatenate((knots, knots[..., 2:]), axis=2)
    rises = np.pad(rises, ((0, 0), (0, 1)))
    limited = np.isfinite(arrays.subcontracted).any(axis=1)
    cheapest = np.argsort(arrays.prices, axis=1, kind="stable")
    room = np.take_along_axis(_tier_room(arrays), cheapest[:, None], axis=2)
    knots[limited] = np.concatenate((arrays.capacity[..., :1], room), axis=2).cumsum(axis=2)[
        limited
    ]
    prices = np.column_stack((np.sort(arrays.prices, axis=1), arrays.unmet_prices))
    rises[limited] = np.diff(prices, axis=1, prepend=0.0)[limited]
    return knots, rises


def limit_weights(arrays: InstanceArrays) -> Floats:
    """(resources, 3): the weight in r1 and r2 of one cell's limit. All cells together weigh 1."""
    prices = arrays.prices if arrays.prices.any() else np.ones_like(arrays.prices)
    return prices / (prices.sum() * arrays.periods)


def unmet_hours(arrays: InstanceArrays, workload: Floats) -> Floats:
    """(resources, periods, 4): by point, the hours of the workload beyond all tiers."""
    return np.maximum(workload - (arrays.capacity[..., 2] + arrays.subcontracted)[..., None], 0.0)


def _open_curve(arrays: InstanceArrays) -> tuple[Floats, Floats]:
    """Without a limit, a tier dearer than subcontracting is as if it had that price."""
    prices = np.minimum(arrays.prices, arrays.prices[:, 2:])
    knots = arrays.capacity.copy()
    hired_first = prices[:, 1] < prices[:, 0]
    regular, with_overtime, with_hired = knots[hired_first].transpose(2, 0, 1)
    knots[hired_first, :, 1] = np.minimum(regular + (with_hired - with_overtime), with_hired)
    prices.sort(axis=1)
    prices[:, 1:] = prices[:, 1:] - prices[:, :-1]
    return knots, prices


def _tier_room(arrays: InstanceArrays) -> Floats:
    return np.concatenate((np.diff(arrays.capacity), arrays.subcontracted[..., None]), axis=2)
