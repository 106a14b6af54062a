"""HiGHS's MIP solver in a child process.

It can go for minutes without looking at a callback or the clock, in presolve and in its first LP.
Only a process can be stopped at any moment.
"""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Generator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from frccp_fast.methods.linear.state import POLL_SECONDS
from frccp_fast.model.arrays import Floats

_WORKER = Path(__file__).with_name("mip_worker.py")
CRASHED = "ended early"


class News(NamedTuple):
    bound: float = -np.inf
    nodes: int = 0
    solution: Floats | None = None
    status: str | None = None  # set in the last news


def mip_news(
    model: tuple[Any, ...], options: dict[str, Any], start: Floats
) -> Generator[News, None, None]:
    """Yield news, if only empty, every few hundredths of a second. Closing it ends the solver.

    `start` holds values for the last columns, which HiGHS completes to a first solution.
    """
    messages: queue.SimpleQueue[Any] = queue.SimpleQueue()
    child = subprocess.Popen(
        [sys.executable, "-P", _WORKER],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
        start_new_session=True,  # Ctrl-C is the parent's to handle.
    )
    try:
        request = (model, options, start)
        threading.Thread(target=_converse, args=(child, request, messages), daemon=True).start()
        while not isinstance(message := _next(messages), str):
            bound, nodes, solution = message
            yield News(bound, nodes, None if solution is None else np.asarray(solution))
        yield News(status=message)
    finally:
        child.kill()


def _next(messages: queue.SimpleQueue[Any]) -> Any:
    try:
        return messages.get(timeout=POLL_SECONDS)
    except queue.Empty:
        return News()[:3]


def _converse(child: Any, request: Any, messages: queue.SimpleQueue[Any]) -> None:
    with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError), child:
        pickle.dump(request, child.stdin)
        child.stdin.flush()
        while True:
            messages.put(pickle.load(child.stdout))
    messages.put(f"{CRASHED} with code {child.wait()}")
