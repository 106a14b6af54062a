import itertools

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast.methods.linear.formulation.schedule import Points, build_schedule, whole_windows
from frccp_fast.methods.linear.formulation.windows import Precedences
from frccp_fast.methods.linear.solvers import lp_solver
from frccp_fast.methods.linear.solvers.first_order import iterates
from frccp_fast.methods.linear.steps.bound import lower_bound
from frccp_fast.methods.linear.steps.polish import polish
from frccp_fast.methods.linear.steps.window_lp import cleaned
from frccp_fast.model.scores import Objective
from tests import plain
from tests.builders import random_instance, random_plan
from tests.linear.enumeration import least_cost
from tests.linear.jobs import job_for


def fractions_of(instance, slots):
    return frccp.Plan.from_slots(instance, slots).fractions


@pytest.mark.parametrize("seed", range(40))
def test_polish_is_the_optimum_of_windows_that_hold_the_plan(seed):
    instance, score = random_instance(seed), ["cost", "defuzzified_cost"][seed % 2]
    arrays, slots = instance.arrays, random_plan(instance, seed).to_slots(instance)
    windows = Precedences(arrays).around(slots)
    assert not slots[~windows.mask(arrays)].any()

    polished = fractions_of(instance, polish(job_for(instance, score), slots))
    plain.assert_feasible(instance, polished)
    assert polished[polished > 0].min() > 1e-9
    optimum = least_cost(instance, [np.array(windows).T + 1], {score: 1})
    assert getattr(plain.scores(instance, polished), score) == pytest.approx(optimum, abs=1e-8)


@pytest.mark.parametrize("seed", range(10))
def test_polish_is_never_worse_for_a_mix_with_robustness(seed):
    instance, weights = random_instance(seed), Objective(cost=1e-4, r1=1)
    slots = random_plan(instance, seed).to_slots(instance)
    before, after = (
        weights.value(plain.scores(instance, fractions_of(instance, plan)))
        for plan in (slots, polish(job_for(instance, weights), slots))
    )
    assert after <= before + 1e-12


def test_polish_without_time_returns_the_plan(yard):
    slots = yard.arrays.earliest_slots()
    assert polish(job_for(yard), slots, seconds=0) is slots


@pytest.mark.parametrize("seed", range(20))
def test_a_solvers_noise_is_cleaned_away(seed):
    instance = random_instance(seed)
    arrays, slots = instance.arrays, random_plan(instance, seed).to_slots(instance)
    noise = np.random.default_rng(seed).uniform(-1, 1, len(slots))
    noisy = slots + noise * np.where(slots > 0, 1e-6, 1e-10)
    clean = cleaned(Precedences(arrays), noisy, Precedences(arrays).around(slots))
    plain.assert_feasible(instance, fractions_of(instance, clean))
    assert np.array_equal(clean > 0, slots > 0)


@pytest.mark.parametrize("seed", range(20))
def test_any_duals_give_a_valid_bound(seed):
    instance = random_instance(seed)
    arrays, windows = instance.arrays, whole_windows(instance.arrays)
    schedule = build_schedule(arrays, Points.of(arrays, Objective(cost=1), 0.6), windows)
    optimum = least_cost(instance, [np.array(windows).T + 1], {"cost": 1})
    for duals in np.random.default_rng(seed).normal(0, 0.3, (20, len(schedule.program.limits))):
        assert schedule.program.dual_bound(duals) * schedule.cost_unit <= optimum + 1e-9


@pytest.mark.parametrize("seed", range(10))
def test_rough_duals_tend_to_the_optimum(seed):
    instance = random_instance(seed)
    arrays, windows = instance.arrays, whole_windows(instance.arrays)
    schedule = build_schedule(arrays, Points.of(arrays, Objective(cost=1), 0.6), windows)
    optimum = least_cost(instance, [np.array(windows).T + 1], {"cost": 1})
    point = next(itertools.islice(iterates(schedule.program), 2000, None))
    bound = schedule.program.dual_bound(point.duals) * schedule.cost_unit
    assert bound == pytest.approx(optimum, rel=0.01, abs=0.01)


def test_a_large_polish_is_exact_too(monkeypatch):
    instance = frccp.generate(2, 10, 4, seed=1)
    slots, costs = random_plan(instance, 1).to_slots(instance), []
    for entries in (0, 10**9):
        monkeypatch.setattr(lp_solver, "INTERIOR_ENTRIES", entries)
        polished = fractions_of(instance, polish(job_for(instance), slots))
        plain.assert_feasible(instance, polished)
        costs.append(plain.scores(instance, polished).cost)
    assert costs[0] == pytest.approx(costs[1])
    assert costs[0] < plain.scores(instance, fractions_of(instance, slots)).cost


@pytest.mark.parametrize("seconds", [0, 0.003, 0.03])
def test_the_bound_holds_at_any_time_limit(yard, seconds):
    assert 0 <= lower_bound(job_for(yard), seconds) <= 12403.8 + 1e-6


def test_given_time_the_bound_meets_the_optimum(yard):
    assert lower_bound(job_for(yard), 600) == pytest.approx(12403.8)
