"""Bounds that come quickly at any size, from rough duals of two relaxations."""

import itertools
import math

from frccp_fast.methods.linear.formulation.compact import compact_program
from frccp_fast.methods.linear.formulation.program import Program
from frccp_fast.methods.linear.formulation.schedule import (
    Points,
    build_schedule,
    schedule_entries,
    with_inner_marks,
)
from frccp_fast.methods.linear.formulation.windows import Windows
from frccp_fast.methods.linear.solvers.first_order import Iterate, iterates
from frccp_fast.methods.linear.state import SearchState
from frccp_fast.methods.linear.steps.building import windowed_in_time

_STEPS_A_BOUND = 10
_ENTRIES_A_CHECK = 1_000_000
# It ends after a lap of steps that raises the bound by less than this part.
_STEPS_A_LAP = 200
_LEAST_RISE = 0.005
_MOST_LAPS = 50


def prove_roughly(state: SearchState) -> None:
    """First each task may use every period that it ever could; then windows may be half open."""
    job = state.job
    arrays = job.arrays
    widest = Windows(state.precedences.earliest[0], state.precedences.latest[1])
    points = Points.of(arrays, job.objective, job.beta)
    state.prove(late := state.least_lateness())
    state.before_building(schedule_entries(arrays, points, widest))
    schedule = build_schedule(arrays, points, widest)
    program = with_inner_marks(schedule, state.precedences, widest).program
    point = _climb(state, program, schedule.cost_unit, None, late)
    point = point._replace(duals=point.duals[: len(schedule.program.limits)])
    windowed, indicators = windowed_in_time(state)
    _climb(state, compact_program(windowed, indicators), windowed.cost_unit, point)


def _climb(
    state: SearchState,
    program: Program,
    cost_unit: float,
    start: Iterate | None,
    besides: float = 0.0,
) -> Iterate:
    points = iterates(program, start)
    steps_a_check = max(1, _ENTRIES_A_CHECK // program.matrix.nnz)
    best = -math.inf
    for _ in range(_MOST_LAPS):
        before = best
        for step, point in enumerate(itertools.islice(points, _STEPS_A_LAP)):
            if step % _STEPS_A_BOUND == 0:
                best = max(best, program.dual_bound(point.duals) * cost_unit + besides)
                state.prove(best)
            if step % steps_a_check == 0:
                state.check()
        if best - before <= _LEAST_RISE * abs(best):
            break
    return point
