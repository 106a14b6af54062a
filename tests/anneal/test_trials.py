"""Trials and the exchange of plans, judged by the plain model."""

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast.kernels.annealing.bounds import least_payment
from frccp_fast.kernels.annealing.state import TRIALS
from frccp_fast.kernels.randomness import seeded_states
from frccp_fast.methods.anneal import plans
from frccp_fast.methods.anneal.worker import Worker
from tests import plain
from tests.anneal.chain import OBJECTIVES, Chain


def loss_of(chain, plan):
    """Of a feasible plan, whose workload must be true."""
    fractions = chain.dense(plan)
    plain.assert_feasible(chain.instance, fractions)
    workload = np.ravel(plain.workload(chain.instance, fractions))
    assert plan.workload[: workload.size] == pytest.approx(workload, abs=1e-9)
    return plain.value(chain.instance, fractions, chain.objective) - chain.objective.ideal


@pytest.mark.parametrize("seed", range(60))
def test_a_trial_changes_only_its_part_and_is_kept_only_if_better(seed):
    chain = Chain(seed, OBJECTIVES[seed % 5])
    loss, tie = loss_of(chain, chain.best), 1e-6 * chain.banks.loss_unit
    for size in (1, 3, chain.count // 2 + 1, chain.count):
        before, kept = chain.dense(chain.best), chain.draft.counts[TRIALS + 1]

        chain.advance(400, 0.0, 1.0, size=size, fresh=seed % 3 == 0 and size == chain.count)

        after, freed = chain.dense(chain.chain.kept), chain.nodes.task[chain.part()]
        assert len(freed) >= min(size, chain.count) >= (freed >= 0).sum()
        assert set(np.flatnonzero((after != before).any(axis=1))) <= set(freed)
        assert np.array_equal(chain.dense(chain.chain.plan), after)
        assert chain.draft.counts[TRIALS + 1] > kept or np.array_equal(after, before)
        assert not chain.draft.fractions.any()
        assert (new := loss_of(chain, chain.chain.kept)) <= loss + tie
        chain.exchange(chain.best)
        assert chain.best.loss[0] == pytest.approx(loss := new, abs=tie)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("seed", range(6))
def test_transfers_keep_the_workload_true_and_never_raise_the_loss(seed, objective):
    chain = Chain(seed, objective)
    losses = [loss_of(chain, chain.best)]
    for _ in range(5):
        chain.advance(60, 0.98, 0.99)
        losses.append(loss_of(chain, chain.chain.plan))
    assert (np.diff(losses) <= 1e-6 * chain.banks.loss_unit).all()


@pytest.mark.parametrize("seed", range(40))
def test_an_exchange_keeps_the_best_of_two_plans_and_of_both_changes(seed):
    one, two = Chain(seed), Chain(seed)
    two.draft.random[0] += 1
    start = one.dense(one.best)
    for chain in (one, two):
        chain.advance(300, 0.0, 1.0, size=2)
    first, second = (chain.dense(chain.chain.kept) for chain in (one, two))
    own_tasks = two.nodes.task[np.flatnonzero(two.chain.changed[: two.count])]
    both = first.copy()
    both[own_tasks[own_tasks >= 0]] = second[own_tasks[own_tasks >= 0]]
    uncut = np.array_equal(one.nodes.part, np.ones(one.count))
    candidates = [start, first, second] + [both] * (
        uncut and not list(plain.violations(one.instance, both))
    )

    one.exchange(one.best)
    two.exchange(one.best)

    least = min(plain.value(one.instance, plan, one.objective) for plan in candidates)
    assert loss_of(one, one.best) <= least + 1e-6 * one.banks.loss_unit
    assert np.array_equal(two.dense(two.chain.kept), one.dense(one.best))


def test_a_warm_trial_may_lose_and_the_best_plan_stays():
    chain, losses = Chain(4), []
    best = plans.empty_plan(chain.network)
    for _ in range(30):
        chain.advance(20, 0.0, 1.0, fresh=True, warmth=100)
        chain.worker.exchange(chain.best, best)
        losses.append(loss_of(chain, chain.best))
    assert max(np.diff(losses)) > 0
    assert loss_of(chain, best) == pytest.approx(min(losses))


@pytest.mark.parametrize("seed", range(1, 80, 2))
def test_the_earliest_plan_in_stages_is_the_models(seed):
    chain = Chain(seed)
    worker, best = Worker(chain.problem, seeded_states(0, 1)[0]), plans.empty_plan(chain.network)
    plans.hold_earliest(chain.network, worker.chain.kept)
    worker.offer(best, best)
    expected = frccp.Plan.from_slots(chain.instance, chain.arrays.earliest_slots()).fractions
    assert loss_of(chain, best) == pytest.approx(best.loss[0], abs=1e-6 * chain.banks.loss_unit)
    assert np.array_equal(chain.dense(best) > 0, expected > 0)


@pytest.mark.parametrize("seed", range(12))
def test_the_least_payment_fills_each_tasks_cheapest_periods(seed):
    chain, random = Chain(seed), np.random.default_rng(seed)
    arrays, expected = chain.arrays, 0.0
    prices = random.integers(0, 4, (arrays.resources, arrays.periods, 4)).astype(float)
    for task in range(arrays.tasks):
        own = slice(*arrays.share_offsets[task : task + 2])
        costs = arrays.shares[own] @ (prices[arrays.share_resources[own]] @ arrays.work[task])
        left = 1.0
        for cost in sorted(costs[arrays.earliest[task] : arrays.latest[task] + 1]):
            expected += cost * (fraction := min(left, arrays.max_fraction[task]))
            left -= fraction
    network = chain.encoding.relaxation.network
    paid = least_payment(network, prices.ravel(), np.zeros(arrays.periods))
    assert paid == pytest.approx(expected)
