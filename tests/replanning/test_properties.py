"""Seeded properties of warm starts, on instances that change under the plan."""

import dataclasses
import random

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast import Project, Task
from frccp_fast.methods import stages
from frccp_fast.methods.job import Found
from tests import plain
from tests.builders import random_instance, random_plan


def changed(instance, seed):
    """Other estimates, durations, dates and order, with tasks removed and added."""
    rng = random.Random(seed)
    while True:
        projects = [_changed_project(project, instance, rng) for project in instance.projects]
        rng.shuffle(projects)
        try:
            return instance.replace(projects=projects)
        except frccp.InputError:
            continue


def _changed_project(project, instance, rng):
    kept = [task for task in project.tasks if rng.random() > 0.15]
    names = [task.name for task in kept]
    tasks = [
        dataclasses.replace(
            task,
            work=[point * 1.3 for point in task.work],
            min_duration=rng.choice([task.min_duration] * 6 + [1, task.min_duration + 0.5]),
            after=[name for name in task.after if name in names] + ["new"] * (rng.random() < 0.15),
        )
        for task in kept
    ]
    after = rng.sample(names, min(len(names), rng.randint(0, 1)))
    tasks.append(Task("new", 40, {instance.resources[0].name: 1}, after=after))
    rng.shuffle(tasks)
    deadline = max(project.release, project.deadline + rng.choice([0, 0, -1, 1]))
    return Project(project.name, tasks, project.release, deadline)


def rows(plan):
    return {(task.project, task.name): task for task in plan.tasks()}


def old_fractions(instance, plan):
    by_name = dict(zip(plan.task_keys, plan.fractions, strict=True))
    return np.array([by_name.get(key, np.zeros(plan.periods)) for key in instance.task_keys])


def can_be_completed(instance, old, frozen, pinned):
    """The plain twin: finish every task as early and as fast as it can, and ask the judge."""
    fractions = old.copy()
    fractions[~pinned, frozen:] = 0
    tasks = plain.tasks_of(instance)
    for j in instance.arrays.order:
        project, task = tasks[j]
        before = [instance.task_keys.index((project.name, name)) for name in task.after]
        ends = [np.flatnonzero(fractions[k]).max(initial=-1) + 1 for k in before]
        for t in range(
            max(frozen, plain.dates(instance, project, task)[0] - 1, *ends), old.shape[1]
        ):
            if not pinned[j] and (left := 1 - fractions[j].sum()) > 1e-9:
                fractions[j, t] = min(left, 1 / task.min_duration)
    return not plain.violations(instance, fractions)


def some_pins(instance, start, rng):
    return [key for key in instance.task_keys if key in start.task_keys and rng.random() < 0.15]


def test_frozen_periods_and_pinned_tasks_stay_bit_for_bit():
    improved = 0
    for seed in range(200):
        instance, rng = random_instance(seed), random.Random(seed)
        start, frozen = random_plan(instance, seed), rng.randint(0, instance.periods)
        pins, objective = some_pins(instance, start, rng), rng.choice(["cost", "r1", "r2"])
        result = frccp.solve(
            instance, objective, moves=1000, start=start, frozen_until=frozen, pinned=pins
        )
        plain.assert_feasible(instance, result.plan.fractions)
        assert result.plan.fractions[:, :frozen].tobytes() == start.fractions[:, :frozen].tobytes()
        assert all(rows(result.plan)[key] == rows(start)[key] for key in pins)
        assert not result.changes.repaired
        before = getattr(frccp.score(instance, start), objective)
        assert result.value <= (before if objective == "cost" else -before)
        improved += bool(result.changes)
    assert improved > 50


@pytest.mark.parametrize("budget", [{"time_limit": 0}, {"moves": 500}], ids=str)
def test_repaired_plans_are_feasible(budget):
    repaired = 0
    for seed in range(200):
        before = random_instance(seed, slack=2 + seed % 4)
        instance, start = changed(before, seed), random_plan(before, seed)
        result = frccp.solve(instance, start=start, **budget)
        plain.assert_feasible(instance, result.plan.fractions)
        assert set(result.changes.added) == {*instance.task_keys} - {*before.task_keys}
        assert set(result.changes.removed) == {*before.task_keys} - {*instance.task_keys}
        repaired += bool(result.changes.repaired)
    assert repaired > 50


def test_fixed_work_is_refused_exactly_when_no_plan_can_hold_it():
    refused = 0
    for seed in range(400):
        before, rng = random_instance(seed, slack=2 + seed % 4), random.Random(seed)
        instance, start = changed(before, seed), random_plan(before, seed)
        frozen, pins = rng.randint(0, instance.periods // 2), some_pins(instance, start, rng)
        old, pinned = (
            old_fractions(instance, start),
            np.array([k in pins for k in instance.task_keys]),
        )
        arguments = {"moves": 300, "start": start, "frozen_until": frozen, "pinned": pins}
        if can_be_completed(instance, old, frozen, pinned):
            fractions = frccp.solve(instance, **arguments).plan.fractions
            plain.assert_feasible(instance, fractions)
            assert np.array_equal(fractions[:, :frozen], old[:, :frozen])
            assert np.array_equal(fractions[pinned], old[pinned])
        else:
            refused += 1
            with pytest.raises(frccp.InputError, match=r"task '\w+' of project 'p\d'"):
                frccp.solve(instance, **arguments)
    assert 40 < refused < 300


def test_the_moves_reported_are_the_rows_that_differ():
    for seed in range(60):
        before = random_instance(seed, slack=3)
        instance, start = changed(before, seed), random_plan(before, seed)
        result = frccp.solve(instance, start=start, moves=300)
        parts = np.abs(result.plan.fractions - old_fractions(instance, start)).sum(axis=1) / 2
        expected = {
            key: part
            for key, part in zip(instance.task_keys, parts, strict=True)
            if part > 1e-6 and key in start.task_keys
        }
        reported = {(move.project, move.task): move.part for move in result.changes.moved}
        assert reported == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("frozen", [0, 4])
def test_a_method_that_does_worse_is_overruled(yard, monkeypatch, frozen):
    good = frccp.solve(yard, moves=100_000)
    careless = stages.method_named("anneal")._replace(
        run=lambda job: Found(job.arrays.earliest_slots(), "moves")
    )
    monkeypatch.setattr(stages, "method_named", lambda _: careless)
    result = frccp.solve(yard, moves=1, start=good.plan, frozen_until=frozen)
    assert result.plan.fractions.tobytes() == good.plan.fractions.tobytes()
    assert result.scores == good.scores
    assert str(result.changes) == "Nothing changed against the start plan."
