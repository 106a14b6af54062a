"""Run a study."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import cache
from typing import Any

from frccp_fast.studies.definition.study import Study, as_study
from frccp_fast.studies.running.batch import Pool
from frccp_fast.studies.running.cluster import ClusterPool, connected
from frccp_fast.studies.running.dispatch import Dispatcher
from frccp_fast.studies.running.local import LocalPool, usable_cores
from frccp_fast.studies.running.progress import SweepProgress, Watcher
from frccp_fast.studies.store import database
from frccp_fast.studies.store.ledger import Ledger
from frccp_fast.studies.store.releases import mixed_releases
from frccp_fast.studies.store.runs import Runs
from frccp_fast.studies.store.shards import WHOLE, Shard
from frccp_fast.support import values
from frccp_fast.support.atomic import PathLike
from frccp_fast.support.errors import InputError, warn

_MOST_WORKERS = 4096


def sweep(
    study: Study | PathLike,
    store: PathLike,
    *,
    shard: str | tuple[int, int] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    client: Any = None,
    callback: Watcher | None = None,
) -> Runs:
    """Make the runs of a study that the store lacks, and return all runs of the study.

    They go to `workers` local processes (by default one for each core), or to Dask, given a
    `scheduler` address or a `client`. A run that fails is stored with its `error`. `callback` gets
    a `SweepProgress` several times a second, and stops the sweep by returning True.

    With `shard="K/N"` it makes only the Kth of N equal parts; `merge` joins their stores.
    """
    study, own = as_study(study), Shard.of(shard)
    watcher = callback or warning_of_waits(store)

    def on_wait() -> None:
        if watcher(SweepProgress(study.runs, 0, 0, 0, 0.0, None, "store")):
            raise InputError(f"{store}: another sweep is writing to it")

    with pool_of(workers, scheduler, client) as pool, database.writing(store, on_wait) as db:
        return Runs(store, complete(study, db, pool, watcher, own))


def complete(
    study: Study, db: sqlite3.Connection, pool: Pool, watcher: Watcher, shard: Shard = WHOLE
) -> int:
    """Make the missing runs. Returns the study's number in the store."""
    ledger = Ledger(db, study, shard)
    if others := ledger.other_releases():
        warn(mixed_releases(others))
    Dispatcher(ledger, pool, study.keep_plans).run(watcher)
    return ledger.id


def warning_of_waits(store: PathLike) -> Watcher:
    """For callers who watch nothing: a wait must not look like a hang."""
    warnings: dict[str, Callable[[], object]] = {
        "store": database.warning_of_wait(store),
        "workers": cache(lambda: warn("the cluster has no workers; waiting for one")),
    }

    def watch(progress: SweepProgress) -> None:
        if progress.waiting_for:
            warnings[progress.waiting_for]()

    return watch


@contextmanager
def pool_of(workers: int | None, scheduler: str | None, client: Any) -> Iterator[Pool]:
    if sum(choice is not None for choice in (workers, scheduler, client)) > 1:
        raise InputError("give only one of workers, scheduler and client")
    with ExitStack() as stack:
        if scheduler is not None:
            client = stack.enter_context(connected(scheduler))
        if client is not None:
            yield stack.enter_context(closing(ClusterPool(client)))
        else:
            wanted = usable_cores() if workers is None else workers
            count = values.whole_number("workers", wanted, 1, _MOST_WORKERS)
            yield stack.enter_context(closing(LocalPool(count)))
