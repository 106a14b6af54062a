import json
import pickle

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast import Instance, Project, Resource, Task
from tests.builders import random_plan


def test_a_written_plan_says_how_to_repeat_its_run(yard, tmp_path):
    start = random_plan(yard, 1)
    fixing = {"start": start, "frozen_until": 2, "pinned": [("Dredger", "Sea trial")]}
    first = frccp.solve(yard, "cost=1,r1=900", 0.7, moves=5000, seed=5, chains=3, **fixing)
    first.plan.write(tmp_path / "plan.json")

    written = json.loads((tmp_path / "plan.json").read_text())
    assert written["scores"] == first.scores._asdict()
    run = written["run"]
    assert run.pop("frccp_version") == frccp.__version__
    assert run.pop("start")["fingerprint"]
    assert run == first.settings
    again = frccp.solve(yard, start=start, **run)
    assert np.array_equal(again.plan.fractions, first.plan.fractions)


def test_results_and_interruptions_pickle(yard):
    result = frccp.solve(yard, moves=2000, start=random_plan(yard, 1))
    copy = pickle.loads(pickle.dumps(frccp.Interrupted(result))).result
    assert (copy.scores, copy.changes, copy.trace) == (result.scores, result.changes, result.trace)
    assert np.array_equal(copy.plan.fractions, result.plan.fractions)


def test_the_trace_falls_to_the_final_value(yard):
    result = frccp.solve(yard, moves=50_000)
    seconds, moves, best = (list(column) for column in list(zip(*result.trace, strict=True))[:3])
    assert len(best) > 1
    assert (seconds, moves, best) == (sorted(seconds), sorted(moves), sorted(best, reverse=True))
    assert best[-1] == pytest.approx(result.value)


def test_a_callback_sees_the_budget_being_spent(yard):
    seen = []
    result = frccp.solve(yard, moves=50_000, callback=seen.append)
    done = [progress.done for progress in seen]
    assert done == sorted(done)
    assert (done[-1], seen[-1].moves) == (1, 50_000)
    assert (result.moves, result.stop_reason, result.changes) == (50_000, "moves", None)


def test_the_first_budget_reached_ends_the_run(yard):
    assert frccp.solve(yard, moves=1000, time_limit=600).stop_reason == "moves"
    assert frccp.solve(yard, moves=10**15, time_limit=0.02).stop_reason == "time_limit"


@pytest.mark.parametrize(("objective", "ideal"), [("cost", 0), ("r1", -1), ("cost,r2=4", -4)])
def test_an_ideal_plan_ends_the_run_as_optimal(objective, ideal):
    roomy = Resource("bench", 10, costs=(1, 2, 3))
    instance = Instance(9, [roomy], [Project("p", [Task("a", [20, 30], {"bench": 1})])])
    result = frccp.solve(instance, objective, moves=10**8)
    assert (result.stop_reason, result.optimal, result.gap) == ("optimal", True, 0)
    assert result.value == result.bound == ideal


def test_sa2_proves_nothing_unless_asked(yard):
    result = frccp.solve(yard, method="sa2", moves=2000)
    assert (result.bound, result.optimal, result.gap) == (None, False, None)


def test_anneal_gives_a_bound_and_a_gap(yard):
    result = frccp.solve(yard, moves=50_000)
    assert 0 < result.bound < 12403.8
    assert (result.optimal, result.gap) == (False, result.value / result.bound - 1)


@pytest.mark.parametrize("method", ["anneal", "lp-search", "milp"])
def test_a_rounding_error_is_no_bound(method):
    tasks = [Task("a", 0.1, {"r": 1}), Task("b", 0.2, {"r": 1})]
    full = Instance(1, [Resource("r", 0.3, costs=(1, 2, 3))], [Project("p", tasks)])
    result = frccp.solve(full, method=method, moves=100)
    assert 0 < result.value < 1e-15
    assert (result.bound, result.optimal) == (0, True)


def test_a_wholly_frozen_plan_is_its_own_bound(yard):
    result = frccp.solve(yard, moves=100, start=random_plan(yard, 1), frozen_until=yard.periods)
    assert result.optimal
    assert result.bound == result.value > 0
