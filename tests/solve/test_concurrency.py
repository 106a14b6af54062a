"""`solve` gives the same plan from any thread or process."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

import frccp_fast as frccp


def same_plans(results, others):
    pairs = zip(results, others, strict=True)
    return all(np.array_equal(a.plan.fractions, b.plan.fractions) for a, b in pairs)


@pytest.fixture
def solve(yard):
    return partial(frccp.solve, yard, moves=20_000, threads=2)


@pytest.mark.parametrize("chains", [None, 1, 3])
def test_one_thread_equals_two(solve, chains):
    assert same_plans([solve(chains=chains, threads=1)], [solve(chains=chains)])


def test_from_the_callers_threads(solve):
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda seed: solve(seed=seed), range(12)))
    assert same_plans(results, [solve(seed=seed) for seed in range(12)])


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("way", multiprocessing.get_all_start_methods())
def test_from_worker_processes_after_the_parent_ran_in_parallel(solve, way):
    expected = solve(seed=1)
    with ProcessPoolExecutor(1, multiprocessing.get_context(way)) as pool:
        assert same_plans([pool.submit(solve, seed=1).result(timeout=600)], [expected])
