"""A search of your own in numba: hill climbers on the scorer's keys, side by side."""

import numpy as np
from numba import njit, prange

import frccp_fast as frccp
from frccp_fast import jit


@njit
def climb(handle, keys, tries, seed):
    """Redraw one key at a time, and keep it unless the cost rises."""
    np.random.seed(seed)
    cost = jit.score_keys(handle, keys)[0]
    for _ in range(tries):
        place = np.random.randint(len(keys))
        old, keys[place] = keys[place], np.random.random()
        new_cost = jit.score_keys(handle, keys)[0]
        if new_cost <= cost:
            cost = new_cost
        else:
            keys[place] = old
    return cost


@njit(parallel=True)
def climb_all(handle, keys, costs, tries):
    for climber in prange(len(keys)):
        costs[climber] = climb(handle, keys[climber], tries, climber)


instance = frccp.generate(projects=3, tasks=10, seed=1)
scorer = frccp.Scorer(instance)
keys, costs = np.full((4, scorer.key_count), 0.5), np.empty(4)
climb_all(scorer.handle, keys, costs, 5000)

plan = frccp.Plan.from_fractions(instance, scorer.decode(keys[costs.argmin()]))
print(f"cost {frccp.score(instance, plan).cost:.2f}")
