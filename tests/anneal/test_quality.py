"""What `anneal` must reach, on budgets of moves."""

from dataclasses import replace

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast import Instance, Project, Resource, Task
from tests import plain
from tests.builders import CASES, with_tasks

YARD_OPTIMUM = 12403.8


def one_trade(periods, regular, tasks, **more):
    resource = Resource("a", regular, **{"costs": (1, 2, 3), **more})
    return Instance(periods, [resource], [Project("p", tasks)])


@pytest.mark.parametrize("seed", range(3))
def test_it_reaches_the_yards_optimum(yard, seed):
    result = frccp.solve(yard, moves=100_000, seed=seed)
    assert result.scores.cost == pytest.approx(YARD_OPTIMUM, rel=1e-3)


@pytest.mark.parametrize(("case", "optimum"), [("1x10", 609.1318), ("1x20", 1381.0004)])
def test_it_reaches_proven_optima(case, optimum):
    result = frccp.solve(frccp.read(CASES / f"grid-{case}.json"), moves=1_500_000)
    assert result.scores.cost == pytest.approx(optimum, rel=2e-3)


@pytest.mark.parametrize(("hours", "price"), [(3600, 1), (1e-4, 1e6), (1, 1e-5)])
def test_other_units_give_the_same_quality(yard, hours, price):
    resources = [
        Resource(
            r.name,
            *(np.multiply(tier, hours).tolist() for tier in (r.regular, r.overtime, r.hired)),
            costs=np.multiply(r.costs, price),
        )
        for r in yard.resources
    ]
    scaled = with_tasks(yard, lambda task: {"work": np.multiply(task.work, hours)})
    result = frccp.solve(scaled.replace(resources=resources), moves=100_000)
    assert result.scores.cost == pytest.approx(YARD_OPTIMUM * hours * price, rel=1e-3)


@pytest.mark.parametrize("objective", ["cost", "r1", "cost=1,r2=500"])
def test_threads_do_not_change_the_plan(objective):
    instance = frccp.generate(2, 10, 3, seed=4)
    one, two = (frccp.solve(instance, objective, moves=90_001, chains=3, threads=n) for n in (1, 2))
    assert np.array_equal(one.plan.fractions, two.plan.fractions)
    assert one.moves == sum(kind.proposed for kind in one.acceptance.values()) == 90_001


@pytest.mark.parametrize("objective", ["r1", "r2"])
def test_a_robust_plan_is_more_robust_than_the_cheapest(objective):
    instance = frccp.generate(3, 10, 3, utilisation=1.0, seed=2)
    cheapest, robust = (frccp.solve(instance, o, moves=200_000) for o in ("cost", objective))
    assert getattr(robust.scores, objective) > getattr(cheapest.scores, objective) + 0.01


@pytest.mark.parametrize("seed", range(8))
def test_it_stops_at_a_capacity_that_the_work_fills_exactly(seed):
    tasks = [Task(f"t{j}", 100, {"a": 1}, 1.5, [f"t{j - 1}"] * (j % 2)) for j in range(10)]
    result = frccp.solve(one_trade(20, 50, tasks), moves=5_000_000, seed=seed)
    assert (result.stop_reason, result.optimal) == ("optimal", True)
    assert result.moves < 1_000_000
    assert result.scores.cost < 1e-9


@pytest.mark.parametrize("objective", ["cost", "r1"])
def test_work_crosses_a_long_shutdown(objective):
    regular = [10 if period < 30 or period > 860 else 0 for period in range(900)]
    tasks = [
        Task(f"t{j}", [8, 10, 11], {"a": 1}, 1, [f"t{j - 1}"] * (j % 4 > 0)) for j in range(48)
    ]
    result = frccp.solve(one_trade(900, regular, tasks), objective, moves=2_000_000)
    assert (result.scores.cost, result.scores.r1, result.stop_reason) == (0, 1, "optimal")


def test_a_prohibitive_price_is_paid_no_more_than_it_must_be():
    instance = frccp.generate(2, 6, 3, slack=3, utilisation=1.1, seed=1)
    dear = instance.replace(resources=[replace(r, costs=(1, 1.5, 1e6)) for r in instance.resources])
    exact = frccp.solve(dear, method="milp", time_limit=120)
    assert exact.optimal
    assert exact.value > 1e6
    assert frccp.solve(dear, moves=400_000).value == pytest.approx(exact.value, rel=5e-3)


@pytest.mark.parametrize("price", [1e4, 1e15])
def test_a_dear_resource_that_never_binds_changes_nothing(yard, price):
    crane = Resource("crane", 1000, costs=[price] * 3)
    lift = Project("lift", [Task("lift", 100, {"crane": 1})])
    instance = yard.replace(resources=[*yard.resources, crane], projects=[*yard.projects, lift])
    result = frccp.solve(instance, moves=100_000)
    assert result.scores.cost == pytest.approx(YARD_OPTIMUM, rel=1e-3)
    assert not result.optimal


@pytest.mark.parametrize("min_duration", [2.000000002, 2.00001, 3 - 1e-12, 37.5, 400])
def test_durations_at_the_edge_of_rounding_stay_feasible(min_duration):
    tasks = [
        Task("first", [90, 100, 130], {"a": 1}, min_duration),
        Task("speck", 1e-9, {"a": 1}, 1, ["first"]),
        Task("last", 1e4, {"a": 1}, min_duration, ["speck"]),
    ]
    instance = one_trade(int(2 * min_duration) + 6, 3, tasks)
    plain.assert_feasible(instance, frccp.solve(instance, moves=20_000).plan.fractions)


def test_a_chain_too_long_to_push_stays_feasible():
    tasks = [Task(f"t{j}", 5 + j % 7, {"a": 1}, 1, [f"t{j - 1}"] * (j > 0)) for j in range(200)]
    instance = one_trade(202, 6, tasks)
    plain.assert_feasible(instance, frccp.solve(instance, moves=30_000).plan.fractions)
