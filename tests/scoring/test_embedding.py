"""Scorers in the caller's threads, processes and jitted code."""

import multiprocessing
import pickle
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from numba import njit, prange

from frccp_fast import Scorer, jit
from tests.odd import odd_instance
from tests.scoring.cases import batch, changed, close


@pytest.fixture(scope="module")
def scorer(yard):
    return Scorer(yard, beta=0.8)


@pytest.fixture(scope="module")
def many(yard):
    """Enough plans for the parallel path."""
    return np.tile(batch(yard, 10), (40, 1, 1))


def test_a_scorer_pickles(scorer, many):
    twin = pickle.loads(pickle.dumps(scorer))
    assert (twin.beta, twin.instance) == (0.8, scorer.instance)
    assert twin.score(many[0]) == scorer.score(many[0])


def test_threads_share_one_scorer(scorer, many):
    expected = scorer.score_batch(many, threads=1)
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(lambda k: scorer.score_batch(many[k:], threads=2), range(40))
        assert all(np.array_equal(scores, expected[k:]) for k, scores in enumerate(results))


def test_python_runs_while_a_batch_is_scored(scorer, many):
    """Without forced switches, this thread can see a half-filled buffer only if the GIL is free."""
    large = np.tile(many, (100, 1, 1))
    scorer.score_batch(many, threads=1)
    interval, seen_half = sys.getswitchinterval(), False
    sys.setswitchinterval(60)
    try:
        for _ in range(50):
            out = np.full((len(large), 4), -1.0)
            worker = threading.Thread(
                target=scorer.score_batch, args=(large, 1), kwargs={"out": out}
            )
            worker.start()
            while worker.is_alive():
                seen_half |= out[0, 0] != -1 and out[-1, 0] == -1
                worker.join(1e-4)
            if seen_half:
                break
    finally:
        sys.setswitchinterval(interval)
    assert seen_half


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize(
    "start", sorted({"fork", "spawn"} & {*multiprocessing.get_all_start_methods()})
)
def test_workers_score_after_the_parent_ran_in_parallel(scorer, many, start):
    expected = scorer.score_batch(many, threads=2)
    with ProcessPoolExecutor(1, multiprocessing.get_context(start)) as pool:
        assert np.array_equal(pool.submit(scorer.score_batch, many, 2).result(600), expected)


@njit
def _use_scorer(handle, many):
    one = many[1]
    scores = jit.score_batch(handle, many), jit.score(handle, one)
    return scores, jit.violation(handle, one), jit.measures(handle, one)


@njit
def _use_state(handle, task, row):
    seen = jit.broken_rule(handle, task, row, 3), jit.delta(handle, task, row, 3)
    applied = jit.apply(handle, task, row, 3), jit.scores(handle), jit.fractions(handle)
    jit.undo(handle)
    return seen, applied


def test_jitted_scoring_equals_pythons(scorer, many):
    given = np.asfortranarray(many[:3] * 2, np.float32)
    (scores, one), (rule, task), measures = _use_scorer(scorer.handle, given)
    assert np.array_equal(scores, scorer.score_batch(given))
    assert one == scorer.score(given[1])
    violation = scorer.violation(given[1])
    assert (jit.RULES[rule], task) == (violation.rule, violation.task)
    assert all(map(np.array_equal, measures, scorer.measures(given[1])))
    with pytest.raises(ValueError, match="shape"):
        _use_scorer(scorer.handle, np.asfortranarray(given[:, 1:]))
    given[2, 0, 0] = np.nan
    assert np.isnan(_use_scorer(scorer.handle, given)[0][0][2]).all()


@njit(parallel=True)
def _in_parallel(handle, arrays, keys):
    out = np.empty((len(keys), 3))
    for index in prange(len(keys)):
        plan = jit.decode(handle, keys[index])
        out[index, 0] = jit.score(handle, plan)[0]
        out[index, 1] = jit.score_keys(handle, keys[index])[0]
        out[index, 2] = jit.violation(handle, plan)[0] + arrays.work[0, 0]
    return out


def test_scoring_and_decoding_work_in_a_prange_loop():
    """In a child, since numba's pool would stay in this process and spoil later forks."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        pool.submit(_check_in_parallel).result(600)


def _check_in_parallel():
    scorer = Scorer(odd_instance(3, projects=3))
    keys = np.random.default_rng(0).random((200, scorer.key_count))
    expected, out = scorer.score_keys(keys), _in_parallel(scorer.handle, scorer.arrays, keys)
    assert out[:, 0] == close(expected[:, 0])
    assert np.array_equal(out[:, 1], expected[:, 0])
    assert (out[:, 2] == scorer.arrays.work[0, 0]).all()
    assert np.array_equal(jit.score_keys(scorer.handle, keys), expected)
    with pytest.raises(ValueError, match="key_count"):
        jit.decode(scorer.handle, keys[0, 1:])
    with pytest.raises(ValueError, match="NaN"):
        jit.decode(scorer.handle, keys[0] * np.nan)


def test_jitted_changes_equal_pythons(scorer, many):
    state, row = scorer.state(many[0]), np.array([0.25, 0.75])
    before = state.scores
    (rule, delta), (applied, scores, fractions) = _use_state(state.handle, 2, row)
    assert state.scores == before
    assert jit.RULES[rule] == state.violation(2, row, 3).rule
    fresh = scorer.state(many[0])  # An undo leaves rounding in the workload.
    assert delta == applied == fresh.apply(2, row, 3)
    assert scores == fresh.scores
    assert np.array_equal(fractions, changed(many[0], 2, row, 3))
    with pytest.raises(ValueError, match="task must lie"):
        _use_state(state.handle, 11, row)
    with pytest.raises(ValueError, match="shape"):
        jit.reset(state.handle, many[1, 1:])
    jit.reset(state.handle, many[1])
    assert state.scores == scorer.state(many[1]).scores
