"""`frccp.polish`, for plans that came from anywhere."""

import pytest

import frccp_fast as frccp
from tests import plain
from tests.builders import random_instance, random_plan


def test_it_goes_beyond_one_lp_and_is_never_worse():
    further = 0
    for seed in range(20):
        instance = random_instance(seed, slack=4)
        plan = random_plan(instance, seed)
        once, result = (frccp.polish(instance, plan, moves=n, tidy=None) for n in (1, None))
        plain.assert_feasible(instance, result.plan.fractions)
        assert result.scores == pytest.approx(plain.scores(instance, result.plan.fractions))
        assert result.value <= once.value <= frccp.score(instance, plan).cost
        further += result.value < 0.999 * once.value
    assert further > 3


def test_it_takes_fractions_and_its_settings_repeat_the_run(yard):
    plan = random_plan(yard, 1)
    result = frccp.polish(yard, plan.fractions.tolist(), "defuzzified_cost", 0.8)
    assert result.value == result.scores.defuzzified_cost < frccp.score(yard, plan, 0.8)[1]
    assert result.changes.moved
    assert frccp.solve(yard, start=plan, **result.settings).scores == result.scores


def test_an_optimal_plan_comes_back_unchanged(yard):
    best = frccp.solve(yard, method="milp", moves=100_000).plan
    assert not frccp.polish(yard, best).changes


def test_bad_requests_are_named(yard):
    plan = random_plan(yard, 1)
    with pytest.raises(frccp.InputError, match="breaks the sum rule"):
        frccp.polish(yard, plan.fractions / 2)
    with pytest.raises(frccp.InputError, match="only the two costs"):
        frccp.polish(yard, plan, "r1")
    with pytest.raises(frccp.InputError, match="use read_plan"):
        frccp.polish(yard, "plan.json")
