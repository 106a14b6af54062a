"""The `branch-and-price` method: Hans's, with project plans as columns."""

import heapq
import itertools
import math
from typing import NamedTuple

import numpy as np

from frccp_fast.methods.job import Job, Outcome
from frccp_fast.methods.linear.branching import split
from frccp_fast.methods.linear.compact import linked_in_time
from frccp_fast.methods.linear.master import Master, Relaxed
from frccp_fast.methods.linear.pricing import Pricing, StartRanges
from frccp_fast.methods.linear.relaxations import prove_roughly
from frccp_fast.methods.linear.schedule import whole_windows
from frccp_fast.methods.linear.warm_start import ExactParams, first_plan, warm_up
from frccp_fast.methods.linear.watch import Watch
from frccp_fast.methods.linear.window_lp import WindowLp
from frccp_fast.methods.registry import Method

# The last columns raise a bound very little. A node is split without them once they could close
# no more than this part of its gap to the best plan.
_TAIL = 0.2
_DUST = 1e-9


class _Node(NamedTuple):
    bound: float
    number: int
    ranges: StartRanges


class _Tree:
    """Takes the node with the least bound first. A move is one solve of the master problem."""

    def __init__(self, watch: Watch) -> None:
        job = watch.job
        self._watch = watch
        self._linked, indicators = linked_in_time(watch)
        self._precedences = indicators.precedences
        self._master = Master(watch, self._linked, indicators)
        self._master.add(self._precedences.widened(*job.arrays.spans(watch.slots)).first)
        watch.check()
        self._pricing = Pricing(watch, indicators)
        self._lp = WindowLp(watch, whole_windows(job.arrays))
        root = StartRanges(indicators.started.low, indicators.started.high)
        self._open = [_Node(watch.bound or 0.0, 0, root)]
        self._least_closed = math.inf

    def search(self) -> None:
        numbers = itertools.count(1)
        while self._open:
            bound, parts = self._evaluate(heapq.heappop(self._open))
            if not parts:
                self._least_closed = min(self._least_closed, bound)
            for ranges in parts:
                heapq.heappush(self._open, _Node(bound, next(numbers), ranges))
            self._prove(math.inf)

    def _prove(self, current: float) -> None:
        waiting = self._open[0].bound if self._open else math.inf
        self._watch.prove(min(current, waiting, self._least_closed))

    def _evaluate(self, node: _Node) -> tuple[float, list[StartRanges]]:
        """Generate columns. Returns the node's bound, and its parts unless it is settled."""
        watch, linked, bound = self._watch, self._linked, node.bound
        watch.check()
        watch.details["nodes"] = watch.details.get("nodes", 0) + 1
        self._master.restrict(node.ranges)
        self._pricing.restrict(node.ranges)
        while (relaxed := self._master.solve()) is not None:
            watch.moves += 1
            prices = -(linked.links.T @ linked.program.usable(relaxed.duals))
            starts, least_price = self._pricing.cheapest(prices)
            lagrangian = linked.program.dual_bound(relaxed.duals) + least_price
            bound = max(bound, lagrangian * linked.cost_unit)
            self._prove(bound)
            if bound >= watch.cutoff:
                break
            grown = self._master.add(starts, relaxed.duals)
            if not grown or relaxed.cost * linked.cost_unit - bound < _TAIL * (watch.value - bound):
                parts = split(self._precedences, node.ranges, relaxed.slots)
                self._round(relaxed, feasible=not parts)
                if parts or not grown:
                    return bound, parts
            watch.check()
        return bound, []

    def _round(self, relaxed: Relaxed, *, feasible: bool) -> None:
        """Offer the best plan within windows that are near the master's solution."""
        if feasible:
            first, _ = self._watch.job.arrays.spans(relaxed.slots * (relaxed.slots > _DUST))
            windows = self._precedences.windows_at(first)
        else:
            windows = self._precedences.windows_at(np.rint(relaxed.mean_starts).astype(np.int64))
        if self._lp.solve(windows, below=self._watch.value) < math.inf:
            self._watch.offer(self._lp.plan())


def _search(watch: Watch) -> None:
    warm_up(watch)
    prove_roughly(watch)
    _Tree(watch).search()


def _run(job: Job) -> Outcome:
    return Watch(job, first_plan(job)).run(_search)


BRANCH_AND_PRICE = Method(_run, ExactParams, costs_only=True)
