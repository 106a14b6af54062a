"""What its links let a node do while the others stay."""

import math

from ..compiling import inline, part
from .state import Draft, Problem


@part
def passing(problem: Problem, draft: Draft, node: int, share: float) -> int:
    """The period in which the node's progress exceeds this share; else its last."""
    period, last = draft.first[node], draft.last[node]
    if share < 0:
        return period
    if share == math.inf:
        return last
    done = draft.slots[problem.origin[node] + period]
    while done <= share and period < last:
        period += 1
        done += draft.slots[problem.origin[node] + period]
    return period


@part
def free_periods(problem: Problem, draft: Draft, node: int) -> tuple[int, int, bool]:
    """The first and last period open to a node, and whether it keeps all its links.

    Links to a part of the node do not bound its periods: only the last answer covers them.
    """
    low, high, kept = problem.earliest[node], draft.latest[node], True
    for link in range(problem.link_offsets[node], problem.link_offsets[node + 1]):
        before, after = problem.links[4 * link], problem.links[4 * link + 1]
        done, free = problem.link_parts[2 * link], problem.link_parts[2 * link + 1]
        distance = problem.links[4 * link + 2] + 1
        reached, begun = passing(problem, draft, before, done), passing(problem, draft, after, free)
        kept &= reached + distance <= begun
        if after == node and free < 0:
            low = max(low, reached + distance)
        elif before == node and done == math.inf:
            high = min(high, begun - distance)
    return low, high, kept


@inline
def trim(problem: Problem, draft: Draft, task: int) -> int:
    """Draw in a task's first and last period, which enclose its work. Returns by how much."""
    span = draft.last[task] - draft.first[task]
    while draft.slots[problem.origin[task] + draft.first[task]] == 0:
        draft.first[task] += 1
    while draft.slots[problem.origin[task] + draft.last[task]] == 0:
        draft.last[task] -= 1
    return span - (draft.last[task] - draft.first[task])
