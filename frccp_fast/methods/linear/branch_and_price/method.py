"""The `branch-and-price` method: Hans's, with project plans as columns."""

import heapq
import itertools
import math
from typing import NamedTuple

import numpy as np

from frccp_fast.methods.job import Found, Job
from frccp_fast.methods.linear.branch_and_price.branching import split
from frccp_fast.methods.linear.branch_and_price.master import Master, Relaxed
from frccp_fast.methods.linear.branch_and_price.pricing import Pricing, StartRanges
from frccp_fast.methods.linear.formulation.schedule import whole_windows
from frccp_fast.methods.linear.state import SearchState
from frccp_fast.methods.linear.steps.building import windowed_in_time
from frccp_fast.methods.linear.steps.relaxations import prove_roughly
from frccp_fast.methods.linear.steps.warm_start import ExactParams, first_plan, warm_up
from frccp_fast.methods.linear.steps.window_lp import WindowLp
from frccp_fast.methods.registry import Method
from frccp_fast.model.features import LIMITED_SUBCONTRACTING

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

    def __init__(self, state: SearchState) -> None:
        job = state.job
        self._state = state
        self._windowed, indicators = windowed_in_time(state)
        self._precedences = indicators.precedences
        self._master = Master(state, self._windowed, indicators)
        self._master.add(self._precedences.around(state.slots).first)
        state.check()
        self._pricing = Pricing(state, indicators)
        self._lp = WindowLp(state, whole_windows(job.arrays))
        root = StartRanges(indicators.started.low, indicators.started.high)
        self._open = [_Node(state.bound or 0.0, 0, root)]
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
        self._state.prove(min(current, waiting, self._least_closed))

    def _evaluate(self, node: _Node) -> tuple[float, list[StartRanges]]:
        """Generate columns. Returns the node's bound, and its parts unless it is settled."""
        state, windowed, bound = self._state, self._windowed, node.bound
        state.check()
        state.details["nodes"] = state.details.get("nodes", 0) + 1
        self._master.restrict(node.ranges)
        self._pricing.restrict(node.ranges)
        while (relaxed := self._master.solve()) is not None:
            state.moves += 1
            prices = -(windowed.links.T @ windowed.program.usable(relaxed.duals))
            starts, least_price = self._pricing.cheapest(prices)
            lagrangian = windowed.program.dual_bound(relaxed.duals) + least_price
            bound = max(bound, lagrangian * windowed.cost_unit)
            self._prove(bound)
            if bound >= state.cutoff:
                break
            grown = self._master.add(starts, relaxed.duals)
            if not grown or relaxed.cost * windowed.cost_unit - bound < _TAIL * (
                state.value - bound
            ):
                parts = split(self._precedences, node.ranges, relaxed.slots)
                self._round(relaxed, feasible=not parts)
                if parts or not grown:
                    return bound, parts
            state.check()
        return bound, []

    def _round(self, relaxed: Relaxed, *, feasible: bool) -> None:
        """Offer the best plan within windows that are near the master's solution."""
        if feasible:
            first, _ = self._state.job.arrays.spans(relaxed.slots * (relaxed.slots > _DUST))
            windows = self._precedences.windows_at(first)
        else:
            windows = self._precedences.windows_at(np.rint(relaxed.mean_starts).astype(np.int64))
        if self._lp.solve(windows, below=self._state.value) < math.inf:
            self._state.offer(self._lp.plan())


def _search(state: SearchState) -> None:
    warm_up(state)
    prove_roughly(state)
    _Tree(state).search()


def _run(job: Job) -> Found:
    return SearchState(job, first_plan(job)).run(_search)


BRANCH_AND_PRICE = Method(_run, ExactParams, costs_only=True, features=(LIMITED_SUBCONTRACTING,))
