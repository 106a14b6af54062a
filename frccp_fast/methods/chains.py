"""The outer loop of every annealing method: run all chains for a slice, then look at the clock."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from frccp_fast.kernels.layout import Slice
from frccp_fast.kernels.threads import parallel_section
from frccp_fast.methods.job import Job
from frccp_fast.methods.monitor import StopReason

# Slices are short enough for Ctrl-C and the time limit, and long enough to hide Python's share.
_SLICE_SECONDS = (0.001, 0.02)
_SLICE_MOVES = (2_000, 50_000)
_SLICES_A_RUN = 100
_FIRST_TIMED_SLICE = 200


class ChainKernels(NamedTuple):
    """`serial(*args, chain)` advances one chain; `parallel(*args, chains)` is its prange driver."""

    serial: Callable[..., None]
    parallel: Callable[..., None]

    def advance(self, job: Job, *args: Any) -> None:
        with parallel_section(min(job.threads, job.chains)) as parallel:
            if parallel:
                self.parallel(*args, job.chains)
                return
        for chain in range(job.chains):
            self.serial(*args, chain)


class Search(Protocol):
    def advance(self, piece: Slice) -> None:
        """Let every chain make its proposals for this slice."""

    def best_loss(self) -> float:
        """The least loss of any plan kept so far; exactly 0 once one is ideal."""


def drive(job: Job, search: Search) -> tuple[StopReason, int]:
    """Run until the budget is spent. Returns why it stopped, and the moves made.

    With a budget of moves the slices do not depend on the clock, so the run repeats exactly.
    """
    monitor = job.monitor
    moves = 0
    timer = _SliceTimer(job)
    try:
        while True:
            loss = search.best_loss()
            reason = monitor.report(loss + job.objective.ideal, moves)
            if loss == 0:
                return "optimal", moves
            if reason is not None:
                return reason, moves
            piece = timer.next_slice() if monitor.moves is None else _counted_slice(job, moves)
            search.advance(piece)
            moves += piece.moves
    except KeyboardInterrupt:
        return "interrupted", moves


def _clipped(value: float, bounds: tuple[float, float]) -> float:
    return min(max(value, bounds[0]), bounds[1])


def _counted_slice(job: Job, made: int) -> Slice:
    budget = job.monitor.moves or 1
    each = int(_clipped(budget / job.chains / _SLICES_A_RUN, _SLICE_MOVES))
    moves = min(each * job.chains, budget - made)
    return Slice(moves, job.chains, made / budget, (made + moves) / budget)


class _SliceTimer:
    """Sizes each slice from the speed of the one before."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._began = self._last_time = job.monitor.elapsed()
        self._last_moves = 0

    def next_slice(self) -> Slice:
        monitor, chains = self._job.monitor, self._job.chains
        now = monitor.elapsed()
        span = max(monitor.time_limit - self._began, 1e-9)
        seconds = min(_clipped(span / _SLICES_A_RUN, _SLICE_SECONDS), monitor.time_limit - now)
        if self._last_moves:
            speed = self._last_moves / max(now - self._last_time, 1e-9)
            moves = int(_clipped(speed * seconds, (chains, 4 * self._last_moves)))
        else:
            moves, seconds = _FIRST_TIMED_SLICE * chains, 0.0
        self._last_time, self._last_moves = now, moves
        done = (now - self._began) / span
        return Slice(moves, chains, min(done, 1.0), min(done + seconds / span, 1.0))
