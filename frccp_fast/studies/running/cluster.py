"""Workers on a `dask.distributed` cluster."""

import time
import uuid
from collections import OrderedDict
from collections.abc import Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from typing import Any

from frccp_fast.studies.extras import extra
from frccp_fast.studies.running.batch import Batch, Returned, WorkerDied, run_batch
from frccp_fast.support import values
from frccp_fast.support.errors import InputError

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 1.0
_INSTANCES_KEPT = 1_000
_LOST = "the Dask scheduler was lost; the stored runs are safe, and the same command goes on"


@contextmanager
def connected(address: str) -> Iterator[Any]:
    distributed = extra("distributed", "cluster")
    values.name("the scheduler's address", address)  # without one, Dask would start a cluster
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    try:
        yield client
    finally:
        client.close()


class ClusterPool:
    def __init__(self, client: Any) -> None:
        self._dask = extra("distributed", "cluster")
        if not isinstance(client, self._dask.Client):
            raise InputError(f"client must be a dask.distributed.Client, not {client!r}")
        self._client = client
        self._executor = client.get_executor(pure=False)
        self._sent: OrderedDict[str, Any] = OrderedDict()
        self._size, self._counted = 0, -_RECOUNT_SECONDS

    def size(self) -> int:
        """Workers come and go."""
        if time.monotonic() - self._counted >= _RECOUNT_SECONDS:
            self._check_connection()
            try:
                self._size = sum(self._client.nthreads().values())
            except OSError:
                raise InputError(_LOST) from None
            self._counted = time.monotonic()
        return self._size

    def submit(self, batch: Batch, packed: dict[str, bytes]) -> Future[Returned]:
        self._check_connection()
        held = [self._held(*item) for item in packed.items()]
        return self._executor.submit(_run_remotely, _Parcel(batch, list(packed)), *held)

    def result(self, future: Future[Returned]) -> Returned:
        try:
            return future.result()
        except self._dask.KilledWorker:
            raise WorkerDied("on the cluster") from None
        except (CancelledError, OSError):
            raise InputError(_LOST) from None
        except Exception as error:
            raise InputError(
                f"a Dask worker cannot make runs ({type(error).__name__}: {error}); install the "
                "same release of frccp-fast on the scheduler and on every worker"
            ) from error

    def close(self) -> None:
        if self._client.status == "running":
            self._executor.shutdown(wait=False)  # which cancels what is in flight
        self._sent.clear()

    def _check_connection(self) -> None:
        if self._client.status != "running":
            raise InputError(_LOST)

    def _held(self, digest: str, packed: bytes) -> Any:
        """Sent as a task: the scheduler keeps that, where scattered data dies with its worker."""
        if digest not in self._sent:
            key = f"frccp-instance-{uuid.uuid4().hex}"
            self._sent[digest] = self._client.submit(bytes, packed, key=key)
            if len(self._sent) > _INSTANCES_KEPT:
                self._sent.popitem(last=False)
        self._sent.move_to_end(digest)
        return self._sent[digest]


class _Parcel:
    """Dask searches lists and tuples for futures, item by item; it leaves this whole."""

    def __init__(self, batch: Batch, digests: list[str]) -> None:
        self.batch, self.digests = batch, digests


def _run_remotely(parcel: _Parcel, *packed: bytes) -> Returned:
    return run_batch(parcel.batch, dict(zip(parcel.digests, packed, strict=True)))
