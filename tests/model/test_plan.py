import pickle
import random

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast import InputError, Instance, Plan, Project, Resource, Task
from tests import builders, plain

PAIR = Instance(
    6,
    [Resource("shop", 10, costs=(1, 2, 3))],
    [
        Project(
            "p",
            [
                Task("b", 8, {"shop": 1}, min_duration=1.6, after=["a"], deadline=5),
                Task("a", 8, {"shop": 1}, release=2),
            ],
        )
    ],
)
A, B = [0, 1, 0, 0, 0, 0], [0, 0, 0.5, 0, 0.5, 0]


@pytest.mark.parametrize("seed", range(20))
def test_dense_and_sparse_forms_agree(seed):
    instance = builders.random_instance(seed)
    fractions = builders.random_fractions(instance, seed)
    plan = Plan.from_fractions(instance, fractions)
    shuffled = Plan.from_tasks(random.Random(seed).sample([*plan.tasks()], len(fractions)))
    assert np.array_equal(plan.fractions, fractions)
    assert np.array_equal(frccp.check_plan(instance, shuffled).fractions, fractions)
    assert np.array_equal(
        Plan.from_slots(instance, shuffled.to_slots(instance)).fractions, fractions
    )


@pytest.mark.parametrize(
    ("b", "a", "message"),
    [
        ([0, 0, 0.6, -0.2, 0.6, 0], A, "'b' .* sign rule: .* -0.2"),
        (B, [0, 1 - 2e-9, 0, 0, 0, 0], "'a' .* sum rule: .* 0.999999998"),
        ([0, 0, 0.7, 0.3, 0, 0], A, "'b' .* min_duration of 1.6: .* 0.7, .* 0.625"),
        (B, [0, 1, 1e-12, 0, 0, 0], "'b' .* starts in period 3, .* 'a' works until period 3"),
        ([0, 0.5, 0.5, 0, 0, 0], [1, 0, 0, 0, 0, 0], "'a' .* release, period 2: it starts in 1"),
        ([0, 0, 0, 0, 0.5, 0.5], [0, 0, 0, 1, 0, 0], "'b' .* deadline, period 5: it ends in 6"),
    ],
)
def test_the_broken_rule_and_its_task_are_named(b, a, message):
    with pytest.raises(InputError, match=message):
        frccp.check_plan(PAIR, Plan.from_fractions(PAIR, [b, a]))


def test_check_plan_agrees_with_the_plain_twin():
    verdicts = []
    for seed in range(300):
        rng, instance = random.Random(seed), builders.random_instance(seed // 5)
        fractions = builders.random_fractions(instance, seed)
        row = rng.choice(fractions)
        source, target = rng.choice(np.flatnonzero(row)), rng.randrange(len(row))
        moved = row[source] * rng.choice([1e-10, 0.5, 1, 1.5])
        row[source] -= moved
        row[target] += moved + rng.choice([0, 0, 0, 5e-10, 5e-9])
        try:
            frccp.check_plan(instance, Plan.from_fractions(instance, fractions))
            verdicts.append(True)
        except InputError:
            verdicts.append(False)
        assert verdicts[-1] == (not plain.violations(instance, fractions)), seed
    assert 50 < sum(verdicts) < 250


@pytest.mark.parametrize(
    ("fractions", "message"),
    [
        ([B], r"shape \(2, 6\), not \(1, 6\)"),
        ([B, [1]], "array of numbers"),
        ([B, [0] * 6], "task 'a'"),
        ([B, [np.nan, *A[1:]]], "task 'a'.* finite"),
    ],
)
def test_unusable_fractions(fractions, message):
    with pytest.raises(InputError, match=message):
        Plan.from_fractions(PAIR, fractions)


def test_swapped_arguments_are_explained():
    with pytest.raises(InputError, match="expected a Plan"):
        frccp.check_plan(PAIR, np.array([B, A]))
    with pytest.raises(InputError, match="expected an Instance"):
        Plan.from_fractions("yard.json", [B, A])


def test_a_pickled_plan_leaves_its_dense_array_behind():
    plan = Plan.from_fractions(PAIR, [B, A])
    before = pickle.dumps(plan)
    assert not plan.fractions.flags.writeable
    assert pickle.dumps(plan) == before
    assert pickle.loads(before).fractions.tolist() == [B, A]
