"""How a budget is split into assignments for the chains."""

import math
import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frccp_fast.kernels.layout import Array
from frccp_fast.methods.anneal.encoding import Encoding
from frccp_fast.methods.anneal.recipes import Recipes
from frccp_fast.methods.job import Job

# A sweep is as many moves as there are nodes. These are for each chain.
_LEAST_EPOCH_SWEEPS = 250
_LEAST_ROUND_SWEEPS = 400
_MOST_ROUND_SWEEPS = 2000  # at one task a cell
_LEAST_SWEEPS_FOR_MORE_CHAINS = 500
_MOST_REFINING_SWEEPS = 3000
_BOUNDING_SWEEPS = (15, 600)
_EPOCH_GROWTH = 10
_ROUND_SHARE = 0.35  # of an epoch
_SHORT_ROUND_SHARE = 0.12
_REFINING_SHARE = 0.03
_BOUNDING_SHARE = 0.03
_CLOSING_SHARE = 0.01
_CLOSING_GROWTH = 1.25  # so that attempts which fail grow rare
_WARM_SWEEPS = (5_000, 25_000)  # of all chains: from no warmth to all of it
_WARM_SHARE = 0.75
_BATCH_MOVES = 10_000
_TRIALS_DRAWN, _TRIALS_A_RUN = 256, 4
_LEAST_SECONDS = 3e-4
# Only the plan of a timed run depends on this rough figure, and not its length.
_MOVES_A_SECOND = 2e6


class Assignment(NamedTuple):
    """Trials that end with their moves or at the deadline. Only a lone one looks at the clock."""

    trials: Array
    moves: float
    deadline: float  # on `time.perf_counter`
    is_bounding: bool = False


class Schedule:
    """Epochs that grow tenfold, so that a run which is stopped early has had a whole one.

    In each, every chain anneals the whole plan, and then parts of the best one. Without a time
    limit that binds, the assignments do not depend on the clock, so the run repeats exactly.
    """

    def __init__(self, job: Job, encoding: Encoding, threads: int) -> None:
        self._job, self._encoding = job, encoding
        network = encoding.problem.network
        self._moves = math.inf if job.monitor.moves is None else job.monitor.moves
        self._began, self._seconds = time.perf_counter(), max(job.monitor.remaining(), 0.0)
        speed = _MOVES_A_SECOND / max(network.typical_length / 3, 1) ** 0.3
        self._expected = min(self._moves, self._seconds * speed * threads)
        sweeps = self._expected / network.node_count
        most = threads if job.monitor.moves is None else sweeps // _LEAST_SWEEPS_FOR_MORE_CHAINS
        self.chains = int(min(job.chains, max(most, 1 + (job.monitor.moves is not None))))
        self._sweeps = max(sweeps / self.chains, 1.0)
        scale = encoding.scale
        hour_loss = 0.0 if job.anchor is None else scale.loss / float(np.median(scale.hours))
        self._recipes = Recipes(job.params, network.node_count, scale.robust_share, hour_loss)
        self._random = np.random.default_rng(job.seed)
        self._given = 0  # moves
        self._assignments = self._in_order()
        self._next_closing = 0.0  # a part of the budget
        self.rounds = 0

    def next(self, is_nearly_optimal: bool) -> Assignment | None:
        """None once the budget is gone."""
        if self._given >= self._moves:
            return None
        has_plan = self.rounds or self._job.start is not None
        if has_plan and time.perf_counter() + _LEAST_SECONDS >= self._time_at(1.0):
            return None
        may_close = is_nearly_optimal and self.rounds and self._spent() >= self._next_closing
        assignment = self._closing() if may_close else next(self._assignments)
        moves = min(assignment.moves, self._moves - self._given)
        if moves < math.inf:
            moves = max(round(moves), 1)
            self._given += moves
        return assignment._replace(moves=moves)

    def take_back(self, moves: float) -> None:
        """An assignment did not need all its moves."""
        if moves < math.inf:
            self._given -= round(moves)

    def _in_order(self) -> Iterator[Assignment]:
        refining = min(_REFINING_SHARE, _MOST_REFINING_SWEEPS / self._sweeps)
        ends = self._epoch_ends()
        for number, end in enumerate(ends):
            if number == min(len(ends) - 1, 1):
                yield from self._bounding()
            begin = self._spent()
            length = self._round_length(end)
            yield from self._rounds(end if begin + 1.3 * length > end else begin + length)
            yield from self._parts(min(end, 1 - refining))
        for left in range(self.chains, 0, -1):
            yield self._until(self._recipes.refinement(), 1.0, left)
        while True:
            yield self._until(self._recipes.refinement(), 1.0, 1)

    def _closing(self) -> Assignment:
        """Settle at once: parts leave a residue of rounding that hides an optimum."""
        trials, nodes = self._recipes.refinement(), self._encoding.problem.network.node_count
        moves = trials["moves"] = min(
            _MOST_REFINING_SWEEPS * nodes, _CLOSING_SHARE * self._expected
        )
        self._next_closing = _CLOSING_GROWTH * (self._spent() + moves / self._expected)
        return Assignment(trials, moves, self._time_at(1.0))

    def _round_length(self, epoch: float) -> float:
        """Long rounds pay where many tasks share a cell, and so make room for each other."""
        arrays, anchor = self._job.arrays, self._job.anchor
        crowd = np.diff(arrays.share_offsets) @ arrays.min_periods / arrays.capacity[..., 0].size
        # A round has one price level, and moves all the work. Parts need do neither.
        is_blunt = self._encoding.price_level.varies or (anchor is not None and anchor.price > 0)
        sweeps = (_SHORT_ROUND_SHARE if is_blunt else _ROUND_SHARE) * epoch * self._sweeps
        most = _MOST_ROUND_SWEEPS * max(float(crowd), 1.0) ** 2
        return max(min(sweeps, most), _LEAST_ROUND_SWEEPS) / self._sweeps

    def _epoch_ends(self) -> list[float]:
        ends = [1.0]
        # A first plan shows the prices that are paid, and what is good near the start.
        needs_probe = self._job.start is not None or self._encoding.price_level.varies
        while ends[0] * self._sweeps >= _EPOCH_GROWTH * _LEAST_EPOCH_SWEEPS:
            ends.insert(0, ends[0] / _EPOCH_GROWTH)
        return [1 / _EPOCH_GROWTH, 1.0] if needs_probe and len(ends) == 1 else ends

    def _rounds(self, until: float) -> Iterator[Assignment]:
        self.rounds += 1
        first, cold = self.rounds == 1, self._job.start is None
        for left in range(self.chains, 0, -1):
            if first and not cold:
                yield self._until(self._recipes.descent(), until, left)
            else:
                fresh = first or left < self.chains
                yield self._until(self._recipes.round(fresh), until, left)

    def _bounding(self) -> Iterator[Assignment]:
        cells, tasks = self._encoding.cells, self._job.arrays.tasks
        moves = min(_BOUNDING_SHARE * self._expected / self.chains, _BOUNDING_SWEEPS[1] * tasks)
        if cells.cost_weight + cells.defuzzified_weight and moves >= _BOUNDING_SWEEPS[0] * tasks:
            trials = self._recipes.bounding(tasks)
            trials["moves"] = moves
            deadline = time.perf_counter() + _BOUNDING_SHARE * self._seconds
            yield Assignment(trials, moves, deadline, is_bounding=True)

    def _parts(self, until: float) -> Iterator[Assignment]:
        began = self._spent()
        while not self._is_past(until):
            trials = self._drawn_parts(until)
            # Batches are long enough to hide Python's share, which more chains make greater.
            batch = min(_BATCH_MOVES * max(self.chains / 4, 1), self._expected / 50)
            begin, moves = 0, 0.0
            for end, own in enumerate(trials["moves"].tolist(), 1):
                begin, moves = (end - 1, own) if own >= batch else (begin, moves + own)
                if moves >= batch or end == _TRIALS_DRAWN:
                    trials["warmth"][begin:end] = self._warmth(began, until)
                    yield Assignment(trials[begin:end], moves, self._time_at(until))
                    begin, moves = end, 0.0
                    if self._is_past(until):
                        return

    def _drawn_parts(self, until: float) -> Array:
        """In runs of similar length, so that chains which take turns seldom wait for each other."""
        trials = self._recipes.parts(_TRIALS_DRAWN, until * self._expected, self._random)
        runs = np.argsort(trials["moves"], kind="stable").reshape(-1, _TRIALS_A_RUN)
        return trials[self._random.permutation(runs).ravel()]

    def _warmth(self, begin: float, end: float) -> float:
        """Only a long series of parts has the time to gain from keeping some that lose."""
        sweeps = (end - begin) * self._sweeps * self.chains
        length = np.interp(sweeps, _WARM_SWEEPS, (0.0, 1.0))
        done = (self._spent() - begin) / (_WARM_SHARE * (end - begin))
        return self._recipes.warmth * length * max(1 - done, 0.0)

    def _until(self, trials: Array, mark: float, chains_left: int) -> Assignment:
        """One of several assignments that together take the budget up to a mark."""
        moves = max(mark * self._moves - self._given, 1) / chains_left
        trials["moves"] = min(moves, mark * self._expected / self.chains)
        return Assignment(trials, moves, self._time_at(mark))

    def _spent(self) -> float:
        if self._expected == self._moves:
            return self._given / self._moves
        return (time.perf_counter() - self._began) / max(self._seconds, _LEAST_SECONDS)

    def _time_at(self, mark: float) -> float:
        return self._began + mark * self._seconds

    def _is_past(self, mark: float) -> bool:
        late = time.perf_counter() + _LEAST_SECONDS >= self._time_at(mark)
        return late or self._given >= mark * self._moves
