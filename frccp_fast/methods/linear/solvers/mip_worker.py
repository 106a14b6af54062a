"""A script that runs HiGHS's MIP solver in a process of its own.

It reads one pickled request from standard input, and writes pickled news to standard output:
`(bound, nodes, solution or None)`, and at the end HiGHS's status as text.
"""

import os
import pickle
import sys
import threading
import time
from typing import Any

import highspy
import numpy as np

_SECONDS_BETWEEN_NEWS = 0.02


def _send(message: Any) -> None:
    pickle.dump(message, sys.stdout.buffer)
    sys.stdout.buffer.flush()


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


def main() -> None:
    model, options, start = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    highs = highspy.Highs()
    for option in options.items():  # The parent has tried them all.
        highs.setOptionValue(*option)
    highs.passModel(*model)
    columns = highs.getNumCol()
    highs.setSolution(len(start), np.arange(columns - len(start), columns, dtype=np.int32), start)
    last_news = 0.0

    def on_progress(event: Any) -> None:
        nonlocal last_news
        if time.monotonic() - last_news > _SECONDS_BETWEEN_NEWS:
            last_news = time.monotonic()
            _send((event.data_out.mip_dual_bound, event.data_out.mip_node_count, None))

    def on_solution(event: Any) -> None:
        _send((-highspy.kHighsInf, event.data_out.mip_node_count, event.data_out.mip_solution))

    highs.cbMipInterrupt.subscribe(on_progress)
    highs.cbMipImprovingSolution.subscribe(on_solution)
    highs.run()
    info, found = highs.getInfo(), highs.getSolution()
    status = highs.getModelStatus()
    trusted = status in (status.kOptimal, status.kSolutionLimit)
    bound = info.mip_dual_bound if trusted else -highspy.kHighsInf
    _send((bound, info.mip_node_count, found.col_value if found.value_valid else None))
    _send(highs.modelStatusToString(status))


if __name__ == "__main__":
    main()
