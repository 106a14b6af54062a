"""A local worker process: batches come on standard input, and results go to standard output."""

import os
import pickle
import queue
import sys
import threading
from typing import Any, BinaryIO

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
    results = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # whatever a library prints is not a result
    inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
    batches = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    threading.Thread(target=_listen, args=(batches, inbox), daemon=True).start()

    from frccp_fast.studies.running.batch import run_batch

    try:
        send(results, READY)
        while True:
            send(results, run_batch(*inbox.get()))
    except BrokenPipeError:
        os._exit(0)


if __name__ == "__main__":
    main()
