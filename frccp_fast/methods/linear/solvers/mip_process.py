"""HiGHS's MIP solver in a child process.

It can go for minutes without looking at a callback or the clock, in presolve and in its first LP.
Only a process can be stopped at any moment.
"""

import contextlib
import pickle
import queue
import subprocess
import threading
from collections.abc import Generator
from typing import Any, NamedTuple

import numpy as np

from frccp_fast.methods.linear.state import POLL_SECONDS
from frccp_fast.model.arrays import Floats
from frccp_fast.support.children import start_child

_WORKER = f"{__package__}.mip_worker"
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
    child = start_child(_WORKER, stderr=subprocess.DEVNULL)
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
