"""Undo, node by node, the changes that gain nothing."""

from ..compiling import inline, kernel
from ..deltas import shift_workload
from ..spans import borrow
from .plans import add_work, assess, copy_node, hours_moved, moving_loss, shift_loss
from .state import Network, Plan, Problem
from .windows import free_window

_MOST_PASSES = 12
_ROUNDING = 1e-13


@inline
def _differs(network: Network, plan: Plan, start: Plan, node: int) -> bool:
    differs = False
    if not network.is_marker[node]:
        for period in range(-plan.edges[2 * node], plan.edges[2 * node + 1] + 1):
            slot = network.origin[node] + period
            differs |= plan.slots[slot] != start.slots[slot]
    return differs


@inline
def _add_priced(problem: Problem, plan: Plan, source: Plan, node: int, sign: float) -> float:
    """Add the node's work as in `source` to the plan's workload. Returns the loss's rise."""
    network, rise = problem.network, 0.0
    for period in range(-source.edges[2 * node], source.edges[2 * node + 1] + 1):
        change = sign * source.slots[network.origin[node] + period]
        rise += shift_loss(problem, plan.workload, node, period, change)
        shift_workload(network, plan.workload, node, period, change)
    return rise + sign * moving_loss(network, hours_moved(network, source, node), plan)


@inline
def _put_back(problem: Problem, plan: Plan, start: Plan, node: int) -> bool:
    network = problem.network
    low, high = free_window(network, network.bounds, plan.edges, node)
    fits = low <= -start.edges[2 * node] and start.edges[2 * node + 1] <= high
    if not (fits and _differs(network, plan, start, node)):
        return False
    rise = _add_priced(problem, plan, plan, node, -1.0) + _add_priced(
        problem, plan, start, node, 1.0
    )
    if rise <= _ROUNDING * problem.banks.loss_unit:
        copy_node(network, start, plan, node)
        return True
    add_work(network, plan.workload, start, node, -1.0)
    add_work(network, plan.workload, plan, node, 1.0)
    return False


@kernel
def put_back(problem: Problem, plan: Plan, start: Plan) -> None:
    """Return each node to where it was at the start, if it fits there and that loses nothing."""
    problem, plan, start = borrow(problem), borrow(plan), borrow(start)
    count = problem.network.node_count
    for number in range(_MOST_PASSES):
        assess(problem, plan)
        returned = 0
        for index in range(count):
            returned += _put_back(problem, plan, start, count - 1 - index if number & 1 else index)
        if not returned:
            break
