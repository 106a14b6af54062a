"""Workers on this machine.

They are fresh interpreters that import only this package. Unlike `multiprocessing`, that needs no
`__main__` guard in the caller's script, works in a notebook, and never forks a threaded process.
"""

import math
import os
import pickle
import subprocess
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any

from frccp_fast.kernels.threads import cgroup_cores
from frccp_fast.studies.running import worker
from frccp_fast.studies.running.batch import Batch, Returned, WorkerDied
from frccp_fast.support.children import start_child
from frccp_fast.support.errors import InputError

_THREAD_VARIABLES = ("NUMBA", "OMP", "OPENBLAS", "MKL")
_STARTS = 3


def usable_cores() -> int:
    """The cores that this process may use, within a container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return math.ceil(min(cores or 1, cgroup_cores()))


class LocalPool:
    """A thread serves each process, which starts when its first batch comes."""

    def __init__(self, workers: int) -> None:
        self._size = workers
        self._threads = ThreadPoolExecutor(workers, "frccp-sweep")
        self._own = threading.local()
        self._processes: set[subprocess.Popen[bytes]] = set()
        self._guard = threading.Lock()
        self._closed = False

    def size(self) -> int:
        return self._size

    def submit(self, batch: Batch, packed: dict[str, bytes]) -> Future[Returned]:
        return self._threads.submit(self._run, batch, packed)

    def result(self, future: Future[Returned]) -> Returned:
        return future.result()

    def close(self) -> None:
        with self._guard:
            self._closed = True
            for process in self._processes:
                process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in list(self._processes):
            self._bury(process)

    def _run(self, batch: Batch, packed: dict[str, bytes]) -> Returned:
        if getattr(self._own, "process", None) not in self._processes:
            self._own.process = self._started()
        return self._answer(self._own.process, (batch, packed))

    def _answer(self, process: Any, question: object = None) -> Any:
        try:
            if question is not None:
                worker.send(process.stdin, question)
            return pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            code = self._bury(process)
            raise WorkerDied(f"signal {-code}" if code < 0 else f"exit code {code}") from None

    def _started(self) -> subprocess.Popen[bytes]:
        for _ in range(_STARTS):
            with self._guard:
                if self._closed:
                    raise WorkerDied("the sweep has ended")
                process = _spawn()
                self._processes.add(process)
            try:
                self._answer(process)
                return process
            except WorkerDied as death:
                reason = death
        raise InputError(f"a worker process cannot start ({reason}); try fewer workers")

    def _bury(self, process: Any) -> int:
        with self._guard:
            self._processes.discard(process)
        with suppress(subprocess.TimeoutExpired):
            process.wait(1)  # for its own exit code
        process.kill()
        for pipe in (process.stdin, process.stdout):
            with suppress(OSError):
                pipe.close()
        return process.wait()


def _spawn() -> subprocess.Popen[bytes]:
    one_thread = {f"{name}_NUM_THREADS": "1" for name in _THREAD_VARIABLES}
    try:
        return start_child(worker.__name__, one_thread)
    except OSError as error:
        raise InputError(f"a worker process cannot start ({error}); try fewer workers") from None
