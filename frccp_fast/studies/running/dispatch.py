"""Hand a study's missing runs to a pool in batches, and store what comes back."""

from collections import deque
from concurrent.futures import FIRST_COMPLETED, Future, wait
from functools import lru_cache

from frccp_fast.studies.definition.settings import start_of
from frccp_fast.studies.running.batch import (
    BATCH_SECONDS,
    Batch,
    Pool,
    Returned,
    Run,
    WorkerDied,
)
from frccp_fast.studies.running.progress import Tally, Watcher
from frccp_fast.studies.store.ledger import Ledger
from frccp_fast.studies.store.records import Measures, Record

_BATCHES_A_WORKER = 2  # one in hand and one waiting, so that no worker idles
_LARGEST_BATCH = 500
_MOST_CRASHES = 3
_TICK_SECONDS = 0.2


class Dispatcher:
    def __init__(self, ledger: Ledger, pool: Pool, keep_plans: bool) -> None:
        self._ledger, self._pool, self._keep_plans = ledger, pool, keep_plans
        self._source = lru_cache(4)(ledger.source)
        self._fresh = (
            Run(key, settings, self._source(key.instance)[0]) for key, settings in ledger.missing()
        )
        self._again: deque[Run] = deque()  # handed back by a worker that ran out of time
        self._suspects: deque[Run] = deque()  # were in a batch whose worker died
        self._flying: dict[Future[Returned], Batch] = {}
        self._batch_size = 1
        self._tally = Tally(*ledger.count())

    def run(self, watcher: Watcher) -> None:
        """Until every run is stored, or the watcher returns True."""
        while True:
            workers = self._pool.size()
            if watcher(self._tally.now(None if workers or not self._tally.left else "workers")):
                return
            self._fill(max(workers, 1))
            if not self._flying:
                return
            for future in wait(self._flying, _TICK_SECONDS, FIRST_COMPLETED).done:
                self._land(future, self._flying.pop(future))

    def _fill(self, workers: int) -> None:
        most = workers * _BATCHES_A_WORKER
        # Batches shrink towards the end, so that all workers finish together.
        size = max(1, min(self._batch_size, self._tally.left // (2 * most)))
        while len(self._flying) < most and (runs := self._take(size)):
            batch = Batch(runs, self._keep_plans)
            self._flying[self._pool.submit(batch, self._packed(runs))] = batch

    def _packed(self, runs: list[Run]) -> dict[str, bytes]:
        instances = map(self._source, dict.fromkeys(run.key.instance for run in runs))
        starts = set(map(start_of, {run.settings for run in runs}))
        return dict([*instances, *map(self._ledger.start, filter(None, starts))])

    def _take(self, size: int) -> list[Run]:
        if self._suspects:
            return [self._suspects.popleft()]  # alone, so that only the guilty run fails
        runs = [self._again.popleft() for _ in range(min(size, len(self._again)))]
        while len(runs) < size and (run := next(self._fresh, None)):
            runs.append(run)
        return runs

    def _land(self, future: Future[Returned], batch: Batch) -> None:
        try:
            records, seconds = self._pool.result(future)
        except WorkerDied as death:
            runs = [run._replace(crashes=run.crashes + 1) for run in batch.runs]
            self._suspects.extend(run for run in runs if run.crashes < _MOST_CRASHES)
            failure = Measures(error=f"its worker died {_MOST_CRASHES} times ({death})")
            records = [Record(run.key, failure) for run in runs if run.crashes >= _MOST_CRASHES]
        else:
            self._again.extend(batch.runs[len(records) :])
            fitting = int(BATCH_SECONDS * len(records) / max(seconds, 1e-6))
            self._batch_size = max(1, min(fitting, 4 * self._batch_size, _LARGEST_BATCH))
        self._ledger.add(records)
        self._tally.add(records)
