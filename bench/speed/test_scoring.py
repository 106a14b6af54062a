"""Full scores and deltas, beside NumPy and beside merely reading the plans."""

import numpy as np
import pytest
from numba import njit

from bench.speed.cases import instance_of, label, plans_of, scores_of
from bench.speed.numpy_scorer import NumpyScorer
from frccp_fast import Scorer, jit
from tests import plain

GRID = ["grid-1x10", "grid-3x10", "grid-3x20", "grid-2x50", "grid-5x20", "grid-7x20", "grid-7x50"]
CHANGES = 5_000
# 430 MB, far beyond any cache.
LARGE_CASE, LARGE_COPIES = "grid-7x50", 10

pytestmark = pytest.mark.benchmark(max_time=0.7, warmup=True, warmup_iterations=1)


@njit
def _read(words):
    seen = 0
    for index in range(len(words)):
        seen |= words[index]
    return seen


@njit
def _deltas(handle, tasks, rows, out):
    for index in range(len(tasks)):
        out[index] = jit.delta(handle, tasks[index], rows[index])
    return out


def _race_batch(race, row, case, copies):
    many = np.tile(plans_of(case), (copies, 1, 1))
    scorer, numpy = Scorer(instance_of(case)), NumpyScorer(instance_of(case))
    words = many.ravel().view(np.int64)
    calls = {
        "NumPy": lambda: numpy.score_batch(many),
        "reading": lambda: _read(words),
        "ours": lambda: scorer.score_batch(many, threads=1),
    }
    table, rounds = "Batch, a plan, 1 thread", 40 // copies
    theirs, read, ours = race(table, row, calls, per=len(many), rounds=rounds)
    assert read == np.bitwise_or.reduce(words)
    assert np.allclose(ours, theirs, rtol=1e-10)
    assert ours[0] == pytest.approx(plain.scores(instance_of(case), many[0]))


@pytest.mark.parametrize("case", GRID)
def test_batch(race, case):
    _race_batch(race, label(case), case, 1)


def test_batch_from_memory(race):
    _race_batch(race, f"{LARGE_CASE}, beyond the cache", LARGE_CASE, LARGE_COPIES)


@pytest.mark.parametrize("peer", ["ours", "NumPy"])
@pytest.mark.parametrize("case", ["grid-1x10", "grid-5x20", "grid-7x50"])
def test_single(measure, case, peer):
    scorer, numpy = Scorer(instance_of(case)), NumpyScorer(instance_of(case))
    score = scorer.score if peer == "ours" else lambda plan: numpy.score_batch(plan[None])[0]
    many, table = plans_of(case), "One plan a call from Python"
    answer = measure(table, label(case), peer, lambda: [*map(score, many)], per=len(many))
    assert np.allclose(answer, scores_of(case), rtol=1e-10)


@pytest.mark.parametrize("way", ["delta", "from Python", "full score"])
@pytest.mark.parametrize("case", ["grid-5x20", "grid-7x50"])
def test_deltas(measure, case, way):
    """A change gives one task of the first plan its fractions from another plan."""
    scorer, many, rng = Scorer(instance_of(case)), plans_of(case), np.random.default_rng(0)
    state, tasks = scorer.state(many[0]), rng.integers(many.shape[1], size=CHANGES)
    rows = many[rng.integers(1, len(many), CHANGES), tasks]
    few = len(many)
    changed = np.repeat(many[:1], few, axis=0)
    changed[np.arange(few), tasks[:few]] = rows[:few]
    call, count = {
        "delta": (lambda: _deltas(state.handle, tasks, rows, np.empty((CHANGES, 4))), CHANGES),
        "from Python": (lambda: [*map(state.delta, tasks[:few], rows)], few),
        "full score": (lambda: scorer.score_batch(changed, threads=1) - state.scores, few),
    }[way]
    answer = measure("One task's change, four scores", label(case), way, call, per=count)
    expected = NumpyScorer(instance_of(case)).score_batch(changed)
    assert np.allclose(np.add(answer[:few], state.scores), expected, rtol=1e-10)
