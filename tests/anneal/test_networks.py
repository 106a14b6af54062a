"""`anneal` on links, milestones, due dates and limited subcontracting, and its bound."""

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast import Instance, Project, Resource, Task
from frccp_fast.model import features
from tests import plain
from tests.anneal.chain import OBJECTIVES
from tests.builders import CASES, random_instance, with_tasks
from tests.odd import odd_instance, odd_plan


@pytest.mark.parametrize("seed", range(100))
def test_odd_instances_get_feasible_plans_with_true_scores(seed):
    instance, objective = odd_instance(seed), OBJECTIVES[seed % 5]
    start = odd_plan(instance, seed) if seed % 3 == 0 else None
    result = frccp.solve(instance, objective, moves=[1, 50, 4000][seed % 7 % 3], start=start)
    plain.assert_feasible(instance, result.plan.fractions)
    assert result.scores == pytest.approx(plain.scores(instance, result.plan.fractions))


@pytest.mark.parametrize("seed", range(25))
def test_where_no_task_is_cut_it_finds_the_optimum_and_its_bound_is_below(seed):
    using = set(features.ALL_FEATURES) - {features.LINK_KINDS}
    instance = odd_instance(seed, using=using) if seed % 2 else random_instance(seed, slack=3)
    objective = ["cost", "defuzzified_cost", "cost=2,defuzzified_cost=1"][seed % 3]
    exact = frccp.solve(instance, objective, method="milp", params={"anneal_share": 0}, moves=10**6)
    result = frccp.solve(instance, objective, moves=100_000)
    assert exact.optimal
    assert result.bound <= exact.value * (1 + 1e-9) + 1e-9
    assert result.value == pytest.approx(exact.value, rel=2e-3, abs=1e-6)


@pytest.mark.parametrize("seed", range(25))
def test_the_bound_holds_for_plans_that_stages_leave_out(seed):
    instance = odd_instance(seed, projects=2, tasks=3, slack=3)
    exact = frccp.solve(instance, method="milp", params={"anneal_share": 0}, moves=10**6)
    result = frccp.solve(instance, moves=40_000)
    assert exact.optimal
    assert result.bound <= exact.value * (1 + 1e-9) + 1e-9
    assert not result.optimal or result.value == pytest.approx(exact.value, rel=2e-6, abs=1e-6)


def test_the_bound_holds_where_a_half_done_task_is_cut_by_the_start():
    first = Task("a", 80, {"r": 1}, min_duration=4)
    second = Task("b", 10, {"r": 1}, after=[frccp.Link("a", "SS", 2)])
    project = Project("p", [first, second], due=3, lateness_price=100)
    instance = Instance(7, [Resource("r", 1000, costs=(1, 2, 3))], [project])
    rows = [[0.125, 0.1875, 0.1375, 0.25, 0.15, 0.15, 0], [0, 0, 0, 0, 0, 0, 1]]
    start = frccp.Plan.from_fractions(instance, rows)
    assert frccp.solve(instance, start=start, frozen_until=1, moves=2000).bound == 200


def test_without_links_the_bound_is_met_and_ends_the_run():
    tasks = [Task(f"t{j}", [50 + j, 60 + j, 90], {"a": 1}, 2) for j in range(8)]
    instance = Instance(6, [Resource("a", 40, 10, costs=(1, 2, 3))], [Project("p", tasks)])
    result = frccp.solve(instance, moves=10**7)
    assert (result.stop_reason, result.optimal) == ("optimal", True)
    assert result.moves < 10**6
    assert result.bound == pytest.approx(frccp.solve(instance, method="milp", moves=10**6).value)


@pytest.mark.parametrize("case", ["1x10", "1x20", "3x10"])
def test_the_bound_comes_close_to_the_optimum_without_links(case):
    instance = frccp.read(CASES / f"grid-{case}.json")
    dates = iter(zip(instance.arrays.earliest + 1, instance.arrays.latest + 1, strict=True))
    unlinked = with_tasks(
        instance, lambda _: dict(zip(("release", "deadline"), next(dates), strict=True), after=())
    )
    relaxed = frccp.solve(unlinked, method="milp", params={"anneal_share": 0}, moves=10**6).value
    assert 0.95 * relaxed < frccp.solve(instance, moves=600_000).bound <= relaxed * (1 + 1e-9)


@pytest.mark.parametrize("price", [5, 15, 25])
def test_lateness_is_weighed_against_capacity(price):
    # Each period saves 10 hours beyond regular capacity, and 10 more of subcontracting up to five.
    resource = Resource("a", 10, 10, costs=(1, 1, 2))
    tasks = [Task("cut", 50, {"a": 1}), Task("weld", 50, {"a": 1}, 1, ["cut"])]
    instance = Instance(14, [resource], [Project("p", tasks, due=2, lateness_price=price)])
    result = frccp.solve(instance, moves=100_000)
    assert result.value == pytest.approx(
        frccp.solve(instance, method="milp", moves=10**6).value, rel=2e-4
    )
    assert result.lateness_cost == price * (result.plan.last.max() - 1)


@pytest.mark.parametrize("price", [0, 50])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_closed_period_stays_closed_where_work_there_costs_the_same(objective, price):
    dock = Resource("dock", [100, 100, 0, 100, 100, 100], subcontracted=0, costs={"unmet": price})
    tasks = [Task(f"t{j}", 2500, {"dock": 1}, 2, [f"t{j - 1}"] * (j % 2)) for j in range(4)]
    # Every open period is beyond all limits, whatever the plan.
    tasks += [Task(f"in {t}", 900, {"dock": 1}, release=t, deadline=t) for t in (1, 2, 4, 5, 6)]
    result = frccp.solve(Instance(6, [dock], [Project("p", tasks)]), objective, moves=40_000)
    assert not np.any(result.plan.fractions[:, 2])
