"""The speed benchmark: `python -m pytest bench/speed`. It ends with a table of the figures."""

import math
import os
import time

import pytest

# Before NumPy loads: it is compared with one thread of ours.
for _name in "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS":
    os.environ[_name] = "1"

# CPU time leaves out other processes. Windows counts it too coarsely.
_THREAD_CLOCK = time.perf_counter if os.name == "nt" else time.thread_time
_SECONDS = pytest.StashKey[dict]()


def _noted(request, table, row):
    return request.config.stash.setdefault(_SECONDS, {}).setdefault(table, {}).setdefault(row, {})


@pytest.fixture
def measure(benchmark, request):
    """Time a call, note its fastest round per unit of work, and return its answer to be checked."""

    def run(table, row, column, call, *, per=1, rounds=None):
        benchmark.group = f"{table}: {row}"
        answer = benchmark.pedantic(call, rounds=rounds) if rounds else benchmark(call)
        if benchmark.stats:
            _noted(request, table, row)[column] = benchmark.stats["min"] / per
        return answer

    return run


@pytest.fixture
def race(benchmark, request):
    """Time the calls of a mapping by turns, note them as `measure` does, and return their answers.

    Taking turns keeps a drift in the machine's speed out of the ratios.
    """

    def run(table, row, calls, *, per=1, rounds=30, clock=_THREAD_CLOCK):
        seconds, answers = dict.fromkeys(calls, math.inf), {}

        def one_round():
            for column, call in calls.items():
                began = clock()
                answers[column] = call()
                seconds[column] = min(seconds[column], (clock() - began) / per)

        benchmark.group = f"{table}: {row}"
        benchmark.pedantic(one_round, rounds=rounds)
        if benchmark.stats:
            _noted(request, table, row).update(seconds)
        return answers.values()

    return run


@pytest.fixture
def measure_threads(race):
    """Race `call(threads)` on one and two threads."""

    def run(row, call, rounds):
        calls = {"1 thread": lambda: call(1), "2 threads": lambda: call(2)}
        return race("Fixed work", row, calls, rounds=rounds, clock=time.perf_counter)

    return run


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_terminal_summary(terminalreporter, config):
    from bench.speed.summary import summary_lines

    result = yield
    terminalreporter.section("speed, by the fastest round")
    for line in summary_lines(config.stash.get(_SECONDS, {})):
        terminalreporter.line(line)
    return result
