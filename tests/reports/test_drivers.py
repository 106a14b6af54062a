import pytest

import frccp_fast as frccp
from tests.builders import random_instance, random_plan
from tests.reports.cases import earliest, fixed_loads


def test_a_peak_takes_its_costly_neighbours():
    drivers = fixed_loads([75, 95, 105, 76, 75, 85]).drivers
    assert [(d.first_period, d.last_period, d.expected_cost) for d in drivers] == [
        (2, 3, pytest.approx(50)),
        (6, 6, pytest.approx(10)),
    ]
    assert drivers[0].share == pytest.approx(50 / 61)
    assert drivers[0].tasks == (
        ("ship", "job 3", pytest.approx(105), pytest.approx(0.6)),
        ("ship", "job 2", pytest.approx(95), pytest.approx(0.4)),
    )


def test_peaks_that_touch_are_one_driver():
    (driver,) = fixed_loads([105, 80, 75]).drivers
    assert (driver.first_period, driver.last_period, driver.share) == (1, 2, 1)


def test_tasks_bear_the_cost_by_their_hours_on_that_resource():
    tasks = [
        frccp.Task("small", 10, {"a": 1}),
        frccp.Task("split", 120, {"a": 0.25, "b": 0.75}),
        frccp.Task("elsewhere", 500, {"b": 1}),
    ]
    resources = [
        frccp.Resource(name, hours, costs=(1, 1, 1)) for name, hours in [("b", 900), ("a", 5)]
    ]
    (driver,) = earliest(frccp.Instance(1, resources, [frccp.Project("p", tasks)])).drivers
    assert driver.resource == "a"
    assert {task.task: task.share for task in driver.tasks} == pytest.approx(
        {"split": 0.75, "small": 0.25}
    )


def test_a_plan_without_cost_has_no_drivers():
    assert fixed_loads([10, 75]).drivers == ()


@pytest.mark.parametrize("seed", range(40))
def test_drivers_agree_with_the_tier_table(seed):
    instance = random_instance(seed)
    report = frccp.report(instance, random_plan(instance, seed), beta=(0, 0.6, 1)[seed % 3])
    assert bool(report.drivers) == (report.scores.cost > 1e-9)
    assert sum(driver.share for driver in report.drivers) <= 1 + 1e-9
    for driver in report.drivers:
        inside = [
            row.expected_cost
            for row in report.extra_hours
            if row.resource == driver.resource
            and driver.first_period <= row.period <= driver.last_period
        ]
        assert driver.expected_cost == pytest.approx(sum(inside))
        assert sum(task.share for task in driver.tasks) == pytest.approx(1)
