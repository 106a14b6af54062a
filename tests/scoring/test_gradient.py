"""The gradient, against finite differences of the plain twin."""

import numpy as np
import pytest

from frccp_fast import InputError, Instance, Plan, Project, Resource, Scorer, Task
from frccp_fast.model.scores import SCORE_NAMES, Objective, Scores
from tests import plain
from tests.scoring.cases import case

STEP = 1e-7
OBJECTIVES = [*SCORE_NAMES, {"cost": 1, "defuzzified_cost": 0.5, "r1": 900, "r2": 400}]


@pytest.mark.parametrize("seed", range(20))
def test_it_is_the_slope_of_every_objective(seed):
    instance, beta, feasible = case(seed)
    scorer, rng = Scorer(instance, beta), np.random.default_rng(seed)
    # With work everywhere, no period is on the kink of an empty cell, and lateness stands still.
    fractions = feasible + rng.uniform(0.001, 0.01, feasible.shape)
    gradients = [scorer.gradient(fractions, objective) for objective in OBJECTIVES]
    busy = rng.permutation(np.argwhere(feasible))[:5]
    for place in map(tuple, [*busy, *rng.integers(feasible.shape, size=(2, 2))]):
        step = np.zeros_like(fractions)
        step[place] = STEP
        up, down = (plain.scores(instance, fractions + sign * step, beta) for sign in (1, -1))
        slopes = Scores(*np.subtract(up, down) / (2 * STEP))
        for objective, gradient in zip(OBJECTIVES, gradients, strict=True):
            noise = 1e-7 * (1 + abs(Objective.of(objective).value(up)))
            expected = Objective.of(objective).value(slopes)
            assert gradient[place] == pytest.approx(expected, rel=1e-5, abs=noise)


def test_at_a_kink_it_is_the_slope_for_more_work():
    crew = Resource("crew", [10, 0, 20], overtime=5, subcontracted=0, costs={"overtime": 2})
    instance = Instance(3, [crew], [Project("p", [Task("a", 10, {"crew": 1})])])
    scorer, plan = Scorer(instance), Plan.from_fractions(instance, [[1, 0, 0]])
    assert scorer.gradient(plan)[0] == pytest.approx([20, 20, 0])
    assert scorer.gradient([[1.5, 0.5, 2]])[0] == pytest.approx([200, 200, 20])
    with pytest.raises(InputError, match="unknown score"):
        scorer.gradient(plan, "price")
