"""The cheapest plan within given windows."""

import math

import numpy as np

from frccp_fast.methods.linear.formulation.schedule import (
    Points,
    build_schedule,
    schedule_entries,
    with_inner_marks,
)
from frccp_fast.methods.linear.formulation.windows import Precedences, Windows
from frccp_fast.methods.linear.solvers.lp_solver import LpSolver
from frccp_fast.methods.linear.state import SearchState
from frccp_fast.model.arrays import Floats, row_numbers
from frccp_fast.model.limits import TOLERANCE
from frccp_fast.model.progress import clamped, row_of

_SUM_ERROR = 1e-12


class WindowLp:
    """Solves for any windows inside `reach`, each time from the basis of the time before.

    Inner marks stay where `reach` has them. The cost is without lateness.
    """

    def __init__(self, state: SearchState, reach: Windows) -> None:
        job = state.job
        self._arrays, self._precedences = job.arrays, state.precedences
        points = Points.of(job.arrays, job.objective, job.beta)
        state.before_building(schedule_entries(job.arrays, points, reach))
        schedule = build_schedule(job.arrays, points, reach)
        self._schedule = with_inner_marks(schedule, state.precedences, reach)
        self._solver = LpSolver(self._schedule.program, state, simplex_strategy=1)
        self._windows = reach
        self._open = np.ones(len(self._schedule.slots), bool)

    def solve(self, windows: Windows, below: float = math.inf) -> float:
        """The least cost within the windows, or infinity if that is not below a value."""
        schedule = self._schedule
        now_open = windows.mask(self._arrays)[schedule.slots]
        changed = np.flatnonzero(now_open != self._open)
        self._solver.set_bounds(changed, schedule.program.upper[changed] * now_open[changed])
        self._windows, self._open = windows, now_open
        if not self._solver.solve(below / schedule.cost_unit):
            return math.inf
        cost = self._solver.objective() * schedule.cost_unit
        return cost if cost < below else math.inf

    def plan(self) -> Floats:
        """The slots of the last optimum."""
        return cleaned(self._precedences, self._in_slots(self._solver.values()), self._windows)

    def reduced_costs(self) -> Floats:
        """By slot: the cost of a further fraction there, at the last optimum's prices."""
        reduced = self._schedule.program.reduced_costs(self._solver.duals())
        return self._in_slots(reduced) * self._schedule.cost_unit

    def _in_slots(self, columns: Floats) -> Floats:
        slots = np.zeros(self._arrays.slot_offsets[-1])
        slots[self._schedule.slots] = columns[: len(self._schedule.slots)]
        return slots


def cleaned(precedences: Precedences, slots: Floats, windows: Windows) -> Floats:
    """A solver's fractions as a feasible plan: inside the windows, no dust, and sums of 1."""
    arrays = precedences.arrays
    task, starts = row_numbers(arrays.slot_offsets), arrays.slot_offsets[:-1]
    most = arrays.max_fraction[task] * windows.mask(arrays)
    slots = np.where(slots > TOLERANCE, np.minimum(slots, most), 0.0)
    slots /= np.maximum(np.add.reduceat(slots, starts), 1.0)[task]
    # What is missing goes to periods in use, and to empty ones only if those are full.
    for room in ((most - slots) * (slots > 0), most * (slots == 0)):
        missing = 1 - np.add.reduceat(slots, starts)
        missing[missing < _SUM_ERROR] = 0.0
        total = np.maximum(np.add.reduceat(room, starts), np.maximum(missing, _SUM_ERROR))
        slots += room * (missing / total)[task]
    slots = np.minimum(slots, most)
    for j in precedences.inner:
        row = row_of(arrays, slots, j)
        row[:] = clamped(precedences, j, row, *windows)
    return slots
