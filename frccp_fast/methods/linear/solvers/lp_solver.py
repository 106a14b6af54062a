"""HiGHS on one linear program, in such a way that a run can always be stopped."""

import math
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

import highspy
import numpy as np

from frccp_fast.methods.linear.formulation.program import Matrix, Program
from frccp_fast.methods.linear.solvers.highs_options import set_options
from frccp_fast.methods.linear.state import POLL_SECONDS, SearchState, Stopped
from frccp_fast.model.arrays import Floats, Ints

_Status = highspy.HighsModelStatus
_INTERRUPTS = (
    highspy.cb.HighsCallbackType.kCallbackSimplexInterrupt,
    highspy.cb.HighsCallbackType.kCallbackIpmInterrupt,
)
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "simplex_strategy": 0,  # primal from a feasible basis, else dual
    "presolve": "off",  # It finds little here, and cannot be interrupted.
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}
# Fractions cost nothing, so these LPs are very degenerate. Without a basis to start from, the
# interior point method beats the simplex method on all but the smallest.
INTERIOR_ENTRIES = 15_000
# A short solve counts iterations, not seconds, so that a run repeats exactly.
_SHORT_ENTRIES = 50_000_000
_SHORT_ITERATIONS = (50, 2_000)


class LpSolver:
    """One program and its basis. Each solve starts from where the last one ended."""

    def __init__(self, program: Program, state: SearchState, **options: Any) -> None:
        self._state = state
        self._highs = highspy.Highs()
        # A thread's first run of HiGHS fixes the thread count of all its later ones. So ours never
        # run in the caller's thread. This one ends when the solver is dropped.
        self._thread = ThreadPoolExecutor(1, "frccp-highs")
        self._set(**_OPTIONS | options)
        self._highs.disableCallbacks()  # They hold a cycle, which would keep the model in memory.
        self._highs.passModel(*program.highs_arguments())
        self._short = int(np.clip(_SHORT_ENTRIES // (program.matrix.nnz + 1), *_SHORT_ITERATIONS))
        self._interior_first = program.matrix.nnz > INTERIOR_ENTRIES

    def solve(self, give_up_at: float = math.inf) -> bool:
        """Whether it found an optimum; it may give up once that is known to exceed a value."""
        limit = self._highs.getRunTime() + max(self._state.job.monitor.remaining(), 0.0)
        self._set(objective_bound=give_up_at, time_limit=limit)
        if self._interior_first:
            self._interior_first = False
            status = self._run_watched("ipm")
        else:
            status = self._thread.submit(self._run, "simplex", self._short).result()
        if status not in (_Status.kOptimal, _Status.kObjectiveBound):
            status = self._run_watched("simplex")
        return status == _Status.kOptimal

    def _set(self, **options: Any) -> None:
        set_options(self._highs, options)

    def _run(self, solver: str, iterations: int = highspy.kHighsIInf) -> Any:
        self._set(solver=solver, simplex_iteration_limit=iterations)
        self._highs.run()
        return self._highs.getModelStatus()

    def _run_watched(self, solver: str) -> Any:
        """Solve while this thread serves the callback and takes Ctrl-C."""
        self._state.check()
        stop = threading.Event()

        def interrupt(_kind: Any, _text: str, _news: Any, answer: Any, _data: Any) -> None:
            answer.user_interrupt = stop.is_set()

        self._highs.setCallback(interrupt, None)
        for kind in _INTERRUPTS:
            self._highs.startCallback(kind)
        running = self._thread.submit(self._run, solver)
        try:
            while wait([running], POLL_SECONDS).not_done:
                self._state.check()
        finally:
            stop.set()
            wait([running])
        self._highs.disableCallbacks()
        if running.result() == _Status.kTimeLimit:
            raise Stopped("time_limit")
        return running.result()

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
