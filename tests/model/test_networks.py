"""Links, milestones, due dates and limited subcontracting, against the plain twin."""

import itertools
import random

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast import InputError, Plan
from frccp_fast.files.instance_json import instance_from_dict, instance_to_dict
from frccp_fast.model.dates import deadlines_unchecked
from frccp_fast.model.features import ALL_FEATURES, features_of
from frccp_fast.model.timing import project_ends, timing_of
from tests import plain
from tests.odd import odd_fractions, odd_instance


def is_accepted(instance, fractions):
    try:
        frccp.check_plan(instance, Plan.from_fractions(instance, fractions))
    except InputError:
        return False
    return True


def test_the_odd_instances_have_every_feature():
    used = {name for seed in range(10) for name in features_of(odd_instance(seed).arrays)}
    assert used == set(ALL_FEATURES)
    assert not any(features_of(odd_instance(seed, using=()).arrays) for seed in range(10))


@pytest.mark.parametrize("seed", range(40))
def test_scores_and_moments_equal_the_plain_ones(seed):
    instance = odd_instance(seed)
    fractions = odd_fractions(instance, seed)
    plain.assert_feasible(instance, fractions)
    plan = Plan.from_fractions(instance, fractions)
    assert frccp.score(instance, plan, 0.7) == pytest.approx(plain.scores(instance, fractions, 0.7))
    timing, timeline = timing_of(instance.arrays, plan), plain.Timeline(instance, fractions)
    keys = instance.task_keys + instance.milestone_keys
    assert timing.finish.tolist() == [timeline.finish(key) for key in keys]
    ends = project_ends(instance.arrays, timing, len(instance.projects))
    assert ends.tolist() == [timeline.end(project) for project in instance.projects]
    assert instance_from_dict(instance_to_dict(instance)) == instance


@pytest.mark.parametrize("seed", range(40))
def test_a_disturbed_plan_is_judged_as_the_plain_twin_does_and_stays_in_the_windows(seed):
    instance, rng = odd_instance(seed), random.Random(seed)
    arrays, start = instance.arrays, odd_fractions(instance, seed)
    for _ in range(15):
        fractions, j = start.copy(), rng.randrange(arrays.tasks)
        source = rng.choice(np.flatnonzero(fractions[j]))
        amount = rng.choice([1e-11, fractions[j, source] / 2, fractions[j, source]])
        fractions[j, source] -= amount
        fractions[j, rng.randrange(arrays.periods)] += amount
        feasible = not plain.violations(instance, fractions)
        assert is_accepted(instance, fractions) == feasible
        used = np.flatnonzero(fractions[j])
        assert not feasible or arrays.earliest[j] <= used[0] <= used[-1] <= arrays.latest[j]


@pytest.mark.parametrize("seed", range(40))
def test_the_earliest_and_the_latest_plan_are_feasible(seed):
    instance = odd_instance(seed)
    arrays = instance.arrays
    for slots in (arrays.earliest_slots(), arrays.step_slots(arrays.latest_steps)):
        plain.assert_feasible(instance, Plan.from_slots(instance, slots).fractions)


def rows_of_half_steps(task, periods):
    """Every row whose fractions are whole or half steps, with the rest anywhere."""
    unit = 0.5 / task.min_duration
    units, rest = divmod(1 + 1e-12, unit)
    for counts in itertools.product(range(3), repeat=periods):
        if sum(counts) == units:
            for t in range(periods) if rest > 1e-9 else [0]:
                row = [
                    count * unit + rest * (t == u) * (rest > 1e-9) for u, count in enumerate(counts)
                ]
                if max(row) <= 2 * unit:
                    yield row


@pytest.mark.parametrize("seed", range(30))
def test_an_instance_is_refused_just_if_enumeration_finds_no_plan(seed):
    rng = random.Random(seed)

    def links(name):
        kinds = rng.choices(["FS", "SS", "FF", "SF"], k=2)
        return [frccp.Link(name, kind, rng.randint(-2, 2)) for kind in kinds]

    first = frccp.Task("a", 0, {}, rng.choice([1, 1.5, 2.25]), release=rng.randint(1, 2))
    second = frccp.Task("b", 0, {}, rng.choice([1, 1.5, 2]), links("a"))
    mark = frccp.Milestone("m", links("b"), deadline=rng.randint(2, 4))
    project = frccp.Project("p", [first, second], milestones=[mark])
    with deadlines_unchecked():
        unchecked = frccp.Instance(4, [frccp.Resource("r", 1, costs=(1, 1, 1))], [project])
    plans = itertools.product(*(rows_of_half_steps(task, 4) for task in project.tasks))
    if any(not plain.violations(unchecked, rows) for rows in plans):
        assert unchecked.replace() == unchecked
    else:
        with pytest.raises(InputError, match="cannot be met"):
            unchecked.replace()
