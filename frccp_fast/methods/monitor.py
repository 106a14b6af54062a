"""The clock, budget, trace and callback of one run."""

import math
import time
from collections.abc import Callable
from typing import Literal, NamedTuple

from frccp_fast.kernels.compiling import seconds_compiling

StopReason = Literal["optimal", "time_limit", "moves", "converged", "callback", "interrupted"]


class Progress(NamedTuple):
    """A moment in a run. Values are of the objective, which is always minimised."""

    seconds: float
    moves: int
    best: float
    bound: float | None
    done: float  # the part of the budget that is spent, from 0 to 1


Callback = Callable[[Progress], bool | None]


class Monitor:
    """Methods report to it every few tens of milliseconds, and stop when it says so."""

    def __init__(
        self, time_limit: float | None, moves: int | None, callback: Callback | None = None
    ) -> None:
        self.time_limit = math.inf if time_limit is None else time_limit
        self.moves = moves
        self.trace: list[Progress] = []
        self._callback = callback
        self._started = self._clock()

    @staticmethod
    def _clock() -> float:
        return time.perf_counter() - seconds_compiling()

    def elapsed(self) -> float:
        """Seconds since the call began, without the time spent compiling or loading kernels."""
        return self._clock() - self._started

    def remaining(self) -> float:
        return self.time_limit - self.elapsed()

    def reserve(self, seconds: float) -> None:
        """End the search this much sooner, to leave time for what follows it."""
        self.time_limit -= seconds

    def report(self, best: float, moves: int = 0, bound: float | None = None) -> StopReason | None:
        """Record the best value so far and tell the callback. Returns why to stop, if at all."""
        seconds = self.elapsed()
        by_time = seconds / self.time_limit if self.time_limit > 0 else 1.0
        by_moves = moves / self.moves if self.moves else 0.0
        progress = Progress(seconds, moves, best, bound, min(1.0, max(by_time, by_moves)))
        if not self.trace or best < self.trace[-1].best or bound != self.trace[-1].bound:
            self.trace.append(progress)
        if self._callback is not None and self._callback(progress):
            return "callback"
        if by_moves >= 1:
            return "moves"
        return "time_limit" if by_time >= 1 else None
