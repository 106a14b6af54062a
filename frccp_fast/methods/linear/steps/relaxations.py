"""Bounds that come quickly at any size, from rough duals of two relaxations."""

import itertools
import math

from frccp_fast.methods.linear.formulation.compact import compact_program, windowed_in_time
from frccp_fast.methods.linear.formulation.program import Program
from frccp_fast.methods.linear.formulation.schedule import (
    Points,
    build_schedule,
    schedule_entries,
    whole_windows,
)
from frccp_fast.methods.linear.solvers.first_order import Iterate, iterates
from frccp_fast.methods.linear.state import SearchState

_STEPS_A_BOUND = 10
_ENTRIES_A_CHECK = 1_000_000
# It ends after a lap of steps that raises the bound by less than this part.
_STEPS_A_LAP = 200
_LEAST_RISE = 0.005
_MOST_LAPS = 50


def prove_roughly(state: SearchState) -> None:
    """First each task may use every period that it ever could; then windows may be half open."""
    job = state.job
    arrays, windows = job.arrays, whole_windows(job.arrays)
    points = Points.of(arrays, job.objective, job.beta)
    state.prove(0.0)
    state.before_building(schedule_entries(arrays, points, windows))
    schedule = build_schedule(arrays, points, windows)
    point = _climb(state, schedule.program, schedule.cost_unit, None)
    windowed, indicators = windowed_in_time(state)
    _climb(state, compact_program(windowed, indicators), windowed.cost_unit, point)


def _climb(
    state: SearchState, program: Program, cost_unit: float, start: Iterate | None
) -> Iterate:
    points = iterates(program, start)
    steps_a_check = max(1, _ENTRIES_A_CHECK // program.matrix.nnz)
    best = -math.inf
    for _ in range(_MOST_LAPS):
        before = best
        for step, point in enumerate(itertools.islice(points, _STEPS_A_LAP)):
            if step % _STEPS_A_BOUND == 0:
                best = max(best, program.dual_bound(point.duals) * cost_unit)
                state.prove(best)
            if step % steps_a_check == 0:
                state.check()
        if best - before <= _LEAST_RISE * abs(best):
            break
    return point
