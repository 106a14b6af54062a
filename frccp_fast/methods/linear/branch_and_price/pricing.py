"""The pricing problem: each project's cheapest windows, at given prices for the indicators."""

from typing import NamedTuple

import numpy as np

from frccp_fast.methods.linear.formulation.indicators import Indicators
from frccp_fast.methods.linear.solvers.lp_solver import LpSolver
from frccp_fast.methods.linear.state import SearchState
from frccp_fast.model.arrays import Floats, Ints


class StartRanges(NamedTuple):
    """The periods in which each task may start, inclusive. Both ends are feasible as starts."""

    earliest: Ints
    latest: Ints


class Pricing:
    """A closure problem. Its LP has whole vertices, so one warm solve prices all projects."""

    def __init__(self, state: SearchState, indicators: Indicators) -> None:
        self._indicators = indicators
        self._program = indicators.order_program()
        self._lower = np.zeros(len(indicators))
        self._solver = LpSolver(self._program, state)

    def restrict(self, ranges: StartRanges) -> None:
        started = self._indicators.started
        upper = np.ones(len(self._lower))
        upper[started.numbers] = started.period >= ranges.earliest[started.mark]
        self._lower[started.numbers] = started.period >= ranges.latest[started.mark]
        self._program = self._program._replace(upper=upper)
        self._solver.set_bounds(np.arange(len(upper)), upper, self._lower)

    def cheapest(self, prices: Floats) -> tuple[Ints, float]:
        """The cheapest starts, and a proven bound on the price of any windows."""
        self._solver.set_costs(prices)
        self._solver.solve()
        bound = self._program._replace(cost=prices).dual_bound(self._solver.duals(), self._lower)
        return self._indicators.starts(self._solver.values()), bound
