"""The restricted master problem: a mix of known project plans, and a schedule within it."""

from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from frccp_fast.methods.linear.branch_and_price.pricing import StartRanges
from frccp_fast.methods.linear.formulation.indicators import Indicators
from frccp_fast.methods.linear.formulation.program import matrix_of
from frccp_fast.methods.linear.formulation.windowed import WindowedProgram
from frccp_fast.methods.linear.formulation.windows import Windows
from frccp_fast.methods.linear.solvers.lp_solver import LpSolver
from frccp_fast.methods.linear.state import SearchState
from frccp_fast.model.arrays import Floats, Ints

_LEAST_GAIN = 1e-9
# A plan that no solve has used for this long is dropped. Pricing can find it again.
_IDLE_SOLVES = 60


class _Column(NamedTuple):
    """A project plan, as the start of each of the project's tasks."""

    project: int
    starts: tuple[int, ...]


class Relaxed(NamedTuple):
    cost: float
    slots: Floats
    mean_starts: Floats
    duals: Floats


class Master:
    def __init__(
        self, state: SearchState, windowed: WindowedProgram, indicators: Indicators
    ) -> None:
        self._windowed, self._indicators = windowed, indicators
        _, firsts, self._project = np.unique(
            state.job.arrays.project, return_index=True, return_inverse=True
        )
        self._tasks = [slice(*ends) for ends in pairwise([*firsts, len(self._project)])]
        self._last_used: dict[_Column, int] = {}  # in the order of the LP's columns
        self._solves = 0
        self._base = len(windowed.program.cost)
        one_plan_each = sparse.csc_array((len(firsts), self._base))
        program = windowed.program.with_rows(one_plan_each, np.ones(len(firsts)), equal=True)
        self._solver = LpSolver(program, state)

    def restrict(self, ranges: StartRanges) -> None:
        """Allow only the plans that start within the ranges, and make sure that there are some."""
        idle = [self._solves - used > _IDLE_SOLVES for used in self._last_used.values()]
        if sum(idle) > len(idle) / 2:
            self._solver.delete_columns(self._base + np.flatnonzero(idle))
            kept = compress(self._last_used.items(), np.logical_not(idle))
            self._last_used = dict(kept)
        for starts in ranges:
            self.add(starts)
        allowed = [
            (ranges.earliest[self._tasks[project]] <= starts).all()
            and (ranges.latest[self._tasks[project]] >= starts).all()
            for project, starts in self._last_used
        ]
        self._solver.set_bounds(self._base + np.arange(len(allowed)), np.where(allowed, np.inf, 0))

    def add(self, starts: Ints, duals: Floats | None = None) -> bool:
        """Add each project's plan if it is new and, at these duals, pays. Returns if any was."""
        indicators, count = self._indicators, len(self._tasks)
        values = indicators.of(Windows(starts, indicators.precedences.last_free(starts)))
        chosen = np.flatnonzero(values)
        owners = self._project[indicators.node[chosen]]
        plans = self._windowed.links @ matrix_of((len(values), count), (chosen, owners, 1.0))
        matrix = sparse.vstack([plans, sparse.eye_array(count)], format="csc")
        pays = np.full(count, True) if duals is None else matrix.T @ duals > _LEAST_GAIN
        projects = np.flatnonzero(pays).tolist()
        columns = [_Column(p, tuple(starts[self._tasks[p]].tolist())) for p in projects]
        new = {column: self._solves for column in columns if column not in self._last_used}
        if new:
            self._solver.add_columns(matrix[:, [column.project for column in new]])
            self._last_used.update(new)
        return bool(new)

    def solve(self) -> Relaxed | None:
        """None if the solver fails."""
        if not self._solver.solve():
            return None
        self._solves += 1
        values = self._solver.values()
        mean_starts = np.zeros(len(self._project))
        for column, weight in zip(list(self._last_used), values[self._base :], strict=True):
            if weight > 0:
                self._last_used[column] = self._solves
                mean_starts[self._tasks[column.project]] += weight * np.array(column.starts)
        slots = values[: len(self._indicators.slot_task)]
        return Relaxed(self._solver.objective(), slots, mean_starts, self._solver.duals())
