"""How far the prices that matter to a plan lie outside the usual range.

While a prohibitive or a token price decides the loss, the search must work at that price.
"""

import math

import numpy as np

from frccp_fast.kernels.annealing.state import Plan
from frccp_fast.kernels.layout import Array, Cells
from frccp_fast.kernels.totals import sum_loss
from frccp_fast.methods.anneal.scale import (
    USUAL_RANGE,
    middle_and_top_prices,
    price_knots_of,
    tier_prices_of,
)
from frccp_fast.scoring.encoding import in_fours

_MOST_UNPAID_LEVEL = 4
_NEAR = 0.99  # of a tier's first hour
_SETTLING_POWER, _MOST_SETTLING = 0.4, 5
_LEAST_MARGIN = 2e-4  # beside a dear tier


class PriceLevel:
    def __init__(self, cells: Cells) -> None:
        prices, middle = tier_prices_of(cells), middle_and_top_prices(cells)[0][:, None]
        usual = np.clip(prices, middle * USUAL_RANGE[0], middle * USUAL_RANGE[1])
        factors = np.divide(prices, usual, out=np.ones_like(prices), where=prices * usual > 0)
        self.varies = bool(cells.cost_weight + cells.defuzzified_weight and (factors != 1).any())
        rises = np.diff(prices * np.log(factors), prepend=0.0)
        self._cells = cells._replace(rises=in_fours(rises), r1_weight=0.0, r2_weight=0.0)
        self._factors = factors

    def apply(self, trials: Array, plan: Plan) -> None:
        """`price_level` comes as an exponent: 0 for the usual level, and 1 for the plan's."""
        paid = level = 1.0
        if self.varies and plan.loss[0] > 0:
            # The geometric mean of each price's factor, weighted by its part of the loss.
            paid = level = math.exp(sum_loss(self._cells, plan.workload) / plan.loss[0])
            if (near := self._dearest_near(plan)) > 1:
                level = max(paid, min(near, _MOST_UNPAID_LEVEL))
                trials["settled_margin"] = np.maximum(trials["settled_margin"], _LEAST_MARGIN)
        trials["price_level"] = level ** trials["price_level"]
        trials["settled_softness"] /= min(max(paid, 1) ** _SETTLING_POWER, _MOST_SETTLING)

    def _dearest_near(self, plan: Plan) -> float:
        """A dear tier that the plan only just avoids shapes it too."""
        knots = price_knots_of(self._cells)
        loads = plan.workload[3 : 4 * knots[..., 0].size : 4].reshape(*knots.shape[:2], 1)
        return self._factors.max(initial=1.0, where=(loads > _NEAR * knots).any(axis=1))
