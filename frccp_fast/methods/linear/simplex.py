"""HiGHS's simplex solver, run in slices so that Python keeps the outer loop."""

import math
from typing import Any

import highspy
import numpy as np

from frccp_fast.methods.linear.program import Matrix, Program
from frccp_fast.methods.linear.watch import Watch
from frccp_fast.model.arrays import Floats, Ints

_Status = highspy.HighsModelStatus
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "solver": "simplex",
    "simplex_strategy": 0,  # primal from a feasible basis, else dual
    "presolve": "off",  # a presolved run that is cut short leaves no basis to go on from
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}
# Slices count iterations, not seconds, so that a run repeats exactly.
_SLICE_ENTRIES = 50_000_000
_SLICE_ITERATIONS = (100, 1_000)


class Simplex:
    """One program and its basis. Each solve starts from where the last one ended."""

    def __init__(self, program: Program, watch: Watch, **options: Any) -> None:
        self._watch = watch
        self._highs = highspy.Highs()
        iterations = np.clip(_SLICE_ENTRIES // (program.matrix.nnz + 1), *_SLICE_ITERATIONS)
        for option in {**_OPTIONS, "simplex_iteration_limit": int(iterations), **options}.items():
            self._highs.setOptionValue(*option)
        self._highs.disableCallbacks()  # They hold a cycle, which would keep the model in memory.
        self._highs.passModel(*program.highs_arguments())

    def solve(self, give_up_at: float = math.inf) -> bool:
        """Whether it found an optimum; it may give up once that is known to exceed a value."""
        self._highs.setOptionValue("objective_bound", give_up_at)
        while not self.advance():
            self._watch.check()
        return self._highs.getModelStatus() == _Status.kOptimal

    def advance(self) -> bool:
        """Run one slice. Returns whether the solver has ended."""
        highs = self._highs
        remaining = max(self._watch.job.monitor.remaining(), 0.0)
        highs.setOptionValue("time_limit", highs.getRunTime() + remaining)
        if highs.run() == highspy.HighsStatus.kError:
            # The caller has used HiGHS in this thread with another thread count: accept that one.
            highs.setOptionValue("threads", 0)
            highs.run()
        return highs.getModelStatus() not in (_Status.kIterationLimit, _Status.kTimeLimit)

    def objective(self) -> float:
        return self._highs.getObjectiveValue()

    def values(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    def duals(self) -> Floats:
        duals = self._highs.getSolution().row_dual
        return np.array(duals) if len(duals) else np.zeros(self._highs.getNumRow())

    def set_bounds(self, columns: Ints, upper: Floats, lower: Floats | None = None) -> None:
        lower = np.zeros(len(columns)) if lower is None else lower
        self._highs.changeColsBounds(len(columns), columns.astype(np.int32), lower, upper)

    def set_costs(self, cost: Floats) -> None:
        self._highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)

    def add_columns(self, matrix: Matrix) -> None:
        """Columns that cost nothing and have no upper bound."""
        count = matrix.shape[1]
        zeros, unbounded = np.zeros(count), np.full(count, np.inf)
        starts, rows = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
        self._highs.addCols(count, zeros, zeros, unbounded, matrix.nnz, starts, rows, matrix.data)

    def delete_columns(self, columns: Ints) -> None:
        self._highs.deleteCols(len(columns), columns.astype(np.int32))
