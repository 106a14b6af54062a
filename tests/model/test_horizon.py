"""The hours of periods that are added to the horizon."""

import math

import pytest

import frccp_fast as frccp
from frccp_fast import Instance, Project, Resource, Task
from frccp_fast.model.changes import ordinary_hours, with_deadline
from frccp_fast.studies.definition import what_if
from frccp_fast.studies.running.scenarios import Scenarios

FREE = math.inf


def dock():
    """Mostly closed, and so in its last period; the one before that holds a holiday."""
    hours = [0, 0, 80, 80, 64, 0], [0, 0, 10, 10, 8, 0], 0, [0, 0, FREE, FREE, FREE, 0]
    job = Task("blast", 300, {"dock": 1})
    return Instance(6, [Resource("dock", *hours, costs=(1, 2, 3))], [Project("tug", [job])])


@pytest.mark.filterwarnings("ignore:resource 'dock' gets its ordinary hours")
@pytest.mark.parametrize(
    "longer",
    [
        lambda: with_deadline(dock(), 8),
        lambda: frccp.quote(dock(), "tug", [8], moves=10, method="lp-search").instance(8),
        lambda: what_if.changed(dock(), {"deadlines": 2}),
        lambda: Scenarios(dock()).changed({"deadlines": 2}),
    ],
)
def test_a_closed_last_period_does_not_close_the_added_ones(longer):
    arrays = longer().arrays
    assert arrays.capacity[0, 5:].tolist() == [[0, 0, 0], [80, 90, 90], [80, 90, 90]]
    assert arrays.subcontracted[0, 5:].tolist() == [0, FREE, FREE]


@pytest.mark.parametrize(
    ("hours", "ordinary"),
    [
        (([50, 50, 70, 70],), [70, 0, 0, FREE]),
        ((0, 0, [9, 0, 0], [5, 0, 0]), [0, 0, 9, 5]),
        (([0, 0], 0, 0, 0), [0, 0, 0, 0]),
    ],
)
def test_ties_and_resources_without_regular_hours(hours, ordinary):
    resource = Resource("dock", *hours, costs=(1, 2, 3))
    assert list(ordinary_hours(resource).values()) == ordinary
