"""Whether dense plans are feasible, and which rule they break if not.

A *fault* is a rule, a task, a period, and the link or the milestone's node that is concerned.
"""

import math

import numpy as np

from ..compiling import allocating_kernel, inline, part
from ..layout import Array
from ..spans import borrow, borrow_row
from .rows import Row, Rows, find_spans, row_of, rows_of
from .tables import ANY_TASK, Rules
from .timing import allowed_from, begun_at, reach_milestones

RULES = (
    *("none", "finite", "negative", "min_duration", "release", "deadline", "sum", "precedence"),
    "milestone",
)
NONE, FINITE, NEGATIVE, MIN_DURATION, RELEASE, DEADLINE, SUM, PRECEDENCE, MILESTONE = range(9)

Fault = tuple[int, int, int, int]


@part
def own_fault(rules: Rules, task: int, row: Row) -> Fault:
    """The rule that a task breaks by itself."""
    done = 0.0
    for period in range(row.first, row.last + 1):
        fraction = row.values[period - row.start]
        if not math.isfinite(fraction):
            return FINITE, task, period, -1
        if fraction < 0:
            return NEGATIVE, task, period, -1
        if fraction > rules.max_fraction[task] + rules.tolerance:
            return MIN_DURATION, task, period, -1
        done += fraction
    if abs(done - 1) > rules.tolerance:
        return SUM, task, row.first, -1
    if row.first < rules.release[task]:
        return RELEASE, task, row.first, -1
    if row.last >= rules.deadline[task]:
        return DEADLINE, task, row.last, -1
    return NONE, -1, -1, -1


@inline
def link_fault(rules: Rules, rows: Rows, moments: Array, task: int, link: int) -> Fault:
    """For a link into this task."""
    row, before = row_of(rows, task), rules.before[link]
    # Most links are plain, and kept.
    if before < rules.task_count and row_of(rows, before).last + rules.gap[link] < row.first:
        return NONE, -1, -1, -1
    begun = begun_at(rules, row, link)
    if begun < allowed_from(rules, rows, moments, link):
        return PRECEDENCE, task, begun, link
    return NONE, -1, -1, -1


@part
def milestone_fault(rules: Rules, rows: Rows, moments: Array, source: int) -> Fault:
    """The first milestone that `moments` has after its deadline, and the task that holds it up."""
    for place in range(rules.node_count - rules.task_count):
        node = rules.milestone_order[place]
        moment = moments[node - rules.task_count]
        if moment > rules.deadline[node]:
            task = _holding_task(rules, rows, moments, node) if source == ANY_TASK else source
            return MILESTONE, task, moment - 1, node
    return NONE, -1, -1, -1


@inline
def _holding_task(rules: Rules, rows: Rows, moments: Array, node: int) -> int:
    """Releases alone make no milestone miss its deadline, so its chain starts with a task."""
    while node >= rules.task_count:
        link = rules.link_offsets[node]
        while allowed_from(rules, rows, moments, link) < moments[node - rules.task_count]:
            link += 1
        node = rules.before[link]
    return node


@part
def _judge_plan(rules: Rules, rows: Rows, moments: Array) -> Fault:
    find_spans(rows, rules.task_count, rules.periods)
    for task in range(rules.task_count):
        fault = own_fault(rules, task, row_of(rows, task))
        if fault[0] != NONE:
            return fault
    reach_milestones(rules, rows, moments, ANY_TASK)
    for task in range(rules.task_count):
        for link in range(rules.link_offsets[task], rules.link_offsets[task + 1]):
            fault = link_fault(rules, rows, moments, task, link)
            if fault[0] != NONE:
                return fault
    return milestone_fault(rules, rows, moments, ANY_TASK)


@inline
def blank_rows(values: Array, room: Array) -> tuple[Rows, Array]:
    """Rows and moments in `room`, which is int64 (4, nodes)."""
    rows = rows_of(values, borrow_row(room, 0), borrow_row(room, 1), borrow_row(room, 2))
    return rows, borrow_row(room, 3)


@allocating_kernel
def judge_plans(rules: Rules, plans: Array, out: Array) -> None:
    """Give each plan's first fault a row of `out`."""
    room = np.empty((4, rules.node_count), np.int64)
    for index in range(len(plans)):
        rows, moments = blank_rows(borrow_row(plans, index), room)
        fault = _judge_plan(borrow(rules), rows, moments)
        out[index, 0], out[index, 1], out[index, 2], out[index, 3] = fault
