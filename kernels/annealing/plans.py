"""Exact plans: their work, their loss, and copies between them."""

import math

from ..cell_scores import loss_terms
from ..compiling import inline, part
from ..deltas import shift_workload
from ..vectors import load4, total
from .markers import bring_forward, lateness_of
from .state import Network, Plan, Problem
from .windows import free_edge


@part
def add_work(network: Network, plan: Plan, node: int, sign: float) -> None:
    """Add a node's work to the plan's workload, or with -1 take it away."""
    if not network.is_marker[node]:
        for period in range(-plan.edges[2 * node], plan.edges[2 * node + 1] + 1):
            fraction = sign * plan.slots[network.origin[node] + period]
            shift_workload(network, plan.workload, node, period, fraction)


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
    network, loss = problem.network, 0.0
    for at in range(4 * problem.cells.resources * network.periods):
        plan.workload[at] = network.fixed_workload[at]
    for node in range(network.node_count):
        bring_forward(network, plan.edges, node)
        too_early = plan.edges[2 * node] > free_edge(network, network.bounds, plan.edges, 2 * node)
        if too_early or plan.edges[2 * node + 1] > network.bounds[2 * node + 1]:
            loss = math.inf
        loss += lateness_of(network, plan.edges, node)
        add_work(network, plan, node, 1.0)
    for resource in range(problem.cells.resources):
        loss += stretch_loss(problem, plan, resource, 0, network.periods)
    plan.loss[0] = loss
