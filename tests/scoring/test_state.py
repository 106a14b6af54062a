"""The incremental state."""

import copy
import pickle
import random

import numpy as np
import pytest

from frccp_fast import InputError, Instance, Project, Resource, Scorer, Task
from tests import plain
from tests.builders import random_fractions
from tests.scoring.cases import case, changed, close, random_change


@pytest.fixture
def state(yard):
    return Scorer(yard).state(random_fractions(yard, 0), history=3)


@pytest.mark.parametrize("seed", range(25))
def test_old_score_plus_delta_is_the_new_score_through_any_changes(seed):
    instance, beta, fractions = case(seed)
    state, rng, past = Scorer(instance, beta).state(fractions), random.Random(seed), []
    for _ in range(25):
        if past and rng.random() < 0.35:
            state.undo()
            fractions, scores = past.pop()
            assert state.scores == scores
        else:
            change, before = random_change(rng, *fractions.shape), state.scores
            delta = state.delta(*change)
            assert state.scores == before
            assert state.apply(*change) == delta
            past.append((fractions, before))
            fractions = changed(fractions, *change)
            assert np.add(before, delta) == close(plain.scores(instance, fractions, beta))
        assert np.array_equal(state.fractions, fractions)
        assert state.scores == close(plain.scores(instance, fractions, beta))
    assert state.workload == close(plain.workload(instance, fractions))


@pytest.mark.parametrize("hours", [1e9, 1.1e9, 1.3e9, 1.7e9, 1.9e9, 2.3e9])
def test_no_dust_stays_in_a_period_that_all_tasks_have_left(hours):
    tasks = [Task(f"t{j}", hours / (j + 3), {"crew": 1}) for j in range(5)]
    instance = Instance(2, [Resource("crew", [0, 1e10], costs=(1, 2, 3))], [Project("p", tasks)])
    state = Scorer(instance).state([[0.3, 0.7]] * 5)
    for task in range(5):
        state.apply(task, [1], start=1)
    assert not state.workload[0, 0].any()
    assert state.scores[2:] == pytest.approx((1, 1), abs=1e-12)


def test_only_the_history_can_be_undone(state):
    plans = []
    for start in range(5):
        state.apply(0, [1], start)
        plans.append(state.fractions)
    for _ in range(3):
        state.undo()
    with pytest.raises(InputError, match="no change left"):
        state.undo()
    assert np.array_equal(state.fractions, plans[1])


def test_reset_holds_a_copy_with_nothing_to_undo(state, yard):
    state.apply(0, [1])
    other = random_fractions(yard, 1)
    state.reset(other)
    expected = plain.scores(yard, other)
    other[:] = 0
    assert state.scores == close(expected) == plain.scores(yard, state.fractions)
    with pytest.raises(InputError, match="no change left"):
        state.undo()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ((-1, [1]), "task must lie"),
        ((11, [1]), "task must lie"),
        ((2**70, [1]), "task must lie"),
        ((0.5, [1]), "whole number"),
        ((0, [1], -1), "horizon"),
        ((0, [0.5] * 1000), "horizon"),
        ((0, [[1]]), "shape"),
        ((0, [0.5, np.nan]), "NaN"),
        ((0, [np.inf]), "infinite"),
    ],
)
def test_a_bad_change_is_refused_and_changes_nothing(state, change, words):
    before = state.fractions
    for call in state.delta, state.apply:
        with pytest.raises(InputError, match=words):
            call(*change)
    assert np.array_equal(state.fractions, before)


def test_a_bad_reset_changes_nothing(state):
    before, scores, spoilt = state.fractions, state.scores, np.zeros_like(state.fractions)
    spoilt[-1, -1] = np.nan
    with pytest.raises(InputError, match="nan"):
        state.reset(spoilt)
    assert np.array_equal(state.fractions, before)
    assert state.scores == scores


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]
)
def test_a_copy_is_independent_and_keeps_its_history(state, clone):
    before = state.scores
    state.apply(1, [1], 5)
    after, twin = state.scores, clone(state)
    twin.undo()
    assert (twin.scores, state.scores) == (before, after)
    assert before != after
