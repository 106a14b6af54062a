"""Threads, chains and runs that end early. The clock is faked wherever it decides anything."""

import itertools
import os
import threading

import numba
import numpy as np
import pytest

import frccp_fast as frccp
from frccp_fast.methods.anneal import method
from tests.builders import CASES


@pytest.fixture(scope="module")
def case():
    return frccp.read(CASES / "grid-2x50.json")


@pytest.fixture
def cores(monkeypatch):
    monkeypatch.setattr(method, "available_threads", lambda: 4)


@pytest.mark.parametrize("objective", ["cost", "r2"])
def test_a_budget_of_moves_repeats_on_any_threads_and_under_a_distant_limit(case, cores, objective):
    runs = [
        frccp.solve(case, objective, moves=400_003, chains=4, threads=threads, time_limit=limit)
        for threads, limit in ((1, None), (3, None), (4, 3600))
    ]
    assert {(run.moves, run.stop_reason, run.bound) for run in runs} == {
        (400_003, "moves", runs[0].bound)
    }
    assert all(np.array_equal(run.plan.fractions, runs[0].plan.fractions) for run in runs)


def test_a_run_that_meets_its_bound_repeats_too(cores):
    easy = frccp.generate(2, 20, 3, utilisation=0.42, seed=3)
    runs = [frccp.solve(easy, moves=10**7, chains=3, threads=threads) for threads in (1, 3, 3)]
    assert {(run.moves, run.stop_reason) for run in runs} == {(runs[0].moves, "optimal")}
    assert runs[0].moves > 0
    assert all(np.array_equal(run.plan.fractions, runs[0].plan.fractions) for run in runs)


def test_many_chains_do_not_split_a_short_budget(case):
    many, two = (frccp.solve(case, moves=60_000, chains=chains) for chains in (1024, 2))
    assert np.array_equal(many.plan.fractions, two.plan.fractions)


def test_many_chains_on_one_task_spend_their_moves():
    resource = frccp.Resource("a", [3, 9, 4], costs=(1, 2, 3))
    lone = frccp.Instance(3, [resource], [frccp.Project("p", [frccp.Task("t", 20, {"a": 1})])])
    assert frccp.solve(lone, "r2", moves=4_000_000, chains=64).moves == 4_000_000


def test_cooling_follows_the_clock_if_that_ends_the_run(case, monkeypatch):
    ticks = itertools.count()
    monkeypatch.setattr("time.perf_counter", lambda: next(ticks) * 1e-3)
    result = frccp.solve(case, moves=10**12, time_limit=1, threads=1)
    assert result.stop_reason == "time_limit"
    assert result.value < 1.1 * frccp.solve(case, moves=result.moves).value


def test_a_run_that_is_stopped_early_has_a_good_plan(case):
    stopped = frccp.solve(case, moves=10**9, callback=lambda progress: progress.moves > 600_000)
    assert stopped.stop_reason == "callback"
    assert stopped.value < 1.05 * frccp.solve(case, moves=stopped.moves).value


def test_an_error_in_another_thread_reaches_the_caller(case, cores, monkeypatch):
    def fail(self, chain, work, must_stop):
        if chain == 1:
            raise MemoryError

    monkeypatch.setattr(method._Search, "do", fail)
    with pytest.raises(MemoryError):
        frccp.solve(case, moves=10**6, threads=2)


def test_ctrl_c_while_threads_start_leaves_none_at_work(case, cores, monkeypatch):
    start, started = threading.Thread.start, []

    def interrupted_start(thread):
        start(thread)
        started.append(thread)
        raise KeyboardInterrupt

    monkeypatch.setattr(threading.Thread, "start", interrupted_start)
    with pytest.raises(frccp.Interrupted) as caught:
        frccp.solve(case, time_limit=3600, threads=2, chains=2)
    frccp.check_plan(case, caught.value.result.plan)
    started[0].join(60)
    assert not started[0].is_alive()


def test_the_hosts_environment_and_numba_stay_as_they_are(case, monkeypatch):
    environment = dict(os.environ)
    monkeypatch.setattr(numba.np.ufunc.parallel, "_launch_threads", pytest.fail)
    frccp.solve(case, moves=50_000, threads=2)
    assert dict(os.environ) == environment
