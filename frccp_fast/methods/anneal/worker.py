"""One chain, and how it works through an assignment in slices."""

import math
import time
from collections.abc import Callable

import numpy as np

from frccp_fast.kernels.annealing.bounds import least_payment
from frccp_fast.kernels.annealing.sharing import exchange
from frccp_fast.kernels.annealing.state import COUNTS, IDLE, STEP, TRIAL, Plan, Problem
from frccp_fast.kernels.annealing.trials import advance
from frccp_fast.kernels.layout import Array
from frccp_fast.methods.anneal.plans import new_chain
from frccp_fast.methods.anneal.schedule import Assignment

# Slices are short enough for Ctrl-C and the time limit, and long enough to hide Python's share.
_SLICE_MOVES = 20_000
_SLICE_SECONDS = (2e-4, 0.008)
_SLICES_A_TRIAL = 12
_LEAST_SLICE_MOVES = 100
_FIRST_SPEED = 3e5  # moves a second
_MOST_GROWTH = 4
_HURRIED_SECONDS = 0.04


class Worker:
    def __init__(self, problem: Problem, random: Array) -> None:
        self.problem, self.chain = problem, new_chain(problem, random)
        self.made = 0  # moves of the present assignment
        self._trials, self._done, self._speed = np.zeros(0, TRIAL), 0.0, _FIRST_SPEED

    @property
    def counts(self) -> Array:
        return self.chain.draft.counts[:COUNTS].copy()

    def load_kernels(self) -> None:
        """Only the caller's thread keeps that time off the clock."""
        advance(self.problem, self.chain, np.zeros(0, TRIAL), 0, 0.0, 0.0)
        least_payment(self.problem.network._replace(node_count=0), np.zeros(0), np.zeros(0))

    def offer(self, shared: Plan, best: Plan) -> None:
        """Hand in a plan that was put straight into `chain.kept`."""
        self.chain.changed[: self.problem.network.node_count] = 1
        self.exchange(shared, best)

    def exchange(self, shared: Plan, best: Plan) -> None:
        exchange(self.problem, self.chain, shared, best)

    def work(self, assignment: Assignment, must_stop: Callable[[], bool]) -> None:
        """Cooling follows the moves or the clock, whichever is further on."""
        self._trials, self._done, self.made = assignment.trials, 0.0, 0
        if len(self._trials) > 1:
            self._advance(int(assignment.moves), 1.0)
            return
        began = now = time.perf_counter()
        while True:
            seconds, moves = assignment.deadline - began, self._slice(assignment, began, now)
            by_time = (now - began + moves / self._speed) / seconds if seconds > 0 else 1.0
            self._advance(moves, max((self.made + moves) / assignment.moves, by_time, self._done))
            if self.chain.part.status[STEP] == IDLE or must_stop():
                return
            now = time.perf_counter()

    def hurry(self) -> None:
        """Take a trial that is under way through the rest of its cooling, in a moment."""
        if self.chain.part.status[STEP] != IDLE:
            rest = (1 - self._done) * self._trials["moves"][0]
            moves = max(min(rest, self._speed * _HURRIED_SECONDS), 1)
            self._trials = self._trials.copy()
            self._trials["moves"] = moves
            self._advance(int(moves), 1.0)

    def _slice(self, assignment: Assignment, began: float, now: float) -> int:
        """Its size depends on the clock only where the time limit is near enough to matter."""
        moves, left = min(_SLICE_MOVES, assignment.moves - self.made), assignment.deadline - now
        if assignment.moves < math.inf and left * self._speed > _SLICES_A_TRIAL * moves:
            return int(moves)
        length = (assignment.deadline - began) / _SLICES_A_TRIAL
        length = min(max(length, _SLICE_SECONDS[0]), _SLICE_SECONDS[1])
        timed = self._speed * (length if left > 1.3 * length else 1.01 * left)
        return int(min(max(timed, _LEAST_SLICE_MOVES), assignment.moves - self.made))

    def _advance(self, moves: int, done: float) -> None:
        began, done = time.perf_counter(), min(done, 1.0)
        made = advance(self.problem, self.chain, self._trials, moves, self._done, done)
        self.made, self._done = self.made + made, done
        speed = max(made, _LEAST_SLICE_MOVES) / max(time.perf_counter() - began, 1e-6)
        if done < self._trials["settled"][0] or speed < self._speed:  # Transfers are faster.
            self._speed = min(speed, _MOST_GROWTH * self._speed)
