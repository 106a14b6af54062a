import dataclasses

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast.model.parts import TIERS
from tests import plain
from tests.builders import random_instance, random_plan
from tests.reports.cases import FIGURE_6_LOAD, earliest, fixed_loads


def by_degree(row):
    return row.certain, row.quite_certain, row.completely_possible, row.possible


def test_figure_6_of_the_paper():
    report = fixed_loads([FIGURE_6_LOAD])
    assert {row.tier: by_degree(row) for row in report.extra_hours} == {
        "overtime": (7.5, 20, 5, 0),
        "hired": (0, 0, 35, 5),
        "subcontracted": (0, 0, 0, 17.5),
    }
    assert sum(row.expected_cost for row in report.extra_hours) == pytest.approx(87.25)
    assert report.cost_range == (7.5, 27.5, 102.5, 165)


@pytest.mark.parametrize(
    ("prices", "expected"),
    [
        ((2, 1, 3), {"hired": 40, "overtime": 5}),
        ((4, 1, 3), {"hired": 40, "subcontracted": 5}),
        ((3, 2, 1), {"subcontracted": 45}),
        ((0, 0, 0), {"overtime": 32.5, "hired": 12.5}),
    ],
)
def test_the_cheapest_tier_fills_first(prices, expected):
    rows = fixed_loads([120], prices=prices).extra_hours
    assert {row.tier: row.certain for row in rows} == expected


@pytest.mark.parametrize(("load", "tiers"), [(0.3, []), (0.6, ["overtime"])])
def test_rounding_dust_needs_no_hours(load, tiers):
    report = fixed_loads([np.nextafter(load, 1)], hours=(0.3, 0.3, 1))
    assert [row.tier for row in report.extra_hours] == tiers


@pytest.mark.parametrize("seed", range(60))
def test_tier_tables_equal_the_plain_twin_and_add_up_to_cost(seed):
    instance, beta = random_instance(seed), (0, 0.3, 0.6, 1)[seed % 4]
    plan = random_plan(instance, seed)
    report = frccp.report(instance, plan, beta=beta)
    rows = {row[:3]: row for row in report.extra_hours}
    for resource, loads in zip(
        instance.resources, plain.workload(instance, plan.fractions), strict=True
    ):
        for t, load in enumerate(loads):
            twin = [plain.tier_hours(w, plain.limits(resource, t), resource.costs) for w in load]
            for tier, hours in zip(TIERS, np.transpose(twin), strict=True):
                row = rows.get((resource.name, t + 1, tier))
                found = np.cumsum(by_degree(row)) if row else np.zeros(4)
                assert found == pytest.approx(hours, abs=1e-7)
    cost = plain.scores(instance, plan.fractions, beta)[0]
    assert sum(row.expected_cost for row in rows.values()) == pytest.approx(cost, abs=1e-7)
    assert report.scores.cost == pytest.approx(cost)
    least, low, high, most = report.cost_range
    assert ((1 - beta) * (least + low) + beta * (high + most)) / 2 == pytest.approx(cost)


def test_beta_is_the_plans_own_unless_given(yard):
    result = frccp.solve(yard, beta=0.9, moves=100)
    assert frccp.report(yard, result.plan).scores == pytest.approx(result.scores)
    assert frccp.report(yard, result.plan, beta=0).beta == 0
    assert earliest(yard).beta == 0.6


def test_a_damaged_record_is_named_and_can_be_overruled(yard):
    plan = dataclasses.replace(earliest(yard).plan, record={"run": {"beta": "high"}})
    with pytest.raises(frccp.InputError, match=r"plan's record.*beta must be a number"):
        frccp.report(yard, plan)
    assert frccp.report(yard, plan, beta=0.7).beta == 0.7


def test_tasks_are_matched_by_name(yard):
    report = earliest(yard)
    backwards = frccp.Plan.from_tasks(list(report.plan.tasks())[::-1])
    assert frccp.report(yard, backwards).drivers == report.drivers


def test_an_infeasible_plan_is_refused(yard):
    tasks = list(earliest(yard).plan.tasks())
    tasks[1] = tasks[1]._replace(start=1)
    with pytest.raises(frccp.InputError, match="Hull survey"):
        frccp.report(yard, frccp.Plan.from_tasks(tasks))
