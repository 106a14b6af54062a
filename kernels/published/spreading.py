"""The one change to fractions that every move makes: *movers* spread work over their windows.

A mover either empties one period evenly into the others, or spreads all its work anew.
"""

from ..compiling import inline, part
from ..deltas import shift_delta, shift_workload
from ..layout import Cells, Tasks
from ..randomness import random_allowance
from ..vectors import four, total
from .state import ACCEPTED, ALL_PERIODS, IMPOSSIBLE, REJECTED, Chains, Judge, local_slack

_ROUNDING = 1e-12
_LEAST_GAIN = 1e-7  # less would lie in an empty period as dust


@inline
def _room(tasks: Tasks, chain: Chains, task: int, period: int) -> float:
    return max(tasks.max_fraction[task] - chain.slots[tasks.slot_origin[task] + period], 0.0)


@inline
def _even_gain(tasks: Tasks, chain: Chains, task: int, period: int) -> float:
    """What each other period gains, save those that reach the bound with less."""
    held = chain.slots[tasks.slot_origin[task] + period]
    others, known_full = chain.end[task] - chain.start[task], 0
    gain = held / others
    while True:
        full, taken = 0, 0.0
        for other in range(chain.start[task], chain.end[task] + 1):
            room = _room(tasks, chain, task, other)
            fills = (room < gain) & (other != period)
            full += fills
            taken += room * fills
        if full <= known_full or full == others:
            return gain
        gain, known_full = (held - taken) / (others - full), full


@inline
def _plan_spread(tasks: Tasks, chain: Chains, mover: int, literal: bool) -> bool:
    """Note the mover's gain, and return whether its spread is possible."""
    task, period = chain.movers[mover], chain.emptied[mover]
    if period == ALL_PERIODS:
        chain.gains[mover] = 1 / (chain.end[task] - chain.start[task] + 1)
        return True
    if local_slack(tasks, chain, task) <= 0:
        return False
    held = chain.slots[tasks.slot_origin[task] + period]
    chain.gains[mover] = gain = _even_gain(tasks, chain, task, period) if held else 0.0
    if literal and gain > held / (chain.end[task] - chain.start[task]) + _ROUNDING:
        return False
    return held == 0 or gain >= _LEAST_GAIN


@inline
def _change(tasks: Tasks, chain: Chains, mover: int, other: int) -> float:
    """What the mover's fraction in the other period grows by."""
    task, period = chain.movers[mover], chain.emptied[mover]
    if period == ALL_PERIODS:
        return chain.gains[mover] - chain.slots[tasks.slot_origin[task] + other]
    if other == period:
        return -chain.slots[tasks.slot_origin[task] + period]
    return min(chain.gains[mover], _room(tasks, chain, task, other))


@inline
def _spread_delta(tasks: Tasks, cells: Cells, chain: Chains, mover: int) -> float:
    task, terms = chain.movers[mover], four(0.0, 0.0, 0.0, 0.0)
    if chain.gains[mover]:
        for other in range(chain.start[task], chain.end[task] + 1):
            change = _change(tasks, chain, mover, other)
            terms += shift_delta(tasks, cells, chain.workload, task, other, change)
    return total(terms)


@inline
def _move_workload(tasks: Tasks, chain: Chains, mover: int, sign: float) -> None:
    """Make the change to the workload, or with a sign of -1 take it back."""
    task = chain.movers[mover]
    if chain.gains[mover]:
        for other in range(chain.start[task], chain.end[task] + 1):
            change = _change(tasks, chain, mover, other)
            shift_workload(tasks, chain.workload, task, other, sign * change)


@inline
def _move_fractions(tasks: Tasks, chain: Chains, mover: int) -> None:
    task = chain.movers[mover]
    if not chain.gains[mover]:
        return
    for other in range(chain.start[task], chain.end[task] + 1):
        chain.slots[tasks.slot_origin[task] + other] += _change(tasks, chain, mover, other)
    if not chain.is_unsaved[task]:
        chain.is_unsaved[task] = 1
        chain.unsaved[chain.unsaved_count[0]] = task
        chain.unsaved_count[0] += 1


@part
def try_spreads(tasks: Tasks, cells: Cells, chain: Chains, count: int, judge: Judge) -> int:
    """Spread the work of the first `count` movers, if Metropolis' rule allows."""
    if count == 0:
        return ACCEPTED
    for mover in range(count):
        if not _plan_spread(tasks, chain, mover, judge.literal):
            return IMPOSSIBLE
    # Movers may share cells, so each is judged on the workload that those before it leave.
    delta, last = 0.0, count - 1
    for mover in range(count):
        delta += _spread_delta(tasks, cells, chain, mover)
        if mover < last:
            _move_workload(tasks, chain, mover, 1.0)
    if delta > 0 and delta > random_allowance(chain.random, judge.temperature):
        for mover in range(last):
            _move_workload(tasks, chain, mover, -1.0)
        return REJECTED
    _move_workload(tasks, chain, last, 1.0)
    for mover in range(count):
        _move_fractions(tasks, chain, mover)
    chain.loss[0] += delta
    return ACCEPTED
