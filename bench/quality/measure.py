"""One checked run, in this process or in a new one."""

import multiprocessing
import re
import time
from concurrent.futures import ProcessPoolExecutor
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

import frccp_fast as frccp
from bench.quality.cases import Case
from frccp_fast.methods.anneal.encoding import cached_encoding
from frccp_fast.scoring.encoding import slot_workload

_TRACE_POINTS = 60


class Setting(NamedTuple):
    method: str
    objective: str
    limit: float  # seconds
    threads: int
    seed: int


class Figures(NamedTuple):
    value: float  # of the objective, in which robustness counts negatively
    bound: float | None
    optimal: bool
    r1: float
    r2: float
    overload: float  # the part of the work that lies above regular capacity
    moves: int
    load_seconds: float
    seconds: float  # of the whole call, but for compiling
    trace: list[list[float]]  # seconds and value at improvements, the last one included
    megabytes: float | None = None  # the peak of a process that made only this run
    idle_megabytes: float | None = None  # its peak before it loaded the instance


@cache
def warm_up(method: str, objective: str, threads: int) -> None:
    """Import, compile and start threads outside every measurement."""
    instance = frccp.generate(2, 5, 2, utilisation=1.5)
    frccp.solve(instance, objective, method=method, threads=threads, time_limit=0.05)


@lru_cache(maxsize=1)
def _loaded(case: Case) -> tuple[frccp.Instance, float]:
    began = time.perf_counter()
    return case.load(), time.perf_counter() - began


def measure(case: Case, setting: Setting) -> tuple[Figures, frccp.Plan]:
    method, objective, limit, threads, seed = setting
    warm_up(method, objective, threads)
    instance, load_seconds = _loaded(case)
    cached_encoding.cache_clear()  # Every run pays for its own set-up, as the peers' do.
    began = time.perf_counter()
    result = frccp.solve(
        instance, objective, method=method, time_limit=limit, threads=threads, seed=seed
    )
    seconds = time.perf_counter() - began - result.timings.compile
    frccp.check_plan(instance, result.plan)
    figures = Figures(
        *(result.value, result.bound, result.optimal, result.scores.r1, result.scores.r2),
        *(_overload(instance, result.plan), result.moves, load_seconds, seconds),
        _improvements(result.trace),
    )
    return figures, result.plan


def measure_alone(case: Case, setting: Setting) -> tuple[Figures, frccp.Plan]:
    """With the peak memory, which only a new process can tell."""
    warm_up(setting.method, setting.objective, setting.threads)  # It then finds compiled code.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_memory, case, setting).result()


def _with_memory(case: Case, setting: Setting) -> tuple[Figures, frccp.Plan]:
    warm_up(setting.method, setting.objective, setting.threads)
    idle = _peak_megabytes()
    figures, plan = measure(case, setting)
    return figures._replace(megabytes=_peak_megabytes(), idle_megabytes=idle), plan


def _peak_megabytes() -> float | None:
    """Only on Linux. `getrusage` will not do: a child inherits its parent's peak."""
    status = Path("/proc/self/status")
    peak = re.search(r"VmHWM:\s*(\d+) kB", status.read_text()) if status.exists() else None
    return int(peak[1]) * 1024 / 1e6 if peak else None


def _overload(instance: frccp.Instance, plan: frccp.Plan) -> float:
    load = slot_workload(instance.arrays, plan.to_slots(instance))
    above = np.maximum(load - instance.arrays.capacity[..., :1], 0)
    return float(above.sum() / (load.sum() or 1))


def _improvements(trace: tuple[frccp.Progress, ...]) -> list[list[float]]:
    points = [[trace[0].seconds, trace[0].best]]
    for step in trace:
        if step.best < points[-1][1] - 1e-9 * abs(step.best):
            points.append([step.seconds, step.best])
    kept = np.unique(np.geomspace(1, len(points), _TRACE_POINTS).round().astype(int))
    return [points[k - 1] for k in kept]
