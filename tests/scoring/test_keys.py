"""Keys in the unit cube, and the plans that they stand for."""

import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast import InputError, Instance, Link, Milestone, Plan, Project, Resource, Scorer, Task
from tests import plain
from tests.scoring.cases import case, close
from tests.scoring.plain_decoder import plain_decode

CREW = {"crew": 1}


def corners_and_insides(count, seed):
    rng = np.random.default_rng(seed)
    ends = np.outer([0, 0.5, 1], np.ones(count))
    return np.vstack([ends, rng.integers(0, 2, (3, count)), rng.random((4, count))])


@pytest.mark.parametrize("seed", range(80))
def test_every_vector_gives_a_feasible_plan_with_those_scores(seed):
    instance, beta, _ = case(seed)
    scorer = Scorer(instance, beta)
    keys = corners_and_insides(scorer.key_count, seed)
    plans = scorer.decode(keys)
    for fractions in plans:
        plain.assert_feasible(instance, fractions)
    frccp.check_plan(instance, Plan.from_fractions(instance, plans[-1]))
    assert scorer.score_keys(keys) == close(scorer.score_batch(plans))
    assert scorer.score_keys(keys[-1]) == close(plain.scores(instance, plans[-1], beta))
    assert np.array_equal(scorer.decode(keys[-1]), plans[-1])


def test_decoding_equals_the_twin():
    """The kernel levels in float32, and a rounding that tips a comparison changes its path."""
    errors = []
    for seed in range(40):
        instance, beta, _ = case(seed)
        scorer = Scorer(instance, beta)
        keys = np.random.default_rng(seed).random(scorer.key_count)
        errors.append(abs(scorer.decode(keys) - plain_decode(instance, beta, keys)).max())
    assert np.quantile(errors, 0.9) < 1e-4


@pytest.mark.parametrize("duration", [1, 2 + 5e-10, 2 + 2e-9, 2.00001, 2.01, 17.5, 40, 333.3])
@pytest.mark.parametrize("work", [1e-9, 50, 1e15])
def test_extreme_durations_and_amounts_decode(duration, work):
    after = [Link("a", "SS", 1), Link("a", "FF", 1)]
    tasks = [Task("a", work, CREW, duration), Task("b", 1e-3, CREW, duration, after)]
    periods = int(2 * duration) + 4
    crew = Resource(
        "crew", [t % 3 * 10 for t in range(periods)], subcontracted=0, costs={"unmet": 9}
    )
    instance = Instance(periods, [crew], [Project("p", tasks)])
    scorer = Scorer(instance)
    for fractions in scorer.decode(corners_and_insides(scorer.key_count, 0)):
        frccp.check_plan(instance, Plan.from_fractions(instance, fractions))


def test_work_goes_where_capacity_is_free():
    crew = Resource("crew", [10, 0, 30, 0, 20, 40], costs=(1, 2, 3))
    scorer = Scorer(Instance(6, [crew], [Project("p", [Task("a", 100, CREW)])]))
    assert scorer.decode([0.5])[0] == pytest.approx([0.1, 0, 0.3, 0, 0.2, 0.4], abs=0.02)


def test_a_due_date_has_a_key_and_is_kept_in_the_middle():
    chain = [Task("a", 50, CREW), Task("b", 50, CREW, after=["a"])]
    project = Project("p", chain, milestones=[Milestone("m", ["b"])], due=4, lateness_price=1)
    instance = Instance(20, [Resource("crew", 5, costs=(1, 2, 3))], [project])
    scorer = Scorer(instance)
    assert scorer.key_count == 4
    late = [plain.lateness_cost(instance, scorer.decode([key] * 4)) for key in (0, 0.5, 1)]
    assert late == [0, 0, 16]


def test_near_keys_give_near_plans():
    scorer, rng = Scorer(frccp.generate(3, 20, seed=4)), np.random.default_rng(0)
    assert scorer.key_count == 60
    keys, steps = rng.random((50, 60)), rng.standard_normal((50, 60))
    plans = scorer.decode(keys)
    moved = [abs(scorer.decode(keys + size * steps) - plans).sum() for size in (1e-3, 1e-2, 0.1, 1)]
    assert moved == sorted(moved)
    assert moved[0] < 0.02 * moved[-1]


def test_a_plain_evolution_strategy_comes_near_the_annealer():
    instance, rng = frccp.generate(2, 20, seed=7), np.random.default_rng(0)
    scorer = Scorer(instance)
    mean = rng.random(scorer.key_count)
    for step in np.geomspace(0.2, 0.03, 100):
        keys = np.clip(mean + step * rng.standard_normal((100, len(mean))), 0, 1)
        costs = scorer.score_keys(keys)[:, 0]
        mean = keys[costs.argsort()[:15]].mean(axis=0)
    assert costs.min() < 1.15 * frccp.solve(instance, moves=200_000).value


def test_keys_are_clipped_and_any_real_array_is_read(yard):
    scorer = Scorer(yard)
    keys = np.random.default_rng(0).choice([-np.inf, -3, 0.25, 1.5, np.inf], (6, scorer.key_count))
    expected = scorer.score_keys(keys.clip(0, 1))
    for given in keys, keys.tolist(), np.asfortranarray(keys, np.float32):
        assert np.array_equal(scorer.score_keys(given), expected)
    assert scorer.score_keys(keys[:0]).shape == (0, 4)


def test_bad_keys_are_named(yard):
    scorer, keys = Scorer(yard), np.zeros((3, 11))
    keys[2, 5] = np.nan
    for call in scorer.decode, scorer.score_keys:
        for given, words in (keys, r"keys\[2, 5\] is NaN"), (keys[0, 1:], "is 11"), ("a", "real"):
            with pytest.raises(InputError, match=words):
                call(given)


def test_an_instance_without_tasks_has_no_keys():
    scorer = Scorer(Instance(3, [Resource("crew", 1, costs=(1, 2, 3))], [Project("empty")]))
    assert scorer.decode([]).shape == (0, 3)
    assert scorer.score_keys(np.zeros((2, 0))).tolist() == [[0, 0, 1, 1]] * 2
