"""The exact methods against an enumeration, and the bounds against every method."""

import functools
import itertools

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast.methods.linear.branch_and_price.pricing import Pricing, StartRanges
from frccp_fast.methods.linear.formulation.indicators import Indicators
from frccp_fast.methods.linear.formulation.windows import Precedences, Windows
from frccp_fast.methods.linear.state import SearchState
from tests import plain
from tests.builders import CASES, random_instance, random_plan
from tests.linear.enumeration import all_windows, least_cost
from tests.linear.jobs import job_for

EXACT = ["milp", "branch-and-price"]
OBJECTIVES = [{"cost": 1}, {"defuzzified_cost": 1}, {"cost": 0.5, "defuzzified_cost": 2}]
UNAIDED = {"moves": 100_000, "params": {"anneal_share": 0}}


@functools.cache
def tiny(number):
    """The n-th seeded instance that has a fair choice of windows."""
    for seed in itertools.count(100 * number):
        instance = random_instance(seed, projects=2, tasks=3, resources=2, slack=3)
        if 12 <= len(all_windows(instance)) <= 60:
            return instance


@pytest.mark.parametrize("number", range(18))
def test_exact_methods_equal_an_enumeration(number):
    instance, weights, beta = tiny(number), OBJECTIVES[number % 3], [0.6, 1, 0.6, 0][number % 4]
    optimum = least_cost(instance, all_windows(instance), weights, beta)
    for method in EXACT:
        result = frccp.solve(instance, weights, beta, method, **UNAIDED)
        plain.assert_feasible(instance, result.plan.fractions)
        assert result.optimal
        assert result.value == pytest.approx(optimum, rel=1e-6, abs=1e-9)
        assert all((step.bound or 0) <= optimum * (1 + 1e-9) + 1e-9 for step in result.trace)


@pytest.mark.parametrize("method", EXACT)
def test_the_yard_is_proven(yard, method):
    result = frccp.solve(yard, method=method, moves=100_000)
    assert (result.optimal, result.stop_reason) == (True, "optimal")
    assert result.value == pytest.approx(12403.8)


@pytest.mark.parametrize("seed", range(6))
def test_exact_methods_agree_around_frozen_work(seed):
    instance = random_instance(seed, projects=2, tasks=4, resources=2, slack=4)
    start = random_plan(instance, seed)
    frozen = {"start": start, "frozen_until": instance.periods // 3, "pinned": [("p0", "t0")]}
    compact, priced = (frccp.solve(instance, method=m, **frozen, **UNAIDED) for m in EXACT)
    searched = frccp.solve(instance, method="lp-search", moves=1000, **frozen)
    annealed = frccp.solve(instance, moves=20_000, **frozen)
    assert compact.optimal
    assert priced.optimal
    assert compact.value == pytest.approx(priced.value, rel=2e-6, abs=1e-9)
    for result in (compact, priced, searched, annealed):
        plain.assert_feasible(instance, result.plan.fractions)
        assert result.value >= compact.bound * (1 - 1e-9) - 1e-9


@pytest.mark.parametrize("moves", [1, 3, 10])
def test_a_bound_holds_when_the_tree_is_cut_short(moves):
    instance = frccp.read(CASES / "grid-1x10.json")
    result = frccp.solve(instance, "defuzzified_cost", method="branch-and-price", moves=moves)
    searched = frccp.solve(instance, "defuzzified_cost", method="lp-search", moves=1000)
    assert (result.stop_reason, result.moves, result.optimal) == ("moves", moves, False)
    assert 0 < result.bound < min(result.value, searched.value)


@pytest.mark.parametrize("number", range(8))
def test_pricing_finds_the_cheapest_windows(number):
    instance = tiny(number)
    indicators = Indicators(Precedences(instance.arrays))
    pricing = Pricing(SearchState(job_for(instance), instance.arrays.earliest_slots()), indicators)
    pricing.restrict(StartRanges(indicators.started.low, indicators.started.high))
    prices = np.random.default_rng(number).random(len(indicators))
    prices[indicators.started.numbers] *= -1  # Duals reward an open window.

    def price_of(first, last):
        return prices @ indicators.of(Windows(first, last))

    cheapest = min(price_of(*(np.array(windows).T - 1)) for windows in all_windows(instance))
    starts, bound = pricing.cheapest(prices)
    assert price_of(starts, indicators.precedences.last_free(starts)) == pytest.approx(cheapest)
    assert bound == pytest.approx(cheapest)
