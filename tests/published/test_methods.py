"""`sa1` and `sa2` as wholes."""

import math

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast.methods.published.method import iterations_in
from tests import plain
from tests.builders import random_instance, random_plan

YARD_OPTIMUM = 12403.8
OBJECTIVES = ["cost", "defuzzified_cost", "r1", "r2", {"cost": 1, "r1": 500, "r2": 200}]

both = pytest.mark.parametrize("method", ["sa1", "sa2"])


@pytest.mark.parametrize("seed", range(40))
def test_plans_are_feasible_and_no_worse_than_the_start(seed):
    instance = random_instance(seed)
    start = random_plan(instance, seed) if seed % 3 else None
    params = {"guided_share": seed // 2 % 3 / 2, "literal": seed % 7 == 0}
    objective, method = OBJECTIVES[seed % 5], f"sa{1 + seed % 2}"
    result = frccp.solve(instance, objective, 0.7, method, moves=9000, start=start, params=params)
    fractions = result.plan.fractions
    plain.assert_feasible(instance, fractions)
    assert fractions[fractions > 0].min() > 1e-8
    assert result.scores == pytest.approx(plain.scores(instance, fractions, 0.7))
    assert result.trace[-1].best == pytest.approx(result.value)
    if start is not None:
        first = frccp.solve(instance, objective, 0.7, method, time_limit=0, start=start)
        assert np.array_equal(first.plan.fractions, start.fractions)
        assert result.value <= first.value + 1e-9


@both
def test_the_yard_comes_within_a_tenth_of_its_optimum(yard, method):
    """The moves are about what two threads make in two seconds."""
    result = frccp.solve(yard, method=method, moves=20_000_000, seed=1)
    assert YARD_OPTIMUM <= result.scores.cost <= 1.1 * YARD_OPTIMUM


def test_taken_literally_a_task_without_slack_never_moves(yard):
    plate_renewal = yard.task_keys.index(("Ferry", "Plate renewal"))
    result = frccp.solve(yard, method="sa1", moves=200_000, params={"literal": True})
    assert result.plan.fractions[plate_renewal, 2:5] == pytest.approx([1 / 3] * 3)


@pytest.mark.parametrize("score", ["r1", "r2"])
def test_robustness_is_higher_when_it_is_the_objective(yard, score):
    robust, cheap = (frccp.solve(yard, o, method="sa2", moves=200_000) for o in (score, "cost"))
    assert getattr(robust.scores, score) > getattr(cheap.scores, score)


@both
def test_one_and_two_threads_give_the_same_plan(yard, method):
    one, two = (
        frccp.solve(yard, method=method, moves=50_001, chains=3, seed=4, threads=threads)
        for threads in (1, 2)
    )
    assert np.array_equal(one.plan.fractions, two.plan.fractions)
    assert one.acceptance == two.acceptance
    assert sum(count.proposed for count in one.acceptance.values()) == one.moves == 50_001
    assert all(count.accepted for count in one.acceptance.values())


def test_frozen_work_stays_and_is_priced(yard):
    start = random_plan(yard, 0)
    result = frccp.solve(yard, method="sa1", moves=20_000, start=start, frozen_until=4)
    assert result.plan.fractions[:, :4] == pytest.approx(start.fractions[:, :4])
    assert result.trace[-1].best == pytest.approx(plain.scores(yard, result.plan.fractions).cost)


@pytest.mark.parametrize(("method", "growing"), [("sa1", False), ("sa2", True)])
def test_eta_follows_the_paper_and_cooling_fits_the_budget(yard, method, growing):
    left, eta, iterations = 100_000, 70.0, 0
    while left >= math.floor(eta):
        left -= math.floor(eta)
        eta += math.exp(1 / eta) * growing
        iterations += 1
    details = frccp.solve(yard, method=method, moves=100_000, chains=1).details
    assert (details["iterations"], details["last_neighbours"]) == (iterations, pytest.approx(eta))
    planned = details["iterations_per_temperature"] * details["temperatures"]
    assert planned == pytest.approx(iterations_in(100_000, 70, growing))
    assert planned == pytest.approx(iterations, rel=0.01)


def test_the_first_temperature_follows_the_prices(yard):
    dear = [
        frccp.Resource(r.name, r.regular, r.overtime, r.hired, costs=[1024 * c for c in r.costs])
        for r in yard.resources
    ]
    usual, scaled = (
        frccp.solve(instance, method="sa1", moves=20_000)
        for instance in (yard, yard.replace(resources=dear))
    )
    assert scaled.details["start_temperature"] == 1024 * usual.details["start_temperature"]
    assert np.array_equal(scaled.plan.fractions, usual.plan.fractions)


def test_it_stops_at_no_cost():
    task = frccp.Task("job", 10, {"crew": 1})
    crew = frccp.Resource("crew", [0, 10, 0], costs=(1, 2, 3))
    instance = frccp.Instance(3, [crew], [frccp.Project("p", [task])])
    result = frccp.solve(instance, method="sa2", moves=10**9)
    assert (result.stop_reason, result.scores.cost) == ("optimal", 0)


@pytest.mark.parametrize(
    "params",
    [
        {"cooling": 1},
        {"end_temperature": 0},
        {"guided_share": 1.5},
        {"neighbours": 0.5},
        {"start_acceptance": 1},
        {"literal": "no"},
    ],
)
def test_bad_parameters_are_named(yard, params):
    with pytest.raises(frccp.InputError, match=next(iter(params))):
        frccp.solve(yard, method="sa1", moves=10, params=params)
