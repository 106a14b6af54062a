"""Several solves, one after another, under one clock and one callback."""

from typing import Any

from frccp_fast.methods.monitor import Callback, Monitor, Progress
from frccp_fast.methods.options import SearchOptions
from frccp_fast.methods.result import Interrupted, Result
from frccp_fast.methods.solve import solve
from frccp_fast.model.instance import Instance

# Far enough apart that series with neighbouring seeds share no run.
_SEED_STEP = 1_000_003


class SolveSeries:
    """Each solve has an effort. Time that one leaves unused passes to those after it.

    `time_limit` is for the whole series of `effort`, and `moves` for each unit of effort.
    Every solve gets the other `options` as they are.
    """

    def __init__(
        self, effort: float, time_limit: float | None, moves: float | None, options: SearchOptions
    ) -> None:
        self.stopped = False
        self.interrupted = False
        self._effort = self._effort_left = effort
        self._timed = time_limit is not None
        self._moves = moves
        self._moves_made = 0
        self._seed = options["seed"]
        self._options = options
        self._callback = options["callback"]
        self._clock = Monitor(time_limit, None, self._callback)

    def solve(self, instance: Instance, effort: float, **arguments: Any) -> Result:
        """If the callback or Ctrl-C stops it, this is the best so far, and `stopped` is set."""
        share = effort / max(self._effort_left, effort)
        own = {
            "time_limit": max(self._clock.remaining(), 0.0) * share if self._timed else None,
            "moves": None if self._moves is None else max(1, int(self._moves * effort)),
            "seed": self._seed,
            "change_price": None,  # One solve's plan is only a head start for the next.
            "callback": self._relay(effort),
        }
        try:
            result = solve(instance, **{**self._options, **own, **arguments})
        except Interrupted as interruption:
            result, self.interrupted = interruption.result, True
        self.stopped = result.stop_reason in ("callback", "interrupted")
        self._effort_left -= effort
        self._moves_made += result.moves
        self._seed += _SEED_STEP
        return result

    def out_of_time(self) -> bool:
        return self._clock.remaining() <= 0

    def _relay(self, effort: float) -> Callback | None:
        if (callback := self._callback) is None:
            return None

        def relay(progress: Progress) -> bool | None:
            done = min(1.0, 1 - (self._effort_left - progress.done * effort) / self._effort)
            moves = self._moves_made + progress.moves
            return callback(
                progress._replace(seconds=self._clock.elapsed(), moves=moves, done=done)
            )

        return relay
