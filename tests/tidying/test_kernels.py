"""Each move that the kernels make, against plain twins."""

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast.kernels.tidying import state
from frccp_fast.methods.tidying.mess import Mess
from tests import plain
from tests.builders import random_instance, random_plan
from tests.odd import odd_instance, odd_plan
from tests.tidying.drafts import Table, counts, hours_moved, loss

OBJECTIVES = ["cost", "defuzzified_cost", "r1", "r2", "cost=1,defuzzified_cost=2,r1=300,r2=100"]
WEIGHTS = {state.SLIVER_MESS: 3, state.BREAK_MESS: 2, state.IDLE_MESS: 0.5}


def case(seed):
    make, plan = (odd_instance, odd_plan) if seed % 3 else (random_instance, random_plan)
    instance = make(seed, projects=2, tasks=3, resources=2, slack=4)
    return instance, plan(instance, seed), OBJECTIVES[seed % len(OBJECTIVES)]


@pytest.mark.parametrize("seed", range(30))
def test_every_cold_move_is_feasible_paid_for_and_no_harm(seed):
    instance, plan, objective = case(seed)
    first = loss(instance, plan.fractions, objective)
    funds, price, rounding = 0.01 * first, 0.002 * first + 1e-6, 1e-9 * max(first, 1)
    table = Table(
        instance, plan, objective, WEIGHTS | {state.FUNDS: funds, state.LEAST_PRICE: price}
    )
    lateness = plain.lateness_cost(instance, plan.fractions)

    def judged(fractions):
        mess = np.dot(counts(instance, fractions), [1, *WEIGHTS.values()])
        return mess + loss(instance, fractions, objective) / price

    before = at_first = judged(plan.fractions)
    for by_exchanges in (True, False, True):
        for _ in table.changes(by_exchanges):
            fractions = table.fractions
            plain.assert_feasible(instance, fractions)
            assert plain.lateness_cost(instance, fractions) <= lateness
            left = funds + first - loss(instance, fractions, objective)
            assert table.draft.sums[state.FUNDS] == pytest.approx(left, abs=rounding)
            assert left >= -rounding
            after = judged(fractions)
            assert after < before + 2e-3
            before = after
    assert before < at_first
    workload = table.draft.workload.reshape(-1, instance.periods, 4)
    assert workload == pytest.approx(np.array(plain.workload(instance, table.fractions)), abs=1e-7)
    assert Mess.of(instance.arrays, table.draft.slots) == counts(instance, table.fractions)[:3]


@pytest.mark.parametrize("seed", range(12))
def test_hot_moves_keep_the_links_and_count_the_hours_moved(seed):
    instance = odd_instance(seed, projects=2, tasks=4, resources=2, slack=4)
    plan, start = odd_plan(instance, seed), odd_plan(instance, seed + 100)
    free = {state.FUNDS: 1e12, state.LEAST_PRICE: 1e12, state.TEMPERATURE: 10}
    table = Table(instance, plan, "cost", free, start)
    first, moves = hours_moved(instance, start.fractions, plan.fractions), 0
    for _ in range(3):
        for _ in table.changes(by_exchanges=False):
            plain.assert_feasible(instance, table.fractions)
            saved = first - hours_moved(instance, start.fractions, table.fractions)
            assert table.draft.sums[state.MAY_MOVE] == pytest.approx(saved, abs=1e-7)
            assert saved > -1e-7
            moves += 1
    assert moves


def test_exchanges_reach_a_vertex_where_no_task_can_move_alone():
    """Both trades are full in all four periods, so only chains of three tasks are free."""
    prices = {"overtime": 1, "hired": 1, "subcontracted": 1}
    mixes = [0.1, 0.2, 0.4, 0.5, 0.5, 0.6, 0.8, 0.9]
    tasks = [
        frccp.Task(f"t{n}", work=10 + n, shares={"a": mix, "b": 1 - mix})
        for n, mix in enumerate(mixes)
    ]
    hours = np.array([[mix, 1 - mix] for mix in mixes]).T @ (10 + np.arange(8)) / 4
    resources = [
        frccp.Resource(name, regular=regular, costs=prices)
        for name, regular in zip("ab", hours.tolist(), strict=True)
    ]
    instance = frccp.Instance(periods=4, resources=resources, projects=[frccp.Project("p", tasks)])
    even = frccp.Plan.from_fractions(instance, np.full((8, 4), 0.25))
    table = Table(instance, even, "cost", {state.FUNDS: 1e-9, state.LEAST_PRICE: 1e-5})
    for _ in table.changes(by_exchanges=True):
        assert loss(instance, table.fractions, "cost") < 2e-9
    assert counts(instance, table.fractions)[0] <= 8 + 2 * 3  # the rank of the constraints
