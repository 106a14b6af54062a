"""The outer loop of `sa1` and `sa2`: run all chains for a slice, then look at the clock."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, Protocol

from frccp_fast.kernels.layout import Slice
from frccp_fast.kernels.threads import available_threads, map_in_threads
from frccp_fast.methods.job import Job
from frccp_fast.methods.monitor import StopReason

# Slices are short enough for Ctrl-C and the time limit, and long enough to hide Python's share.
_SLICE_SECONDS = (0.001, 0.02)
_SLICE_MOVES = (2_000, 50_000)
_SLICES_A_RUN = 100
_FIRST_TIMED_SLICE = 200
_MOST_GROWTH = 8


def advance_chains(job: Job, kernel: Callable[..., None], *args: Any) -> None:
    """Call `kernel(*args, chain)` for every chain."""
    threads = min(job.threads, available_threads())
    map_in_threads(partial(kernel, *args), range(job.chains), threads)


class Search(Protocol):
    def advance(self, piece: Slice) -> None:
        """Let every chain make its proposals for this slice."""

    def best_loss(self) -> float:
        """The least loss of any plan kept so far; exactly 0 once one is ideal."""


def drive(job: Job, search: Search) -> tuple[StopReason, int]:
    """Spend the whole budget on a search. Returns why it stopped, and the moves made."""
    slices, moves = _timed(job) if job.monitor.moves is None else _counted(job), 0
    try:
        while True:
            loss = search.best_loss()
            reason = job.monitor.report(loss + job.objective.ideal, moves)
            if loss == 0:
                return "optimal", moves
            if reason is not None or (piece := next(slices, None)) is None:
                return reason or "time_limit", moves
            search.advance(piece)
            moves += piece.moves
    except KeyboardInterrupt:
        return "interrupted", moves


def _counted(job: Job) -> Iterator[Slice]:
    """These repeat exactly, unless the clock is further on than the moves."""
    monitor, budget = job.monitor, job.monitor.moves or 1
    size = job.chains * int(_clipped(budget / job.chains / _SLICES_A_RUN, _SLICE_MOVES))
    begin, seconds, done = monitor.elapsed(), max(monitor.remaining(), 1e-9), 0.0
    for made in range(0, budget, size):
        moves = min(size, budget - made)
        by_time = (monitor.elapsed() - begin) / seconds * (made + moves) / max(made, moves)
        after = min(max((made + moves) / budget, by_time, done), 1.0)
        yield Slice(moves, job.chains, done, after)
        done = after


def _timed(job: Job) -> Iterator[Slice]:
    """Sizes each slice from the speed of the one before."""
    chains, clock = job.chains, job.monitor.elapsed
    begin = last_time = clock()
    seconds, last_moves = job.monitor.remaining(), 0
    length = _clipped(seconds / _SLICES_A_RUN, _SLICE_SECONDS)
    while (now := clock()) < begin + seconds:
        moves, lasting = _FIRST_TIMED_SLICE * chains, 0.0
        if last_moves:
            speed = last_moves / max(now - last_time, 1e-9)
            wanted = speed * min(length, begin + seconds - now)
            moves = int(_clipped(wanted, (chains, _MOST_GROWTH * last_moves)))
            lasting = moves / speed
        last_time, last_moves = now, moves
        done = (now - begin) / seconds
        yield Slice(moves, chains, done, min(done + lasting / seconds, 1.0))


def _clipped(value: float, bounds: tuple[float, float]) -> float:
    return min(max(value, bounds[0]), bounds[1])
