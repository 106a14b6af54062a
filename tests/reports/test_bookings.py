import math
import random
from collections import Counter

import pytest

import frccp_fast as frccp
from frccp_fast.model.parts import TIERS
from frccp_fast.reports.certainty import DEGREES
from tests import plain
from tests.builders import random_instance, random_plan
from tests.reports.cases import FIGURE_6_LOAD, earliest, fixed_loads

IN_PERIOD_6 = [0, 0, 0, 0, 0, FIGURE_6_LOAD]


@pytest.mark.parametrize(
    ("certainty", "expected"),
    [
        ("certain", [("overtime", 7.5, 5)]),
        ("Quite_Certain", [("overtime", 27.5, 5)]),
        ("completely-possible", [("hired", 35, 4), ("overtime", 32.5, 5)]),
        ("possible", [("subcontracted", 17.5, 2), ("hired", 40, 4), ("overtime", 32.5, 5)]),
    ],
)
def test_each_degree_books_its_hours_with_the_papers_lead_times(certainty, expected):
    bookings = fixed_loads(IN_PERIOD_6, certainty=certainty).bookings
    assert [(b.tier, b.hours, b.order_by) for b in bookings] == expected
    assert not any(booking.too_late or booking.fallbacks for booking in bookings)


@pytest.mark.parametrize("lead_times", [(1, 3, 4), {"hired": 3}, "1, 3, 4", "Hired = 3"])
def test_lead_times_are_settings(lead_times):
    bookings = fixed_loads(IN_PERIOD_6, certainty="possible", lead_times=lead_times).bookings
    assert [booking.order_by for booking in bookings] == [2, 3, 5]


@pytest.mark.parametrize(
    ("now", "late"), [(2, []), (3, ["subcontracted"]), (5, ["subcontracted", "hired"])]
)
def test_an_order_can_still_be_placed_in_its_last_period(now, late):
    bookings = fixed_loads(IN_PERIOD_6, certainty="possible", now=now).bookings
    assert [booking.tier for booking in bookings if booking.too_late] == late


@pytest.mark.parametrize(
    ("later_loads", "fallback"),
    [
        ([60, 75, 75, 75], ("regular", 2)),
        ([75, 75, 75, 75], ("overtime", 2)),
        ([107.5, 107.5, 75, 75], ("hired", 3)),
        ([107.5, 147.5, 147.5, 147.5], ("subcontracted", 5)),
        ([107.5], ("subcontracted", 5)),
    ],
)
def test_the_papers_shortfall_goes_to_the_earliest_tier_with_room(later_loads, fallback):
    (late,) = [b for b in fixed_loads([87.5, *later_loads]).bookings if b.too_late]
    assert (late.period, late.fallbacks) == (1, ((*fallback, 12.5),))


def test_a_dearer_tier_in_the_same_period_comes_before_a_later_period():
    (late,) = fixed_loads([0, 85, 0], prices=(2, 1, 3)).bookings
    assert (late.tier, late.fallbacks) == ("hired", (("overtime", 2, 10),))


def test_late_hours_share_the_room_that_is_left():
    fallbacks = {b.tier: b.fallbacks for b in fixed_loads([117.5, 70, 75]).bookings}
    assert fallbacks == {
        "overtime": (("regular", 2, 5), ("overtime", 2, 27.5)),
        "hired": (("overtime", 2, 5), ("overtime", 3, 5)),
    }


def test_past_periods_are_left_out():
    assert [b.period for b in fixed_loads([80, 80, 80], now=2).bookings] == [2, 3]


def test_planning_ahead_leaves_nothing_late():
    bookings = fixed_loads([FIGURE_6_LOAD], certainty="possible", now=-3).bookings
    assert [(b.order_by, b.too_late) for b in bookings] == [(-3, False), (-1, False), (0, False)]


def test_now_follows_the_frozen_periods_of_a_replanned_plan(yard):
    plan = frccp.solve(yard, start=earliest(yard).plan, frozen_until=4, moves=100).plan
    assert frccp.report(yard, plan).bookings == frccp.report(yard, plan, now=5).bookings
    assert frccp.report(yard, plan).bookings != frccp.report(yard, plan, now=1).bookings


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"certainty": "certian"}, "did you mean 'certain'"),
        ({"lead_times": "1,2"}, "three numbers"),
        ({"lead_times": 3}, "lead times must be a list"),
        ({"lead_times": "1,2.5,4"}, "whole periods"),
        ({"lead_times": "1,hired=2,4"}, "its own tier"),
        ({"lead_times": "hired=1,hired=2"}, "its own tier"),
        ({"lead_times": {"hire": 2}}, "did you mean 'hired'"),
        ({"lead_times": (1, -2, 4)}, "hired lead time must be at least 0"),
        ({"now": 2}, "now must be at most 1"),
        ({"beta": 1.5}, "^beta must be at most 1"),
    ],
)
def test_bad_settings_are_named(settings, message):
    with pytest.raises(frccp.InputError, match=message):
        fixed_loads([80], **settings)


@pytest.mark.parametrize("seed", range(80))
def test_all_hours_get_a_place_that_has_room_and_can_be_ordered(seed):
    rng, instance = random.Random(seed), random_instance(seed)
    plan, point = random_plan(instance, seed), rng.randrange(4)
    now = rng.randint(0, min(3, instance.periods))
    leads = {tier: rng.randint(0, 5) for tier in TIERS}
    report = frccp.report(instance, plan, certainty=DEGREES[point], lead_times=leads, now=now)
    workload = plain.workload(instance, plan.fractions)
    for resource, loads in zip(instance.resources, workload, strict=True):
        limits = [plain.limits(resource, t) for t in range(instance.periods)]
        room = {}
        for period, (load, (k1, k2, k3)) in enumerate(zip(loads, limits, strict=True), 1):
            sizes = max(0, k1 - load[point]), k2 - k1, k3 - k2, math.inf
            for tier, size in zip(("regular", *TIERS), sizes, strict=True):
                if period - leads.get(tier, 0) >= now:
                    room[tier, period] = size

        used = Counter()
        own = [booking for booking in report.bookings if booking.resource == resource.name]
        for booking in own:
            for tier, period, hours in booking.fallbacks or [booking[1:4]]:
                assert period >= booking.period
                used[tier, period] += hours
        needed = [max(0, load[point] - k[0]) for load, k in zip(loads, limits, strict=True)]
        assert used.total() == pytest.approx(sum(needed[max(now - 1, 0) :]), abs=1e-6)
        for (tier, period), hours in used.items():
            past_the_end = tier == "subcontracted" and period > instance.periods
            assert past_the_end or hours <= room[tier, period] + 1e-6
        for late in (booking for booking in own if booking.too_late):
            passed_over = [key for key in room if late.period <= key[1] < late.fallbacks[-1].period]
            assert all(room[key] - used[key] <= 0.05 + 1e-6 for key in passed_over)
