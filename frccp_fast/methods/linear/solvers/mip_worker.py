"""Runs HiGHS's MIP solver in a process of its own.

It reads one pickled request from standard input, and writes pickled news to standard output:
`(bound, nodes, solution or None)`, and at the end HiGHS's status as text.
"""

import os
import pickle
import threading
import time
from functools import partial
from typing import Any, BinaryIO

import highspy
import numpy as np

from frccp_fast.support.children import pipes_to_parent

_SECONDS_BETWEEN_NEWS = 0.02


def _send(pipe: BinaryIO, message: Any) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def _end_with_parent(pipe: BinaryIO) -> None:
    os.read(pipe.fileno(), 1)
    os._exit(0)


def main() -> None:
    requests, news = pipes_to_parent()
    send = partial(_send, news)
    model, options, start = pickle.load(requests)
    threading.Thread(target=_end_with_parent, args=(requests,), daemon=True).start()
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
            send((event.data_out.mip_dual_bound, event.data_out.mip_node_count, None))

    def on_solution(event: Any) -> None:
        send((-highspy.kHighsInf, event.data_out.mip_node_count, event.data_out.mip_solution))

    highs.cbMipInterrupt.subscribe(on_progress)
    highs.cbMipImprovingSolution.subscribe(on_solution)
    highs.run()
    info, found = highs.getInfo(), highs.getSolution()
    status = highs.getModelStatus()
    trusted = status in (status.kOptimal, status.kSolutionLimit)
    bound = info.mip_dual_bound if trusted else -highspy.kHighsInf
    send((bound, info.mip_node_count, found.col_value if found.value_valid else None))
    send(highs.modelStatusToString(status))


if __name__ == "__main__":
    main()
