"""The speed benchmark: `python -m pytest bench/speed`. It ends with a table of the figures."""

import os

import pytest

# Before NumPy loads: it is compared with one thread of ours.
for _name in "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS":
    os.environ[_name] = "1"

_SECONDS = pytest.StashKey[dict]()


@pytest.fixture
def measure(benchmark, request):
    """Time a call, note its fastest round per unit of work, and return its answer to be checked."""

    def run(table, row, column, call, *, per=1, rounds=None):
        benchmark.group = f"{table}: {row}"
        answer = benchmark.pedantic(call, rounds=rounds) if rounds else benchmark(call)
        if benchmark.stats:
            tables = request.config.stash.setdefault(_SECONDS, {})
            tables.setdefault(table, {}).setdefault(row, {})[column] = benchmark.stats["min"] / per
        return answer

    return run


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_terminal_summary(terminalreporter, config):
    from bench.speed.summary import summary_lines

    result = yield
    terminalreporter.section("speed, by the fastest round")
    for line in summary_lines(config.stash.get(_SECONDS, {})):
        terminalreporter.line(line)
    return result
