"""Whether dense plans are feasible, and which rule they break if not."""

import math

import numpy as np

from ..compiling import allocating_kernel, inline, part
from ..layout import Array
from ..spans import borrow, borrow_row
from .instructions import LANES, is_used, load_first
from .tables import Rules

RULES = ("none", "finite", "negative", "min_duration", "release", "deadline", "sum", "precedence")
NONE, FINITE, NEGATIVE, MIN_DURATION, RELEASE, DEADLINE, SUM, PRECEDENCE = range(len(RULES))


@inline
def used_span(row: Array, length: int) -> tuple[int, int]:
    """The first and the last entry that is not zero; (0, -1) if there is none."""
    first, last = length, -1
    for at in range(0, length, LANES):
        if is_used(load_first(row, at, length - at)):
            first, last = min(first, at), min(at + LANES, length) - 1
    if last < 0:
        return 0, -1
    while row[first] == 0:
        first += 1
    while row[last] == 0:
        last -= 1
    return first, last


@part
def own_rule(rules: Rules, task: int, row: Array, span: tuple[int, int], start: int) -> tuple:
    """The rule that a task breaks by itself, and the period. `row[0]` is for period `start`."""
    first, last = span
    done = 0.0
    for at in range(first, last + 1):
        if not math.isfinite(row[at]):
            return FINITE, start + at
        if row[at] < 0:
            return NEGATIVE, start + at
        if row[at] > rules.max_fraction[task] + rules.tolerance:
            return MIN_DURATION, start + at
        done += row[at]
    if abs(done - 1) > rules.tolerance:
        return SUM, start + first
    if start + first < rules.release[task]:
        return RELEASE, start + first
    if start + last > rules.deadline[task]:
        return DEADLINE, start + last
    return NONE, -1


@part
def _judge_plan(rules: Rules, plan: Array, first: Array, last: Array) -> tuple[int, int, int, int]:
    for task in range(rules.task_count):
        row = borrow_row(plan, task)
        span = used_span(row, rules.periods)
        first[task], last[task] = span
        rule, period = own_rule(rules, task, row, span, 0)
        if rule != NONE:
            return rule, task, period, -1
    for task in range(rules.task_count):
        for link in range(rules.predecessor_offsets[task], rules.predecessor_offsets[task + 1]):
            if last[rules.predecessors[link]] >= first[task]:
                return PRECEDENCE, task, first[task], rules.predecessors[link]
    return NONE, -1, -1, -1


@allocating_kernel
def judge_plans(rules: Rules, plans: Array, out: Array) -> None:
    """Give each plan's first fault a row of `out`: rule, task, period and predecessor."""
    spans = np.empty((2, rules.task_count), np.int64)
    for index in range(len(plans)):
        fault = _judge_plan(borrow(rules), plans[index], borrow_row(spans, 0), borrow_row(spans, 1))
        out[index, 0], out[index, 1], out[index, 2], out[index, 3] = fault
