"""The linear methods on instances with every kind of link, milestones, due dates and limits."""

import functools
import itertools
import re

import highspy
import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast import Instance, Link, Milestone, Project, Resource, Task
from frccp_fast.methods.linear.formulation.windows import Precedences
from frccp_fast.methods.linear.steps.bound import lower_bound
from frccp_fast.methods.linear.steps.window_lp import cleaned
from frccp_fast.model import features
from tests import plain
from tests.linear.jobs import job_for
from tests.linear.moments import Enumeration
from tests.odd import odd_instance, odd_plan

OBJECTIVES = [{"cost": 1}, {"defuzzified_cost": 1}, {"cost": 0.5, "defuzzified_cost": 2}]
UNAIDED = {"method": "milp", "moves": 100_000, "params": {"anneal_share": 0}}


@functools.cache
def tiny(number):
    for seed in itertools.count(1000 * number):
        instance = odd_instance(seed, projects=2, tasks=2, resources=1, slack=2)
        links = instance.arrays.links
        if instance.periods <= 9 and 2 <= (links.before < 4).sum() <= 3:
            return instance


def assert_honest(instance, result, beta=0.6):
    fractions = result.plan.fractions
    plain.assert_feasible(instance, fractions)
    assert fractions[fractions > 0].min() > 1e-10, "rounding dust"
    assert result.scores == pytest.approx(plain.scores(instance, fractions, beta), abs=1e-7)
    assert result.lateness_cost == pytest.approx(plain.lateness_cost(instance, fractions))


@pytest.mark.parametrize("number", range(12))
def test_milp_equals_an_enumeration(number):
    instance, weights, beta = tiny(number), OBJECTIVES[number % 3], [0.6, 1, 0.6, 0][number % 4]
    optimum = Enumeration(instance, weights, beta).optimum()
    result = frccp.solve(instance, weights, beta, **UNAIDED)
    assert_honest(instance, result, beta)
    assert result.optimal
    assert result.value == pytest.approx(optimum, rel=1e-6, abs=1e-8)
    assert all((step.bound or 0) <= optimum * (1 + 1e-9) + 1e-8 for step in result.trace)


@pytest.mark.parametrize("number", range(12, 20))
def test_milp_equals_an_enumeration_around_fixed_work(number):
    instance = tiny(number)
    start, frozen = odd_plan(instance, number), 1 + number % (instance.periods - 1)
    pins = [number % 4] * (number % 3 == 0)
    fixed = start.fractions.copy()
    fixed[[j for j in range(4) if j not in pins], frozen:] = np.nan
    optimum = Enumeration(instance, {"cost": 1}, fixed=fixed).optimum()
    fixing = {"frozen_until": frozen, "pinned": [instance.task_keys[j] for j in pins]}
    result = frccp.solve(instance, start=start, **fixing, **UNAIDED)
    assert_honest(instance, result)
    assert result.optimal
    assert result.value == pytest.approx(optimum, rel=1e-6, abs=1e-8)


def test_two_steps_may_share_a_period():
    """Period 2 ends the first step and begins the second. Any other plan needs extra hours."""
    bench = Resource("bench", [5, 10, 5], costs=(3, 3, 3))
    long = Task("long", 20, {"bench": 1}, min_duration=2)
    waiting = Task("waiting", 0, after=[Link("long", "SS", 1)], deadline=3)
    instance = Instance(3, [bench], [Project("p", [long, waiting])])
    result = frccp.solve(instance, **UNAIDED)
    assert result.plan.fractions[0] == pytest.approx([0.25, 0.5, 0.25])
    assert lower_bound(job_for(instance), 60) == 0


@pytest.mark.parametrize("number", range(5))
def test_the_exported_model_and_the_bound_meet_the_optimum(number, tmp_path):
    instance = tiny(number)
    optimum = frccp.solve(instance, **UNAIDED).value
    frccp.write_mps(instance, tmp_path / "model.mps")
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    highs.readModel(str(tmp_path / "model.mps"))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(optimum, rel=1e-5, abs=1e-6)
    names = highs.getLp().col_names_
    assert len(set(names)) == len(names)
    assert lower_bound(job_for(instance), 600) == pytest.approx(optimum, rel=1e-6, abs=1e-8)


def test_windows_hold_the_plan_and_a_solvers_noise_breaks_no_link():
    for seed in range(100):
        instance = odd_instance(seed)
        slots, network = odd_plan(instance, seed).to_slots(instance), Precedences(instance.arrays)
        used, windows = network.used_by(slots), network.around(slots, seed % 3 / 2)
        assert (windows.first <= used.first)[: instance.arrays.tasks].all()
        assert (windows.first <= used.first)[network.nodes :].all()
        assert (windows.last >= used.last).all()
        noisy = slots + np.random.default_rng(seed).uniform(-1e-7, 1e-7, len(slots)) * (slots > 0)
        clean = cleaned(network, noisy, windows)
        plain.assert_feasible(instance, frccp.Plan.from_slots(instance, clean).fractions)
        assert clean == pytest.approx(slots, abs=1e-5)


def test_polish_keeps_every_rule_and_never_costs_more():
    gains = 0
    for seed in range(40):
        instance = odd_instance(seed)
        plan = odd_plan(instance, seed)
        result, before = frccp.polish(instance, plan), frccp.score(instance, plan).cost
        assert_honest(instance, result)
        assert result.value <= before
        gains += result.value < 0.99 * before
    assert gains > 20


def dock(price):
    """30 hours take three periods, or leave 10 unmet for each period saved."""
    resource = Resource("dock", 10, subcontracted=0, costs={"unmet": 5})
    ferry = Project("ferry", [Task("hull", 30, {"dock": 1})], due=1, lateness_price=price)
    return Instance(6, [resource], [ferry])


@pytest.mark.parametrize(("price", "lateness", "unmet"), [(40, 80, 0), (60, 0, 20)])
def test_lateness_is_weighed_against_unmet_hours(price, lateness, unmet):
    slow = np.full((1, 6), 1 / 6)
    for result in (frccp.solve(dock(price), **UNAIDED), frccp.polish(dock(price), slow)):
        assert (result.lateness_cost, result.unmet_hours) == pytest.approx((lateness, unmet))
        assert result.scores.cost == pytest.approx(lateness + 5 * unmet)


def having(feature):
    first, second = (Task(name, 30, {"bench": 1}, min_duration=2) for name in "ab")
    link = {
        features.LINK_KINDS: Link("a", "FF"),
        features.LAGS: Link("a", lag=1),
        features.CROSS_LINKS: Link("a", project="q"),
    }.get(feature, "a")
    project = Project("p", [first, second.replace(after=[link])])
    if feature == features.MILESTONES:
        project = project.replace(milestones=[Milestone("m", ["a"], deadline=2)])
    if feature == features.DUE_DATES:
        project = project.replace(due=4, lateness_price=9)
    limit = 1 if feature == features.LIMITED_SUBCONTRACTING else None
    bench = Resource("bench", 10, subcontracted=limit, costs=(1, 2, 3))
    return Instance(6, [bench], [project, Project("q", [first])])


TAKEN = {
    "sa1": [features.CROSS_LINKS, features.LIMITED_SUBCONTRACTING],
    "sa2": [features.CROSS_LINKS, features.LIMITED_SUBCONTRACTING],
    "lp-search": [features.CROSS_LINKS, features.LIMITED_SUBCONTRACTING],
    "branch-and-price": [features.LIMITED_SUBCONTRACTING],
}


@pytest.mark.parametrize("method", TAKEN)
def test_a_baseline_refuses_by_name_what_it_does_not_take(method):
    for feature in set(features.ALL_FEATURES) - set(TAKEN[method]):
        with pytest.raises(frccp.InputError, match=f"{method} .*{re.escape(feature)}.*anneal"):
            frccp.solve(having(feature), method=method, moves=100)


@pytest.mark.parametrize("method", TAKEN)
def test_a_baseline_honours_what_it_takes(method):
    for seed in range(12):
        instance = odd_instance(seed, tasks=3, using=TAKEN[method])
        result = frccp.solve(instance, method=method, moves=2000)
        assert_honest(instance, result)
        assert result.trace[-1].best == pytest.approx(result.value, abs=1e-6)
        if method == "branch-and-price" and seed < 4:
            assert result.value == pytest.approx(frccp.solve(instance, **UNAIDED).value, rel=2e-6)
