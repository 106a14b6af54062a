"""Keys, packed plans and scenarios, each beside the plainer way to the same answer."""

import numpy as np
import pytest

from bench.speed.cases import instance_of, label, plans_of, random_plan
from bench.speed.numpy_scorer import numpy_scenarios
from frccp_fast import Scorer

GRID = ["grid-3x10", "grid-3x20", "grid-2x50", "grid-5x20", "grid-7x50"]
LARGE_CASE, LARGE_PLANS = "scale-70x50", 100
SCENARIOS = 10_000


@pytest.mark.parametrize("case", GRID)
def test_keys(race, case):
    scorer = Scorer(instance_of(case))
    keys = np.random.default_rng(0).random((200, scorer.key_count))
    many = scorer.decode(keys)
    calls = {
        "keys": lambda: scorer.score_keys(keys, 1),
        "dense": lambda: scorer.score_batch(many, 1),
    }
    assert np.allclose(*race("Keys, a plan, 1 thread", label(case), calls, per=len(keys)))


def test_packed(race):
    scorer, rng = Scorer(instance_of(LARGE_CASE)), np.random.default_rng(0)
    many = np.array([random_plan(scorer.instance.arrays, rng) for _ in range(LARGE_PLANS)])
    packed = scorer.pack(many)
    calls = {
        "packed": lambda: scorer.score_batch(packed, 1),
        "dense": lambda: scorer.score_batch(many, 1),
    }
    row = f"{LARGE_CASE}, in 1/{many.nbytes / packed.nbytes:.0f} of the memory"
    assert np.allclose(*race("Packed, a plan, 1 thread", row, calls, per=len(many)))


@pytest.mark.parametrize("case", ["grid-2x50", "grid-5x20"])
def test_scenarios(race, case):
    scorer, plan = Scorer(instance_of(case)), plans_of(case)[0]
    low, *_, high = scorer.arrays.work.T
    work = np.random.default_rng(0).uniform(low, high, (SCENARIOS, len(low)))
    calls = {
        "ours": lambda: scorer.score_scenarios(plan, work, 1),
        "NumPy": lambda: numpy_scenarios(scorer, plan, work),
    }
    assert np.allclose(*race("A scenario, 1 thread", label(case), calls, per=SCENARIOS))
