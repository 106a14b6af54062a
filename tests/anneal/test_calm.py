"""With a start plan, work moves only for a gain, and at a price if one is given."""

import json

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast import Instance, Plan, Project, Resource, Task
from tests import plain
from tests.builders import CASES, YARD, random_instance, random_plan, with_tasks
from tests.odd import odd_instance, odd_plan


def hours_moved(instance, plan, earlier):
    away = np.maximum(plan.fractions - earlier.fractions, 0).sum(axis=1)
    return away @ instance.arrays.work.mean(axis=1)


@pytest.mark.parametrize("seed", range(40))
def test_the_value_is_the_objective_and_the_price_of_the_hours_moved(seed):
    instance, price = odd_instance(seed), [0.3, 2, 1e9][seed % 3]
    start, frozen = odd_plan(instance, seed), seed % 4 % instance.periods
    result = frccp.solve(instance, start=start, change_price=price, frozen_until=frozen, moves=5000)
    plain.assert_feasible(instance, result.plan.fractions)
    cost, moved = frccp.score(instance, result.plan).cost, hours_moved(instance, result.plan, start)
    assert result.value == pytest.approx(cost + price * moved, abs=1e-3 * min(price, 1))
    assert result.value <= frccp.score(instance, start).cost
    assert price < 1e9 or moved == 0


@pytest.mark.parametrize(("price", "moved"), [(0.5, 30), (1.5, 20), (3.5, 0)])
def test_work_moves_as_far_as_it_pays(price, moved):
    # Of 40 hours in one period, 10 are regular, 10 cost 1 each, and 20 cost 3.
    resource = Resource("a", 10, 10, costs=(1, 3, 3))
    instance = Instance(6, [resource], [Project("p", [Task("t", 40, {"a": 1})])])
    start = Plan.from_fractions(instance, [[0, 0, 1, 0, 0, 0]])
    result = frccp.solve(instance, start=start, change_price=price, moves=20_000)
    assert result.changes.hours_moved == pytest.approx(moved, abs=0.01)


@pytest.mark.parametrize("seed", range(20))
def test_no_task_that_moved_could_go_back_for_nothing(seed):
    instance = random_instance(seed)
    start = random_plan(instance, seed)
    result = frccp.solve(instance, start=start, moves=20_000)
    for task in np.flatnonzero((result.plan.fractions != start.fractions).any(axis=1)):
        back = result.plan.fractions.copy()
        back[task] = start.fractions[task]
        if not list(plain.violations(instance, back)):
            assert plain.scores(instance, back).cost > result.scores.cost


def test_one_more_hour_moves_few_tasks():
    instance = frccp.read(CASES / "grid-5x10.json")
    start, first = frccp.solve(instance, moves=1_000_000).plan, instance.projects[0].tasks[0]
    grown = with_tasks(instance, lambda task: {"work": np.add(task.work, task is first)})
    assert len(frccp.solve(grown, start=start, moves=200_000).changes.moved) <= 5


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"start": None}, "needs a start plan"),
        ({"method": "sa2"}, "sa2 does not take a change_price"),
        ({"polish": True}, "polish does not take a change_price"),
        ({"change_price": -1}, "change_price must be at least 0"),
    ],
)
def test_a_price_is_never_ignored(yard, arguments, message):
    with pytest.raises(frccp.InputError, match=message):
        frccp.solve(yard, **{"start": random_plan(yard, 0), "change_price": 1, **arguments})


def test_the_command_takes_the_price(cli, yard, tmp_path):
    random_plan(yard, 0).write(start := tmp_path / "start.json")
    run = cli("solve", YARD, "--start", start, "--change-price", 20, "--moves", 20_000, "--json")
    printed = json.loads(run.stdout)
    moved = printed["changes"]["hours_moved"]
    assert moved > 0
    assert printed["value"] == pytest.approx(printed["scores"]["cost"] + 20 * moved)
    assert printed["settings"]["change_price"] == 20
