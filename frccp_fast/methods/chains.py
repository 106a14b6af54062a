"""The outer loop of every annealing method: run all chains for a slice, then look at the clock."""

from collections.abc import Callable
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


class Budget:
    """A job's moves or seconds, spent on one search or on several in turn.

    With a budget of moves the slices do not depend on the clock, so the run repeats exactly.
    """

    def __init__(self, job: Job) -> None:
        self.moves = 0
        self._job = job
        self._began = job.monitor.elapsed()
        self._seconds = max(job.monitor.remaining(), 1e-9)

    def spend(self, search: Search, until: float = 1.0) -> StopReason | None:
        """Search until this part of the budget is gone. Returns why the run ends, if it does.

        The slices tell the search how far it is with its own share.
        """
        monitor = self._job.monitor
        pace = self._timed(until) if monitor.moves is None else self._counted(until)
        try:
            while True:
                loss = search.best_loss()
                reason = monitor.report(loss + self._job.objective.ideal, self.moves)
                if loss == 0 or reason is not None:
                    return "optimal" if loss == 0 else reason
                if (piece := pace()) is None:
                    return None if until < 1 else "time_limit"
                search.advance(piece)
                self.moves += piece.moves
        except KeyboardInterrupt:
            return "interrupted"

    def _counted(self, until: float) -> Callable[[], Slice | None]:
        chains, budget = self._job.chains, self._job.monitor.moves or 1
        begin, end = self.moves, round(until * budget)
        size = chains * int(_clipped(budget / chains / _SLICES_A_RUN, _SLICE_MOVES))

        def next_slice() -> Slice | None:
            moves, made = min(size, end - self.moves), self.moves - begin
            if moves <= 0:
                return None
            return Slice(moves, chains, made / (end - begin), (made + moves) / (end - begin))

        return next_slice

    def _timed(self, until: float) -> Callable[[], Slice | None]:
        """Sizes each slice from the speed of the one before."""
        chains, clock = self._job.chains, self._job.monitor.elapsed
        begin, end = clock(), self._began + until * self._seconds
        length = _clipped(min(self._seconds / _SLICES_A_RUN, (end - begin) / 8), _SLICE_SECONDS)
        last_time, last_moves = begin, 0

        def next_slice() -> Slice | None:
            nonlocal last_time, last_moves
            now = clock()
            if now >= end:
                return None
            moves, seconds = _FIRST_TIMED_SLICE * chains, 0.0
            if last_moves:
                speed = last_moves / max(now - last_time, 1e-9)
                wanted = speed * min(length, end - now)
                moves = int(_clipped(wanted, (chains, _MOST_GROWTH * last_moves)))
                seconds = moves / speed
            last_time, last_moves = now, moves
            done, after = ((moment - begin) / (end - begin) for moment in (now, now + seconds))
            return Slice(moves, chains, done, min(after, 1.0))

        return next_slice


def drive(job: Job, search: Search) -> tuple[StopReason, int]:
    """Spend the whole budget on one search. Returns why it stopped, and the moves made."""
    budget = Budget(job)
    return budget.spend(search) or "time_limit", budget.moves


def _clipped(value: float, bounds: tuple[float, float]) -> float:
    return min(max(value, bounds[0]), bounds[1])
