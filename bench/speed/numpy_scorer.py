"""The peer of `Scorer.score_batch`: the same four scores in vectorised NumPy.

One BLAS product gives a plan's workload. Plans go through in groups that fit the cache, every
array operation runs along whole contiguous grids of cells, and temporaries are reused.
"""

import numpy as np

from frccp_fast.kernels.cell_scores import LIMIT_TOLERANCE
from frccp_fast.model.arrays import row_numbers
from frccp_fast.model.scores import DEFAULT_BETA, point_weights
from frccp_fast.model.tiers import cost_curve, limit_weights

GROUP_CELLS = 8_000


class NumpyScorer:
    def __init__(self, instance, beta=DEFAULT_BETA):
        arrays = instance.arrays
        shares = np.zeros((arrays.resources, arrays.tasks))
        shares[arrays.share_resources, row_numbers(arrays.share_offsets)] = arrays.shares
        self.hours = (arrays.work.T[:, None] * shares).reshape(-1, arrays.tasks)
        self.points = np.array(point_weights(beta))
        self.edges = np.array([1 - beta, beta])
        knots, rises = cost_curve(arrays)
        # Each of these is (3, cells).
        self.knots = knots.reshape(-1, 3).T.copy()
        self.limits = arrays.capacity.reshape(-1, 3).T.copy()
        self.eased = self.limits + LIMIT_TOLERANCE * np.maximum(self.limits, 1)
        self.rises = np.repeat(rises.T, arrays.periods, axis=1)
        self.weights = np.repeat(limit_weights(arrays).T, arrays.periods, axis=1)

    def score_batch(self, many):
        group = max(GROUP_CELLS // self.knots.shape[1], 1)
        return np.vstack([self._score(many[at : at + group]) for at in range(0, len(many), group)])

    def _score(self, many):
        load = (self.hours @ many).reshape(len(many), 4, -1)
        mean = self.points @ load
        low, high = load[:, 0::2].copy(), load[:, 1::2].copy()
        slope = 1 / np.maximum(high - low, 1e-100)
        scores = np.zeros((4, len(many)))
        scores[2] = 1
        for tier, (knot, limit) in enumerate(zip(self.knots, self.limits, strict=True)):
            scores[0] += _excess(load, knot) @ self.rises[tier] @ self.points
            scores[1] += _excess(mean, knot) @ self.rises[tier]
            low_excess, area = _excess(low, limit), _excess(high, limit)
            beyond = np.minimum(area * slope, 1)
            area -= low_excess
            area *= beyond
            area *= 0.5
            area += low_excess
            area += 1
            beyond *= high > self.eased[tier]
            scores[2] -= beyond @ self.weights[tier] @ self.edges
            scores[3] += np.reciprocal(area, out=area) @ self.weights[tier] @ self.edges
        return scores.T


def numpy_scenarios(scorer, fractions, work):
    """The peer of `Scorer.score_scenarios`: one BLAS product for each group of scenarios."""
    parts = np.einsum("jr,jt->jrt", scorer.arrays.shares, fractions).reshape(len(fractions), -1)
    knots, rises = cost_curve(scorer.instance.arrays)
    knots, rises = knots.reshape(-1, 3).T.copy(), np.repeat(rises.T, fractions.shape[1], axis=1)
    costs, group = np.zeros(len(work)), max(4 * GROUP_CELLS // parts.shape[1], 1)
    for at in range(0, len(work), group):
        load = work[at : at + group] @ parts
        for knot, rise in zip(knots, rises, strict=True):
            costs[at : at + group] += _excess(load, knot) @ rise
    return costs


def _excess(load, level):
    excess = load - level
    return np.maximum(excess, 0, out=excess)
