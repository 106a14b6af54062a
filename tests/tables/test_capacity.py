"""Exceptions to the usual hours, closed periods, and limits to subcontracting."""

import datetime as dt

import numpy as np
import pytest

import frccp_fast as frccp
from tests.tables.sheets import refusal
from tests.tables.typed import DATED, read_with_warnings, typed

PRICES = "resource|regular|hired_cost|subcontracted_cost"


def all_hours(instance):
    """(resources, periods): what the four tiers have together."""
    return instance.arrays.capacity[..., 2] + instance.arrays.subcontracted


def closed(instance):
    return [(np.flatnonzero(hours == 0) + 1).tolist() for hours in all_hours(instance)]


@pytest.mark.parametrize(
    "table",
    [
        "resource|period|closed\nAll|6-7|yes",
        "trade|week|regular\nall|6 – 7|Closed",
        "resource|from|to|closed\n*|6|7|x",
        "resource|period|regular|overtime|hired|subcontracted\nsteel; paint|6; 7|0|0|0|0",
        "resource|period|closed\nAll|2027-02-08 - 2027-02-19|yes",
        "resource|period|closed\nAll|2027-W06..2027-W07|yes",
        "resource|period|until|closed\nAll|8.2.2027|21.2.2027|yes",
        "resource|period|regular\nsteel|1-20|80\nAll|6..7|closed",
    ],
)
def test_one_row_closes_every_tier(save, table):
    instance = frccp.read(save(typed(capacity=table, projects=DATED, instance="start\n2027-01-04")))
    assert closed(instance) == [[6, 7], [6, 7]]
    assert np.isinf(all_hours(instance)).sum() == 2 * 18


def test_a_row_for_one_resource_goes_before_one_for_all(save):
    table = "resource|period|regular\nsteel|3|70\nAll|2-3|30"
    steel, paint = frccp.read(save(typed(capacity=table))).resources
    assert (steel.regular[:4], paint.regular[:4]) == ((80, 30, 70, 80), (40, 30, 30, 40))


@pytest.mark.parametrize(
    ("row", "doubt"),
    [
        ("steel|5|0", "others open (overtime, hired, subcontracted)"),
        ("All|5|0|0|0", "others open (subcontracted)"),
        ("steel|5", "changes nothing"),
        ("All|2027-02-10|closed", "counts for whole weeks"),
        ("All|2026-12-21|20", "begins later"),
        ("All|5|closed\nsteel|5|20", "period 5 is closed"),
    ],
)
def test_doubtful_rows(save, row, doubt):
    table = f"resource|period|regular|overtime|hired\n{row}"
    assert doubt in read_with_warnings(save(typed(capacity=table, projects=DATED)))[1]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [("steel|7-6|1", "runs backwards"), ("All|2-4|1\nAll|4-5|2", "also in row 2")],
)
def test_bad_spans(save, rows, cause):
    assert cause in refusal(save(typed(capacity=f"resource|period|regular\n{rows}")))


def test_holidays_may_be_capacity_or_closed_periods(save):
    table = "resource|period|regular\nsteel|2|30\n|4-5"
    instance = frccp.read(save(typed(Holidays=table)))
    assert instance.resources[0].regular[:3] == (80, 30, 80)
    assert closed(instance) == [[4, 5], [4, 5]]


def test_days_off_take_their_part_of_a_week(save):
    table = "date|until|resource\n2027-01-06\n2027-01-09\n2027-01-11|2027-01-19|paint"
    instance = frccp.read(save(typed(holidays=table, projects=DATED)))
    steel, paint = instance.resources
    assert (steel.regular[:3], steel.hired[0]) == ((64, 80, 80), pytest.approx(12.8))
    assert (paint.regular[:4], closed(instance)) == ((32, 0, 24, 40), [[], [2]])


def test_a_day_off_is_no_period_of_a_calendar_in_days(save):
    tables = typed(holidays="date\n2027-01-06", projects=DATED, instance="unit\nday")
    instance = frccp.read(save(tables))
    assert (instance.periods, instance.calendar.holidays) == (99, (dt.date(2027, 1, 6),))


@pytest.mark.parametrize(
    ("table", "limit", "doubt"),
    [
        (f"{PRICES}|subcontracted\nsteel|80|60|95|40", 40, ""),
        (f"{PRICES}|subcontracted\nsteel|80|60||0", 0, ""),
        (f"{PRICES}\nsteel|80|60|none", 0, ""),
        (f"{PRICES}|subcontracted\nsteel|80|60|0|unlimited", None, ""),
        (f"{PRICES}\nsteel|80|60|", 0, "read as no subcontractor"),
        ("resource|regular|hired_cost\nsteel|80|60", 0, "read as no subcontractor"),
        (f"{PRICES}\nsteel|80|60|0", None, "to have no subcontractor, put 0"),
        (f"{PRICES}|hired\nsteel|80|0|9|5", None, "these hours are free"),
    ],
)
def test_subcontracting(save, table, limit, doubt):
    instance, said = read_with_warnings(save(typed(resources=table)))
    assert instance.resources[0].subcontracted == limit
    assert doubt in said
    assert bool(said) == bool(doubt)


def test_the_unmet_price(save):
    table = f"{PRICES}|unmet price\nsteel|80|60|95|"
    assert frccp.read(save(typed(resources=table + "900"))).resources[0].unmet_price == 900
    assert "column E (unmet_cost)" in refusal(save(typed(resources=table + "90")))
