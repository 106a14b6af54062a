"""Seeded cases and comparisons that the scoring tests share."""

import random

import numpy as np
import pytest

from tests.builders import random_fractions, random_instance
from tests.odd import odd_fractions, odd_instance


def case(seed):
    """An instance, a caution and a feasible plan. Horizons run from one block to several.

    Odd seeds have what version 2 of the model adds.
    """
    rng = random.Random(seed)
    build = odd_instance if seed % 2 else random_instance
    instance = build(seed, slack=rng.choice([None, None, 11, 30]))
    return instance, rng.choice([0.0, 0.6, 1.0, rng.random()]), feasible(instance, seed)


def feasible(instance, seed):
    has_links = len(instance.arrays.other_links.before)
    return (odd_fractions if has_links else random_fractions)(instance, seed)


def batch(instance, count):
    return np.array([feasible(instance, seed) for seed in range(count)])


def close(expected):
    return pytest.approx(np.array(expected), rel=1e-10, abs=1e-9)


def random_change(rng, tasks, periods):
    """A task, fractions and a start, with no regard for feasibility."""
    start = rng.randrange(periods)
    length = rng.randint(0, periods - start)
    row = np.array([rng.choice([0.0, rng.random()]) for _ in range(length)])
    return rng.randrange(tasks), row, start


def changed(fractions, task, row, start):
    result = fractions.copy()
    result[task] = 0
    result[task, start : start + len(row)] = row
    return result
