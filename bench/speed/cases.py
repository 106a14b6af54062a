"""The instances and plans that are timed."""

from functools import cache

import numpy as np

import frccp_fast as frccp
from bench.speed.numpy_scorer import NumpyScorer
from tests.builders import CASES

# Too many for a branch predictor to learn.
DISTINCT_PLANS = 200


@cache
def instance_of(case):
    return frccp.read(CASES / f"{case}.json")


def label(case):
    arrays = instance_of(case).arrays
    return f"{case} ({arrays.tasks} x {arrays.periods}, {arrays.resources} res.)"


@cache
def plans_of(case):
    """Different feasible plans, as an optimiser's population would hold."""
    rng = np.random.default_rng(0)
    return np.array([random_plan(instance_of(case).arrays, rng) for _ in range(DISTINCT_PLANS)])


@cache
def scores_of(case):
    return NumpyScorer(instance_of(case)).score_batch(plans_of(case))


def random_plan(arrays, rng):
    """Each task may wait for a third of its slack, and stretch by another third."""
    fractions = np.zeros((arrays.tasks, arrays.periods))
    ready = arrays.earliest.copy()
    for task in arrays.order:
        slack = arrays.latest[task] + 1 - ready[task] - arrays.min_periods[task]
        wait, stretch = rng.integers(0, slack // 3 + 1, 2)
        start, length = ready[task] + wait, arrays.min_periods[task] + stretch
        fractions[task, start : start + length] = 1 / length
        later = arrays.successors[slice(*arrays.successor_offsets[task : task + 2])]
        ready[later] = np.maximum(ready[later], start + length)
    return fractions
