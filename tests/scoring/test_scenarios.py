"""Crisp scenarios, and simulation."""

import json

import numpy as np
import pytest
from scipy import stats

import frccp_fast as frccp
from frccp_fast import InputError, Instance, Plan, Project, Resource, Scorer, Task
from frccp_fast.scoring.simulation import draw_work
from tests import plain
from tests.builders import YARD, random_plan, with_tasks
from tests.scoring.cases import case, close


def with_work(instance, work):
    hours = iter(work)
    return with_tasks(instance, lambda task: {"work": next(hours) * bool(task.shares)})


@pytest.mark.parametrize("seed", range(24))
def test_a_scenario_costs_what_the_instance_with_that_work_would(seed):
    instance, beta, fractions = case(seed)
    scorer = Scorer(instance, beta)
    work = np.random.default_rng(seed).uniform(0, 150, (seed * 3 + 1, len(fractions)))
    costs = scorer.score_scenarios(fractions, work)
    for index in {0, len(work) // 2, len(work) - 1}:
        assert costs[index] == close(plain.scores(with_work(instance, work[index]), fractions).cost)
    plan = Plan.from_fractions(instance, fractions)
    assert np.array_equal(scorer.score_scenarios(plan, np.asfortranarray(work)), costs)


def test_a_task_that_is_planned_without_work_may_get_some():
    project = Project("p", [Task("repair", 0, {"crew": 1})])
    scorer = Scorer(Instance(1, [Resource("crew", 5, costs=(1, 2, 3))], [project]))
    assert scorer.score_scenarios([[1]], [[0], [7]]).tolist() == [0, 6]


@pytest.mark.parametrize("value", [np.nan, np.inf, -1])
def test_bad_work_is_named(yard, value):
    scorer, plan, work = Scorer(yard), random_plan(yard, 0), np.ones((4, 11))
    with pytest.raises(InputError, match=r"work must have the shape \(scenarios, tasks\)"):
        scorer.score_scenarios(plan, work[0])
    work[3, 1] = value
    with pytest.raises(InputError, match=f"index 3 gives task '{yard.task_keys[1][1]}'"):
        scorer.score_scenarios(plan, work)


@pytest.mark.parametrize("correlation", [0, 0.3, 1])
def test_draws_follow_each_trapezoid_and_the_correlation(correlation):
    points = np.array([[10, 20, 50, 90], [0, 0, 8, 8], [5, 5, 5, 9], [1, 4, 4, 4], [7, 7, 7, 7.0]])
    work = draw_work(points, 20_000, correlation, np.random.default_rng(0))
    assert (work[:, -1] == 7).all()
    for (a, b, c, d), drawn in zip(points[:-1], work.T, strict=False):
        shape = stats.trapezoid((b - a) / (d - a), (c - a) / (d - a), a, d - a)
        assert stats.kstest(drawn, shape.cdf).statistic < 0.015
    by_rank = 6 / np.pi * np.arcsin(correlation / 2)
    assert stats.spearmanr(work[:, 0], work[:, 2]).statistic == pytest.approx(by_rank, abs=0.02)


@pytest.mark.parametrize("seed", range(1, 12, 2))
def test_a_simulation_prices_and_counts_its_draws(seed):
    instance, _, fractions = case(seed)
    plan = Plan.from_fractions(instance, fractions)
    outcome = frccp.simulate(instance, plan, samples=37, seed=seed, correlation=0.5)
    work = draw_work(instance.arrays.work, 37, 0.5, np.random.default_rng(seed))
    assert outcome.costs == close(Scorer(instance).score_scenarios(plan, work))
    assert outcome.lateness_cost == plain.lateness_cost(instance, fractions)
    flat = Scorer(instance).arrays
    loads = np.einsum("sj,jr,jt->srt", work, flat.shares, fractions) - 1e-7
    assert outcome.above_limits == close((loads[..., None] > flat.capacity).mean(axis=0))
    assert outcome.unmet == close((loads > flat.capacity[..., 2] + flat.subcontracted).mean(axis=0))
    assert np.array_equal(outcome.overload, outcome.above_limits[..., 0])
    assert outcome.quantiles[0.5] == outcome.quantile(0.5) == np.median(outcome.costs)


def test_more_samples_continue_the_same_draws_and_correlation_widens_the_costs(yard):
    plan = random_plan(yard, 0)
    few, many = (frccp.simulate(yard, plan, count, seed=1).costs for count in (10, 9000))
    assert np.array_equal(few, many[:10])
    spreads = [frccp.simulate(yard, plan, correlation=c).costs.std() for c in (0, 0.5, 1)]
    assert spreads == sorted(spreads)


@pytest.mark.parametrize("name", ["samples", "seed", "correlation"])
def test_bad_arguments_are_named(yard, name):
    with pytest.raises(InputError, match=name):
        frccp.simulate(yard, random_plan(yard, 0), **{name: -1})


def test_the_command_prints_the_simulation(cli, yard, tmp_path):
    plan = random_plan(yard, 0)
    plan.write(path := tmp_path / "plan.json")
    expected = frccp.simulate(yard, plan, 500, seed=2, correlation=0.8)
    arguments = "simulate", YARD, path, "--samples", 500, "--seed", 2, "--correlation", 0.8
    found = json.loads(cli(*arguments, "--json").stdout)
    assert found["quantiles"]["0.9"] == expected.quantile(0.9)
    assert list(found["overload"].values()) == expected.overload.tolist()
    assert f"{expected.mean:,.2f}" in cli(*arguments).stdout
