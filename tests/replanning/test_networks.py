"""Replanning with every kind of link, milestones and due dates."""

import random

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast import Instance, Link, Milestone, Plan, Project, Resource, Task
from frccp_fast.replanning.baseline import Baseline
from frccp_fast.replanning.restart import Restart
from frccp_fast.scoring.encoding import score_slots
from tests import plain
from tests.odd import odd_instance, odd_plan
from tests.replanning.test_properties import old_fractions, some_pins

ONE_LP = {"method": "polish", "moves": 1}


def changed(instance, seed):
    """Other links, lags and durations, in a horizon that may be longer."""
    rng = random.Random(seed)

    def other(item):
        links = [
            Link(
                link.task,
                rng.choice(["SS", "FF", "SF"]),
                link.lag + rng.randint(-1, 1),
                link.project,
            )
            if rng.random() < 0.3
            else link
            for link in item.links
        ]
        if isinstance(item, Task) and rng.random() < 0.15:
            item = item.replace(min_duration=max(1, item.min_duration + rng.choice([-0.5, 0.4])))
        return item.replace(after=links)

    while True:
        projects = [
            p.replace(tasks=map(other, p.tasks), milestones=map(other, p.milestones))
            for p in instance.projects
        ]
        try:
            return instance.replace(projects=projects)
        except frccp.InputError:
            continue


def fastest_completion(instance, old, frozen, pinned):
    """The plain twin: each task takes all the work, period by period, that its links allow."""
    rows = old.copy()
    rows[~pinned, frozen:] = 0
    for j in instance.arrays.order[~pinned[instance.arrays.order]]:
        project, task = plain.tasks_of(instance)[j]
        timeline, steps = plain.Timeline(instance, rows), np.ceil(task.min_duration - 1e-9)
        caps = []
        for link in task.links:
            k, allowed = min(max(link.lag, 1), steps), timeline.allowed(project, link)
            tail = allowed - k, (steps - k) / task.min_duration
            caps.append(tail if link.type[1] == "F" else (allowed, 0))
        for t in range(max(frozen, plain.dates(instance, project, task)[0] - 1), rows.shape[1]):
            most = min([1, *(part for until, part in caps if t < until)]) - rows[j].sum()
            rows[j, t] = min(most, 1 / task.min_duration) if most > 1e-9 else 0
    return rows


@pytest.mark.parametrize("search", [ONE_LP, {"moves": 3000}], ids=["polish", "anneal"])
def test_what_remains_scores_as_the_whole_and_the_fixed_work_stays(search):
    improved = 0
    for seed in range(100):
        instance, rng = odd_instance(seed), random.Random(seed)
        start, frozen = odd_plan(instance, seed), rng.randint(0, instance.periods)
        pins, before = some_pins(instance, start, rng), frccp.score(instance, start)
        restart = Restart(instance, Baseline(start, frozen, tuple(pins)))
        assert score_slots(restart.arrays, restart.slots, 0.6) == pytest.approx(before)

        result = frccp.solve(instance, start=start, frozen_until=frozen, pinned=pins, **search)
        fractions, kept = result.plan.fractions, [key in pins for key in instance.task_keys]
        plain.assert_feasible(instance, fractions)
        assert np.array_equal(fractions[:, :frozen], start.fractions[:, :frozen])
        assert np.array_equal(fractions[kept], start.fractions[kept])
        assert not result.changes.repaired
        assert result.value <= before.cost
        improved += bool(result.changes)
    assert improved > 27


def test_fixed_work_is_refused_exactly_when_no_plan_can_hold_it():
    refused = repaired = 0
    for seed in range(200):
        before, rng = odd_instance(seed, slack=1 + seed % 4), random.Random(seed)
        instance, start = changed(before, seed), odd_plan(before, seed)
        frozen = rng.randint(0, instance.periods * 2 // 3) * (seed % 3 > 0)
        pins, old = some_pins(instance, start, rng), old_fractions(instance, start)
        pinned = np.array([key in pins for key in instance.task_keys])
        fixing = {"start": start, "frozen_until": frozen, "pinned": pins}
        if plain.violations(instance, fastest_completion(instance, old, frozen, pinned)):
            refused += 1
            with pytest.raises(frccp.InputError, match=r"'\w+' of project 'p\d'"):
                frccp.solve(instance, method="polish", time_limit=0, **fixing)
            continue
        result = frccp.solve(instance, method="polish", time_limit=0, **fixing)
        fractions = result.plan.fractions
        plain.assert_feasible(instance, fractions)
        assert fractions[fractions > 0].min() > 1e-10
        assert np.array_equal(fractions[:, :frozen], old[:, :frozen])
        assert np.array_equal(fractions[pinned], old[pinned])
        assert bool(result.changes.repaired) == bool(plain.violations(instance, old))
        repaired += bool(result.changes.repaired)
    assert refused > 10
    assert repaired > 20


def test_any_work_at_all_is_repaired_to_a_feasible_plan():
    for seed in range(150):
        instance, rng = odd_instance(seed), np.random.default_rng(seed)
        shape = instance.arrays.tasks, instance.periods
        work = rng.random(shape) * (rng.random(shape) < 0.5)
        work[:, rng.integers(shape[1])] += 0.1
        start = Plan.from_fractions(instance, work / work.sum(axis=1, keepdims=True))
        result = frccp.solve(instance, method="polish", time_limit=0, start=start)
        plain.assert_feasible(instance, result.plan.fractions)


def shop(link, periods=8, **more):
    tasks = [
        Task("blast", 40, {"bench": 1}, 4),
        Task("coat", 20, {"bench": 1}, 2, after=[link] if link else []),
    ]
    bench = Resource("bench", 10, costs=(1, 2, 3))
    return Instance(periods, [bench], [Project("boat", tasks, **more)])


START = Plan.from_fractions(
    shop(None), [[0.125, 0.125, 0.25, 0.25, 0.25, 0, 0, 0], [0, 0.5, 0.5, 0, 0, 0, 0, 0]]
)


def test_a_new_lag_shifts_the_successor_with_its_shape():
    for link, first in [(Link("blast", "SS", 2), 4), (Link("blast", "FF", 1), 5)]:
        result = frccp.solve(shop(link), method="polish", time_limit=0, start=START)
        assert [row[2:] for row in result.plan.tasks()][1] == (first, (0.5, 0.5))
        assert result.changes.repaired == (("boat", "coat"),)


REFUSALS = [
    (
        shop(Link("blast", "SS", 1)),
        {"frozen_until": 2},
        "'coat' .* lies in period 2, too soon for its link SS\\+1 from 'blast'",
    ),
    (
        shop(Link("blast", "SS", -1)),
        {"frozen_until": 2, "start": Plan.from_fractions(shop(None), np.eye(8)[[7, 0]] / 2)},
        "'coat' .* too soon for its link SS-1",
    ),
    (
        shop(None, milestones=[Milestone("afloat", [Link("blast", lag=1)], deadline=5)]),
        {"frozen_until": 2},
        "milestone 'afloat' .* cannot end by period 5, its deadline: .* 6. .* blast -> afloat",
    ),
    (
        shop(Link("blast", "SS", 2)),
        {
            "frozen_until": 2,
            "pinned": [("boat", "coat")],
            "start": Plan.from_fractions(
                shop(None), [[0.1, 0.1, 0, 0, 0, 0, 0, 0], [0, 0, 0, 0.5, 0.5, 0, 0, 0]]
            ),
        },
        "'blast' .* cannot do enough by period 3, as the link SS\\+2 to the pinned task 'coat'",
    ),
]


@pytest.mark.parametrize(("instance", "arguments", "message"), REFUSALS)
def test_a_refusal_names_the_link(instance, arguments, message):
    with pytest.raises(frccp.InputError, match=message):
        frccp.solve(instance, **{"start": START, **ONE_LP, **arguments})
