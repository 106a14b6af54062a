"""The clock, budget, trace and callback of one run."""

import math
import reprlib
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Literal, NamedTuple

from frccp_fast.kernels.compiling import seconds_compiling
from frccp_fast.support.errors import InputError

StopReason = Literal["optimal", "time_limit", "moves", "converged", "callback", "interrupted"]


class Progress(NamedTuple):
    """A moment in a run. Values are of the objective, which is always minimised."""

    seconds: float
    moves: int
    best: float
    bound: float | None
    done: float  # the part of the budget that is spent, from 0 to 1


Callback = Callable[[Progress], bool | None]


def check_callback(callback: object) -> None:
    if callback is not None and not callable(callback):
        raise InputError(f"callback must be a function, not {reprlib.repr(callback)}")


class Monitor:
    """Methods report to it every few tens of milliseconds, and stop when it says so."""

    def __init__(
        self, time_limit: float | None, moves: int | None, callback: Callback | None = None
    ) -> None:
        check_callback(callback)
        self.time_limit = self._whole_limit = math.inf if time_limit is None else time_limit
        self.moves = moves
        self.search_share = 1.0  # the part of the run that is done once all moves are made
        self.trace: list[Progress] = []
        self._callback = callback
        self._done = 0.0
        self._compiled_before = seconds_compiling()
        self._started = self._clock()

    @staticmethod
    def _clock() -> float:
        return time.perf_counter() - seconds_compiling()

    def elapsed(self) -> float:
        """Seconds since the call began, without the time spent compiling or loading kernels."""
        return self._clock() - self._started

    def compile_seconds(self) -> float:
        return seconds_compiling() - self._compiled_before

    def remaining(self) -> float:
        return self.time_limit - self.elapsed()

    def reserve(self, seconds: float) -> None:
        """End the search this much sooner, to leave time for what follows it."""
        self.time_limit -= seconds

    @contextmanager
    def reserving(self, seconds: float) -> Iterator[None]:
        """Reserve the time for one stage; afterwards the limit is what it was."""
        limit = self.time_limit
        self.reserve(seconds)
        try:
            yield
        finally:
            self.time_limit = limit

    def note(self, best: float, moves: int = 0, bound: float | None = None) -> Progress:
        """Add this moment to the trace, if the best value or the bound has improved."""
        seconds = self.elapsed()
        by_time = seconds / self._whole_limit if self._whole_limit > 0 else 1.0
        by_moves = self.search_share * min(moves / self.moves, 1.0) if self.moves else 0.0
        self._done = min(1.0, max(self._done, by_time, by_moves))
        last = self.trace[-1] if self.trace else None
        if last is not None:
            best, moves = min(best, last.best), max(moves, last.moves)
            bound = last.bound if bound is None else bound
        progress = Progress(seconds, moves, best, bound, self._done)
        if last is None or best < last.best or bound != last.bound:
            self.trace.append(progress)
        return progress

    def report(self, best: float, moves: int = 0, bound: float | None = None) -> StopReason | None:
        """Record the best value so far and tell the callback. Returns why to stop, if at all."""
        progress = self.note(best, moves, bound)
        if self._callback is not None and self._callback(progress):
            return "callback"
        if self.moves and moves >= self.moves:
            return "moves"
        return "time_limit" if progress.seconds >= self.time_limit else None
