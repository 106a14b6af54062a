import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast import Instance, Plan, Project, Resource, Task
from frccp_fast.kernels.totals import sum_loss
from frccp_fast.model.scores import Objective
from frccp_fast.scoring.encoding import encode_cells, in_fours, slot_workload
from tests import builders, plain


def one_cell(work, regular, overtime=0, hired=0, costs=(1, 2, 3)):
    """The scores of a single load by the kernels, and by the plain twin."""
    resource = Resource("r", regular, overtime, hired, costs=costs)
    instance = Instance(1, [resource], [Project("p", [Task("t", work, {"r": 1})])])
    return frccp.score(instance, Plan.from_fractions(instance, [[1]])), plain.scores(
        instance, [[1]]
    )


def test_the_papers_table_1():
    task = Task("t", [120, 180, 240, 300], {"a": 1 / 3, "b": 2 / 3})
    resources = [Resource(name, 0, costs=(1, 2, 3)) for name in "ab"]
    instance = Instance(2, resources, [Project("p", [task])])
    first = np.array([[30, 45, 60, 75], [10, 15, 20, 25]])
    expected = pytest.approx(np.array([first, 2 * first]))
    assert slot_workload(instance.arrays, np.array([0.75, 0.25])) == expected
    assert np.array(plain.workload(instance, [[0.75, 0.25]])) == expected


def test_the_papers_figure_6():
    load = [82.5, 102.5, 142.5, 165]
    for scores in one_cell(load, 75, 32.5, 40):
        assert scores == pytest.approx((87.25, 76, 0.4, 0.380857823366), abs=1e-12)
    hours = [plain.tier_hours(point, (75, 107.5, 147.5), (1, 2, 3)) for point in load]
    bands = [[7.5, 0, 0], [20, 0, 0], [5, 35, 0], [0, 5, 17.5]]
    assert np.diff(hours, axis=0, prepend=0).tolist() == bands


@pytest.mark.parametrize(
    ("costs", "cost"), [((1, 2, 3), 7), ((2, 1, 3), 6), ((3, 2, 1), 5), ((5, 1, 2), 6)]
)
def test_the_cheapest_tier_fills_first(costs, cost):
    assert [scores.cost for scores in one_cell(15, 10, 3, 4, costs)] == pytest.approx([cost] * 2)


@pytest.mark.parametrize(
    ("load", "capacity", "r1"),
    [(100, 100, 1), (100 + 5e-8, 100, 1), (100.001, 100, 0), (2e-9, 0, 0)],
)
def test_a_load_that_fills_the_capacity_is_within_it(load, capacity, r1):
    assert [scores.r1 for scores in one_cell(load, capacity)] == pytest.approx([r1] * 2)


def test_without_prices_the_limits_weigh_equally():
    assert [s.r1 for s in one_cell(12, 10, 3, 4, (0, 0, 0))] == pytest.approx([2 / 3] * 2)


@pytest.mark.parametrize("seed", range(60))
def test_totals_equal_the_plain_twin(seed):
    instance, beta = builders.random_instance(seed), (0, 0.35, 0.6, 1)[seed % 4]
    plan = builders.random_plan(instance, seed)
    expected = plain.scores(instance, plan.fractions, beta)
    workload = slot_workload(instance.arrays, plan.to_slots(instance))
    assert workload == pytest.approx(np.array(plain.workload(instance, plan.fractions)))
    assert frccp.score(instance, plan, beta) == pytest.approx(expected, rel=1e-10, abs=1e-10)

    # The seed's bits choose which scores count.
    objective = Objective(*(w * (1 + seed % 15 >> k & 1) for k, w in enumerate((1.0, 0.5, 70, 9))))
    loss = sum_loss(encode_cells(instance.arrays, beta, objective), in_fours(workload))
    assert loss + objective.ideal == pytest.approx(objective.value(expected), abs=1e-9)
