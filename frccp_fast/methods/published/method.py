"""The methods `sa1` and `sa2`."""

import math
from functools import partial

import numpy as np

from frccp_fast.kernels.layout import Slice
from frccp_fast.kernels.published.loop import Scheme, advance_chain
from frccp_fast.kernels.published.state import ACCEPTED, MOVES, REJECTED, Chains
from frccp_fast.kernels.totals import add_workload, sum_loss
from frccp_fast.methods.job import Acceptance, Found, Job
from frccp_fast.methods.published.chains import advance_chains, drive
from frccp_fast.methods.published.params import PublishedParams
from frccp_fast.methods.published.start import new_chains, uniform_start, verdict_counts
from frccp_fast.methods.registry import Method
from frccp_fast.model.arrays import Floats
from frccp_fast.model.features import CROSS_LINKS, LIMITED_SUBCONTRACTING
from frccp_fast.scoring.encoding import encode_cells, encode_tasks, in_fours

# Calibration doubles the temperature from a share of the first plan's loss for each task.
_COLDEST_TRIAL = 0.01
_MOST_TRIALS = 100
_TRIAL = Slice(moves=1000, chains=1, done_before=0.0, done_after=0.0)


def iterations_in(moves: float, neighbours: float, growing: bool) -> float:
    """The iterations that this many proposals last. A growing η gains about 1 in each."""
    if growing:
        return math.sqrt(neighbours**2 + 2 * moves) - neighbours
    return moves / math.floor(neighbours)


class _Search:
    def __init__(self, job: Job, growing: bool) -> None:
        self._job = job
        self._tasks = encode_tasks(job.arrays)
        self._cells = encode_cells(job.arrays, job.beta, job.objective)
        self._moves = 0
        params = job.params
        self.scheme = Scheme(
            fixed_workload=in_fours(job.arrays.fixed_workload),
            guided_share=float(params.guided_share),
            literal=params.literal,
            growing=growing,
            first_temperature=0.0,
            cooling=float(params.cooling),
            last_step=math.ceil(math.log(params.end_temperature, params.cooling)),
            iterations_per_step=math.inf,
        )
        self.best = uniform_start(job.arrays) if job.start is None else job.start
        self._loss = self._fresh_loss(self.best)
        self._seen = np.full(job.chains, math.inf)
        self.chains = self._new_chains(job.chains)

    def best_loss(self) -> float:
        return self._loss

    def advance(self, piece: Slice) -> None:
        if self._moves == 0:
            self._calibrate()
        self._moves += piece.moves
        self._fit_cooling(piece)
        arguments = self._tasks, self._cells, self.chains, self.scheme, piece
        advance_chains(self._job, advance_chain, *arguments)
        for chain in np.flatnonzero(self.chains.best_loss[:, 0] < self._seen):
            self._seen[chain] = self.chains.best_loss[chain, 0]
            slots = self.chains.best_slots[chain, : len(self.best)]
            if (loss := self._fresh_loss(slots)) < self._loss:
                self.best, self._loss = slots.copy(), loss

    def _new_chains(self, count: int) -> Chains:
        job = self._job
        return new_chains(job.arrays, self.best, job.params.neighbours, job.seed, count)

    def _fresh_loss(self, slots: Floats) -> float:
        workload = self.scheme.fixed_workload.copy()
        add_workload(self._tasks, slots, workload)
        return sum_loss(self._cells, workload)

    def _calibrate(self) -> None:
        """Heat a spare chain until it accepts enough of the moves that are possible."""
        spare = self._new_chains(1)
        temperature = _COLDEST_TRIAL * self._loss / self._tasks.task_count
        for trial in range(_MOST_TRIALS):
            self.scheme = self.scheme._replace(first_temperature=temperature * 2.0**trial)
            spare.verdicts[:] = 0
            advance_chain(self._tasks, self._cells, spare, self.scheme, _TRIAL, 0)
            counts = verdict_counts(spare).sum(axis=0)
            possible = counts[ACCEPTED] + counts[REJECTED]
            hot = counts[ACCEPTED] > self._job.params.start_acceptance * possible
            if hot or not possible or self._job.monitor.remaining() <= 0:
                return

    def _fit_cooling(self, piece: Slice) -> None:
        """Share the budget's iterations among the temperatures. Time counts at the speed so far."""
        if piece.done_after > 0:
            moves = self._moves / piece.done_after / piece.chains
            iterations = iterations_in(moves, self._job.params.neighbours, self.scheme.growing)
            each = max(iterations, 1.0) / (self.scheme.last_step + 1)
            self.scheme = self.scheme._replace(iterations_per_step=each)


def _run(job: Job, growing: bool) -> Found:
    search = _Search(job, growing)
    reason, moves = drive(job, search)
    scheme, counts = search.scheme, verdict_counts(search.chains).tolist()
    acceptance = {
        name: Acceptance(sum(row), row[ACCEPTED]) for name, row in zip(MOVES, counts, strict=True)
    }
    each = scheme.iterations_per_step
    details = {
        "start_temperature": scheme.first_temperature,
        "end_temperature": scheme.first_temperature * scheme.cooling**scheme.last_step,
        "temperatures": scheme.last_step + 1,
        "iterations_per_temperature": each if math.isfinite(each) else None,
        "iterations": int(search.chains.iterations[0, 0]),
        "last_neighbours": float(search.chains.neighbours[0, 0]),
    }
    return Found(search.best, reason, moves, acceptance=acceptance, details=details)


_FEATURES = (CROSS_LINKS, LIMITED_SUBCONTRACTING)
SA1 = Method(partial(_run, growing=False), PublishedParams, features=_FEATURES, published=True)
SA2 = Method(partial(_run, growing=True), PublishedParams, features=_FEATURES, published=True)
