"""The totals, deltas and cell scores that all annealers share, against the plain twin."""

import random

import numpy as np
import pytest
from numba import njit

from frccp_fast import Plan
from frccp_fast.kernels.deltas import shift_delta, shift_workload
from frccp_fast.kernels.totals import sum_loss, sum_scores
from frccp_fast.kernels.vectors import total
from frccp_fast.model.scores import Objective
from frccp_fast.scoring.encoding import encode_cells, encode_tasks, slot_workload
from tests import plain
from tests.scoring.cases import case, close

OBJECTIVES = [*(Objective(*row) for row in np.eye(4).tolist()), Objective(1, 0.5, 300, 70)]


@njit
def _shift(tasks, cells, workload, task, period, change):
    delta = total(shift_delta(tasks, cells, workload, task, period, change))
    shift_workload(tasks, workload, task, period, change)
    return delta


@pytest.mark.parametrize("seed", range(30))
def test_old_loss_plus_delta_is_the_twins_loss_after_any_shifts(seed):
    instance, beta, fractions = case(seed)
    objective, arrays, rng = OBJECTIVES[seed % 5], instance.arrays, random.Random(seed)
    tasks, cells = encode_tasks(arrays), encode_cells(arrays, beta, objective)
    slots = Plan.from_fractions(instance, fractions).to_slots(instance)
    workload = slot_workload(arrays, slots).ravel()
    loss = sum_loss(cells, workload)
    for _ in range(15):
        place = rng.randrange(arrays.tasks), rng.randrange(arrays.periods)
        change = rng.choice([0.0, rng.random()]) - fractions[place]
        fractions[place] += change
        loss += _shift(tasks, cells, workload, *place, change)
        expected = plain.scores(instance, fractions, beta)
        late = plain.lateness_cost(instance, fractions) * sum(objective[:2])
        assert loss + late == close(objective.value(expected) - objective.ideal)
    assert sum_loss(cells, workload) == close(loss)
    late = plain.lateness_cost(instance, fractions)
    assert np.add(sum_scores(cells, workload), (late, late, 0, 0)) == close(expected)
    assert workload == close(np.ravel(plain.workload(instance, fractions)))
