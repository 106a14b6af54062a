"""The kinds of trial, and how each cools."""

import numpy as np

from frccp_fast.kernels.annealing.state import TRIAL
from frccp_fast.kernels.layout import Array
from frccp_fast.methods.anneal.params import AnnealParams
from frccp_fast.model.arrays import Floats

# Pairs are for a cost and for robustness; a composite lies between them.
_SHAPED = (0.85, 0.72)
_SETTLED = (0.97, 0.9)
_PART_SHAPED = (0.7, 0.5)
_PART_SETTLED = (0.88, 0.7)
_SHAPED_SOFTNESS = (1.0, 0.55)  # times `end_softness`
_PART_SHAPED_SOFTNESS = (1.0, 0.4)
_SETTLED_SOFTNESS = (0.08, 0.015)
_PART_SETTLED_SOFTNESS = (0.15, 0.02)
_SETTLED_MARGIN = (2e-5, 3e-4)
_LEAST_NODES = (25, 12)
_LEAST_SWEEPS = (22, 80)
_GREATEST_SOFTNESS = (3.0, 0.4)
_MOST_SWEEPS = (220, 500)  # times `start_softness`
_WARMTH = (0.008, 0.02)
_START_PRICING = (0.6, 0.6)
_END_PRICING = (1.6, 0.8)  # prices that move fast to the end freeze the windows too early
_REINFORCEMENT = (0.01, 0.025)
_MOST_PART_REINFORCEMENT = (0.01, 0.1)  # more overshoots where a tier is very dear

_MOST_NODES = 200
_MOST_TRIAL_SHARE = 0.05
_TEMPERATURES = (0.2, 12)  # times `start_temperature`
_PROJECT_DISTANCES = (0, 0, 0, 0, 8, 50)
_START_LATENESS = (0.1, 3)
_START_PERSISTENCE = (0.1, 100)
_PRICE_LEVELS = (0, 1.25)  # exponents, until `PriceLevel` applies them
_HOMING = (1e-4, 0.03)
_TAIL = 0.8
_PART_PRICINGS = (0.4, 2.2)
_PART_TAILS = (0.1, 1.5)
_LEAST_PART_REINFORCEMENT = 0.003
_LEAST_ROOM = 3
_FRESH_CHANCE = 0.3  # of a trial that frees all nodes
_FRESH_SOFTNESS = 30  # at most, times that of other trials
_GENTLE_SOFTNESS = 2.0
_REFINING_SOFTNESS = 0.5
_BOUNDING_SOFTNESS = (8, 0.3)
_FROZEN = 1e-9


class Recipes:
    """`hour_loss` is the typical loss of an hour, if moving work has a price, and else 0."""

    def __init__(
        self, params: AnnealParams, nodes: int, robust_share: float, hour_loss: float = 0.0
    ) -> None:
        self._params, self._nodes, self._robust_share = params, nodes, robust_share
        self._hour_loss = hour_loss
        self.warmth = self._mixed(_WARMTH)

    def round(self, fresh: bool) -> Array:
        """Anneal the whole plan."""
        params, trials = self._params, np.zeros(1, TRIAL)
        trials["size"], trials["fresh"] = self._nodes, fresh
        trials["shaped"], trials["settled"] = self._mixed(_SHAPED), self._mixed(_SETTLED)
        trials["start_temperature"] = params.start_temperature
        trials["end_temperature"] = params.end_temperature
        trials["start_softness"] = params.start_softness
        trials["shaped_softness"] = params.end_softness * self._mixed(_SHAPED_SOFTNESS)
        trials["settled_softness"] = self._mixed(_SETTLED_SOFTNESS)
        trials["settled_margin"] = self._mixed(_SETTLED_MARGIN)
        trials["price_level"] = trials["start_lateness"] = trials["start_persistence"] = 1.0
        trials["room"], trials["tail"] = np.inf, _TAIL
        trials["start_pricing"] = self._mixed(_START_PRICING)
        trials["end_pricing"] = self._mixed(_END_PRICING)
        trials["reinforcement"] = self._mixed(_REINFORCEMENT)
        trials["push_share"], trials["homing"] = params.push_share, _HOMING[0] * self._hour_loss
        return trials

    def descent(self) -> Array:
        """Improve the whole plan without leaving its neighbourhood."""
        trials = self.round(fresh=False)
        trials["start_temperature"] = trials["end_temperature"] = _FROZEN
        trials["start_softness"] = min(_GENTLE_SOFTNESS, self._params.start_softness)
        return trials

    def refinement(self) -> Array:
        """Only settle: come close to the best spread within the windows."""
        trials = self.round(fresh=False)
        trials["shaped"], trials["settled"] = 0.0, self._mixed(_PART_SETTLED)
        trials["settled_softness"] /= 3
        trials["shaped_softness"] = _REFINING_SOFTNESS * self._mixed(_PART_SHAPED_SOFTNESS)
        return trials

    def bounding(self, tasks: int) -> Array:
        """For the relaxation: only its prices matter."""
        trials = self.round(fresh=True)
        trials["size"], trials["shaped"], trials["settled"] = tasks, 0.0, 1.0
        trials["shaped_softness"], trials["settled_softness"] = _BOUNDING_SOFTNESS
        trials["settled_margin"] = 1e-7
        return trials

    def parts(self, count: int, budget: float, random: np.random.Generator) -> Array:
        """Trials of all sizes and strengths, each short beside a budget of so many moves."""
        params, trials = self._params, np.repeat(self.round(fresh=False), count)

        def between(low: float, high: float) -> Floats:
            return low * (high / low) ** random.random(count)

        longest = _MOST_TRIAL_SHARE * budget
        nodes, sweeps = self._mixed(_LEAST_NODES), self._mixed(_LEAST_SWEEPS)
        most_nodes = np.clip(longest / sweeps, nodes, _MOST_NODES)
        size = trials["size"] = np.minimum(between(nodes, most_nodes).round(), self._nodes)
        moves = np.minimum(
            size * between(sweeps, self._mixed(_MOST_SWEEPS)), np.maximum(longest, size * sweeps)
        )
        trials["moves"] = moves.round()
        trials["fresh"] = (size == self._nodes) & (random.random(count) < _FRESH_CHANCE)
        trials["project_distance"] = random.choice(_PROJECT_DISTANCES, count)
        trials["shaped"], trials["settled"] = self._mixed(_PART_SHAPED), self._mixed(_PART_SETTLED)
        trials["start_temperature"] *= between(*_TEMPERATURES)
        least = params.end_softness * self._mixed(_PART_SHAPED_SOFTNESS)
        most = params.start_softness * self._mixed(_GREATEST_SOFTNESS)
        trials["start_softness"] = np.where(
            trials["fresh"], between(most, _FRESH_SOFTNESS * most), between(1.5 * least, most)
        )
        trials["shaped_softness"] = least
        trials["settled_softness"] = self._mixed(_PART_SETTLED_SOFTNESS)
        trials["start_lateness"] = between(*_START_LATENESS)
        trials["start_persistence"] = np.maximum(between(*_START_PERSISTENCE), 1)
        trials["homing"] = between(*_HOMING) * self._hour_loss
        trials["start_pricing"] = trials["end_pricing"] = between(*_PART_PRICINGS)
        trials["reinforcement"] = between(
            _LEAST_PART_REINFORCEMENT, self._mixed(_MOST_PART_REINFORCEMENT)
        )
        trials["tail"] = between(*_PART_TAILS)
        trials["room"] = _LEAST_ROOM / random.random(count)
        trials["price_level"] = random.uniform(*_PRICE_LEVELS, count)
        return trials

    def _mixed(self, pair: tuple[float, float]) -> float:
        return pair[0] * (pair[1] / pair[0]) ** self._robust_share
