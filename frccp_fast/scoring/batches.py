"""A batch in pieces, on as many threads as pay."""

from collections.abc import Callable
from typing import Any

from frccp_fast.kernels.threads import available_threads, map_in_threads
from frccp_fast.support import values

# Effort counts entries of a dense plan. A thread pays for itself from about a millisecond of work.
_EFFORT_A_THREAD = 1 << 21
# Whatever its size, a plan costs as much as some more.
_EFFORT_A_PLAN = 1500
# A piece this large bounds the wait for Ctrl-C.
_EFFORT_A_PIECE = 1 << 26
_PIECES_A_WORKER = 4


def in_pieces(
    run: Callable[[slice], Any],
    count: int,
    effort: int,
    threads: int | None,
    most: int | None = None,
) -> list[Any]:
    """Call `run` with slices of `count` items of this `effort` each, with `most` at most in one."""
    effort += _EFFORT_A_PLAN
    workers = count * effort // _EFFORT_A_THREAD
    if threads is not None:
        workers = min(workers, values.whole_number("threads", threads, 1))
    workers = min(workers, available_threads()) if workers > 1 else 1
    step = min(_EFFORT_A_PIECE // effort, count if most is None else most)
    if workers > 1:
        step = min(step, -(-count // (_PIECES_A_WORKER * workers)))
    step = max(step, 1)
    return map_in_threads(run, [slice(at, at + step) for at in range(0, count, step)], workers)
