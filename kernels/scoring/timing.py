"""The moments of a plan: what its links allow, when it reaches milestones, and how late it is.

`moments` holds one entry for each milestone. A task without any fraction binds nothing.
"""

import math

from ..compiling import inline, part
from ..layout import Array
from .rows import Row, Rows, row_of
from .tables import ANY_TASK, Rules

NEVER = -(1 << 60)


@inline
def _passing(row: Row, threshold: float) -> int:
    """The first period by whose end more than this part is done; else the last."""
    done = 0.0
    for period in range(row.first, row.last):
        done += row.values[period - row.start]
        if done > threshold:
            return period
    return row.last


@part
def allowed_from(rules: Rules, rows: Rows, moments: Array, link: int) -> int:
    """The moment before which the link holds its successor back."""
    before = rules.before[link]
    if before >= rules.task_count:
        return moments[before - rules.task_count] + rules.gap[link]
    row, threshold = row_of(rows, before), rules.thresholds[2 * link]
    if row.last < row.first:
        return NEVER
    return (row.last if threshold == math.inf else _passing(row, threshold)) + 1 + rules.gap[link]


@part
def begun_at(rules: Rules, row: Row, link: int) -> int:
    """The period in which the successor begins the work that the link holds back."""
    threshold = rules.thresholds[2 * link + 1]
    if row.last < row.first:
        return -NEVER
    return row.first if threshold < 0 else _passing(row, threshold)


@part
def reach_milestones(rules: Rules, rows: Rows, moments: Array, source: int) -> None:
    """Fill `moments`. With one task as the source, they hold only what that task asks for."""
    for place in range(rules.node_count - rules.task_count):
        node = rules.milestone_order[place]
        moment = rules.release[node] if source == ANY_TASK else NEVER
        for link in range(rules.link_offsets[node], rules.link_offsets[node + 1]):
            before = rules.before[link]
            if source == ANY_TASK or before == source or before >= rules.task_count:
                moment = max(moment, allowed_from(rules, rows, moments, link))
        moments[node - rules.task_count] = moment


@part
def lateness_cost(rules: Rules, rows: Rows, moments: Array) -> float:
    """`moments` is overwritten."""
    reach_milestones(rules, rows, moments, ANY_TASK)
    cost = 0.0
    for due in range(rules.due_count):
        end = rules.due_moments[due]
        for member in range(rules.member_offsets[due], rules.member_offsets[due + 1]):
            node = rules.members[member]
            if node >= rules.task_count:
                end = max(end, moments[node - rules.task_count])
            else:
                row = row_of(rows, node)
                end = max(end, row.last + 1 if row.first <= row.last else 0)
        cost += rules.due_prices[due] * (end - rules.due_moments[due])
    return cost
