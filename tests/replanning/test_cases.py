"""Small worked cases of repair, pins and refusals."""

import json

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast import Instance, Plan, Project, Resource, Task
from frccp_fast.model.plan import PlannedTask


def shop(*tasks, periods=8, regular=10, others=()):
    bench = Resource("bench", regular, costs=(1, 2, 3))
    return Instance(periods, [bench], [Project("boat", tasks), *others])


def task(name, *after, work=30, **more):
    return Task(name, work, {"bench": 1}, after=after, **more)


def plan(**rows):
    return Plan.from_tasks(
        [PlannedTask("boat", name, row[0], row[1:]) for name, row in rows.items()]
    )


def rows(result):
    return {row.name: (row.start, *row.fractions) for row in result.plan.tasks()}


START = plan(cut=(1, 0.75, 0.25), weld=(3, 0.6, 0.4), paint=(7, 1.0))
CHAIN = task("cut"), task("weld", "cut"), task("paint", "weld")


def test_a_new_task_shifts_only_what_it_must():
    instance = shop(task("cut"), task("check", "cut"), task("weld", "check"), task("paint", "weld"))
    result = frccp.solve(instance, start=START, time_limit=0)
    assert rows(result) == {
        "cut": (1, 0.75, 0.25),
        "check": (3, 1.0),
        "weld": (4, 0.6, 0.4),
        "paint": (7, 1.0),
    }
    assert str(result.changes).splitlines() == [
        "Tasks changed against the start plan: 1 added, 1 repaired, 1 moved.",
        "  added    boat / check",
        "  repaired boat / weld",
        "  moved    boat / weld: 60% of its work, from periods 3-4 to 4-5 (18.0 h)",
        "Hours moved: 18.0. That saves no cost on the repaired start plan.",
    ]
    assert json.loads(json.dumps(result.changes.to_dict()))["moved"][0]["after"] == [4, 5]


def test_a_shorter_horizon_pulls_work_in():
    result = frccp.solve(shop(*CHAIN, periods=5), start=START, time_limit=0)
    assert rows(result) == {"cut": (1, 0.75, 0.25), "weld": (3, 0.6, 0.4), "paint": (5, 1.0)}


def test_a_longer_minimum_duration_spreads_the_task():
    instance = shop(task("cut"), task("weld", "cut", min_duration=4), task("paint", "weld"))
    result = frccp.solve(instance, start=START, time_limit=0)
    assert rows(result)["weld"] == (3, 0.25, 0.25, 0.25, 0.25)
    assert result.changes.repaired == (("boat", "weld"),)


def test_frozen_work_counts_in_the_cost_and_the_rest_is_levelled():
    result = frccp.solve(
        shop(task("cut")), start=plan(cut=(1, 0.5, 0.5)), frozen_until=1, moves=10**5
    )
    assert result.plan.fractions[0, 0] == 0.5
    assert result.scores.cost == pytest.approx(15, rel=1e-3)


def test_a_record_of_progress_is_enough_as_a_start():
    result = frccp.solve(shop(*CHAIN), start=plan(cut=(1, 0.2, 0.1)), frozen_until=2, moves=1000)
    frccp.check_plan(shop(*CHAIN), result.plan)
    assert result.plan.fractions[:, :2].tolist() == [[0.2, 0.1], [0, 0], [0, 0]]


@pytest.mark.parametrize("error", [0, 1e-16, 4e-10, -4e-10])
def test_rounding_in_frozen_work_costs_no_period(error):
    instance = shop(task("cut", min_duration=7), periods=7)
    start = plan(cut=(1, 1 / 7 - error, *[1 / 7] * 5, 1 / 7 + error))
    for frozen in range(8):
        result = frccp.solve(instance, start=start, frozen_until=frozen, moves=100)
        frccp.check_plan(instance, result.plan)
        assert not result.changes


def test_with_everything_fixed_the_start_is_optimal():
    for fixing in ({"frozen_until": 8}, {"pinned": "boat"}):
        result = frccp.solve(shop(*CHAIN), start=START, **fixing)
        assert (result.optimal, result.moves, bool(result.changes)) == (True, 0, False)


def test_a_pinned_project_may_gain_tasks_and_others_plan_around_it():
    instance = shop(*CHAIN, task("clean", "paint"), others=[Project("raft", [task("tie", work=8)])])
    result = frccp.solve(instance, start=START, pinned=["boat"], moves=50_000)
    assert np.array_equal(result.plan.fractions[:3, :7], START.fractions)
    assert result.plan.fractions[4, [0, 2, 3, 6, 7]].sum() < 1e-3


REFUSALS = [
    (
        shop(
            task("cut"),
            task("weld", "cut"),
            task("fit", "weld", min_duration=3),
            task("paint", "fit"),
            periods=7,
        ),
        {"frozen_until": 3},
        "with the periods up to 3 frozen, task 'paint' of project 'boat' cannot end by period 7, "
        "its deadline: its earliest possible end is period 8. The critical chain is "
        "weld -> fit -> paint",
    ),
    (
        shop(*CHAIN[:2], task("fit", "weld", min_duration=3), task("paint", "fit")),
        {"pinned": [("boat", "weld"), ("boat", "paint")]},
        "task 'fit' of project 'boat' cannot end by period 6, before the pinned task 'paint'",
    ),
    (
        shop(task("cut"), task("check"), task("weld", "check")),
        {"frozen_until": 3},
        "task 'weld' .* starts in period 3, before its predecessor 'check' ends",
    ),
    (
        shop(task("cut", min_duration=2)),
        {"frozen_until": 1},
        "task 'cut' .* does 0.75 of it in period 1, more than its min_duration of 2 allows",
    ),
    (shop(task("cut", release=2)), {"frozen_until": 1}, "task 'cut' .* periods 2 to 8"),
    (shop(task("paint"), periods=6), {"pinned": "boat"}, "pinned work that lies in period 7"),
    (shop(*CHAIN), {"pinned": ["baot"]}, "unknown project 'baot'; did you mean 'boat'"),
    (shop(*CHAIN), {"pinned": [("boat", "wled")]}, "unknown task 'wled'; did you mean 'weld'"),
    (shop(task("new")), {"pinned": [("boat", "new")]}, "task 'new' .* is not in the start plan"),
    (shop(*CHAIN), {"start": plan(cut=(1, 0.5)), "pinned": "boat"}, "sums to 0.5 times the task"),
    (shop(*CHAIN), {"start": plan(cut=(1, 1.5, -0.5))}, "task 'cut' .* has the fraction -0.5"),
]


@pytest.mark.parametrize(("instance", "arguments", "message"), REFUSALS)
def test_a_refusal_names_the_task(instance, arguments, message):
    with pytest.raises(frccp.InputError, match=message):
        frccp.solve(instance, **{"start": START, "moves": 100, **arguments})
