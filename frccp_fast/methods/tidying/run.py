"""Tidy one plan: sweeps of transfers and of exchanges in turn, within funds and a budget."""

import numpy as np

from frccp_fast.kernels.tidying import state
from frccp_fast.kernels.tidying.state import Draft
from frccp_fast.kernels.tidying.sweeps import sweep
from frccp_fast.kernels.totals import add_workload, sum_loss
from frccp_fast.methods.job import Job
from frccp_fast.methods.tidying import schedule
from frccp_fast.methods.tidying.encoding import draft_of, encoded, scratch_of
from frccp_fast.methods.tidying.mess import Mess
from frccp_fast.methods.tidying.schedule import Budget
from frccp_fast.model.arrays import Floats
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.model.timing import lateness_cost
from frccp_fast.scoring.encoding import in_fours

_ROUNDING = 1e-13  # of the loss
_SPENT = 0.9  # of the share: searches differ, and the default's tidying may gain a little
_LEAST_PRICE = 1e-5  # of the loss for each step of work: a smaller gain is worth no piece
_SLICES, _LEAST_SLICE, _MOST_SLICE = 40, 5000, 1_000_000
_VISITS, _LEAST_QUEUE = 5, 200  # to each node, and to all, between two sweeps of exchanges
_FIRST_WIDTHS = 6, 12  # of a table, in periods


def tidied(job: Job, slots: Floats, share: float, budget: Budget) -> Floats:
    """A tidier plan whose value is at most this share worse, or else `slots`."""
    return _Tidying(job, slots, budget).result(share)


class _Tidying:
    def __init__(self, job: Job, slots: Floats, budget: Budget) -> None:
        self._began = job.monitor.elapsed()
        self._job, self._slots, self._budget = job, slots, budget
        self._problem, self._cells, self._tasks = encoded(job.arrays, job.beta, job.objective)
        self._draft, lateness = draft_of(job.arrays, self._tasks, slots, job.anchor)
        self._loss = sum_loss(self._cells, self._draft.workload)
        self._late_weight = job.objective.cost + job.objective.defuzzified_cost
        self._late_loss = self._late_weight * lateness
        self._steps = int(job.arrays.min_periods.sum())

    def result(self, share: float) -> Floats:
        arrays, draft = self._job.arrays, self._draft
        before = Mess.of(arrays, self._slots)
        if before == (self._steps, 0, 0) or (draft.hours < 0).all():
            return self._slots
        funds = self._funds(share)
        weights = schedule.AT_A_PRICE if funds else schedule.FOR_FREE
        draft.sums[state.FUNDS] = funds + _ROUNDING * self._loss
        draft.sums[state.LEAST_PRICE] = _LEAST_PRICE * self._loss / self._steps + 1e-200
        draft.sums[state.MAY_MOVE] = _ROUNDING * draft.hours.max()
        self._search(weights)
        is_tidier = weights.weigh(Mess.of(arrays, draft.slots)) < weights.weigh(before)
        return draft.slots if is_tidier and self._is_sound(draft, funds) else self._slots

    def _funds(self, share: float) -> float:
        """For robustness the share is of what it lacks to 1. A start plan must still be beaten."""
        loss, start = self._loss + self._late_loss, self._job.start
        funds = _SPENT * share * min(loss, abs(loss + self._job.objective.ideal))
        if funds and start is not None:
            late = self._late_weight * lateness_cost(self._job.arrays, start)
            charge = self._charge(self._slots) - self._charge(start)
            funds = min(funds, (self._loss_of(start) + late - loss - charge) / 2)
        return max(funds, 0.0)

    def _charge(self, slots: Floats) -> float:
        """For the hours that this plan moves."""
        if (anchor := self._job.anchor) is None:
            return 0.0
        above = np.maximum(slots - anchor.slots, 0.0)
        moved = np.add.reduceat(above, self._job.arrays.slot_offsets[:-1])
        return anchor.price * float(moved @ anchor.hours)

    def _search(self, weights: schedule.Weights) -> None:
        arrays, budget, clock = self._job.arrays, self._budget, self._job.monitor.elapsed
        random, counts = np.random.default_rng(self._job.seed), self._draft.counts
        visits = max(_VISITS, _LEAST_QUEUE // arrays.nodes)
        scratch = scratch_of(arrays, visits, int(random.integers(2**63)))
        effort = min(budget.effort, schedule.useful_effort(arrays))
        began = clock()
        # Checking the result takes about half as long as setting out did.
        seconds = budget.seconds - 1.5 * (began - self._began)
        hoped = effort if budget.repeats else min(effort, seconds / schedule.SECONDS_AN_EFFORT)
        piece = min(max(hoped / _SLICES, _LEAST_SLICE), _MOST_SLICE)
        is_over = by_exchanges = True
        while counts[state.EFFORT] < effort and (spent := clock() - began) < seconds:
            if is_over:
                by_exchanges = not by_exchanges
                scratch.queue.reshape(visits, -1)[:] = random.permutation(arrays.nodes)
                counts[state.NEXT :] = 0
                counts[state.HIGH], counts[state.WIDTH] = -1, random.integers(*_FIRST_WIDTHS)
            done = max(counts[state.EFFORT] / effort, 0.0 if budget.repeats else spent / seconds)
            weights.write(self._draft.sums, done, self._steps)
            until = int(min(counts[state.EFFORT] + piece, effort))
            is_over = sweep(self._problem, self._cells, self._draft, scratch, by_exchanges, until)

    def _is_sound(self, draft: Draft, funds: float) -> bool:
        """Reckoned afresh, in case rounding has piled up over many moves."""
        sums = np.add.reduceat(draft.slots, self._job.arrays.slot_offsets[:-1])
        most = self._loss * (1 + 10 * _ROUNDING) + funds
        return bool(np.abs(sums - 1).max() < TOLERANCE) and self._loss_of(draft.slots) <= most

    def _loss_of(self, slots: Floats) -> float:
        workload = in_fours(self._job.arrays.fixed_workload)
        add_workload(self._tasks, slots, workload)
        return sum_loss(self._cells, workload)
