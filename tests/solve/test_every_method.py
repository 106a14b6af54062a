"""What holds for every method: feasible plans, honest scores, and frozen work left alone."""

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast import Instance, Project, Resource, Task
from frccp_fast.methods.registry import METHOD_NAMES
from tests import plain
from tests.builders import random_instance, random_plan

ANNEALERS = ("anneal", "sa1", "sa2")
COSTS = ("cost", "defuzzified_cost", {"cost": 1, "defuzzified_cost": 2})
ROBUST = ("r1", "r2", {"cost": 1, "r1": 500, "r2": 100})
RUNS = [(m, o) for m in METHOD_NAMES for o in (COSTS + ROBUST if m in ANNEALERS else COSTS)]


def budget(method):
    return {"moves": 3_000} if method in ANNEALERS else {"time_limit": 0.1}


def assert_honest(instance, result, beta=0.6):
    fractions = result.plan.fractions
    plain.assert_feasible(instance, fractions)
    assert result.scores == pytest.approx(plain.scores(instance, fractions, beta), abs=1e-7)
    assert result.bound is None or result.bound <= result.value


@pytest.mark.parametrize(("method", "objective"), RUNS, ids=str)
def test_plans_are_feasible_and_scored_afresh(method, objective):
    for seed in range(20 if method in ANNEALERS else 5):
        instance, beta = random_instance(seed), (0.6, 0.0, 1.0, 0.85)[seed % 4]
        result = frccp.solve(instance, objective, beta, method, seed=seed, **budget(method))
        assert_honest(instance, result, beta)
        fractions = result.plan.fractions
        assert fractions[fractions > 0].min() > 1e-10, "rounding dust"


@pytest.mark.parametrize("method", METHOD_NAMES)
def test_frozen_and_pinned_work_is_honoured(method):
    for seed in range(30 if method in ANNEALERS else 10):
        instance = random_instance(seed)
        start, frozen = random_plan(instance, seed), 1 + seed % instance.periods
        pin = seed % len(instance.task_keys)
        fixing = {"frozen_until": frozen, "pinned": [instance.task_keys[pin]]}
        result = frccp.solve(instance, method=method, start=start, **fixing, **budget(method))
        assert_honest(instance, result)
        assert np.array_equal(result.plan.fractions[:, :frozen], start.fractions[:, :frozen])
        assert np.array_equal(result.plan.fractions[pin], start.fractions[pin])
        assert result.scores.cost <= frccp.score(instance, start).cost


def shop(periods, *projects, regular=10, costs=(1, 2, 3)):
    return Instance(periods, [Resource("bench", regular, costs=costs)], projects)


def job(name, work=30, **more):
    return Task(name, work, {"bench": 1} if work else {}, **more)


DEGENERATE = {
    "no projects": (shop(3), 0),
    "an empty project": (shop(3, Project("none"), Project("p", [job("a")])), 0),
    "one period": (shop(1, Project("p", [job("a")])), 60),
    "no slack": (shop(3, Project("p", [job("a", min_duration=2), job("b", after=["a"])])), 90),
    "only waiting": (shop(4, Project("p", [job("a", 0, min_duration=2.5)])), 0),
    "zero prices": (shop(2, Project("p", [job("a")]), costs=(0, 0, 0)), 0),
    "no capacity": (shop(2, Project("p", [job("a")]), regular=0), 90),
}


@pytest.mark.parametrize("method", METHOD_NAMES)
@pytest.mark.parametrize("case", DEGENERATE)
def test_degenerate_instances(method, case):
    instance, least_cost = DEGENERATE[case]
    result = frccp.solve(instance, method=method, **budget(method))
    assert_honest(instance, result)
    assert result.scores.cost >= least_cost - 1e-9
    if case != "an empty project":  # The only one in which the plan matters.
        assert result.scores.cost == pytest.approx(least_cost)
    again = frccp.solve(instance, method=method, start=result.plan, frozen_until=1, moves=100)
    assert again.value <= result.value


@pytest.mark.parametrize("method", METHOD_NAMES)
def test_no_time_at_all_still_gives_a_plan(yard, method):
    assert_honest(yard, frccp.solve(yard, method=method, time_limit=0))


@pytest.mark.parametrize("method", METHOD_NAMES)
def test_ctrl_c_carries_the_best_plan(yard, method):
    def press(_):
        raise KeyboardInterrupt

    with pytest.raises(frccp.Interrupted) as caught:
        frccp.solve(yard, method=method, time_limit=60, callback=press)
    assert caught.value.result.stop_reason == "interrupted"
    assert_honest(yard, caught.value.result)


@pytest.mark.parametrize("method", METHOD_NAMES)
def test_a_callback_stops_the_run(yard, method):
    result = frccp.solve(yard, method=method, time_limit=60, callback=lambda _: True)
    assert result.stop_reason == "callback"
    assert_honest(yard, result)


@pytest.mark.parametrize("method", METHOD_NAMES)
def test_a_callbacks_exception_reaches_the_caller(yard, method):
    with pytest.raises(ZeroDivisionError):
        frccp.solve(yard, method=method, time_limit=60, callback=lambda _: 1 / 0)
