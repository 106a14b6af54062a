"""What a worker does, wherever it runs: make a batch of runs."""

import time
from concurrent.futures import Future
from functools import lru_cache
from typing import Any, NamedTuple, Protocol

from frccp_fast.methods.solve import solve
from frccp_fast.model.instance import Instance
from frccp_fast.studies.definition.settings import solve_arguments
from frccp_fast.studies.definition.sources import unpacked
from frccp_fast.studies.definition.starts import packed_plan, unpacked_plan
from frccp_fast.studies.running.scenarios import Scenarios
from frccp_fast.studies.store.records import Measures, Record, RunKey
from frccp_fast.support.errors import InputError

BATCH_SECONDS = 0.2
_INSTANCES_KEPT = 4
_WARM_UP_SECONDS = 0.02


class Run(NamedTuple):
    key: RunKey
    settings: str
    digest: str  # of its instance
    crashes: int = 0  # of workers that were making it


class Batch(NamedTuple):
    runs: list[Run]
    keep_plans: bool


class Returned(NamedTuple):
    """The records of the batch's first runs; at least one."""

    records: list[Record]
    seconds: float


class WorkerDied(Exception):
    """The batch was lost, perhaps through one of its runs."""


class Pool(Protocol):
    def size(self) -> int:
        """How many runs can go at once."""

    def submit(self, batch: Batch, packed: dict[str, bytes]) -> Future[Returned]:
        """Start `run_batch` somewhere."""

    def result(self, future: Future[Returned]) -> Returned:
        """Of a future that is done. Raises WorkerDied if the batch may be tried again."""


def run_batch(batch: Batch, packed: dict[str, bytes]) -> Returned:
    """Stops early if the runs are slower than was thought, so that results are stored soon.

    `packed` has the runs' instances and start plans, by digest.
    """
    began = time.perf_counter()
    records = []
    for run in batch.runs:
        records.append(_record(run, packed, batch.keep_plans))
        if time.perf_counter() - began > 2 * BATCH_SECONDS:
            break
    return Returned(records, time.perf_counter() - began)


def _record(run: Run, packed: dict[str, bytes], keep_plan: bool) -> Record:
    try:
        arguments, changes = _arguments(run.settings)
        instance = _scenario(packed[run.digest], tuple(changes.items()))
        if "start" in arguments:
            arguments = arguments | {"start": _start(packed[arguments["start"]])}
        _warm_up(instance, arguments)
        result = solve(instance, **arguments, seed=run.key.seed, threads=1)
    except Exception as error:  # Ctrl-C is no Exception, so a run that it cut short is not stored.
        reason = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        return Record(run.key, Measures(error=reason.encode(errors="backslashreplace").decode()))
    measures = Measures(
        **result.scores._asdict(),
        value=result.value,
        lower_bound=result.bound,
        stop_reason=result.stop_reason,
        moves_made=int(result.moves),
        seconds=result.timings.total,
        search_seconds=result.timings.search,
        lateness_cost=result.lateness_cost,
        unmet_hours=result.unmet_hours,
    )
    plan = packed_plan(result.plan) if keep_plan else None
    return Record(run.key, measures, plan)


def _warm_up(instance: Instance, arguments: dict[str, Any]) -> None:
    """A process's first solve also loads code, which must not come out of a run's time."""
    kind = (arguments["method"], *arguments)
    if kind not in _warm:
        brief: dict[str, Any] = arguments | {"time_limit": _WARM_UP_SECONDS}
        solve(instance, **brief, threads=1)
        _warm.add(kind)


_warm: set[tuple[Any, ...]] = set()
_arguments = lru_cache(_INSTANCES_KEPT)(solve_arguments)
_start = lru_cache(_INSTANCES_KEPT)(unpacked_plan)


@lru_cache(_INSTANCES_KEPT)
def _scenarios(packed: bytes) -> Scenarios:
    return Scenarios(unpacked(packed))


@lru_cache(_INSTANCES_KEPT)
def _scenario(packed: bytes, changes: tuple[tuple[str, float], ...]) -> Instance:
    return _scenarios(packed).changed(dict(changes))
