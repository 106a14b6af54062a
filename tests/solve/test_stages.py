"""The polish and the bound that may follow a search."""

import pytest

import frccp_fast as frccp
from tests import plain
from tests.builders import random_instance, random_plan

YARD_OPTIMUM = 12403.8


def test_the_bound_and_the_plan_enclose_the_optimum(yard):
    result = frccp.solve(yard, moves=5000, bound=True)
    assert 0 < result.bound <= YARD_OPTIMUM + 0.1
    assert result.gap == pytest.approx(result.value / result.bound - 1, abs=1e-6)
    assert result.trace[-1].bound == result.bound


def test_a_polish_improves_a_short_run(yard):
    rough, polished = (frccp.solve(yard, moves=200, polish=on) for on in (False, True))
    plain.assert_feasible(yard, polished.plan.fractions)
    assert polished.value < rough.value


@pytest.mark.parametrize("seed", range(8))
def test_both_keep_to_frozen_work(seed):
    instance = random_instance(seed, projects=2, tasks=3)
    fixing = {"start": random_plan(instance, seed), "frozen_until": 3}
    result = frccp.solve(instance, moves=500, polish=True, bound=True, **fixing)
    plain.assert_feasible(instance, result.plan.fractions)
    assert (result.plan.fractions[:, :3] == fixing["start"].fractions[:, :3]).all()
    exact = frccp.solve(instance, method="milp", time_limit=60, **fixing)
    assert result.bound <= exact.value * (1 + 1e-6) + 1e-9


def test_the_stages_share_the_time_limit(yard, monkeypatch):
    given = {}

    def polish(job, slots, seconds):
        given["polish"] = seconds
        return slots

    def lower_bound(job, seconds, slots):
        given["bound"] = seconds
        return 1.0

    monkeypatch.setattr("frccp_fast.methods.linear.steps.polish.polish", polish)
    monkeypatch.setattr("frccp_fast.methods.linear.steps.bound.lower_bound", lower_bound)
    frccp.solve(yard, moves=100, time_limit=1000, polish=True, bound=True)
    assert 500 < given["polish"] < 900
    assert 900 < given["bound"] < 1000


@pytest.mark.parametrize("stage", ["polish.polish", "bound.lower_bound"])
def test_ctrl_c_in_a_late_stage_keeps_the_searchs_plan(yard, monkeypatch, stage):
    def press(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(f"frccp_fast.methods.linear.steps.{stage}", press)
    with pytest.raises(frccp.Interrupted) as caught:
        frccp.solve(yard, moves=2000, polish=True, bound=True)
    assert caught.value.result.value <= frccp.solve(yard, moves=2000, tidy=None).value
