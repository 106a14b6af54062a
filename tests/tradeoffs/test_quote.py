import pickle

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast import Instance, Project, Resource, Task
from tests import plain
from tests.builders import random_instance, random_plan


@pytest.fixture(scope="module")
def order():
    """The rival fills periods 1 and 2, so each period from 3 on takes 10 hours off the order's."""
    bench = Resource("bench", [10, 10, 10, 10], costs=(5, 5, 5))
    rival = Project("rival", [Task("rush", 24, {"bench": 1})], deadline=2)
    boat = Project("boat", [Task("build", 30, {"bench": 1}, min_duration=2)], deadline=3)
    return frccp.quote(Instance(4, [bench], [rival, boat]), "boat", range(1, 7), moves=200_000)


def test_the_extra_cost_of_each_date(order):
    assert (list(order), order.impossible, order.earliest_possible) == ([2, 3, 4, 5, 6], (1,), 2)
    assert order.without.scores.cost == pytest.approx(20)
    extra = [order.extra_cost(date) for date in order]
    assert extra == pytest.approx([150, 100, 50, 0, 0], abs=0.1)
    with pytest.raises(frccp.InputError, match="'boat' cannot end before period 2"):
        order.extra_cost(1)


def test_the_cheapest_date_weighs_lateness(order):
    assert [order.cheapest(price) for price in (60, 40)] == [3, 5]
    assert order.cheapest(60, due=4) == 4
    assert order.rows(lateness_price=60)[3]["with_lateness"] == pytest.approx(110, abs=0.1)


def test_the_earliest_date_within_limits(order):
    assert [order.earliest(max_extra_cost=cap) for cap in (200, 60, 1)] == [2, 4, 5]
    r1 = {date: result.scores.r1 for date, result in order.items()}
    assert order.earliest(min_r1=r1[6]) == min(date for date in order if r1[date] >= r1[6])
    assert order.earliest(max_extra_cost=200, min_r2=1) is None


def test_the_text_says_what_is_impossible_and_what_was_extended(order):
    text = str(order)
    assert "1  impossible" in text
    assert "extended to period 6 with the capacity of period 4" in text


def test_a_quote_pickles(order):
    assert pickle.loads(pickle.dumps(order)).rows() == order.rows()


def test_a_longer_horizon_repeats_the_last_capacity_and_helps_no_other_project():
    bench = Resource("bench", [10, 7], [1, 2], 3, costs=(1, 2, 3))
    projects = [Project(name, [Task("t", 90, {"bench": 1})]) for name in ("a", "b")]
    quote = frccp.quote(Instance(2, [bench], projects), "b", [1, 4], moves=5000)
    for date in quote:
        instance = quote.instance(date)
        assert instance.arrays.capacity[0, 1:].tolist() == [[7, 9, 12]] * 3
        assert instance.arrays.latest.tolist() == [1, date - 1]
    assert (quote.horizon, quote.added_periods, quote.without.plan.periods) == (4, 2, 4)


@pytest.mark.parametrize("objective", ["cost", "defuzzified_cost", "r1"])
def test_a_later_date_never_scores_worse(objective):
    for seed in range(20):
        instance = random_instance(seed)
        dates = range(instance.periods + 2, 0, -1)
        quote = frccp.quote(instance, "p0", dates, objective=objective, moves=400, seed=seed)
        values = [result.value for result in quote.values()]
        assert values == sorted(values, reverse=True)
        assert [*quote.impossible, *quote] == sorted(dates)
        for date, result in quote.items():
            plain.assert_feasible(quote.instance(date), result.plan.fractions)
            assert objective == "r1" or quote.extra_cost(date) >= 0
        if quote.impossible:
            too_soon = instance.projects[0].replace(deadline=quote.impossible[-1])
            with pytest.raises(frccp.InputError):
                instance.replace(projects=[too_soon])


def test_on_the_yard_each_cost_is_within_half_a_percent_of_the_proven_optimum(yard):
    quote = frccp.quote(yard, project="Ferry", deadlines=range(8, 13), moves=200_000)
    assert list(quote) == [8, 9, 10, 11, 12]
    for date, result in quote.items():
        exact = frccp.solve(quote.instance(date), method="milp", time_limit=600, start=result.plan)
        assert exact.optimal
        assert result.scores.cost <= 1.005 * exact.bound


def test_a_new_order_is_quoted_around_running_work(yard):
    running = frccp.solve(yard.replace(projects=yard.projects[:1]), moves=5000).plan
    fixing = {"start": running, "frozen_until": 4, "pinned": [("Ferry", "Curing")]}
    quote = frccp.quote(yard, "Dredger", range(9, 14), moves=2000, **fixing)
    assert (quote.impossible, quote.earliest_possible) == ((9, 10), 11)
    for result in [*quote.values(), quote.without]:
        assert np.array_equal(result.plan.fractions[:6, :4], running.fractions[:, :4])
        assert np.array_equal(result.plan.fractions[5, :12], running.fractions[5])


def test_pinned_work_of_the_quoted_project_rules_out_earlier_dates(yard):
    start = random_plan(yard, 3)
    quote = frccp.quote(yard, "Ferry", range(1, 12), moves=500, start=start, pinned="Ferry")
    assert min(quote) == start.last[:6].max() + 1


def test_only_impossible_dates_give_an_empty_quote(yard):
    quote = frccp.quote(yard, "Ferry", [2, 3], moves=500)
    assert (dict(quote), quote.cheapest(1), quote.earliest(min_r1=0)) == ({}, None, None)
    assert quote.plot().get_title("left") == "Delivery dates for Ferry"


def test_a_stop_keeps_the_dates_that_are_done(yard):
    def press(progress):
        if progress.done > 0.6:
            raise KeyboardInterrupt

    with pytest.raises(frccp.Interrupted) as caught:
        frccp.quote(yard, "Ferry", range(8, 13), moves=20_000, callback=press)
    stopped = frccp.quote(
        yard, "Ferry", range(8, 13), moves=20_000, callback=lambda p: p.done > 0.6
    )
    for quote in (caught.value.result, stopped):
        assert 0 < len(quote) < 5
        assert all(result.stop_reason == "moves" for result in quote.values())
        assert quote.extra_cost(8) is None
        assert "stopped early" in str(quote)


def test_a_date_that_was_cut_short_is_not_quoted(yard):
    quote = frccp.quote(yard, "Ferry", range(8, 13), moves=20_000, callback=lambda _: True)
    assert not quote
    assert quote.cheapest(100) is None
    assert "stopped early" in str(quote)


def test_the_chart_shows_the_extra_costs(order):
    line = order.plot(lateness_price=40).lines[0]
    assert line.get_xydata().tolist() == [[date, order.extra_cost(date)] for date in order]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"project": "ferry"}, "did you mean 'Ferry'"),
        ({"deadlines": []}, "no deadlines"),
        ({"deadlines": "8-12"}, "deadlines must be periods"),
        ({"deadlines": [8.5]}, "a deadline must be a whole number"),
        ({"deadlines": range(10**12)}, "too many deadlines"),
        ({"deadlines": [10**9]}, "a deadline must be at most"),
        ({"frozen_until": 3}, "needs a start plan"),
        ({"moves": 0}, "moves must be at least 1"),
    ],
    ids=str,
)
def test_bad_arguments_are_named(yard, arguments, message):
    with pytest.raises(frccp.InputError, match=message):
        frccp.quote(yard, **{"project": "Ferry", "deadlines": [9], **arguments})
