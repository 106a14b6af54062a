"""The speed benchmark: `python -m pytest bench/speed`. It ends with a table of the figures."""

import os
import time

import pytest

# Before NumPy loads: it is compared with one thread of ours.
for _name in "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS":
    os.environ[_name] = "1"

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
def measure_threads(benchmark, request):
    """Time `call(threads)` on one and two threads by turns, and return both answers.

    Taking turns keeps a drift in the machine's speed out of the ratio.
    """

    def run(row, call, rounds):
        seconds, answers = [], {}

        def on_one_thread():
            began = time.perf_counter()
            answers[1] = call(1)
            seconds.append(time.perf_counter() - began)

        benchmark.group = f"Fixed work, 2 threads: {row}"
        answers[2] = benchmark.pedantic(lambda: call(2), setup=on_one_thread, rounds=rounds)
        if benchmark.stats:
            fastest = {"1 thread": min(seconds), "2 threads": benchmark.stats["min"]}
            _noted(request, "Fixed work", row).update(fastest)
        return answers.values()

    return run


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_terminal_summary(terminalreporter, config):
    from bench.speed.summary import summary_lines

    result = yield
    terminalreporter.section("speed, by the fastest round")
    for line in summary_lines(config.stash.get(_SECONDS, {})):
        terminalreporter.line(line)
    return result
