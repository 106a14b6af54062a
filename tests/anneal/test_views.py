import numpy as np
import pytest

from frccp_fast.methods.anneal.problem import Problem
from frccp_fast.methods.anneal.views import mean_view
from frccp_fast.model.scores import Objective
from tests import plain
from tests.builders import random_fractions, random_instance, with_tasks


def loss_in(view, workload):
    loads, loss = np.asarray(workload) @ view.mix, 0.0
    for cell in np.ndindex(loads.shape):
        knots, losses = view.knots[cell], view.losses[cell]
        last_slope = (losses[-1] - losses[-2]) / (knots[-1] - knots[-2])
        loss += np.interp(loads[cell], knots, losses) + last_slope * max(loads[cell] - knots[-1], 0)
    return loss


@pytest.mark.parametrize("seed", range(20))
def test_the_point_views_add_up_to_the_costs(seed):
    instance, objective = random_instance(seed), Objective(cost=2, defuzzified_cost=seed % 2)
    fractions = random_fractions(instance, seed)
    workload = plain.workload(instance, fractions)
    views = Problem(instance.arrays, 0.6, objective).point_views
    expected = plain.value(instance, fractions, objective)
    assert sum(loss_in(view, workload) for view in views) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(20))
def test_the_mean_view_is_exact_when_all_work_is_equally_fuzzy(seed):
    shape = np.array([0.7, 0.9, 1.2, 1.6])
    instance = with_tasks(random_instance(seed), lambda task: {"work": task.work[1] * shape})
    objective = Objective(cost=1, defuzzified_cost=3)
    problem = Problem(instance.arrays, 0.6, objective)
    fractions = random_fractions(instance, seed)
    view = mean_view(instance.arrays, problem.cells, problem.scale)
    expected = plain.value(instance, fractions, objective)
    assert loss_in(view, plain.workload(instance, fractions)) == pytest.approx(expected)
