"""The price of an overload as a convex curve."""

import numpy as np

from frccp_fast.model.arrays import Floats, InstanceArrays


def cost_curve(arrays: InstanceArrays) -> tuple[Floats, Floats]:
    """Knots (resources, periods, 3) and slope rises (resources, 3), cheapest tier first.

    A crisp load w costs `Σ rise[k] · max(0, w - knot[k])`. The knots never fall. A tier that is
    dearer than subcontracting is never used, which is the same as giving it that price.
    """
    prices = np.minimum(arrays.prices, arrays.prices[:, 2:])
    knots = arrays.capacity.copy()
    hired_first = prices[:, 1] < prices[:, 0]
    regular, with_overtime, with_hired = np.moveaxis(knots[hired_first], 2, 0)
    knots[hired_first, :, 1] = np.minimum(regular + (with_hired - with_overtime), with_hired)
    return knots, np.diff(np.sort(prices, axis=1), axis=1, prepend=0.0)


def limit_weights(arrays: InstanceArrays) -> Floats:
    """(resources, 3): the weight in r1 and r2 of one cell's limit. All cells together weigh 1."""
    prices = arrays.prices if arrays.prices.any() else np.ones_like(arrays.prices)
    return prices / (prices.sum() * arrays.periods)
