"""Proposals a second, and fixed work on one and two threads."""

from functools import partial

import numpy as np
import pytest

import frccp_fast as frccp
from bench.speed.cases import instance_of, label, plans_of, scores_of
from frccp_fast.kernels.threads import available_threads
from tests import plain

MOVES = 500_000
SCALING_MOVES = 3_000_000
SCALING_COPIES = 10

needs_two_threads = pytest.mark.skipif(available_threads() < 2, reason="needs two threads")


def _compiled_solve(case, moves, **settings):
    frccp.solve(instance_of(case), moves=10_000, **settings)
    return lambda: frccp.solve(instance_of(case), moves=moves, **settings)


def _check(case, result, moves):
    plain.assert_feasible(instance_of(case), result.plan.fractions)
    assert result.scores == pytest.approx(plain.scores(instance_of(case), result.plan.fractions))
    assert result.moves == moves
    assert result.value < result.trace[0].best


@pytest.mark.parametrize("method", ["anneal", "sa1", "sa2"])
@pytest.mark.parametrize("objective", ["cost", "r2"])
@pytest.mark.parametrize("case", ["grid-3x20", "grid-7x50"])
def test_proposals(measure, case, objective, method):
    solve = _compiled_solve(case, MOVES, objective=objective, method=method, chains=1, threads=1)
    row = f"{label(case)}, {objective}"
    _check(case, measure("Proposals, 1 thread", row, method, solve, per=MOVES, rounds=3), MOVES)


@needs_two_threads
@pytest.mark.parametrize("case", ["grid-5x20", "grid-7x50"])
def test_anneal_scaling(measure_threads, case):
    solves = {n: _compiled_solve(case, SCALING_MOVES, chains=2, threads=n) for n in (1, 2)}
    for result in measure_threads(f"anneal, {case}", lambda threads: solves[threads](), rounds=10):
        _check(case, result, SCALING_MOVES)


@needs_two_threads
@pytest.mark.parametrize("case", ["grid-5x20", "grid-7x50"])
def test_batch_scaling(measure_threads, case):
    many = np.tile(plans_of(case), (SCALING_COPIES, 1, 1))
    score = partial(frccp.Scorer(instance_of(case)).score_batch, many)
    for answer in measure_threads(f"score_batch, {case}", score, rounds=100):
        assert np.allclose(answer, np.tile(scores_of(case), (SCALING_COPIES, 1)), rtol=1e-10)
