"""Exact plans: their work, their loss, and copies between them."""

import math

from ..cell_scores import loss_terms
from ..compiling import inline, part
from ..deltas import shift_delta, shift_workload
from ..layout import Array
from ..vectors import load4, total
from .markers import bring_forward, lateness_of
from .state import Network, Plan, Problem
from .windows import free_edge

_LEAST_GAIN_A_NODE = 1e-3  # of its even share of the loss
_ROUNDING = 1e-12


@part
def add_work(network: Network, workload: Array, plan: Plan, node: int, sign: float) -> None:
    """Add a node's work in the plan to a workload, or with -1 take it away."""
    if not network.is_marker[node]:
        for period in range(-plan.edges[2 * node], plan.edges[2 * node + 1] + 1):
            fraction = sign * plan.slots[network.origin[node] + period]
            shift_workload(network, workload, node, period, fraction)


@part
def hours_moved(network: Network, plan: Plan, node: int) -> float:
    if not network.has_home or network.is_marker[node]:
        return 0.0
    away = 0.0
    for period in range(-plan.edges[2 * node], plan.edges[2 * node + 1] + 1):
        slot = network.origin[node] + period
        away += max(plan.slots[slot] - network.home[slot], 0.0)
    return away * network.home_hours[node] if away > _ROUNDING else 0.0


@inline
def unrest(network: Network, moved: float) -> float:
    """The part of the loss that a node adds by moving these hours: some for moving at all."""
    return network.calm * moved + (_LEAST_GAIN_A_NODE / network.node_count if moved > 0 else 0.0)


@inline
def moving_loss(network: Network, moved: float, like: Plan) -> float:
    """What a node's hours moved add to the loss of a plan like this one."""
    return network.change_price * moved + unrest(network, moved) * like.loss[1]


@inline
def shift_loss(problem: Problem, workload: Array, node: int, period: int, change: float) -> float:
    """The rise in the cells' loss, were the node's fraction in the period to grow by `change`."""
    network = problem.network
    rise = total(shift_delta(network, problem.cells, workload, node, period, change))
    for share in range(network.share_offsets[node], network.share_offsets[node + 1]):
        cell = network.share_resources[share] * network.periods + period
        rise += network.closed_loss[cell] * network.share_hours[4 * share + 3] * change
    return rise


@part
def copy_node(network: Network, source: Plan, target: Plan, node: int) -> None:
    """Its fractions and edges; the workload stays as it is."""
    back, origin = 2 * node, network.origin[node]
    if not network.is_marker[node]:
        for slot in range(origin - target.edges[back], origin + target.edges[back + 1] + 1):
            target.slots[slot] = 0.0
        for slot in range(origin - source.edges[back], origin + source.edges[back + 1] + 1):
            target.slots[slot] = source.slots[slot]
    target.edges[back], target.edges[back + 1] = source.edges[back], source.edges[back + 1]


@inline
def trim_span(network: Network, plan: Plan, node: int, first: int, last: int) -> None:
    """Set a node's edges, given two periods that enclose its work."""
    origin = network.origin[node]
    while plan.slots[origin + first] == 0:
        first += 1
    while plan.slots[origin + last] == 0:
        last -= 1
    plan.edges[2 * node], plan.edges[2 * node + 1] = -first, last


@part
def stretch_loss(problem: Problem, plan: Plan, resource: int, begin: int, end: int) -> float:
    """Of one resource's periods from `begin` up to `end`."""
    network, loss = problem.network, 0.0
    for period in range(begin, min(end, network.periods)):
        cell = resource * network.periods + period
        loss += total(loss_terms(problem.cells, resource, cell, load4(plan.workload, 4 * cell)))
        loss += network.closed_loss[cell] * plan.workload[4 * cell + 3]
    return loss


@part
def assess(problem: Problem, plan: Plan) -> None:
    """Place the markers, and sum the workload and the loss afresh. A broken link loses all."""
    network, loss, extra = problem.network, 0.0, 0.0
    for at in range(4 * problem.cells.resources * network.periods):
        plan.workload[at] = network.fixed_workload[at]
    for node in range(network.node_count):
        bring_forward(network, plan.edges, node)
        too_early = plan.edges[2 * node] > free_edge(network, network.bounds, plan.edges, 2 * node)
        if too_early or plan.edges[2 * node + 1] > network.bounds[2 * node + 1]:
            loss = math.inf
        loss += lateness_of(network, plan.edges, node)
        moved = hours_moved(network, plan, node)
        loss, extra = loss + network.change_price * moved, extra + unrest(network, moved)
        add_work(network, plan.workload, plan, node, 1.0)
    for resource in range(problem.cells.resources):
        loss += stretch_loss(problem, plan, resource, 0, network.periods)
    plan.loss[0], plan.loss[1] = loss * (1 + extra), loss
