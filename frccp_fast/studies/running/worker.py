"""A local worker process: it takes batches from its parent, and sends back their results."""

import os
import pickle
import queue
import threading
from typing import Any, BinaryIO

from frccp_fast.support.children import pipes_to_parent

READY = "ready"


def send(pipe: Any, message: object) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def _listen(pipe: BinaryIO, inbox: queue.SimpleQueue[bytes]) -> None:
    """The pipe closes when the parent ends, however it ends; even a long run then stops."""
    try:
        while True:
            inbox.put(pickle.load(pipe))
    finally:
        os._exit(0)


def main() -> None:
    batches, results = pipes_to_parent()

    from frccp_fast.studies.running.batch import run_batch

    inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(batches, inbox), daemon=True).start()
    try:
        send(results, READY)
        while True:
            send(results, run_batch(*inbox.get()))
    except BrokenPipeError:
        os._exit(0)


if __name__ == "__main__":
    main()
