"""Hours that are ordered already, and hours that can no longer be."""

import math

import pytest

import frccp_fast as frccp
from frccp_fast import InputWarning, Task
from tests.rounds.small import boat, replan, rows

START = boat(Task("a", 480, {"crew": 1}, 1), periods=4)
SEARCH = {"time_limit": None, "moves": 5000}


def order(period, hours, tier="subcontracted"):
    return {"resource": "crew", "tier": tier, "period": period, "hours": hours}


def test_the_plan_uses_ordered_hours_and_books_only_the_rest():
    made = replan(START, 1, orders=[order(2, 40), order(2, 30)], **SEARCH)
    assert made.result.scores.cost == pytest.approx(10)
    assert sum(booking.hours for booking in made.report.bookings) == pytest.approx(10)
    assert made.report.cancellations == ()


def test_spare_hours_can_be_cancelled_the_dearest_first(tmp_path):
    start = boat(Task("a", 125, {"crew": 1}), periods=1)
    made = replan(start, 1, orders=[order(1, 20, "overtime"), order(1, 30)])
    assert made.report.cancellations == (("crew", "subcontracted", 1, 25, 75, 30),)
    made.write(tmp_path)
    assert "Can be cancelled" in (tmp_path / "report.html").read_text(encoding="utf-8")
    again = frccp.report(made.instance, frccp.read_plan(tmp_path / "plan.json"))
    assert again.cancellations == made.report.cancellations


@pytest.mark.filterwarnings("ignore:.*work that was left")
def test_the_plan_does_without_hours_that_are_too_late_to_order():
    made = replan(START, 2, rows(a=0.25), lead_times="1,2,4", **SEARCH)
    [crew] = made.instance.resources
    assert (crew.overtime, crew.hired) == ((20, 0, 20, 20), (30, 0, 0, 30))
    assert crew.subcontracted == (math.inf, 0, 0, 0)
    assert made.result.scores.cost == pytest.approx(40 + 2 * 20)
    assert not any(booking.too_late for booking in made.report.bookings)
    assert replan(made, 3).report.terms.lead_times == (1, 2, 4)
    assert replan(made, 3, rows(a=0), lead_times="0,0,0").instance.resources == START[0].resources


def test_orders_carry_over_until_a_row_replaces_them():
    first = replan(START, 1, orders=[order(1, 5), order(3, 40), order(4, 10, "hired")])
    for instance in (first.instance, START[0]):
        [crew] = replan((instance, first.plan), 2, rows(a=0)).instance.resources
        assert (crew.regular, crew.hired) == ((100, 100, 140, 110), (30, 30, 30, 20))
    with pytest.warns(InputWarning, match="10 hours that were ordered before"):
        second = replan(first, 2, rows(a=0), orders=[order(3, 0)])
    assert second.orders == (("crew", "hired", 4, 10),)
    assert second.instance.resources[0].regular == (100, 100, 100, 110)


def test_more_than_a_tier_offers_is_a_fact_too():
    with pytest.warns(InputWarning, match="the instance offers 20"):
        [crew] = replan(START, 1, orders=[order(1, 50, "overtime")]).instance.resources
    assert (crew.regular[0], crew.overtime[0]) == (150, 0)
